"""The progress line, on a pseudo-terminal. lolac must be on PATH."""
import os
import pty
import select
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Optional

SPECIFICATION = 'input Int x\noutput Int y = x\ntrigger x > 1 => "high"\n'
ERASE = b"\r\x1b[K"
# Progress shows after a second. Only a failing test waits for as long as PATIENCE.
LONG_RUN = 2.5
PATIENCE = 120


def screen(written: bytes) -> list[str]:
    """The lines that stay on a terminal."""
    return [line.split(ERASE)[-1].decode() for line in written.split(b"\r\n")]


class Progress(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "high.lola").write_text(SPECIFICATION)

    def slowly(self, *words: str, seconds: float = PATIENCE, rows: Optional[int] = None,
               on_terminal: bool = True) -> bytes:
        """What is written while events trickle in, until progress shows; then comes an alert."""
        reader, writer = pty.openpty() if on_terminal else os.pipe()
        self.addCleanup(os.close, reader)
        written = b""
        with subprocess.Popen(["lolac", words[0], "high.lola", *words[1:]], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=writer if rows is None else rows,
                              stderr=writer, bufsize=0, env=os.environ | {"TERM": "xterm"}) as run:
            os.close(writer)
            assert run.stdin
            deadline = time.monotonic() + seconds
            while ERASE not in written and time.monotonic() < deadline:
                run.stdin.write(b'{"x": 1}\n')
                time.sleep(0.05)
                if select.select([reader], [], [], 0)[0]:
                    written += os.read(reader, 1 << 16)
            run.stdin.write(b'{"x": 2}\n')
            run.stdin.close()
            try:
                while chunk := os.read(reader, 1 << 16):
                    written += chunk
            except OSError:  # as a pseudo-terminal ends
                pass
        return written

    def test_a_monitor_takes_it_down_before_an_alert(self) -> None:
        written = self.slowly("run", rows=subprocess.DEVNULL)
        self.assertRegex(written, rb"\x1b\[K\d+ events?, 0 alerts")
        alert, last = screen(written)
        self.assertRegex(alert, r"^trigger at instant \d+: high$")
        self.assertEqual(last, "")

    def test_explain_takes_it_down_before_its_answer(self) -> None:
        written = self.slowly("explain")
        self.assertRegex(written, rb"\x1b\[K\d+ events?, 0 alerts")
        self.assertRegex(screen(written)[0], r"^(\x1b\[1m)?trigger at instant \d+: high")

    def test_report_leaves_nothing_behind(self) -> None:
        written = self.slowly("report", "-o", "report.html")
        self.assertRegex(written, rb"\x1b\[K\d+ events?, 0 alerts")
        self.assertEqual(screen(written), [""])

    def test_it_keeps_out_of_rows(self) -> None:
        written = self.slowly("run", seconds=LONG_RUN)
        self.assertIn(b'{"y":2}', written)
        self.assertNotIn(ERASE, written)

    def test_it_needs_a_terminal(self) -> None:
        written = self.slowly("run", "--quiet", seconds=LONG_RUN, on_terminal=False)
        self.assertRegex(written, rb"^trigger at instant \d+: high\n$")


if __name__ == "__main__":
    unittest.main()
