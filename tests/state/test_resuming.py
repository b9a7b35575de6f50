"""A run that is stopped and started again writes what an undisturbed one does."""
import gzip
import itertools
import random
import resource
import shutil
import signal
import subprocess
import time
import unittest

from support import FILES, HERE, KEPT, WAYS, StateTest, events, monitor


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Resuming(StateTest):
    def test_every_back_end_carries_on_from_every_other(self):
        lines = events(400)
        for spec in ("behind", "ahead", "keyed", "library", "waiting"):
            with self.subTest(spec):
                shutil.rmtree(self.folder / "state", ignore_errors=True)
                expected = self.undisturbed(monitor(spec), lines)
                rng = random.Random(2)
                for length in [*range(12), *range(12, 400, 7), 400]:
                    self.write(lines[:length])
                    self.finish([*monitor(spec, rng.choice(WAYS)), *KEPT])
                self.assertEqual(self.outputs(), expected)

    def test_a_hundred_kills_change_no_byte(self):
        lines, rng, kills = events(12_000), random.Random(3), 0
        runs = [monitor("behind"), monitor("ahead"),
                [*monitor("recent"), "--history-limit", "64K", "--output-format", "csv"]]
        expectations = [self.undisturbed(command, lines) for command in runs]
        for command, expected in itertools.cycle(zip(runs, expectations)):
            shutil.rmtree(self.folder / "state", ignore_errors=True)
            for attempt in itertools.count():
                process = self.start([*command, *KEPT, "--checkpoint-every", "97"])
                try:
                    # Slowly longer, so that a busy machine makes progress too.
                    status = process.wait(rng.uniform(0, 0.03 + attempt / 1000))
                    break
                except subprocess.TimeoutExpired:
                    process.kill()
                    kills += process.wait() == -signal.SIGKILL
            self.assertEqual(status, 1)
            self.assertEqual(self.outputs(), expected)
            if kills >= 100 and command is runs[-1]:
                break

    def test_each_style_of_rows_carries_on(self):
        lines = events(60)
        for flags in (["--changes", "--only", "record"], ["--last"], ["--output-format", "csv"]):
            with self.subTest(flags):
                shutil.rmtree(self.folder / "state", ignore_errors=True)
                expected = self.undisturbed([*monitor(), *flags], lines)
                for length in (20, 20, 41, 60, 60):
                    self.write(lines[:length])
                    self.finish([*monitor(), *flags, *KEPT])
                self.assertEqual(self.outputs(), expected)

    def test_a_run_without_the_files_does_not_cost_them(self):
        lines = events(60)
        expected = self.undisturbed(monitor(), lines)
        self.write(lines[:40])
        self.finish([*monitor(), *KEPT])
        self.finish([*monitor(), FILES[0], "--state", "state"])
        self.write(lines)
        self.finish([*monitor(), *KEPT])
        self.assertEqual(self.outputs(), expected)

    def test_the_exit_status_counts_the_alerts_of_earlier_runs(self):
        self.write(events(100))
        self.assertEqual([self.call([*monitor(), *KEPT]).returncode for _ in range(2)], [1, 1])

    def test_a_finished_trace_is_followed_by_a_file_of_another_name(self):
        lines = events(200)
        expected = self.undisturbed(monitor("ahead"), lines)
        self.write(lines[:120], "monday.jsonl")
        (self.folder / "tuesday.gz").write_bytes(gzip.compress("".join(lines[120:]).encode()))
        for trace in ("monday.jsonl", "tuesday.gz", "tuesday.gz"):
            self.finish([*monitor("ahead"), trace, *KEPT[1:]])
        self.assertEqual(self.outputs(), expected)

    def test_a_mended_trace_carries_on_from_its_bad_line(self):
        lines = events(100)
        expected = self.undisturbed(monitor("ahead"), lines)
        self.write([*lines[:50], "{oops\n", *lines[50:]])
        self.assertEqual(self.call([*monitor("ahead"), *KEPT]).returncode, 2)
        self.write(lines)
        self.finish([*monitor("ahead"), *KEPT])
        self.assertEqual(self.outputs(), expected)

    def test_the_past_is_not_read_twice(self):
        lines = events(100)
        expected = self.undisturbed(monitor(), lines)
        self.write(lines[:30], "past.jsonl")
        for length in (30, 70, 100):
            self.write(lines[30:length])
            self.finish([*monitor(), *KEPT, "--past", "past.jsonl"])
            if length == 70:
                (self.folder / "past.jsonl").unlink()
        self.assertEqual(self.outputs(), expected)

    def test_sequence_skips_what_a_pipe_sends_again(self):
        lines = events(300)
        expected = self.undisturbed(monitor("ahead"), lines)
        command = [*monitor("ahead"), "-", *KEPT[1:], "--sequence", "id"]
        self.finish(command, input="".join(lines[:200]))
        gap = self.call(command, input="".join(lines[201:]))
        self.assertEqual(gap.returncode, 2)
        self.assertIn("expected 200, found 201", gap.stderr)
        self.finish(command, input="".join(lines[150:]))
        self.assertEqual(self.outputs(), expected)

    def test_a_pipe_without_sequence_is_taken_as_new_with_a_warning(self):
        lines = events(100)
        expected = self.undisturbed(monitor(), lines)
        self.finish([*monitor(), "-", *KEPT[1:]], input="".join(lines[:40]))
        done = self.finish([*monitor(), "-", *KEPT[1:]], input="".join(lines[40:]))
        self.assertIn("warning: resuming after event 40 from a pipe", done.stderr)
        self.assertEqual(self.outputs(), expected)

    def stop_live_run(self, stop, *flags):
        """Half of the events come on a pipe that stays open, and only the rest come afterwards."""
        lines = events(100)
        expected = self.undisturbed(monitor(), lines)
        command = [*monitor(), "-", *KEPT[1:], "--sequence", "id", *flags]
        process = self.start(command, stdin=subprocess.PIPE)
        checkpoint = self.folder / "state/checkpoint"
        wait_until(checkpoint.exists)
        empty = checkpoint.read_bytes()
        process.stdin.write("".join(lines[:50]))
        process.stdin.flush()
        wait_until(lambda: self.outputs()[0].count("\n") == 50)
        if stop == signal.SIGKILL:
            wait_until(lambda: checkpoint.read_bytes() != empty)
        process.send_signal(stop)
        self.assertEqual(process.wait(), -stop)
        self.finish(command, input="".join(lines[50:]))
        self.assertEqual(self.outputs(), expected)

    def test_sigterm_saves(self):
        self.stop_live_run(signal.SIGTERM)

    def test_sigint_saves(self):
        self.stop_live_run(signal.SIGINT)

    def test_the_timer_saves_while_the_input_is_silent(self):
        self.stop_live_run(signal.SIGKILL, "--checkpoint-interval", "0.5")

    def test_a_followed_file_is_resumed_after_a_rotation(self):
        lines = events(90)
        expected = self.undisturbed(monitor(), lines)

        def has_rows(count):
            return (self.folder / "alerts").exists() and self.outputs()[0].count("\n") == count

        self.write(lines[:30])
        process = self.start([*monitor(), *KEPT, "--follow"])
        wait_until(lambda: has_rows(30))
        (self.folder / "trace.jsonl").rename(self.folder / "trace.1")
        self.write(lines[30:60])
        wait_until(lambda: has_rows(60))
        process.terminate()
        process.wait()
        self.write(lines[30:])
        self.finish([*monitor(), *KEPT])
        self.assertEqual(self.outputs(), expected)

    def assert_resumes_after_failing(self, complaint, sabotage):
        lines = events(3000)
        expected = self.undisturbed(monitor(), lines)
        self.write(lines[:100])
        self.finish([*monitor(), *KEPT])
        self.write(lines)
        saved = (self.folder / "state/checkpoint").read_bytes()
        done = self.call([*monitor(), *KEPT], preexec_fn=sabotage)
        self.assertEqual(done.returncode, 3)
        self.assertIn(complaint, done.stderr)
        self.assertEqual((self.folder / "state/checkpoint").read_bytes(), saved)
        self.assertIn("events: 2900,", self.finish([*monitor(), *KEPT, "--stats"]).stderr)
        self.assertEqual(self.outputs(), expected)

    def test_no_room_for_a_checkpoint_leaves_the_last(self):
        self.assert_resumes_after_failing(
            "cannot save the state in state: No space left",
            lambda: (self.folder / "state/checkpoint.new").symlink_to("/dev/full"))

    def test_no_room_for_the_rows_leaves_the_last_checkpoint(self):
        self.assert_resumes_after_failing(
            "cannot write the rows",
            lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))

    def test_a_closed_pipe_ends_quietly_and_its_rows_are_not_counted_as_delivered(self):
        lines = events(20_000)
        rows = self.undisturbed(monitor(), lines)[0]
        command = [*monitor(), FILES[0], "--state", "state"]
        process = self.start(command, stdout=subprocess.PIPE)
        process.stdout.close()
        self.assertIn(process.wait(), (0, 1))
        self.assertEqual(self.finish(command).stdout, rows)

    def test_history_that_is_dropped_leaves_the_folder(self):
        self.write(events(30_000))
        self.finish([*monitor("recent"), *KEPT, "--history-limit", "64K",
                     "--checkpoint-every", "7000"])
        sizes = [path.stat().st_size for path in (self.folder / "state").glob("history-*")]
        self.assertTrue(0 < sum(sizes) <= 64 << 10, sizes)

    def test_the_state_of_every_released_format_opens(self):
        fixtures = sorted(HERE.glob("format-*/*/"))
        self.assertTrue(fixtures)
        for fixture, way in itertools.product(fixtures, WAYS):
            with self.subTest(fixture=fixture, way=way):
                shutil.rmtree(self.folder)
                shutil.copytree(fixture, self.folder)
                shutil.copy(fixture.parent / "trace.jsonl", self.folder)
                done = self.finish([*monitor(fixture.name, way), *KEPT, "--stats"])
                self.assertIn("events: 40,", done.stderr)
                self.assert_carried_on(fixture, monitor(fixture.name, way))


if __name__ == "__main__":
    unittest.main()
