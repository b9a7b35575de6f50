"""One machine: a key's rows are those of a monitor of its own, on any number of threads."""
import json
import shutil
import tempfile
import unittest
from pathlib import Path

from support import HERE, by_key, events, monitor, run


class Jobs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def edited(self, old, new):
        shutil.copy(HERE / "total.lola", self.folder)
        text, spec = (HERE / "accounts.lola").read_text(), self.folder / "edited.lola"
        self.assertIn(old, text)
        spec.write_text(text.replace(old, new))
        return spec

    def test_each_life_of_a_key_is_the_unpartitioned_specification_on_its_events(self):
        lines = events(1500, accounts=4)
        plain = self.edited("partition by account until amount == 0", "")
        found = by_key(run([monitor()], lines).stdout)
        self.assertEqual(len(found), 4)
        for key, rows in found.items():
            lives = [[]]
            for line in lines:
                if (event := json.loads(line))["account"] == key:
                    lives[-1].append(line)
                    lives += [[]] if event["amount"] == 0 else []
            expected = [{"key": key, **json.loads(row)} for life in lives
                        for row in run(["lolac", "run", plain], life).stdout.splitlines()]
            self.assertEqual(rows, expected)

    def assert_same_bytes(self, program, spec, lines, *flags):
        def outcome(*command):
            done = run([*command, *flags], lines)
            return done.returncode, done.stdout, done.stderr

        expected = outcome("lolac", "run", spec)
        for jobs in ("1", "2", "5"):
            self.assertTrue(outcome(program, "--jobs", jobs) == expected, f"--jobs {jobs}")
        return expected

    def test_any_number_of_jobs_prints_the_same_bytes(self):
        for flags in ([], ["--changes", "--only", "spending"], ["--last"]):
            status, rows, _ = self.assert_same_bytes(monitor(), HERE / "accounts.lola",
                                                     events(30_000), *flags)
            self.assertEqual(status, 1)
            self.assertGreater(rows.count("\n"), 300)

    def test_and_the_same_first_fault(self):
        spec = self.edited("= balance[-1|0] + amount", "= 9 `div` (40 - instantN)")
        status, _, errors = self.assert_same_bytes(monitor(spec=spec), spec, events(30_000))
        self.assertEqual(status, 3)
        self.assertIn("at its event 40", errors)

    def test_and_the_same_key_too_many(self):
        status, _, errors = self.assert_same_bytes(monitor(), HERE / "accounts.lola",
                                                   events(30_000, accounts=50_000),
                                                   "--max-instances", "15000")
        self.assertEqual(status, 3)
        self.assertIn("more than the 15000 keys", errors)

    def test_state_is_resumed_with_any_number_of_jobs(self):
        lines, trace, rows = events(20_000), self.folder / "trace", self.folder / "rows"
        ways = [[monitor(), "--jobs", "3"], ["lolac", "run", HERE / "accounts.lola"], [monitor()],
                [monitor(), "--jobs", "2"]]
        for quarter, way in enumerate(ways, 1):
            trace.write_text("".join(lines[:quarter * 5000]))
            done = run([*way, trace, "--state", self.folder / "state", "--output", rows])
            self.assertEqual(done.returncode, 1, done.stderr[-300:])
        self.assertTrue(rows.read_text() == run([monitor()], lines).stdout)

    def test_until_bounds_memory(self):
        def peak(count):
            lines = (f'{{"account":"a{n // 2}","shop":0,"amount":{1 - n % 2}}}\n'
                     for n in range(count))
            return float(run([monitor(), "--quiet", "--stats"], lines).stderr.split()[-2])

        self.assertLess(peak(800_000) - peak(200_000), 4)

    def test_a_monitor_built_without_nats_does_not_link_it(self):
        self.assertNotIn("nats", run(["ldd", monitor()]).stdout)


if __name__ == "__main__":
    unittest.main()
