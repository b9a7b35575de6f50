"""An alert is raised as soon as it and those before it are decided, and only once."""
import unittest

from monitors import LiveTest

A_WHILE = 0.6


def levels(*values, key=1):
    return [{"key": key, "level": value} for value in values]


class EarlyAlerts(LiveTest):
    def test_it_waits_for_no_output_and_for_no_other_key(self):
        for monitor in self.monitors("alarms"):
            monitor.send(levels(7, key=2) + levels(1, -1))
            self.assertEqual(monitor.message(), "trigger at instant 3: negative")
            self.assertEqual(monitor.finish(), 1)
            self.assertEqual(monitor.message(), "")

    def test_a_certain_violation_releases_the_alerts_behind_it(self):
        for first, message in ((7, "nine after seven"), (5, "nine before six")):
            for monitor in self.monitors("alarms"):
                monitor.send(levels(first, -1, 1))
                self.assertIsNone(monitor.message(A_WHILE))
                monitor.send(levels(9))
                self.assertEqual(monitor.message(), f"trigger at instant 1: {message}")
                self.assertEqual(monitor.message(), "trigger at instant 2: negative")

    def test_a_fault_still_comes_after_the_rows_before_it(self):
        for monitor in self.monitors("alarms"):
            monitor.send(levels(1, -1, 0, -1))
            self.assertEqual(monitor.message(), "trigger at instant 2: negative")
            self.assertIsNone(monitor.message(A_WHILE))
            self.assertEqual(monitor.finish(), 3)
            self.assertEqual(monitor.rows(2), [{"key": 1, "later": 0}] * 2)
            self.assertIn("fault at instant 3: division by zero", monitor.message())


if __name__ == "__main__":
    unittest.main()
