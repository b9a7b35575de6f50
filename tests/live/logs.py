"""A monitor that follows a log in a fresh folder. lolac must be on PATH."""
import gzip
import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SPEC = "input Int x\noutput Int y = x\ntrigger x `mod` 3 == 0 => show x\n"


def objects(*values):
    return "".join(json.dumps({"x": x}) + "\n" for x in values)


def unpacked(path):
    if path.suffix == ".zst":
        return subprocess.run(["zstd", "-dcq", path], capture_output=True, check=True).stdout
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def compress(path, program="gzip"):
    subprocess.run([program, "-q", *(["--rm"] if program == "zstd" else []), path], check=True)


class LogTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.log = self.folder / "app.log"
        self.process = None
        (self.folder / "spec.lola").write_text(SPEC)

    def append(self, text, name="app.log"):
        with open(self.folder / name, "ab") as file:
            file.write(text.encode() if isinstance(text, str) else text)

    def move(self, name, new_name):
        (self.folder / name).rename(self.folder / new_name)

    def copy_and_truncate(self, name="app.log", copy="app.log.1"):
        (self.folder / copy).write_bytes((self.folder / name).read_bytes())
        os.truncate(self.folder / name, 0)

    def start(self, *flags):
        """Returns once the monitor has found its place, and is waiting for input."""
        with open(self.folder / "out", "ab") as out, open(self.folder / "err", "ab") as err:
            self.process = subprocess.Popen(
                ["lolac", "run", "spec.lola", self.log.name, "--follow", *flags],
                cwd=self.folder, stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)
        tasks = Path(f"/proc/{self.process.pid}/task")

        def is_polling():
            try:
                return any("poll" in (task / "wchan").read_text() for task in tasks.iterdir())
            except OSError:  # a thread has ended
                return False

        self.wait_until(is_polling)

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.send_signal(signal.SIGCONT)
        self.assertIn(self.process.wait(30), (0, 1, -signal.SIGKILL), self.errors())
        self.process = None

    def wait_until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            self.assertIsNone(self.process.poll(), self.errors())
            self.assertLess(time.monotonic(), deadline, (self.rows()[-20:], self.errors()))
            time.sleep(0.005)

    def expect(self, *values):
        self.wait_until(lambda: self.rows()[-1:] == list(values[-1:]))
        self.assertEqual(self.rows(), list(values))

    def rows(self):
        lines = (self.folder / "out").read_text().split("\n")[:-1]
        return [json.loads(line)["y"] for line in lines]

    def errors(self):
        lines = (self.folder / "err").read_text().splitlines(keepends=True)
        return "".join(line for line in lines if not line.startswith("trigger"))
