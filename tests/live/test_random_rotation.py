"""Writes, rotations, stops, kills and restarts in a random order, with every line accounted for.

LOLA_ROTATION_SEEDS=FIRST:END runs other seeds. Timing varies, so a seed may not fail every time.
"""
import collections
import json
import os
import random
import signal
import time
import unittest

from logs import LogTest, compress, unpacked

FIRST = 100_000  # so that no part of a number is one of the numbers
STEPS = 80


class Rotated:
    """The rotated files of one name, as logrotate names them."""

    def __init__(self, path, is_dated):
        self.path, self.is_dated, self.count = path, is_dated, 0

    def files(self):
        return sorted(self.path.parent.glob(self.path.name + "[.-][0-9]*"))

    def next_name(self):
        self.count += 1
        if self.is_dated:
            return f"{self.path.name}-{20260000 + self.count}"
        for number in range(self.count - 1, 0, -1):
            for end in ("", ".gz", ".zst"):
                older = self.path.with_name(f"{self.path.name}.{number}{end}")
                if older.exists():
                    older.rename(self.path.with_name(f"{self.path.name}.{number + 1}{end}"))
        return f"{self.path.name}.1"


class RandomRotation(LogTest):
    def run_seed(self, seed):
        self.rng = rng = random.Random(seed)
        self.is_csv, self.has_state, self.is_numbered = seed & 1, seed & 6 != 0, seed & 8
        self.keeps_offset, self.repeats_header = rng.random() < 0.4, rng.random() < 0.5
        self.may_lose = rng.random() < 0.3
        self.logs = Rotated(self.log, rng.random() < 0.5)
        self.outputs = [Rotated(self.folder / name, rng.random() < 0.5)
                        for name in ("rows", "alerts")]
        self.flags = ["--output", "rows", "--alerts", "alerts"]
        if self.has_state:
            self.flags += ["--state", "state", *rng.choice([[], ["--checkpoint-every", "7"]])]
        if self.is_numbered:
            self.flags += ["--sequence", "x", "--on-bad-input", "skip"]
        self.next, self.rest_of_line, self.at_risk = FIRST, b"", set()
        self.writer = self.late_writer = None
        self.has_header = self.has_written_late = self.was_killed = False

        if rng.random() < 0.5:
            self.write_lines()
        self.start(*self.flags)
        steps = {self.write_lines: 8, self.write_half_a_line: 2, self.write_late: 2, self.reopen: 3,
                 self.rename: 2, self.copytruncate: 2, self.compress_one: 2,
                 self.truncate: self.may_lose, self.let_it_run: 4, self.pause: 1,
                 self.end: 2 * self.has_state, self.resume: 3, self.rotate_an_output: 2}
        for step in rng.choices(list(steps), list(steps.values()), k=STEPS):
            step()
        self.reopen()
        self.write_lines()
        self.write_lines()
        self.resume()
        self.wait_until(lambda: set(range(FIRST, self.next)) - self.at_risk <= set(self.rows()))
        self.stop()
        self.account()

    def account(self):
        rows, written = self.once_each(self.outputs[0], "y"), set(range(FIRST, self.next))
        self.assertLessEqual(rows, written, self.errors())
        if written - rows:
            self.assertRegex(self.errors(), "half a line|lost")
        elif not self.at_risk and not self.is_numbered:
            self.assertNotIn("skipped", self.errors())
        alerts = self.once_each(self.outputs[1], "message")
        self.assertEqual(alerts, {x for x in rows if x % 3 == 0})

    def once_each(self, output, field):
        # Late writes may be read in another order after a kill, and rotated outputs then overlap.
        may_overlap = self.has_written_late and self.was_killed
        counts = collections.Counter((path if may_overlap else None, int(record[field]))
                                     for path, record in self.records(output))
        self.assertEqual([x for (_, x), count in counts.items() if count > 1], [], self.errors())
        return {x for _, x in counts}

    def records(self, output):
        paths = [*output.files(), *([output.path] if output.path.exists() else [])]
        return [(path, json.loads(line))
                for path in paths for line in unpacked(path).split(b"\n")[:-1]]

    def rows(self):
        return [row["y"] for _, row in self.records(self.outputs[0])]

    # The program that logs

    def line(self):
        x, note = self.next, "n" * self.rng.choice([1, 5, 700])
        self.next += 1
        return (f"{x},{note}\n" if self.is_csv else f'{{"x":{x},"note":"{note}"}}\n').encode()

    def finish_line(self):
        if self.writer is None:
            self.writer = open(self.log, "wb" if self.keeps_offset else "ab", buffering=0)
            self.addCleanup(self.writer.close)
            if self.is_csv and (self.repeats_header or not self.has_header):
                self.writer.write(b"x,note\n")
            self.has_header = True
        self.writer.write(self.rest_of_line)
        self.rest_of_line = b""

    def write_lines(self):
        self.finish_line()
        self.writer.write(b"".join(self.line() for _ in range(self.rng.randint(1, 5))))

    def write_half_a_line(self):
        self.finish_line()
        line = self.line()
        cut = self.rng.randrange(1, min(len(line), 20))
        self.writer.write(line[:cut])
        self.rest_of_line = line[cut:]

    def write_late(self):
        if self.late_writer is not None and not self.rest_of_line:
            self.late_writer.write(self.line())
            self.has_written_late = True

    def is_renamed(self):
        return self.writer is not None and not (
            self.log.exists() and os.path.samestat(os.fstat(self.writer.fileno()), self.log.stat()))

    def reopen(self):
        if self.is_renamed():
            self.finish_line()
            self.late_writer, self.writer = self.writer, None

    # Rotation

    def rename(self):
        self.reopen()
        self.late_writer = None
        if self.log.exists():
            self.move("app.log", self.logs.next_name())
            if self.rng.random() < 0.7:
                self.log.touch()

    def copytruncate(self):
        if self.log.exists():
            self.late_writer = None
            if self.rest_of_line and not self.is_renamed():
                self.at_risk.add(self.next - 1)
            self.reopen()
            self.copy_and_truncate(copy=self.logs.next_name())

    def truncate(self):
        """With no copy. What was not yet read may be lost, and a kill undoes what was not saved."""
        if self.writer is not None and not self.is_renamed() and self.process is not None:
            self.write_lines()
            self.resume()
            self.wait_until(lambda: self.next - 1 in self.rows())
            if self.has_state:
                self.stop()
            else:
                self.pause()
            first = self.next
            self.write_lines()
            self.at_risk.update(range(first, self.next))
            os.truncate(self.log, 0)

    def compress_one(self):
        writers = [self.writer, self.late_writer]
        in_use = {os.fstat(file.fileno()).st_ino for file in writers if file is not None}
        plain = [path for path in self.logs.files()
                 if path.suffix not in (".gz", ".zst") and path.stat().st_ino not in in_use]
        if plain:
            compress(self.rng.choice(plain), self.rng.choice(["gzip", "zstd"]))

    def rotate_an_output(self):
        output = self.rng.choice(self.outputs)
        if not output.path.exists():
            return
        name = output.next_name()
        self.move(output.path.name, name)
        if self.process is not None:
            self.resume()
            self.process.send_signal(signal.SIGHUP)
            self.wait_until(output.path.exists)
        if self.rng.random() < 0.5:
            compress(self.folder / name)

    # The monitor

    def let_it_run(self):
        time.sleep(self.rng.uniform(0, 0.04))

    def pause(self):
        if self.process is not None:
            self.process.send_signal(signal.SIGSTOP)

    def end(self):
        if self.process is not None:
            how = self.rng.choice([signal.SIGTERM, signal.SIGKILL])
            self.was_killed |= how == signal.SIGKILL
            self.stop(how)

    def resume(self):
        if self.process is None:
            self.start(*self.flags)
        self.process.send_signal(signal.SIGCONT)


for number in range(*map(int, os.environ.get("LOLA_ROTATION_SEEDS", "0:16").split(":"))):
    setattr(RandomRotation, f"test_seed_{number}", lambda self, seed=number: self.run_seed(seed))

if __name__ == "__main__":
    unittest.main()
