"""The layers keep apart, and the core stands alone."""
import tempfile
import unittest
from pathlib import Path

from support import BUILD, CHECKOUT, run

SPECIFICATION = """\
use library Window
input String user
input Int amount
define Int spent <String key> = sumIn 2 amount
output (Map String Int) each = spent `over` activeKeys 9 instantN user `updating` singleton user
output Int stuck = sizeIn (lastSeconds 60 (if instantN == 1 then 900000000 else instantN))
trigger each ! user > 5 && amount[1|0] > 0 => toUpper user ++ " " ++ show each
"""
PROGRAM = """\
#include <iostream>
#include "shop.h"
int main() {
  shop::Monitor first, second({.warn = [](const std::string&) { std::cout << ", warned"; }});
  second.on_alert = [](lola::Instant, std::string_view text) { std::cout << text; };
  first.push({"ann", 4});
  second.restore(first.save());
  for (int amount : {3, 1, 0, 0}) second.push({"ann", amount});
}
"""


class Layers(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_an_embedded_monitor_links_with_the_whole_core_and_nothing_else(self):
        (self.folder / "shop.lola").write_text(SPECIFICATION)
        (self.folder / "main.cpp").write_text(PROGRAM + '#include "shop.cpp"\n')
        run(BUILD / "bin/lolac", "shop.lola", "--library", "--name", "shop", "-o", ".",
            folder=self.folder)
        run("c++", "-std=c++20", "-I", BUILD / "include", "main.cpp", "-Wl,--whole-archive",
            BUILD / "lib/liblola_core.a", "-Wl,--no-whole-archive", "-o", "shop",
            folder=self.folder)
        self.assertEqual(run(self.folder / "shop"), 'ANN fromList [("ann",7)], warned')

    def test_an_include_of_a_higher_layer_is_refused(self):
        check = ["cmake", "-D", f"FOLDER={self.folder}", "-D", "VISIBLE=core;text", "-P",
                 CHECKOUT / "tools/layers/check_includes.cmake"]
        (self.folder / "fine.cpp").write_text('#include "core/wire.h"\n#include "lola/list.h"\n')
        run(*check)
        (self.folder / "upward.h").write_text('#include "host/printer.h"\n')
        with self.assertRaisesRegex(AssertionError, r'upward.h:\s+#include\s+"host/printer.h"'):
            run(*check)


if __name__ == "__main__":
    unittest.main()
