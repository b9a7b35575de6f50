"""Saved state outlives a change of the standard library, unless an operator's version is raised."""
import re
import shutil
import unittest
from pathlib import Path

from support import FILES, HERE, KEPT, StateTest

LOLAC = Path(shutil.which("lolac")).resolve()


class LibraryChanges(StateTest):
    def lolac_with(self, *edits):
        """Another lolac, in whose standard library each (file, pattern, replacement) is made."""
        home = self.folder / "changed"
        (home / "bin").mkdir(parents=True)
        shutil.copy(LOLAC, home / "bin")
        stdlib = "share/lola/stdlib"
        library = shutil.copytree(LOLAC.parents[1] / stdlib, home / stdlib)
        for name, pattern, replacement in edits:
            text, count = re.subn(pattern, replacement, (library / name).read_text())
            self.assertGreater(count, 0, pattern)
            (library / name).write_text(text)
        return home / "bin/lolac"

    def resume(self, lolac, version, spec):
        fixture = HERE / f"format-{version}"
        shutil.rmtree(self.folder / "state", ignore_errors=True)
        shutil.copytree(fixture / spec, self.folder, dirs_exist_ok=True)
        shutil.copy(fixture / "trace.jsonl", self.folder)
        return self.call([lolac, "run", HERE / f"specs/{spec}.lola", *KEPT, "--stats"])

    def assert_carries_on(self, lolac, versions=(1, 2), specs=("library", "waiting")):
        for version in versions:
            for spec in specs:
                with self.subTest(version=version, spec=spec):
                    self.assertIn("events: 40,", self.resume(lolac, version, spec).stderr)
                    resumed = self.outputs()
                    self.finish([LOLAC, "run", HERE / f"specs/{spec}.lola", *FILES])
                    self.assertEqual(resumed, self.outputs())

    def test_every_private_name_changes(self):
        self.assert_carries_on(self.lolac_with(
            *((name, r"\b_([a-z]\w*)", r"_renamed_\1")
              for name in ("Window.lola", "MTL.lola", "STL.lola"))))

    def test_a_private_stream_gets_another_representation(self):
        self.assert_carries_on(self.lolac_with(
            ("Window.lola", r"size \(frequenciesIn window x\)", "length (_unique window x)\n"
             "@rebuild nub (valuesIn window x)\n"
             "define [a] _unique <Stream Int window> <Stream a x> =\n"
             "  nub (filter (`elem` valuesIn window x) (x : _unique window x [-1|[]]))")),
            specs=["library"])

    def test_a_function_of_the_prelude_is_written_otherwise(self):
        self.assert_carries_on(self.lolac_with(
            ("Prelude.lola", r"(?m)^fun odd .*", "fun odd n = (n + 1) `mod` 2 == 0")), versions=[2])

    def test_a_raised_version_is_refused_by_name(self):
        lolac = self.lolac_with(
            ("LTL.lola", "(?m)^define Bool since", "@version 2\ndefine Bool since"))
        done = self.resume(lolac, 2, "library")
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, "'since<.*' had another meaning")


if __name__ == "__main__":
    unittest.main()
