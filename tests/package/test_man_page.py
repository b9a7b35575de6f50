"""The man page has the commands and the flags that --help has, and no others."""
import re
import unittest

from support import BUILD, CHECKOUT, run

PAGE = CHECKOUT / "docs/lolac.1"


def help_of(*command):
    return run(BUILD / "bin/lolac", *command, "--help")


def commands():
    return re.findall(r"^  (\w+)", help_of().partition("Subcommands:")[2], re.M)


def terms_of(section):
    """The heading of each paragraph that .TP starts."""
    text = PAGE.read_text().replace("\\-", "-").partition(f".SH {section}\n")[2]
    return re.findall(r"^\.TP\n\.\w+ (.*)", text.partition(".SH ")[0], re.M)


class ManPageTest(unittest.TestCase):
    def test_commands(self):
        self.assertIn("check", commands())
        self.assertCountEqual([term.split()[0] for term in terms_of("COMMANDS")], commands())

    def test_flags(self):
        helps = help_of() + "".join(help_of(command) for command in commands())
        flags = {flag for spellings in re.findall(r"^  (-\S+)", helps, re.M)
                 for flag in spellings.split(",")}
        self.assertIn("--junit", flags)
        self.assertEqual(set(re.findall(r"(?<![\w-])--?\w[\w-]*", " ".join(terms_of("OPTIONS")))),
                         flags)

    def test_groff_has_no_warnings(self):
        self.assertEqual(run("groff", "-man", "-ww", "-z", PAGE), "")


if __name__ == "__main__":
    unittest.main()
