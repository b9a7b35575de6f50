"""Saved state outlives a change of the standard library, unless an operator's version is raised."""
import re
import shutil
import unittest
from pathlib import Path

from support import HERE, KEPT, StateTest, events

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
                    self.assert_carried_on(HERE / f"format-{version}" / spec,
                                           [LOLAC, "run", HERE / f"specs/{spec}.lola"])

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
        # The state of sumIn is all in other streams.
        lolac = self.lolac_with(
            ("Window.lola", "(?m)^define a sumIn", "@version 2\ndefine a sumIn"))
        done = self.resume(lolac, 2, "library")
        self.assertEqual(done.returncode, 2)
        self.assertIn("'Window.sumIn' had another meaning", done.stderr)

    def assert_resumes(self, before, after, lolac=LOLAC):
        """The first specification saves the state, and `lolac` goes on with the second."""
        head = "use library Window\ninput Int id\ninput Int amount\n"
        lines = events(40)
        (self.folder / "spec.lola").write_text(head + before)
        expected = self.undisturbed([LOLAC, "run", "spec.lola"], lines)
        self.write(lines[:21])
        self.finish([LOLAC, "run", "spec.lola", *KEPT])
        self.write(lines)
        (self.folder / "spec.lola").write_text(head + after)
        done = self.finish([lolac, "run", "spec.lola", *KEPT, "--stats"])
        self.assertIn("events: 19,", done.stderr)
        self.assertEqual(self.outputs(), expected)

    def test_a_library_comes_to_another_spelling_of_an_argument_first(self):
        spec = ("define Int far = farther + 1\n"
                "define Int farther = length (valuesIn 3 (succ amount))\n"
                "output Int a = distinctIn 3 (amount + 1)\noutput Int b = far\n")
        steps = "".join(f"define Int _step{i} <Stream Int window> <Stream a x> = "
                        f"_step{i + 1} window x\n" for i in range(4))
        self.assert_resumes(spec, spec, self.lolac_with(
            ("Window.lola", r"size \(frequenciesIn window x\)", "_step0 window x\n" + steps +
             r"define Int _step4 <Stream Int window> <Stream a x> = \g<0>")))

    def test_what_cannot_be_rebuilt_is_saved(self):
        spec = ("output Int a = reduceIn 4 (\\a b -> a + b + id) 0 amount\n"
                "output String b = show (frequenciesIn 4 (if id == 0 then -0.0 else 0.0))\n")
        self.assert_resumes(spec, spec)

    def test_the_first_future_operators_leave_all_that_is_needed(self):
        first = (LOLAC.parents[1] / "share/lola/stdlib/format-1/MTL.lola").read_text()
        old = self.lolac_with(("MTL.lola", r"(?s)\A.+", lambda _: first))
        operands = "(onceIn (0, 1) (amount > 20)) (eventuallyIn (1, 2) (amount > 80))"
        lines = events(30)
        for window in ("(0, 0)", "(0, 2)", "(1, 1)", "(1, 4)", "(3, 0)", "(3, maxBound)"):
            with self.subTest(window=window):
                (self.folder / "spec.lola").write_text(
                    "use library MTL\ninput Int amount\n"
                    f"output Bool a = amount > 30 || (untilIn {window} {operands})[-2|False]\n"
                    f"trigger alwaysIn {window} (amount > 10) => show amount\n")
                shutil.rmtree(self.folder / "state", ignore_errors=True)
                arguments = ["run", "spec.lola", "--allow-unbounded"]
                expected = self.undisturbed([old, *arguments], lines)
                self.write([*lines[:17], "a bad line, which leaves instants waiting\n"])
                self.assertEqual(self.call([old, *arguments, *KEPT]).returncode, 2)
                self.write(lines)
                done = self.finish([LOLAC, *arguments, *KEPT, "--stats"])
                self.assertIn("events: 13,", done.stderr)
                self.assertEqual(self.outputs(), expected)

    def test_attributes_for_explaining_may_change(self):
        spec = "output Int total = total[-1|0] + amount\n"
        self.assert_resumes(spec, "@past (0, maxBound)\n@operand amount\n" + spec)


if __name__ == "__main__":
    unittest.main()
