"""Reports, as headless Chromium renders them. lolac and chromium must be on PATH."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from typing import Any, Optional, Union

SPECIFICATION = """
data Level = Calm | Busy
input String user
input Double load
define Level level = if load > 50 then Busy else Calm
output (Set String) users = insert user users[-1|empty]
output Bool busy = level == Busy
trigger busy && user /= "" => user ++ " is busy"
"""
HOSTILE = [
    "</script><script>document.title = 'broken'</script>",
    "<img src=x onerror=\"document.title = 'broken'\">",
    "<!-- <script> &lt; {data} {script} \\ é",
]


@dataclass
class Element:
    tag: str
    attributes: dict[str, Optional[str]] = field(default_factory=dict)
    children: list[Union["Element", str]] = field(default_factory=list)

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            if isinstance(child, Element):
                yield child
                yield from child.descendants()

    def all(self, tag_or_class: str) -> list["Element"]:
        return [element for element in self.descendants() if tag_or_class in
                [element.tag, *(f".{name}" for name in element["class"].split())]]

    def text(self) -> str:
        return "".join(child if isinstance(child, str) else child.text() for child in self.children)

    def __getitem__(self, attribute: str) -> str:
        return self.attributes.get(attribute) or ""


class TreeBuilder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("document")]

    def handle_starttag(self, tag: str, attributes: list[tuple[str, Optional[str]]]) -> None:
        element = Element(tag, dict(attributes))
        self.open[-1].children.append(element)
        if tag not in ("meta", "img"):
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        self.open.pop()

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


def rendered(page: Path) -> Element:
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on PATH; `tools/setup tests` installs it"
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             f"--user-data-dir={page.parent / 'profile'}", "--window-size=1400,900", "--dump-dom"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    builder = TreeBuilder()
    builder.feed(subprocess.run([chromium, *flags, page.as_uri()], check=True, capture_output=True,
                                encoding="utf-8", timeout=300).stdout)
    return builder.open[0]


def plots_of(document: Element) -> dict[str, Element]:
    return {plot.all(".title")[0].text(): plot for plot in document.all(".plot")}


class Page(unittest.TestCase):
    def report(self, events: list[dict[str, Any]]) -> Path:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "load.lola").write_text(SPECIFICATION)
        (folder / "<b>.jsonl").write_text("".join(json.dumps(event) + "\n" for event in events))
        subprocess.run(["lolac", "report", "load.lola", "<b>.jsonl", "-o", "report.html"],
                       cwd=folder, check=True)
        return folder / "report.html"

    def test_alerts_are_explained_and_text_stays_text(self) -> None:
        events = [{"user": "ann", "load": 3}] + [{"user": user, "load": 60} for user in HOSTILE]
        document = rendered(self.report(events))

        self.assertEqual(document.all("title")[0].text(), "load.lola: 3 alerts")
        self.assertEqual(len(document.all("script")), 2)
        self.assertEqual(document.all("img") + document.all("b"), [])
        self.assertEqual([element for element in document.descendants()
                          if element["src"] or element["href"]], [])
        self.assertIn("4 events from <b>.jsonl", document.all("header")[0].text())
        self.assertEqual([message.text() for message in document.all(".message")],
                         [f"{user} is busy" for user in HOSTILE])

        first = document.all(".alert")[0]
        self.assertIn("open", first.attributes)
        self.assertIn("load > 50 is True", first.text())
        self.assertIn(f"<b>.jsonl:2: {json.dumps(events[1])}", first.text())

        plots = plots_of(document)
        self.assertEqual(list(plots), ["trace", "users", "busy", "user", "load", "level"])
        labels = {name: [label.children[0] for label in plot.all("text")]
                  for name, plot in plots.items()}
        self.assertEqual(labels["users"], ["4", "0"])
        self.assertEqual(labels["busy"], ["True", "False"])
        self.assertEqual(labels["load"], ["60", "3"])
        self.assertEqual(labels["level"], ["Calm", "Busy"])
        self.assertIn(f'"{HOSTILE[0]}"', [title.text() for title in plots["user"].all("title")])

    def test_one_spike_survives_in_a_small_page(self) -> None:
        events = [{"user": "ann", "load": 10 + instant % 7} for instant in range(200_000)]
        events[150_000] = {"user": "eve", "load": 99}
        page = self.report(events)
        self.assertLess(page.stat().st_size, 200_000)
        document = rendered(page)
        plots = plots_of(document)

        self.assertIn("<b>.jsonl:150001", document.all(".alert")[0].text())
        [(alert_x, _)] = re.findall(r"M(\S+) (\d+)h", plots["trace"].all(".alerts")[0]["d"])
        outline = [float(n) for n in re.findall(r"[\d.]+", plots["load"].all(".range")[0]["d"])]
        top = min(outline[1::2])
        peak = [x for x, y in zip(outline[::2], outline[1::2]) if y == top]
        self.assertEqual(plots["load"].all("text")[0].children[0], "99")
        self.assertEqual(min(peak), float(alert_x))
        self.assertLess(max(peak) - min(peak), 2)
        for name, lane in ("busy", 0), ("user", 1), ("level", 1):
            self.assertRegex(plots[name].all(".lane")[lane]["d"], rf"^M{alert_x} [^M]*$")


if __name__ == "__main__":
    unittest.main()
