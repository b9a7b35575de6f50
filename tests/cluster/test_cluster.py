"""Workers on a cluster of three real servers, some of which die."""
import random
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

from relay import Relay
from servers import Servers, wait_until
from support import by_key, events, monitor, run


class Cluster(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.servers = Servers(self.folder, count=3)
        self.addCleanup(self.servers.kill)
        self.servers.form_cluster()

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

    def publish(self, lines, *flags):
        return run([monitor("--nats"), "publish", "bank", "--partitions", "1",
                    "-s", self.servers.url, *flags], lines)

    def drain(self, url):
        done = run([monitor("--nats"), "work", "bank", "--drain", "-s", url])
        self.assertIn(done.returncode, (0, 1), done.stderr)

    def test_events_that_a_full_stream_refuses_are_a_fault(self):
        self.publish([])
        self.servers.update("LOLA_bank_0", max_msgs=5, discard="new")
        done = self.publish(events(100))
        self.assertEqual(done.returncode, 3)
        self.assertIn("maximum messages exceeded", done.stderr)

    def test_events_that_a_leader_cannot_replicate_are_a_fault(self):
        self.publish([])
        leader = self.servers.leader("LOLA_bank_0")
        self.servers.url = self.servers.url.split(",")[leader]
        publisher = self.start("publish", "bank", "--give-up-after", "1",
                               stdin=subprocess.PIPE, stderr=subprocess.PIPE)
        first, second = events(2, accounts=1)
        print(first, end="", file=publisher.stdin, flush=True)
        wait_until(lambda: self.servers.stream("LOLA_bank_0").get("state", {}).get("messages"))
        self.servers.kill(*{0, 1, 2} - {leader})
        self.assertIn("cannot", publisher.communicate(second, timeout=60)[1])
        self.assertEqual(publisher.returncode, 3)

    def test_a_checkpoint_outlasts_a_pause_of_both_followers(self):
        lines, state = events(200, accounts=5), "LOLA_bank_accounts_state"
        self.publish(lines[:100])
        self.drain(self.servers.url)
        self.publish(lines[100:150])
        leader, attempts = self.servers.leader(state), []

        def rewrite(request):
            if request.subject.startswith("lola.bank.state.accounts.0."):  # a chunk
                attempts.append(request)
                if len(attempts) == 1:
                    self.servers.pause(*{0, 1, 2} - {leader})
                elif len(attempts) == 2:  # the leader answers this one on its own
                    threading.Timer(0.5, self.servers.resume).start()
            return [request]

        relay = Relay(self.servers.ports[leader], rewrite)
        self.addCleanup(relay.close)
        self.drain(relay.url)
        self.assertGreater(len(attempts), 1)
        self.publish(lines[150:], "--end")
        self.drain(self.servers.url)
        self.assertTrue(by_key(self.collect()) == by_key(run([monitor("--nats")], lines).stdout))

    def test_no_row_is_lost_or_repeated_when_a_worker_and_then_a_server_die(self):
        lines, alerts = events(60_000), self.folder / "alerts"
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
        self.servers.kill(self.servers.leader("LOLA_bank_accounts_output"))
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
