"""lola-ddos as an operator meets it: folders, reports and errors."""
import contextlib
import os
import pty
import shutil
import subprocess
import unittest

from support import STRATEGIES, BatchTest, flood, flow, rows

ATTACK = flood("192.0.2.1", 6, packets=12_345)


class CommandTest(BatchTest):
    def test_the_table(self):
        batch = self.batch(ATTACK + flood("2001:db8::1", 11, proto=47, octets=10**8))
        done = self.ddos(batch, self.batch([flow()], "calm"))
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        self.assertEqual(done.stdout.splitlines(), [
            batch,
            "  ATTACK         TARGET       SOURCES         RATE    THRESHOLD  UNIT",
            "  malformed_udp  192.0.2.1          6       12,345        2,000  packets/s",
            "  gre_flood      2001:db8::1       11  800,000,000  200,000,000  bits/s",
            "",
            "2 findings in 2 batches."])

    def test_no_attack(self):
        batch = self.batch([])
        self.assertEqual(self.findings(batch), [])
        self.assertEqual(self.ddos(batch).stdout, "No attack in 1 batch.\n")

    def test_folders_are_read_in_order_of_time(self):
        names = ["flows/b/2023/nfcapd.202312312355", "flows/a/2024/nfcapd.202401010000+0100",
                 "flows/b/2024/nfcapd.202401010005"]
        for name in names:
            self.batch(ATTACK, name)
        for name in "nfcapd.current.123", ".nfstat", "notes.txt":
            (self.folder / "flows" / name).write_text("not a batch")
        (self.folder / "flows/a/loop").symlink_to("..")
        self.assertEqual([row["batch"] for row in self.findings("flows")], names)

    def test_a_name_stays_text(self):
        for name in "-R", 'a "b" $(c); d:e', "new\nline\x1b[2J", "flujo-ñ":
            [found] = self.findings("--", self.batch(ATTACK, name))
            self.assertEqual(found["batch"], name)
            self.assertNotIn("\x1b", self.ddos("--", name).stdout)
        latin = os.fsdecode(b"flujo-\xf1")
        (self.folder / name).rename(self.folder / latin)
        self.assertEqual(len(self.findings(latin)), 1)

    def test_ignore(self):
        targets = ["192.0.2.1", "192.0.2.200", "2001:db8::1"]
        batch = self.batch([f for dst in targets for f in flood(dst, 6, packets=9000)])
        for prefixes, left in [(["192.0.2.0/25"], targets[1:]), (["::/0"], targets[:2]),
                               (["192.0.2.1,192.0.2.200", "2001:db8::/32"], [])]:
            options = [word for prefix in prefixes for word in ("--ignore", prefix)]
            self.assertEqual([target for _, target in self.victims(*options, batch)], left)

    def test_a_bad_file_is_an_error_and_the_others_are_still_read(self):
        good = self.batch(ATTACK)
        (self.folder / "cut").write_bytes((self.folder / good).read_bytes()[:100])
        os.mkfifo(self.folder / "pipe")
        for strategy in STRATEGIES:
            done = self.ddos("--json", "--strategy", strategy, "cut", "missing", "pipe", good)
            self.assertEqual(done.returncode, 2)
            self.assertEqual([row["batch"] for row in rows(done.stdout)], [good])
            self.assertEqual(done.stderr.splitlines(), [
                "lola-ddos: cut: the file is cut short, after 100 bytes",
                "lola-ddos: missing: No such file or directory",
                "lola-ddos: pipe: it is not a regular file"])
        self.assertEqual(self.ddos("cut", self.batch([], "calm")).stdout,
                         "Incomplete: 1 error; 0 findings in the 1 batch that could be read.\n")

    def test_a_counter_too_large_to_be_true(self):
        for packets in 2**62, 2**64 - 1:
            batch = self.batch([flow(packets=packets)])
            for strategy in STRATEGIES:
                done = self.ddos("--strategy", strategy, batch)
                self.assertEqual(done.returncode, 2)
                self.assertIn(batch, done.stderr)

    def test_mistakes(self):
        (self.folder / "empty").mkdir()
        for arguments, complaint in [
                ([], "is required"), (["empty"], "empty: there is no finished nfcapd"),
                (["--strategy", "fast", "x"], "fast"), (["--watch", "nowhere"], "nowhere"),
                (["--ignore", "10.0.0.0/40", "x"], "'10.0.0.0/40' is not an address"),
                (["--attacks", "flood", "x"], "flood: cannot read this list")]:
            done = self.ddos(*arguments)
            self.assertEqual(done.returncode, 2, arguments)
            self.assertIn(complaint, done.stderr)
            self.assertNotIn("No attack", done.stdout)

    def test_nfdump_is_missing(self):
        done = self.ddos(self.batch(ATTACK), PATH=self.folder)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("cannot run nfdump", done.stderr)

    def test_the_shipped_lists_need_only_nfdump(self):
        batch = self.batch(ATTACK)
        (self.folder / "nfdump").symlink_to(shutil.which("nfdump"))
        self.assertEqual(len(self.findings(batch, PATH=self.folder)), 1)

    def test_progress_on_a_terminal(self):
        ours, theirs = pty.openpty()
        subprocess.run(["lola-ddos", self.batch(ATTACK)], cwd=self.folder, stderr=theirs,
                       stdout=subprocess.DEVNULL, env={**self.environment, "TERM": "xterm"})
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while block := terminal.read(4096):
                shown += block
        self.assertIn(b"batch 1 of 1", shown)
        self.assertTrue(shown.endswith(b"\r\x1b[K"), shown)


if __name__ == "__main__":
    unittest.main()
