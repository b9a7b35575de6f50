"""A specification that passes a limit is refused with a short message that names it."""
import tempfile
import unittest
from pathlib import Path

from support import MIB, capped


def output(expression):
    return f"input Int x\noutput Int y = {expression}\n"


def check(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spec.lola").write_text(text)
        status, _, errors = capped(["lolac", "check", "spec.lola"], cwd=folder)
    return status, errors


class SpecificationTest(unittest.TestCase):
    def assert_refused(self, text, message):
        status, errors = check(text)
        self.assertEqual(status, 1, errors[:500])
        self.assertRegex(errors, "error: .*" + message)
        self.assertLess(len(errors), 5000)

    def test_file_size(self):
        self.assertEqual(check(output("x").ljust(4 * MIB, "\n")), (0, ""))
        self.assert_refused(output("x").ljust(4 * MIB + 1, "\n"), "larger than the limit of 4 MiB")

    def test_a_file_without_end(self):
        status, _, errors = capped(["lolac", "check", "/dev/zero"])
        self.assertEqual(status, 1)
        self.assertIn("larger than the limit of 4 MiB", errors)

    def test_declaration_length(self):
        self.assert_refused(output("sum [x" + ",x" * 100_000 + "]"), "limit of 200000 tokens")

    def test_nesting(self):
        forms = [("(", ")"), ("x + ", ""), ("if x > 0 then x else ", ""), ("let a = x in ", ""),
                 ("head [", "]"), ("(\\a -> ", ") x"), ("negate $ ", "")]
        for before, after in forms:
            with self.subTest(before):
                self.assertEqual(check(output(before * 600 + "x" + after * 600))[0], 0)
                self.assert_refused(output(before * 10_000 + "x" + after * 10_000),
                                    "nested more than 2000 levels deep")

    def test_type_size(self):
        doublings = "".join(f"fun f{n + 1} a = f{n} (f{n} a)\n" for n in range(30))
        self.assert_refused("fun f0 a = (a, a)\n" + doublings, "the limit is 10000 parts")

    def test_streams(self):
        self.assert_refused("define Int s <Int n> = s (n + 1)\n" + output("s 0"),
                            "more than 20000 streams")

    def test_expansion(self):
        doublings = "".join(f"fun f{n + 1} g = f{n} (f{n} g)\n" for n in range(40))
        self.assert_refused("fun f0 g = g . g\n" + doublings + output("f40 (+ 1) x"),
                            "expanding this takes more than")

    def test_offsets(self):
        for form in "x[{}|0]", "x[-{}|0]", "length x[:{}]":
            with self.subTest(form):
                self.assertEqual(check(output(form.format(100_000_000))), (0, ""))
                self.assert_refused(output(form.format(100_000_001)),
                                    "more than the limit of 100000000 instants")


if __name__ == "__main__":
    unittest.main()
