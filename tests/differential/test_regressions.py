"""Each folder of regressions/ is a case that once went wrong, in the form that fuzz.py saves."""
import shutil
import tempfile
import unittest
from pathlib import Path

from backends import LEVELS, Build, interpret, run_compiled


class Regressions(unittest.TestCase):
    def test_every_back_end_prints_what_is_expected(self) -> None:
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        copy = shutil.copytree(Path(__file__).with_name("regressions"), scratch / "cases")
        folders = sorted(copy.iterdir())
        self.assertTrue(folders)
        builds = [Build(folder, level) for folder in folders for level in LEVELS]
        outcomes = {(folder, "interpreted"): interpret(folder) for folder in folders}
        for (folder, way), outcome in (outcomes | run_compiled(builds, scratch)).items():
            with self.subTest(folder.name, way=way):
                self.assertEqual(str(outcome), (folder / "expected").read_text(encoding="utf-8"))


if __name__ == "__main__":
    unittest.main()
