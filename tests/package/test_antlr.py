"""The build takes only an ANTLR tool whose parsers run on the runtime that it has found."""
import tempfile
import unittest
from pathlib import Path

from support import CHECKOUT, run


class Antlr(unittest.TestCase):
    def find(self, tool_version, runtime_minor):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        tool, library = folder / "antlr4", folder / f"libantlr4-runtime.so.4.{runtime_minor}"
        tool.write_text(f"#!/bin/sh\necho 'ANTLR Parser Generator  Version {tool_version}'\n")
        tool.chmod(0o755)
        library.touch()
        if runtime_minor >= 10:
            (folder / "Version.h").write_text(f"#define ANTLRCPP_VERSION_MINOR {runtime_minor}\n")
        return run("cmake", f"-DANTLR4={tool}", f"-DANTLR4_RUNTIME={library}",
                   f"-DANTLR4_INCLUDE_DIR={folder}", "-P", CHECKOUT / "grammar/FindAntlr.cmake")

    def test_pairs_that_fit(self):
        for pair in (("4.7.2", 9), ("4.9.2", 9), ("4.10.1", 10)):
            self.assertEqual(self.find(*pair), "")

    def test_pairs_that_do_not(self):
        for tool, minor in (("4.9.2", 10), ("4.10.1", 9), ("4.13.1", 10)):
            with self.assertRaisesRegex(AssertionError, rf"jar\s+of\s+ANTLR\s+4\.{minor}\s"):
                self.find(tool, minor)


if __name__ == "__main__":
    unittest.main()
