"""Runs lolac, which must be on PATH, and monitor.lola under a cap on memory and time."""
import json
import resource
import subprocess
import tempfile
import unittest
from functools import cache
from pathlib import Path

MIB = 1 << 20
MOST_MEMORY = 1024 * MIB  # of address space
MOST_SECONDS = 20  # of CPU time

SPEC = str(Path(__file__).with_name("monitor.lola"))
BUILT = tempfile.TemporaryDirectory()


def capped(command, stdin=b"", cwd=None):
    """The status, the output and the errors. Passing a cap gives a status that no test expects."""
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))

    done = subprocess.run(command, input=stdin, cwd=cwd, capture_output=True, preexec_fn=cap)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@cache
def compiled():
    program = f"{BUILT.name}/monitor"
    subprocess.run(["lolac", SPEC, "-o", program], check=True)
    return program


def event(text="", **fields):
    return json.dumps({"text": text, "depth": None, "keys": None, **fields}).encode() + b"\n"


class MonitorTest(unittest.TestCase):
    def monitor(self, trace, *flags):
        """What the monitor gives, which must be the same compiled and interpreted."""
        outcome = capped([compiled(), *flags], trace)
        self.assertEqual(capped(["lolac", "run", SPEC, *flags], trace), outcome)
        return outcome
