"""The manual's links lead somewhere, and its lists are whole."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))


def links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
    return [page.parent / target for target in re.findall(r"\]\((?!\w+:|#)([^)#]+)", prose)]


def anchors(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose, re.M)}


class ReferencesTest(unittest.TestCase):
    def test_links_lead_to_files(self):
        for page in [README, *PAGES]:
            with self.subTest(page.name):
                self.assertEqual([str(link) for link in links(page) if not link.exists()], [])

    def test_links_lead_to_headings(self):
        for page in [README, *PAGES]:
            for name, anchor in re.findall(r"\]\(([\w./-]+\.md|)#([^)]+)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    self.assertIn(anchor, anchors(page.parent / name if name else page))

    def test_readme_lists_every_page(self):
        self.assertEqual(set(PAGES) - set(links(README)), set())

    def test_prelude_page_names_every_function(self):
        source = (ROOT / "stdlib/Prelude.lola").read_text()
        names = set(re.findall(r"^(?:fun|const) ([a-z][\w']*)", source, re.M))
        self.assertIn("foldl", names)
        page = (ROOT / "docs/prelude.md").read_text()
        self.assertEqual(names - set(re.findall(r"[\w']+", page)), set())


if __name__ == "__main__":
    unittest.main()
