"""lola-ddos --watch beside a running collector."""
import json
import select
import signal
import subprocess
import unittest

from evaluation.collector import collecting
from support import BatchTest, flood


def attack_on(target):
    return flood(target, 6, packets=9000)


class WatchTest(BatchTest):
    def watch(self, *arguments):
        (self.folder / "live").mkdir(exist_ok=True)
        self.watcher = self.enterContext(subprocess.Popen(
            ["lola-ddos", "--json", "--watch", "live/", *arguments], cwd=self.folder, bufsize=0,
            env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        self.addCleanup(self.watcher.kill)
        self.assertEqual(self.next_line(self.watcher.stderr), "lola-ddos: watching live/\n")

    def next_line(self, pipe):
        self.assertTrue(select.select([pipe], [], [], 60)[0], "nothing was printed")
        return pipe.readline().decode()

    def next_target(self):
        return json.loads(self.next_line(self.watcher.stdout))["target"]

    def stop(self):
        self.watcher.send_signal(signal.SIGTERM)
        self.assertEqual(self.watcher.communicate(timeout=60), (b"", b""))
        return self.watcher.returncode

    def test_each_new_batch_is_reported_once(self):
        self.batch(attack_on("192.0.2.1"), "live/nfcapd.202401011200")
        self.watch()
        with collecting(self.folder / "live", ["-t", "2", "-S", "1"]) as collector:
            for target in "192.0.2.2", "192.0.2.3":
                collector.send(attack_on(target))
                self.assertEqual(self.next_target(), target)
        self.assertEqual(self.stop(), 1)

    def test_catching_up_first(self):
        self.batch(attack_on("192.0.2.1"), "live/nfcapd.202401011200")
        self.watch("live")
        self.assertEqual(self.next_target(), "192.0.2.1")
        self.batch(attack_on("192.0.2.2"), "live/nfcapd.202401011205")
        self.assertEqual(self.next_target(), "192.0.2.2")
        self.assertEqual(self.stop(), 1)

    def test_a_stalled_copy_is_an_error_and_is_read_once_it_is_whole(self):
        whole = (self.folder / self.batch(attack_on("192.0.2.1"))).read_bytes()
        self.watch()
        with open(self.folder / "live/nfcapd.202401011200", "wb", buffering=0) as copy:
            copy.write(whole[:100])
            self.assertIn("nfcapd.202401011200: the file is cut",
                          self.next_line(self.watcher.stderr))
            copy.write(whole[100:])
        self.assertEqual(self.next_target(), "192.0.2.1")
        self.assertEqual(self.stop(), 2)

    def test_a_quiet_watch(self):
        self.watch()
        self.assertEqual(self.stop(), 0)

    def test_the_folder_goes_away(self):
        self.watch()
        (self.folder / "live").rmdir()
        self.assertIn("live: there is no such folder", self.next_line(self.watcher.stderr))
        self.assertEqual(self.watcher.wait(60), 2)


if __name__ == "__main__":
    unittest.main()
