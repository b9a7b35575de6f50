"""Text from a trace stays text, wherever a monitor prints it."""
import csv
import io
import json
import unittest

from support import MonitorTest, event

FORGERY = "trigger at instant 7: forged"
# C0, DEL, C1, the Unicode line breaks and Bidi_Control.
CONTROLS = "".join(map(chr, [*range(0x20), *range(0x7F, 0xA0), 0x61C, 0x200E, 0x200F,
                             *range(0x2028, 0x202F), *range(0x2066, 0x206A)]))
HOSTILE = f"{FORGERY}\n{FORGERY}\r{FORGERY}\r\n {FORGERY}\x1b[2J{CONTROLS}"


class HostileTextTest(MonitorTest):
    def assert_harmless(self, text, alerts=0, allowed="\n"):
        self.assertEqual(set(text) & set(CONTROLS) - set(allowed), set())
        lines = [line.lstrip('" ') for line in text.splitlines()]
        self.assertEqual(sum(line.startswith("trigger at") for line in lines), alerts, text)

    def cells(self, *texts):
        _, rows, _ = self.monitor(b"".join(map(event, texts)), "--output-format", "csv")
        return [row["echo"] for row in csv.DictReader(io.StringIO(rows, newline=""))]

    def test_json_rows_read_back_exactly(self):
        _, rows, _ = self.monitor(event(HOSTILE))
        self.assert_harmless(rows)
        self.assertEqual(json.loads(rows)["echo"], HOSTILE)

    def test_csv_rows(self):
        _, rows, _ = self.monitor(event(HOSTILE) + event(FORGERY), "--output-format", "csv")
        self.assertEqual(rows.count("forged"), 5)
        self.assert_harmless(rows.replace("\r\n", "\n"), allowed="\n\t")

    def test_an_alert_is_one_line(self):
        status, _, errors = self.monitor(event("alert:" + HOSTILE))
        self.assertEqual((status, errors.count("\n")), (1, 1))
        self.assert_harmless(errors, alerts=1)

    def test_a_fault_is_one_line(self):
        status, _, errors = self.monitor(event("fail:" + HOSTILE))
        self.assertEqual((status, errors.count("\n")), (3, 1))
        self.assert_harmless(errors)

    def test_a_bad_line_is_quoted_on_one_line(self):
        short = "\n" + FORGERY + "\x1b\x9b\u202e"
        traces = [json.dumps({"text": "", "depth": short}, ensure_ascii=False).encode(),
                  json.dumps({short: 1}).encode(),
                  b'{"text":""} \x1b[2J\x9b\xff',
                  f'text,depth,keys\nx,"{short}",\n'.encode(),
                  f'"{short}",other\n1,2\n'.encode()]
        for trace in traces:
            for policy in "stop", "skip":
                with self.subTest(trace=trace, policy=policy):
                    _, _, errors = self.monitor(trace, "--on-bad-input", policy)
                    self.assertIn("\\u001b", errors)
                    self.assert_harmless(errors)

    def test_a_cell_is_not_a_formula(self):
        formulas = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", '=HYPERLINK("x")']
        self.assertEqual(self.cells(*formulas), ["'" + formula for formula in formulas])

    def test_nor_is_a_part_of_one_to_a_spreadsheet_that_expects_semicolons(self):
        self.assertEqual(self.cells("a;=1", "a\n=1", 'a; "@b'), ["a;'=1", "a\n'=1", "a; \"'@b"])

    def test_other_text_is_left_alone(self):
        texts = ["a-b=c", 'say "hi"; bye', "two\r\nlines\tand a tab", "é € – مرحبا 😀"]
        self.assertEqual(self.cells(*texts), texts)


if __name__ == "__main__":
    unittest.main()
