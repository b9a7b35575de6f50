"""A row is written as soon as it is decided, and no sooner."""
import unittest

from monitors import LiveTest

A_WHILE = 0.3
ABOVE, BELOW = {"a": 2, "b": 1}, {"a": 0, "b": 1}


class EarlyRows(LiveTest):
    def test_a_crossing_decides_every_row_that_waits_for_it(self) -> None:
        for monitor in self.monitors("crossing"):
            monitor.send([ABOVE] * 7)
            self.assertIsNone(monitor.row(A_WHILE))
            monitor.send([BELOW])
            self.assertEqual(monitor.rows(7), [{"soon": True}] * 7)
            self.assertIsNone(monitor.row(A_WHILE))
            self.assertEqual(monitor.finish(), 0)
            self.assertEqual(monitor.row(), {"soon": False})

    def test_without_a_crossing_a_row_waits_for_its_whole_slice(self) -> None:
        for monitor in self.monitors("crossing"):
            monitor.send([ABOVE] * 49)
            self.assertIsNone(monitor.row(A_WHILE))
            monitor.send([ABOVE])
            self.assertEqual(monitor.row(), {"soon": False})
            self.assertIsNone(monitor.row(A_WHILE))

    def test_logic_waits_only_for_what_it_needs(self) -> None:
        for monitor in self.monitors("answered"):
            monitor.send([{"asks": False, "answers": False}])
            self.assertEqual(monitor.row(), {"served": True})
            monitor.send([{"asks": True, "answers": False}])
            self.assertIsNone(monitor.row(A_WHILE))
            monitor.send([{"asks": False, "answers": True}])
            self.assertEqual(monitor.rows(2), [{"served": True}] * 2)

    def test_a_decided_row_waits_behind_an_undecided_one(self) -> None:
        quiet = {"asks": False, "answers": False}
        for monitor in self.monitors("answered"):
            monitor.send([{"asks": True, "answers": False}] + [quiet] * 8)
            self.assertIsNone(monitor.row(A_WHILE))
            monitor.send([quiet])
            self.assertEqual(monitor.rows(10), [{"served": False}] + [{"served": True}] * 9)


if __name__ == "__main__":
    unittest.main()
