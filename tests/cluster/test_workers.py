"""Publishing and working, on one real server."""
import json
import os
import shutil
import subprocess
import tarfile
import tempfile
import threading
import unittest
from collections import defaultdict
from pathlib import Path

from relay import Relay, Request
from servers import Servers, wait_until
from support import HERE, by_key, events, monitor, run


def subject_for(key, partitions):
    """The rule that the manual gives to other producers."""
    digest = 2166136261
    for byte in json.dumps(key, ensure_ascii=False, separators=(",", ":")).encode():
        digest = (digest ^ byte) * 16777619 % 2**32
    return f"lola.bank.events.{(digest >> 8) % partitions}.{digest >> 20:03x}"


def refusal(status, code, description):
    return {"error": {"code": status, "err_code": code, "description": description}, "seq": 0}


class OneServer(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.serve()

    def serve(self, *flags):
        self.servers = Servers(Path(tempfile.mkdtemp(dir=self.folder)), flags=flags)
        self.addCleanup(self.servers.kill)
        self.servers.start()

    def call(self, command, *flags, lines=(), program=None, statuses=(0, 1), **variables):
        done = run([program or monitor("--nats"), command, "bank", *flags], lines,
                   env={**os.environ, "NATS_URL": self.servers.url, **variables})
        self.assertIn(done.returncode, statuses, done.stderr)
        return done

    def start(self, *arguments):
        process = subprocess.Popen([monitor("--nats"), *arguments, "-s", self.servers.url],
                                   stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def assert_rows(self, lines, *flags):
        self.assertTrue(by_key(self.call("collect", *flags).stdout) ==
                        by_key(run([monitor("--nats")], lines).stdout))

    def purge(self, stream, keep=0):
        answer = self.servers.request(f"$JS.API.STREAM.PURGE.{stream}", json.dumps({"keep": keep}))
        self.assertGreater(answer["purged"], 0)

    def relay(self, rewrite):
        relay = Relay(self.servers.ports[0], rewrite)
        self.addCleanup(relay.close)
        return relay.url

    def configure(self, text):
        (self.folder / "server.conf").write_text(text)
        self.serve("--config", self.folder / "server.conf")

    def test_the_streams_of_every_released_format_carry_on(self):
        """Each holds the first 300 events in two partitions, their rows and the checkpoints."""
        fixtures = sorted(HERE.parent.glob("state/format-*/jetstream.tar.gz"))
        self.assertGreaterEqual(len(fixtures), 2)
        lines = events(500, accounts=6)
        for fixture in fixtures:
            with self.subTest(fixture.parent.name), tarfile.open(fixture) as store:
                folder = Path(tempfile.mkdtemp(dir=self.folder))
                store.extractall(folder)
                self.servers = Servers(folder)
                self.addCleanup(self.servers.kill)
                self.servers.start()
                self.call("publish", "--end", lines=lines[300:])
                self.assertIn("events: 200,", self.call("work", "--drain", "--stats").stderr)
                self.assert_rows(lines)

    def test_each_run_of_a_worker_carries_on_and_recalls_from_the_log(self):
        lines = events(9000, accounts=40)
        for start in range(0, 9000, 3000):
            flags = ["--end"] if start == 6000 else []
            self.call("publish", *flags, lines=lines[start:start + 3000])
            self.assertIn("events: 3000,", self.call("work", "--drain", "--stats").stderr)
        self.assert_rows(lines)

    def test_a_checkpoint_may_be_larger_than_a_message(self):
        lines = events(80_000, accounts=50_000)
        self.call("publish", "--partitions", "1", lines=lines)
        self.call("work", "--drain")
        state = self.servers.stream("LOLA_bank_accounts_state")["state"]
        self.assertGreater(state["bytes"], 1 << 20)
        self.call("publish", "--end")
        self.call("work", "--drain")
        self.assert_rows(lines)
        self.assertEqual(self.servers.stream("LOLA_bank_accounts_state")["state"]["messages"], 2)

    def test_a_new_specification_catches_up_on_fields_that_the_first_did_not_read(self):
        self.call("publish", lines=["account;shop;amount;note\n", 'ann;1;5;"say ""hi"""\n'])
        self.call("publish", lines=['[{"account": "ann", "shop": 2,\n',
                                    ' "amount": 7, "note": "bye"}]'])
        spec = self.folder / "notes.lola"
        spec.write_text("input String account\ninput String note\npartition by account\n"
                        'output String notes = notes[-1|""] ++ note\n')
        notes = monitor("--nats", spec=spec)
        self.call("work", "--drain", program=notes)
        self.assertEqual(by_key(self.call("collect", program=notes).stdout, "notes"),
                         {"ann": ['say "hi"', 'say "hi"bye']})
        for program, flags in ((None, ["--name", "notes"]), (notes, ["--changes"])):
            refusal = self.call("work", "--drain", *flags, program=program, statuses=[2])
            self.assertIn("belongs to a different specification", refusal.stderr)

    def test_csv_is_published_as_it_was_understood(self):
        spec = self.folder / "readings.lola"
        shutil.copy(HERE / "total.lola", self.folder)
        spec.write_text("use innerspec total\ninput (Maybe Double) level\npartition by ()\n"
                        "output Bool is_read = isJust level\n"
                        "output (Maybe Int) before = mRunSpec (total `withTrace` history)\n")
        readings, lines = monitor("--nats", spec=spec), ["level,Amount\n", "NaN,4\n", ",5\n"]
        self.call("publish", lines=lines, program=readings)
        self.call("work", "--drain", program=readings)
        self.assertEqual(self.call("collect", program=readings).stdout,
                         run([readings], lines).stdout)

    def test_a_worker_reads_text_as_a_monitor_does(self):
        skipped = self.call("publish", "--on-bad-input", "skip", lines=["{}\n"], statuses=[2])
        self.assertIn("every line was skipped", skipped.stderr)
        lines = ['{"account":7,"shop":1,"amount":2,"note":"\\ud83d","rate":NaN}\n']
        self.call("publish", lines=lines)
        self.call("work", "--drain")

        self.call("publish", "--replace-bad-text", "--end",
                  lines=['{"account":[255],"shop":1,"amount":2}\n'])
        self.assertIn("not UTF-8", self.call("work", "--drain", statuses=[2]).stderr)
        self.call("work", "--drain", "--replace-bad-text")
        self.assertEqual(set(by_key(self.call("collect").stdout)), {"7", "\ufffd"})

    def test_a_run_can_be_redone_after_its_streams_are_purged(self):
        lines = events(100)
        self.call("publish", "--end", lines=lines)
        self.call("work", "--drain")
        for stream in ("output", "state"):
            self.purge(f"LOLA_bank_accounts_{stream}")
        self.call("work", "--drain")
        self.assert_rows(lines)

    def test_another_producer_can_follow_the_documented_rule(self):
        self.call("publish", "--partitions", "3")
        lines = [*events(50, accounts=20), '{"account":"é \\"q\\"","shop":1,"amount":3}\n']
        for line in lines:
            subject = subject_for(json.loads(line)["account"], 3)
            self.assertIn("seq", self.servers.request(subject, line))
        self.call("publish", "--end")
        self.call("work", "--drain")
        self.assert_rows(lines)

    def test_a_bad_or_misrouted_line_stops_a_worker_unless_it_is_told_to_skip(self):
        lines = events(20, accounts=1)
        self.call("publish", "--partitions", "1", lines=lines[:10])
        self.servers.request("lola.bank.events.0.000", lines[0] + '{"account":"a0"}')
        self.call("publish", "--end", lines=lines[10:])
        self.assertIn('message 2, line 1: the key "a0" belongs under',
                      self.call("work", "--drain", statuses=[2]).stderr)
        self.assertIn("message 2, line 2: ",
                      self.call("work", "--drain", "--on-bad-input", "skip").stderr)
        self.assert_rows(lines)

    def test_of_two_workers_on_one_partition_only_the_later_goes_on(self):
        lines = events(6000)
        self.call("publish", "--partitions", "1", lines=lines[:1000])
        earlier = self.start("work", "bank", "--checkpoint-interval", "0.3")
        wait_until(lambda: self.call("collect", statuses=[0, 2]).stdout)
        later = self.start("work", "bank", "--checkpoint-interval", "0.3")
        for start in range(1000, 6000, 100):
            self.call("publish", lines=lines[start:start + 100])
        self.call("publish", "--end")
        self.assertEqual(earlier.wait(60), 3)
        self.assertIn("another worker has taken over", earlier.stderr.read())
        wait_until(lambda: self.call("collect").stdout.count("\n") >= len(lines))
        self.assertIsNone(later.poll())
        self.assert_rows(lines)

    def test_events_that_retention_removed_unread_are_a_fault(self):
        lines = events(20, accounts=1)
        for part in (lines[:10], lines[10:]):
            self.call("publish", "--partitions", "1", lines=part)
        self.purge("LOLA_bank_0", keep=1)
        self.call("publish", "--end")
        self.assertIn("retention has removed messages 1 to 1",
                      self.call("work", "--drain", statuses=[3]).stderr)
        self.call("work", "--drain", "--from-oldest")
        self.assert_rows(lines[10:])

    def test_a_removed_past_is_a_fault_only_when_it_is_recalled(self):
        def event(amount):
            return json.dumps({"account": "ann", "shop": 0, "amount": amount}) + "\n"

        self.call("publish", "--partitions", "1", lines=[event(5), event(6)])
        self.call("work", "--drain")
        self.purge("LOLA_bank_0")
        self.call("publish", lines=[event(7)])
        self.call("work", "--drain")
        self.call("publish", lines=[event(199), event(8)])
        self.assertIn('cannot recall the past of "ann": retention',
                      self.call("work", "--drain", statuses=[3]).stderr)
        self.assertEqual(by_key(self.call("collect").stdout, "balance"), {"ann": [5, 11, 18]})

    def test_no_answer_but_a_sequence_number_counts_as_stored(self):
        """Events, rows, alerts, chunks and heads all get each, whether or not they were stored."""
        unsettled = [{"seq": 0, "duplicate": True}] * 2
        in_flight = [refusal(409, 10158, "duplicate message id is in process"),
                     refusal(400, 10164, "wrong last sequence")]
        busy = [refusal(429, 10167, "too many requests"), refusal(503, 10077, "store is closed"),
                refusal(503, 0, "raft: not leader")]
        lines = events(200, accounts=1)
        for answers, is_stored in [(unsettled, False), (unsettled, True), (in_flight, False),
                                   (in_flight, True), (busy, False)]:
            due = defaultdict(answers.copy)

            def rewrite(request):
                if not request.subject.startswith("lola.") or not due[request.subject]:
                    return [request]
                answer = request.answer(stream="any", **due[request.subject].pop(0))
                return [request.unanswered(), answer] if is_stored else [answer]

            with self.subTest(answers[0], is_stored=is_stored):
                self.serve()
                url = self.relay(rewrite)
                self.call("publish", "--partitions", "1", "-s", url, lines=lines[:100])
                self.call("work", "--drain", "-s", url)
                self.call("publish", "--end", lines=lines[100:])
                self.assertIn("events: 100,", self.call("work", "--drain", "--stats").stderr)
                self.assert_rows(lines)

    def test_a_retry_is_not_stored_if_another_producer_hides_an_attempt_that_was(self):
        lines = events(2, accounts=1)
        attempts = []

        def rewrite(request):
            if not request.subject.startswith("lola."):
                return [request]
            attempts.append(request)
            if request.headers.split()[2] == attempts[0].headers.split()[2]:  # the spent id
                return [request.answer(stream="any", seq=0, duplicate=True)]
            return [request.unanswered(), Request(request.subject, "", b"", lines[1].encode()),
                    request]

        self.call("publish", "--partitions", "1", "-s", self.relay(rewrite), lines=lines[:1])
        self.call("publish", "--end")
        self.call("work", "--drain")
        self.assert_rows(lines)

    def test_a_worker_keeps_to_the_largest_batch_that_the_server_allows(self):
        self.configure("jetstream { limits { max_request_batch: 7 } }")
        lines = events(1000)
        self.call("publish", "--partitions", "2", "--end", lines=lines)
        self.assertNotIn("cannot", self.call("work", "--drain", "--give-up-after", "5").stderr)
        self.assert_rows(lines)

    def test_a_worker_that_is_given_no_events_says_why_and_gives_up(self):
        self.call("publish", "--partitions", "1", lines=events(10))
        for status, complaint in [
                ("409 Exceeded MaxWaiting", "409 Exceeded MaxWaiting"),
                ("408 Request Timeout\r\nNats-Pending-Messages: 1", "lost on the way")]:
            url = self.relay(lambda request: [
                request.status(status) if ".MSG.NEXT." in request.subject else request])
            done = self.call("work", "--drain", "--give-up-after", "0.2", "-s", url, statuses=[3])
            self.assertRegex(done.stderr, f"cannot read the stream LOLA_bank_0: .*{complaint}")

    def test_no_connection_asks_for_more_than_a_server_lets_wait(self):
        asked = defaultdict(dict)

        def rewrite(request):
            if ".MSG.NEXT." in request.subject:
                # The relay has a thread for each connection.
                asked[threading.get_ident()][request.subject] = json.loads(request.body)
            return [request]

        lines = events(2000, accounts=2000)
        self.call("publish", "--partitions", "40", "--end", lines=lines)
        self.call("work", "--drain", "-s", self.relay(rewrite))
        self.assert_rows(lines)
        self.assertEqual(sum(map(len, asked.values())), 40)
        for pulls in asked.values():
            self.assertLess(sum(pull["max_bytes"] for pull in pulls.values()), 64 << 20)

    def test_a_message_may_be_larger_than_the_servers_now_accept(self):
        self.configure("max_payload: 8MB")
        lines = [json.dumps({"account": "ann", "shop": 0, "amount": 1, "note": "x" * (5 << 20)})]
        self.call("publish", "--partitions", "1", "--end", lines=lines)
        self.servers.kill()
        (self.folder / "server.conf").write_text("max_payload: 1MB")
        self.servers.start()
        self.call("work", "--drain")
        self.assert_rows(lines)

    def test_an_unreachable_server_is_reported_and_tried_again(self):
        self.servers.kill()
        self.assertIn("cannot connect",
                      self.call("publish", "--give-up-after", "0.2", statuses=[3]).stderr)
        publisher = self.start("publish", "bank")
        self.assertIn("; trying again", publisher.stderr.readline())
        self.servers.start()
        self.assertEqual(publisher.wait(60), 0)

    def test_a_proxy_that_hangs_up_is_tried_again(self):
        self.servers.kill()
        done = self.call("publish", "-s", self.relay(None), "--give-up-after", "0.1", statuses=[3])
        self.assertIn("; trying again", done.stderr)

    def test_credentials_and_tls_are_used_and_never_printed(self):
        certificate, key = self.folder / "certificate", self.folder / "key"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes",
                        "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost",
                        "-keyout", key, "-out", certificate], check=True, capture_output=True)
        self.serve("--user", "ann", "--pass", "sesame",
                   "--tls", "--tlscert", certificate, "--tlskey", key)
        host, trust = f"localhost:{self.servers.ports[0]}", {"NATS_CA": str(certificate)}
        self.call("publish", "-s", f"tls://ann:sesame@{host}", **trust)
        self.call("work", "--drain", "-s", host, NATS_USER="ann", NATS_PASSWORD="sesame", **trust)
        for flags, variables in ((["-s", f"tls://ann:sesame2@{host}"], trust),
                                 (["-s", f"tls://ann:sesame@{host}"], {}),
                                 (["-s", "nats://ann:sesame@localhost:port"], {}),
                                 (["-s", host, f"tls://ann:sesame@{host}"], {})):
            done = self.call("work", "--drain", *flags, statuses=[2, 3], **variables)
            self.assertNotIn("sesame", done.stderr + done.stdout)
        for command, flags in (("worker", ["-s"]), ("publish", [])):
            done = self.call(command, *flags, f"tls://ann:sesame@{host}", statuses=[2])
            self.assertNotIn("sesame", done.stderr)


if __name__ == "__main__":
    unittest.main()
