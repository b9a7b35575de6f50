"""Memory follows what is alive, not how long the monitor has run."""
import unittest

from monitors import LiveTest, Monitor


class Memory(LiveTest):
    def test_dropped_instances_give_their_memory_back(self) -> None:
        count = 1000

        def burst(monitor: Monitor, number: int) -> int:
            monitor.send([{"alive": list(range(number * count, (number + 1) * count))},
                          {"alive": []}])
            self.assertEqual(monitor.rows(2), [{"held": 1000 * count}, {"held": 0}])
            return monitor.peak_kilobytes()

        for monitor in self.monitors("hoarding"):
            monitor.send([{"alive": []}])
            monitor.rows(1)
            idle = monitor.peak_kilobytes()
            peaks = [burst(monitor, number) for number in range(6)]
            one_burst = peaks[0] - idle
            self.assertGreater(one_burst, 4000, "too small a burst to be measured")
            # One earlier result may linger until the next has been made.
            self.assertLess(peaks[-1] - peaks[1], one_burst / 2)

    def test_memory_does_not_depend_on_the_length_of_the_trace(self) -> None:
        step = 2000

        def run(monitor: Monitor, instants: range) -> int:
            """In steps, so that the buffers of input are as full each time."""
            for start in instants[::step]:
                monitor.send({"n": n, "name": f"a name too long to be stored inline, {n}"}
                             for n in range(start, start + step))
                last = monitor.rows(step if start > 0 else step - 2)[-1]
                self.assertEqual(last, {"size_now": 5, "around": 4 * (start + step - 3) - 17})
            return monitor.peak_kilobytes()

        for monitor in self.monitors("bounded"):
            early = run(monitor, range(40_000))
            late = run(monitor, range(40_000, 200_000))
            self.assertLess(late - early, 1000, "that is over 6 bytes an event")


if __name__ == "__main__":
    unittest.main()
