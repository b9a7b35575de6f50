"""Monitors, traces and a working folder for the tests of --state. lolac must be on PATH."""
import json
import random
import re
import subprocess
import tempfile
import unittest
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILT = tempfile.TemporaryDirectory()
WAYS = ("-O1", "-O0", "interpreted")
FILES = ["trace.jsonl", "--output", "rows", "--alerts", "alerts"]
KEPT = [*FILES, "--state", "state"]


@cache
def monitor(spec="behind", way="-O1"):
    source = [str(HERE / "specs" / f"{spec}.lola"), "--allow-unbounded"]
    if way == "interpreted":
        return ["lolac", "run", *source]
    program = f"{BUILT.name}/{spec}{way}"
    subprocess.run(["lolac", *source, way, "-o", program], check=True)
    return [program]


def events(count, seed=1):
    rng = random.Random(seed)
    return [json.dumps({"id": number, "user": f"user{rng.randrange(12)}",
                        "action": rng.choice(["Open", "Use", "Use", "Close"]),
                        "amount": rng.randrange(100)}) + "\n" for number in range(count)]


class StateTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, lines, name="trace.jsonl"):
        (self.folder / name).write_text("".join(lines))

    def call(self, command, **options):
        if "input" not in options:
            options["stdin"] = subprocess.DEVNULL
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True,
                              timeout=120, **options)

    def finish(self, command, **options):
        done = self.call(command, **options)
        self.assertIn(done.returncode, (0, 1), done.stderr[-500:])
        return done

    def start(self, command, **options):
        process = subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL, text=True,
                                   **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def outputs(self):
        return [(self.folder / name).read_text() for name in ("rows", "alerts")]

    def undisturbed(self, command, lines):
        """The outputs of one run without --state, which are then removed."""
        self.write(lines)
        self.finish([*command, *FILES])
        outputs = self.outputs()
        for name in ("rows", "alerts"):
            (self.folder / name).unlink()
        return outputs

    def assert_carried_on(self, fixture, command):
        """The outputs are those of a whole run. The fixture's own lines may round otherwise."""
        def rounded(lines):
            return [re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.9g}", line)
                    for line in lines]

        resumed = self.outputs()
        self.finish([*command, *FILES])
        for name, found, whole in zip(("rows", "alerts"), resumed, self.outputs()):
            old = (fixture / name).read_text().count("\n")
            found, whole = found.splitlines(), whole.splitlines()
            self.assertEqual(rounded(found[:old]), rounded(whole[:old]))
            self.assertEqual(found[old:], whole[old:])

    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
