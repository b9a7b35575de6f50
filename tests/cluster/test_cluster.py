"""Workers on a cluster of three real servers, some of which die."""
import random
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

from servers import Servers, wait_until
from support import by_key, events, monitor, run


class Cluster(unittest.TestCase):
    def start(self, *arguments, **options):
        process = subprocess.Popen([monitor("--nats"), *arguments, "--server", self.servers.url],
                                   text=True, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def worker(self, partitions):
        return self.start("work", "bank", "--partitions", partitions,
                          "--checkpoint-interval", "0.4")

    def collect(self, *flags):
        return run([monitor("--nats"), "collect", "bank", "-s", self.servers.url, *flags]).stdout

    def wait_for_rows(self, count):
        wait_until(lambda: self.collect().count("\n") >= count)

    def test_no_row_is_lost_or_repeated_when_a_worker_and_then_a_server_die(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.servers = Servers(Path(folder.name), count=3)
        self.addCleanup(self.servers.kill)
        self.servers.start()

        lines, alerts = events(60_000), Path(folder.name) / "alerts"
        rows = run([monitor("--nats"), "--alerts", alerts], lines).stdout
        publisher = self.start("publish", "bank", "--partitions", "4", "--end",
                               stdin=subprocess.PIPE)
        wait_until(lambda: "state" in self.servers.stream("LOLA_bank_0"))
        workers = [self.worker("0-1"), self.worker("2,3")]

        # Events flow all along, and the last third only once the server is dead.
        may_finish = threading.Event()

        def feed():
            rng = random.Random(1)
            with publisher.stdin as pipe:
                for start in range(0, len(lines), 100):
                    if start == 40_000:
                        may_finish.wait()
                    may_finish.wait(rng.uniform(0, 0.05))
                    pipe.write("".join(lines[start:start + 100]))
                    pipe.flush()

        feeder = threading.Thread(target=feed)
        feeder.start()
        self.addCleanup(feeder.join)
        self.addCleanup(may_finish.set)

        self.wait_for_rows(8000)
        workers[0].kill()
        workers[0] = self.worker("0-1")
        self.wait_for_rows(20_000)
        leader = wait_until(lambda: self.servers.stream("LOLA_bank_accounts_output")
                            .get("cluster", {}).get("leader"))
        self.servers.kill(int(leader))
        may_finish.set()

        self.assertEqual(publisher.wait(200), 0)
        self.wait_for_rows(len(lines))
        for worker in workers:
            worker.terminate()
            self.assertEqual(worker.wait(60), 0)
        self.assertTrue(by_key(self.collect()) == by_key(rows))
        self.assertEqual(by_key(self.collect("--alerts"), "message"),
                         by_key(alerts.read_text(), "message"))


if __name__ == "__main__":
    unittest.main()
