"""A trace that passes a limit is refused, after the rows before it."""
import gzip
import subprocess
import unittest

from support import MIB, SPEC, MonitorTest, capped, event

ROW = '{"echo":"","deepest":0,"instances":0}\n'
TOO_LONG = "the line is longer than {} bytes; --max-line-length allows more\n"


def zstd(data):
    return subprocess.run(["zstd"], input=data, capture_output=True, check=True).stdout


def nested(depth):
    return event(x=[]).replace(b"[]", b"[" * (depth - 1) + b"]" * (depth - 1))


class LineLengthTest(MonitorTest):
    def test_a_line_may_be_as_long_as_the_flag_says(self):
        line = event(unread="x" * (1024 - len(event(unread="")) + 1))
        self.assertEqual(self.monitor(line * 2, "--max-line-length", "1K"), (0, ROW * 2, ""))
        self.assertEqual(self.monitor(line + line.replace(b"xx", b"xxx", 1),
                                      "--max-line-length", "1K"),
                         (2, ROW, "<stdin>:2: " + TOO_LONG.format(1024)))

    def test_a_line_just_under_the_default_is_read(self):
        self.assertEqual(self.monitor(event(unread="x" * (63 * MIB))), (0, ROW, ""))

    def test_a_line_that_unpacks_to_four_gibibytes_is_refused(self):
        starts = [(event() + b'{"text":"', ROW, 2), (b'text,depth,keys\n"",,\n', ROW, 3),
                  (b"", "", 1)]
        for pack in gzip.compress, zstd:
            endless = pack(b"x" * (4 * MIB)) * 1024
            for start, rows, line in starts:
                with self.subTest(pack=pack.__name__, start=start):
                    self.assertEqual(self.monitor(pack(start) + endless),
                                     (2, rows, f"<stdin>:{line}: " + TOO_LONG.format(64 * MIB)))

    def test_a_line_larger_than_memory_is_skipped(self):
        endless = zstd(b"x" * (4 * MIB)) * 260
        for start, end in (b'{"text":"', b'"}\n' + event()), (b"text,depth,keys\n", b'\n"",,\n'):
            status, rows, errors = capped(["lolac", "run", SPEC, "--on-bad-input", "skip"],
                                          zstd(start) + endless + zstd(end))
            self.assertEqual((status, rows), (0, ROW))
            self.assertIn(TOO_LONG.format(64 * MIB), errors)

    def test_a_quote_that_stays_open_is_refused(self):
        self.assertEqual(
            self.monitor(b'text,depth,keys\n"' + b"x,,\n" * MIB, "--max-line-length", "1M"),
            (2, "", "<stdin>:2: a quote or bracket on this line is not closed within 1048576 "
             "bytes; --max-line-length allows more\n"))

    def test_an_array_on_one_line_is_limited_only_in_its_elements(self):
        array = b"[" + b",".join([event(unread="x" * 1000).strip()] * 70_000) + b"]"
        self.assertGreater(len(array), 64 * MIB)
        self.assertEqual(self.monitor(array), (0, ROW * 70_000, ""))


class ShapeTest(MonitorTest):
    def test_json_nests_a_thousand_deep(self):
        for depth in 1001, 5_000_000:
            self.assertEqual(self.monitor(nested(1000) + nested(depth)),
                             (2, ROW, "<stdin>:2: JSON is nested more than 1000 deep\n"))

    def test_a_row_has_a_million_cells(self):
        self.assertEqual(self.monitor(b"text,depth,keys\nx" + b"," * (8 * MIB)),
                         (2, "", "<stdin>:2: the row has more than a million cells\n"))

    def test_skipping_open_quotes_takes_linear_time(self):
        status, rows, errors = self.monitor(
            b"text,depth,keys\n" + b'a","\n' * 50_000 + b'x,,\n', "--on-bad-input", "skip")
        self.assertEqual((status, rows), (0, ROW.replace('""', '"x"')))
        self.assertIn("skipped 50000 bad lines", errors)


if __name__ == "__main__":
    unittest.main()
