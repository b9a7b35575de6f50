"""A future with no bound takes linear time and no deep recursion."""
import subprocess
import unittest

from monitors import PATIENCE, LiveTest, commands

GO, STOP = {"stop": False}, {"stop": True}


class Unbounded(LiveTest):
    def test_a_million_undecided_instants(self) -> None:
        count = 1_000_000
        trace = b'{"stop":false}\n' * count + b'{"stop":true}\n'
        expected = b"".join(b'{"wait":%d}\n' % wait for wait in range(count, -1, -1))
        for way, command in commands("countdown", "--allow-unbounded").items():
            with self.subTest(way):
                rows = subprocess.run(command, input=trace, stdout=subprocess.PIPE, check=True,
                                      timeout=PATIENCE).stdout
                self.assertTrue(rows == expected, f"the rows start {rows[:60]!r}")

    def test_rows_appear_when_the_wait_ends(self) -> None:
        for monitor in self.monitors("countdown", "--allow-unbounded"):
            for length in (3, 5000, 0):
                monitor.send([GO] * length + [STOP])
                self.assertEqual(monitor.rows(length + 1),
                                 [{"wait": wait} for wait in range(length, -1, -1)])


if __name__ == "__main__":
    unittest.main()
