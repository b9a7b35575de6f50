"""A monitor that passes a limit stops with a fault, after the rows before it."""
import unittest

from support import MonitorTest, event


class RunningTest(MonitorTest):
    def test_recursion_depth(self):
        for depth in 100_001, 2**62:
            status, rows, errors = self.monitor(event(depth=100_000) + event(depth=depth))
            self.assertEqual((status, rows), (3, '{"echo":"","deepest":100000,"instances":0}\n'))
            self.assertRegex(errors, r"^\S*monitor.lola:\d+:\d+: fault at instant 2: "
                                     r"recursion is more than 100000 calls deep\n$")

    def test_instances(self):
        status, rows, errors = self.monitor(event(keys=100) + event(keys=101),
                                            "--max-instances", "100")
        self.assertEqual((status, rows), (3, '{"echo":"","deepest":0,"instances":100}\n'))
        self.assertRegex(errors, r"fault at instant 2: 'age' would have more than the 100 "
                                 r"instances that --max-instances allows\n$")

    def test_range(self):
        status, rows, errors = self.monitor(event(keys=1_000_000_001))
        self.assertEqual((status, rows), (3, ""))
        self.assertIn("fault at instant 1: a range has more than 1000000000 elements", errors)

    def test_running_out_of_memory_is_a_fault(self):
        self.assertEqual(self.monitor(event() + event(keys=1_000_000_000)),
                         (3, '{"echo":"","deepest":0,"instances":0}\n', "fault: out of memory\n"))


if __name__ == "__main__":
    unittest.main()
