"""lola-ddos --attacks FILE."""
import re
import unittest
from pathlib import Path

from support import BatchTest, flood, flow, rows

MANUAL = Path(__file__).resolve().parents[2] / "docs/ddos.md"
NO_COMPILER = dict(CXX="no-such-compiler")


class OwnListTest(BatchTest):
    def write_list(self, *attacks):
        (self.folder / "my list.lola").write_text(
            f"library Mine\nuse library Ddos\nconst attacks = [{', '.join(attacks)}]\n")
        return "my list.lola"

    def test_the_list_in_the_manual(self):
        [text] = re.findall(r"file=Ours.lola\n(library .*?)```", MANUAL.read_text(), re.DOTALL)
        (self.folder / "ours.lola").write_text(text)
        batch = self.batch([flow(f"10.0.0.{i}", dst, sport=sport, dport=9, packets=packets,
                                 octets=10**6)
                            for i in range(30) for dst, sport, packets in [
                                ("192.0.2.1", 19, 999), ("192.0.2.2", 53, 999),
                                ("192.0.2.3", 19, 1000)]])
        self.assertEqual(self.victims("--attacks", "ours.lola", batch, **NO_COMPILER),
                         [("dns_reflection", "192.0.2.2"), ("chargen", "192.0.2.1")])

    def test_a_condition_that_nfdump_cannot_apply_hides_nothing(self):
        own = self.write_list(r'Attack "high" [udp, Where (\f -> dport f > 9)] '
                              "(PacketsPerSecond 100) 1")
        batch = self.batch(flood("192.0.2.1", 2, dport=10, packets=101)
                           + [flow(dport=9, lasts=300_000)])
        self.assertEqual(self.victims("--attacks", own, batch, **NO_COMPILER),
                         [("high", "192.0.2.1")])

    def test_it_is_compiled_once_and_an_edit_counts(self):
        batch = self.batch(flood("192.0.2.1", 2, packets=101))
        own = self.write_list('Attack "-any \\"udp\\"" [udp] (PacketsPerSecond 100) 1')
        monitors = []
        for _ in range(2):
            done = self.ddos("--json", "--attacks", own, batch)
            self.assertEqual(done.stderr, "")
            self.assertEqual([row["attack"] for row in rows(done.stdout)], ['-any "udp"'])
            [monitor] = self.folder.glob("cache/lola-ddos/*/aggregated")
            monitors.append(monitor.stat().st_ino)
        self.assertEqual(monitors[0], monitors[1])

        self.write_list('Attack "udp" [udp] (PacketsPerSecond 101) 1')
        done = self.ddos("--attacks", own, batch, **NO_COMPILER)
        self.assertEqual(done.returncode, 0)
        self.assertIn("interpreting my list.lola", done.stderr)

    def test_without_a_cache(self):
        batch = self.batch(flood("192.0.2.1", 2, packets=101))
        own = self.write_list('Attack "all" [] (PacketsPerSecond 100) 1')
        self.assertEqual(self.victims("--attacks", own, batch, XDG_CACHE_HOME=self.folder / batch),
                         [("all", "192.0.2.1")])

    def test_mistakes(self):
        good = 'Attack "a" [udp] (PacketsPerSecond 1) 1'
        for attacks, complaint in [
                ([good.replace("udp", "upd")], "my list.lola:3:30: error"),
                ([good, good], "attack 'a': the name is used twice"),
                ([good.replace("udp", "ToPort 70000")], "attack 'a': '70000' is not a port"),
                ([good.replace("udp", 'Flags "S"')], "attack 'a': 'S' is not a set of flags"),
                ([], "the list of attacks is empty")]:
            done = self.ddos("--attacks", self.write_list(*attacks), "unread")
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(complaint, done.stderr)


if __name__ == "__main__":
    unittest.main()
