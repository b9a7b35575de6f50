"""State that does not fit is refused, and nothing is changed."""
import shutil
import subprocess
import unittest

from support import HERE, KEPT, StateTest, events, monitor


class Refusing(StateTest):
    def setUp(self):
        super().setUp()
        self.command = [*monitor(way="interpreted"), *KEPT]
        self.lines = events(300)
        self.write(self.lines[:200])
        self.finish(self.command)
        self.write(self.lines)
        self.checkpoint = self.folder / "state/checkpoint"

    def assert_refused(self, reason, command=None):
        before = self.contents()
        done = self.call(command or self.command)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn(reason, done.stderr)
        self.assertEqual(self.contents(), before)

    def edited(self, name, old, new):
        """The command for a copy of the specification with one edit."""
        shutil.copytree(HERE / "specs", self.folder / "specs", dirs_exist_ok=True)
        path = self.folder / "specs" / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))
        return ["lolac", "run", "specs/behind.lola", *KEPT]

    def test_another_meaning(self):
        for edit in (("behind.lola", "> 900", "> 901"), ("Kinds.lola", "1 + max", "2 + max"),
                     ("total.lola", "return so_far", "return so_far when so_far > 9")):
            with self.subTest(edit):
                self.assert_refused("saved by a different specification", self.edited(*edit))

    def test_but_not_other_comments_layout_or_order(self):
        tree = "define Tree amounts = planted (amount `mod` 20) amounts[-1|Leaf]\n"
        command = self.edited("behind.lola", tree, "-- moved\n\n")
        with (self.folder / "specs/behind.lola").open("a") as spec:
            spec.write(tree.replace("= planted", "= {- a tree -}\n    planted"))
        self.assertIn("events: 100,", self.finish([*command, "--stats"]).stderr)

    def test_any_damage_to_the_checkpoint(self):
        whole = self.checkpoint.read_bytes()
        for at in range(0, len(whole), len(whole) // 12):
            for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:]):
                self.checkpoint.write_bytes(damaged)
                self.assert_refused("damaged")

    def test_a_later_format(self):
        self.checkpoint.write_bytes(self.checkpoint.read_bytes().replace(b"state 2", b"state 9", 1))
        self.assert_refused("format version 9")

    def test_a_missing_checkpoint(self):
        self.checkpoint.unlink()
        self.assert_refused("history but no checkpoint")

    def test_damaged_or_missing_history(self):
        [log] = (self.folder / "state").glob("history-*")
        whole = log.read_bytes()
        for damaged in (whole[:-1], whole[:99] + bytes([whole[99] ^ 1]) + whole[100:]):
            log.write_bytes(damaged)
            self.assert_refused("fails its checksum")
        log.unlink()
        self.assert_refused(log.name)

    def test_a_second_process(self):
        first = self.start([*monitor(way="interpreted"), "--state", "state"],
                           stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        first.stdin.write(self.lines[200])
        first.stdin.flush()
        self.assertTrue(first.stdout.readline())
        self.assert_refused("another process is using it")

    def test_another_trace(self):
        for lines in (events(300, seed=2), self.lines[:199], self.lines[1:]):
            self.write(lines)
            self.assert_refused("it has seen 200 events of trace.jsonl")

    def test_an_output_that_lost_rows(self):
        rows = self.folder / "rows"
        rows.write_text(rows.read_text()[:-1])
        self.assert_refused("rows: cannot carry on")

    def test_rows_of_another_style_in_the_same_file(self):
        self.assert_refused("other flags", [*self.command, "--only", "echo"])

    def test_last_rows_that_were_not_kept(self):
        self.assert_refused("--changes or --last",
                            [*self.command[:-6], "--state", "state", "--last"])

    def test_another_file_that_would_be_emptied(self):
        self.write(["precious"], "notes")
        self.assert_refused("is not empty",
                            ["notes" if word == "alerts" else word for word in self.command])

    def test_a_file_that_was_seen_before(self):
        def on(name):
            return [name if word == "trace.jsonl" else word for word in self.command]

        self.write(self.lines, "rotated.jsonl")
        self.assert_refused("the 200 events that it has seen as trace.jsonl", on("rotated.jsonl"))
        self.write(events(50, seed=3), "next.jsonl")
        self.assertIn("events: 50,", self.finish([*on("next.jsonl"), "--stats"]).stderr)
        self.assert_refused("the 200 events that it has seen as trace.jsonl")

    def test_writing_over_the_trace(self):
        self.assert_refused("cannot write to the trace",
                            [*monitor(way="interpreted"), "trace.jsonl", "-o", "./trace.jsonl"])


if __name__ == "__main__":
    unittest.main()
