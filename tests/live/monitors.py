"""Runs a specification from specs/ on a pipe, compiled or interpreted. lolac must be on PATH."""
import json
import re
import subprocess
import tempfile
import threading
import unittest
from functools import cache
from pathlib import Path
from queue import Empty, Queue
from typing import IO, Any, Iterable, Iterator, Optional

SPECS = Path(__file__).resolve().parent / "specs"
# Only a failing test waits this long.
PATIENCE = 120
BUILT = tempfile.TemporaryDirectory()

Object = dict[str, Any]


class Lines:
    """What a pipe gives, and then an empty line."""

    def __init__(self, pipe: Optional[IO[bytes]]) -> None:
        self.queue: Queue[bytes] = Queue()
        self.reader = threading.Thread(target=self._read, args=[pipe])
        self.reader.start()

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                self.queue.put(line)
        self.queue.put(b"")

    def next(self, seconds: float) -> Optional[bytes]:
        try:
            return self.queue.get(timeout=seconds)
        except Empty:
            return None


class Monitor:
    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=subprocess.PIPE)
        self.output, self.errors = Lines(self.process.stdout), Lines(self.process.stderr)

    def send(self, events: Iterable[Object]) -> None:
        assert self.process.stdin
        self.process.stdin.write("".join(json.dumps(event) + "\n" for event in events).encode())
        self.process.stdin.flush()

    def row(self, seconds: float = PATIENCE) -> Optional[Object]:
        """Nothing if none comes in time."""
        line = self.output.next(seconds)
        if line is None:
            return None
        assert line, f"the monitor has ended with status {self.process.wait()}: {self.message()}"
        row: Object = json.loads(line)
        return row

    def message(self, seconds: float = PATIENCE) -> Optional[str]:
        """The next line of standard error, or nothing if none comes in time."""
        line = self.errors.next(seconds)
        return None if line is None else line.decode().rstrip("\n")

    def rows(self, count: int) -> list[Object]:
        rows: list[Object] = []
        for _ in range(count):
            row = self.row()
            assert row is not None, f"only {len(rows)} of {count} rows came"
            rows.append(row)
        return rows

    def peak_kilobytes(self) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0])

    def finish(self) -> int:
        """Ends the trace, and gives the exit status."""
        assert self.process.stdin
        self.process.stdin.close()
        return self.process.wait(PATIENCE)

    def stop(self) -> None:
        self.process.kill()
        self.finish()
        self.output.reader.join()
        self.errors.reader.join()


@cache
def commands(name: str, *lolac_flags: str) -> dict[str, list[str]]:
    spec, monitor = str(SPECS / f"{name}.lola"), f"{BUILT.name}/{name}"
    subprocess.run(["lolac", spec, *lolac_flags, "-o", monitor], check=True)
    return {"compiled": [monitor], "interpreted": ["lolac", "run", spec, *lolac_flags]}


class LiveTest(unittest.TestCase):
    def monitors(self, name: str, *lolac_flags: str) -> Iterator[Monitor]:
        """One compiled, then one interpreted."""
        for command in commands(name, *lolac_flags).values():
            print(*command, flush=True)
            monitor = Monitor(command)
            self.addCleanup(monitor.stop)
            yield monitor
