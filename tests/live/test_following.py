"""--follow, one kind of rotation at a time."""
import json
import os
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from logs import LogTest, compress, objects

STATE = ("--state", "state")


class WhileRunning(LogTest):
    def test_a_log_that_does_not_exist_yet(self):
        self.start()
        self.append(objects(1))
        self.expect(1)
        self.assertIn("does not exist yet", self.errors())

    def test_a_writer_that_keeps_its_offset_finishes_its_line(self):
        with open(self.log, "wb", buffering=0) as log:
            log.write(b"x,note\n1,a\n9")
            self.start()
            self.expect(1)
            self.copy_and_truncate()
            log.write(b"03,b\n4,c\n")
        self.expect(1, 903, 4)
        self.assertEqual(self.errors(), "")

    def test_neither_half_of_a_cut_row_is_an_event(self):
        self.append("x,note\n1,a\n9")
        self.start()
        self.copy_and_truncate()
        self.append("03,b\n4,c\n")
        self.expect(1, 4)
        self.assertRegex(self.errors(), "half a line.*9.*\n.*app.log:1: skipped.*03,b")

    def test_the_rest_of_a_line_whose_start_the_copy_missed(self):
        self.append("x,note\n1,a\n")
        self.start()
        self.copy_and_truncate()
        self.append("b\n2,c\n")
        self.expect(1, 2)
        self.assertIn("app.log:1: skipped", self.errors())

    def test_a_whole_line_after_half_a_line_is_an_event(self):
        self.append(objects(1) + '{"x":9')
        self.start()
        self.copy_and_truncate()
        self.append(objects(2))
        self.expect(1, 2)

    def test_an_object_without_a_line_break_counts_once_it_is_rotated(self):
        self.append(objects(1, 2).strip())
        self.start()
        self.expect(1)
        self.move("app.log", "app.log.1")
        self.append(objects(3))
        self.expect(1, 2, 3)

    def test_each_file_may_have_a_header_of_its_own(self):
        self.append("x,n\n1,0\n")
        self.start()
        for count, text in enumerate(["2,0\n", "A title\nn;x\n0;3\n", "0;4\n"], 2):
            self.move("app.log", f"app.log-2026010{count}")
            self.append(text)
            self.expect(*range(1, count + 1))

    def test_a_file_without_a_header_takes_the_latest_and_keeps_its_line_numbers(self):
        self.append("x,n\n1,0\nn,x\n0,2\n")
        self.start("--on-bad-input", "skip")
        self.copy_and_truncate()
        self.append("0,3\n0,?\n0,4\n")
        self.expect(1, 2, 3, 4)
        self.assertIn("app.log:2: ", self.errors())

    def test_a_backup_and_the_log_of_another_program_are_not_read(self):
        self.append(objects(1, 2))
        self.start()
        self.append(objects(1, 2), "app.log.20261220")
        self.append(objects(77), "app_100234.log")
        self.move("app.log", "app.log.1")
        self.append(objects(4))
        self.expect(1, 2, 4)
        self.assertIn("app.log.20261220: not read, since it seems to be a copy", self.errors())

    def test_a_row_that_holds_the_name_of_an_input_is_no_header(self):
        self.append("x,note\n1,a\n")
        self.start("--on-bad-input", "skip")
        self.move("app.log", "app.log.1")
        self.append("2,x\nnone,x\n4,b\n")
        self.expect(1, 2, 4)

    def test_json_needs_no_line_break_at_the_end_of_a_rotated_file(self):
        texts = ('{\n "x":1\n}', '{"x":2}{"x":3}', '[\n{"x":4},\n{"x":5}]', '[{"x":6}]')
        self.start()
        for day, (text, last) in enumerate(zip(texts, (1, 3, 5, 6)), 1):
            self.append(text)
            self.move("app.log", f"app.log-2026120{day}")
            self.append("")
            self.expect(*range(1, last + 1))

    def test_what_is_passed_over_in_a_rotated_file_is_reported(self):
        self.start()
        for day, text in enumerate(("y\n7\n", "x\n1\n2", "3"), 1):
            self.append(text)
            self.move("app.log", f"app.log-2026120{day}")
        self.append("x\n4\n")
        self.expect(1, 4)
        self.wait_until(lambda: "no such column" in self.errors())
        self.assertRegex(self.errors(), r"(?s)not an event: 2\n.*not an event: 3\n")

    def test_the_format_is_settled_once(self):
        self.append(objects(1))
        self.start("--on-bad-input", "skip")
        self.move("app.log", "app.log.1")
        self.append("starting up, version 2\n" + objects(2))
        self.expect(1, 2)
        self.assertIn("app.log:1: expected a JSON object", self.errors())

    def test_truncation_without_a_copy_is_reported(self):
        self.append(objects(1, 2))
        self.start()
        self.log.write_text(objects(3, 4, 5))
        self.expect(1, 2, 3, 4, 5)
        self.assertIn("truncated, and no copy is beside it", self.errors())

    def test_a_copy_that_is_not_followed_by_truncation_is_not_read(self):
        self.append(objects(1))
        shutil.copy(self.log, self.folder / "app.log.2")
        self.start(*STATE)
        self.stop()
        self.append(objects(2))
        shutil.copy(self.log, self.folder / "app.log.1")
        self.append(objects(3))
        self.start(*STATE)
        self.expect(1, 2, 3)

    def test_utf_16_in_either_order(self):
        self.append("x\n1\n".encode("utf-16"))
        self.start()
        self.move("app.log", "app.log.1")
        self.append("x\n2\n".encode("utf-16-be"))
        self.expect(1, 2)

    def test_a_link_that_is_pointed_at_each_new_file(self):
        self.append(objects(1), "app-20260101.log")
        self.log.symlink_to("app-20260101.log")
        self.start()
        self.append(objects(2))
        self.append(objects(3), "app-20260102.log")
        (self.folder / "link").symlink_to("app-20260102.log")
        self.move("link", "app.log")
        self.expect(1, 2, 3)


class WhileDown(LogTest):
    def read_and_stop(self, text=objects(1), *flags):
        self.append(text)
        self.start(*STATE, *flags)
        self.stop()

    def test_the_rest_is_found_in_compressed_files_but_no_older_one_is_read(self):
        self.append(objects(99), "app.log.1")
        self.read_and_stop()
        self.move("app.log.1", "app.log.4")
        for x, program in ((2, "gzip"), (3, "zstd"), (4, "gzip")):
            self.append(objects(x))
            self.move("app.log", f"app.log.{5 - x}")
            compress(self.folder / f"app.log.{5 - x}", program)
        self.append(objects(98), "app-2.log")
        self.append(objects(5))
        self.start(*STATE)
        self.expect(1, 2, 3, 4, 5)
        self.assertEqual(self.errors(), "")

    def test_a_file_that_is_gone_is_reported_and_its_header_remembered(self):
        self.read_and_stop("n,x\n0,1\n")
        self.log.write_text("0,2\n")
        self.start(*STATE)
        self.expect(1, 2)
        self.assertIn("anything that followed its 1 event is lost", self.errors())

    def test_a_missing_number_is_reported(self):
        self.read_and_stop()
        self.move("app.log", "app.log.2")
        self.append(objects(3))
        self.start(*STATE)
        self.expect(1, 3)
        self.assertIn("no file with the number 1", self.errors())

    def test_an_archive_that_is_cut_short_is_reported(self):
        self.read_and_stop()
        self.append(objects(2))
        self.move("app.log", "app.log.1")
        compress(self.folder / "app.log.1")
        archive = self.folder / "app.log.1.gz"
        os.truncate(archive, archive.stat().st_size - 4)
        self.append(objects(3))
        self.start(*STATE)
        self.expect(1, 2, 3)
        self.wait_until(lambda: "cut short" in self.errors())

    def test_numbers_put_late_writes_in_their_place(self):
        self.read_and_stop(objects(1), "--sequence", "x")
        self.append(objects(3, 5))
        self.move("app.log", "app.log.1")
        self.append(objects(2, 4, 6))
        self.start(*STATE, "--sequence", "x")
        self.expect(1, 2, 3, 4, 5, 6)

    def test_a_mended_line_repeats_nothing(self):
        self.append(objects(1, 2) + "oops\n")
        done = subprocess.run(["lolac", "run", "spec.lola", "app.log", "--follow", *STATE],
                              cwd=self.folder, capture_output=True, timeout=60)
        self.assertEqual((done.returncode, done.stdout.count(b"\n")), (2, 2))
        self.log.write_text(objects(1, 2, 3))
        self.start(*STATE)
        self.expect(3)

    def test_state_of_the_first_release_finds_its_file(self):
        saved = Path(__file__).parent.parent / "state/format-1"
        lines = (saved / "trace.jsonl").read_text().splitlines(keepends=True)
        shutil.copytree(saved / "behind", self.folder, dirs_exist_ok=True)
        shutil.copytree(saved.parent / "specs", self.folder, dirs_exist_ok=True)
        self.move("behind.lola", "spec.lola")
        self.log = self.folder / "trace.jsonl"
        parts = {".3": lines[::-1], ".2": lines[:-20], ".1": lines[-20:-10], "": lines[-10:]}
        for end, part in parts.items():
            self.append("".join(part), self.log.name + end)
        compress(self.folder / "trace.jsonl.2")
        self.start(*STATE, "--output", "rows", "--allow-unbounded")
        self.stop()
        whole = subprocess.run(["lolac", "run", "spec.lola", "--allow-unbounded"],
                               input="".join(lines), cwd=self.folder, capture_output=True,
                               text=True)
        self.assertEqual((self.folder / "rows").read_text(), whole.stdout)


class Outputs(LogTest):
    FLAGS = (*STATE, "--output", "rows", "--output-format", "csv")

    def expect_file(self, name, text):
        path = self.folder / name
        self.wait_until(lambda: path.exists() and path.read_text() == text)

    def test_hangup_starts_a_new_file_with_its_header(self):
        self.append(objects(1))
        self.start(*self.FLAGS)
        self.move("rows", "rows.1")
        self.process.send_signal(signal.SIGHUP)
        self.append(objects(2))
        self.expect_file("rows", "y\n2\n")
        self.expect_file("rows.1", "y\n1\n")

    def test_a_file_that_cannot_be_reopened_is_kept(self):
        self.start(*self.FLAGS)
        self.move("rows", "rows.1")
        (self.folder / "rows").mkdir()
        self.process.send_signal(signal.SIGHUP)
        self.append(objects(1))
        self.expect_file("rows.1", "y\n1\n")
        self.assertIn("keeping the file that was open", self.errors())

    def test_rows_that_were_rotated_away_after_a_kill_are_not_repeated(self):
        self.append(objects(1))
        self.start(*self.FLAGS)
        self.append(objects(2))
        self.expect_file("rows", "y\n1\n2\n")
        self.stop(signal.SIGKILL)
        self.move("rows", "rows.1")
        compress(self.folder / "rows.1")
        self.append(objects(3))
        self.start(*self.FLAGS)
        self.expect_file("rows", "y\n3\n")

    def test_nor_when_an_older_file_has_the_same_header(self):
        self.append(objects(1))
        self.start(*self.FLAGS)
        self.expect_file("rows", "y\n1\n")
        self.stop()
        self.move("rows", "rows.2")
        self.start(*self.FLAGS)
        self.append(objects(2))
        self.expect_file("rows", "y\n2\n")
        self.stop(signal.SIGKILL)
        self.move("rows", "rows.1")
        self.append(objects(3))
        self.start(*self.FLAGS)
        self.expect_file("rows", "y\n3\n")

    def test_a_truncated_file_gets_its_header_again(self):
        self.append(objects(1))
        self.start(*self.FLAGS)
        self.expect_file("rows", "y\n1\n")
        self.copy_and_truncate("rows", "rows.1")
        self.append(objects(2))
        self.expect_file("rows", "y\n2\n")

    def test_alerts_on_standard_output_keep_their_place_among_the_rows(self):
        done = subprocess.run(["lolac", "run", "spec.lola", "--alerts", "-"], cwd=self.folder,
                              input=objects(1, 3, 4), capture_output=True, text=True)
        lines = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual((lines[0], lines[3:]), ({"y": 1}, [{"y": 4}]))
        self.assertIn({"instant": 2, "message": "3"}, lines)
        self.assertFalse((self.folder / "-").exists())


if __name__ == "__main__":
    unittest.main()
