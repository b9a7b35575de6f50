"""A monitor that uses every thread there is, with the runtime built under ThreadSanitizer."""
import json
import platform
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

from backends import LIBRARIES, lolac

RUNTIME = Path(__file__).resolve().parents[2] / "runtime"
COMPILER = ["g++", "-std=c++20", "-O0", "-g1", "-w", "-fsanitize=thread",
            "-I", RUNTIME]

# Long strings, lists and constants are counted, and history is shared.
SPECIFICATION = """
input String user
input [Int] items
partition by user until null items
const rare = fromList [1, 2, 3]
output [Int] earlier = items[-2|[7]]
output Int later = length items[1|[]]
define (Set Int) watched = union (intersection rare (fromList items)) watched[-1|empty]
define Int times <Int item> = instantN
output (Map Int Int) counts = times `over` watched `updating` fromList items `withInit` history
trigger sum items > 70 => user
"""


def build(folder: Path) -> Path:
    subprocess.run([lolac(), "main.lola", "--emit", "cpp", "-o", "main.cpp"],
                   cwd=folder, check=True)
    # The command line is read before there is a second thread, and CLI11 is slow to compile.
    unused = ("flags", "nats")
    layers = [path for path in RUNTIME.iterdir() if path.is_dir() and path.name not in unused]
    for layer in layers:
        (folder / f"{layer.name}.cpp").write_text(
            "".join(f'#include "{source}"\n' for source in sorted(layer.glob("*.cpp"))))
    home = lolac().parents[1]
    subprocess.run([*COMPILER, "-I", home / "include", *sorted(folder.glob("*.cpp")),
                    home / "lib/liblola.a", *LIBRARIES, "-o", "monitor"], cwd=folder, check=True)
    return folder / "monitor"


class Threads(unittest.TestCase):
    def test_reading_ahead_jobs_and_checkpoints_do_not_race(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.maxDiff = None
        folder, rng = Path(scratch.name), random.Random(1)
        (folder / "main.lola").write_text(SPECIFICATION)
        (folder / "trace.jsonl").write_text("".join(
            json.dumps({"user": f"a name too long to be stored inline, {rng.randrange(60)}",
                        "items": rng.sample(range(30), 0 if rng.random() < 0.02 else 3)}) + "\n"
            for _ in range(20_000)))

        def outcome(*command: object) -> tuple[int, str, str]:
            done = subprocess.run([*map(str, command), "trace.jsonl"], cwd=folder, text=True,
                                  capture_output=True)
            return done.returncode, done.stderr, done.stdout

        # The sanitizer cannot cope with as much address randomisation as some kernels use.
        monitor = ["setarch", platform.machine(), "--addr-no-randomize", build(folder)]
        expected = outcome(lolac(), "run", "main.lola")
        self.assertEqual(expected[0], 1)
        for flags in ([], ["--jobs", 3],
                      ["--jobs", 2, "--state", "state", "--checkpoint-every", 500]):
            with self.subTest(flags):
                found = outcome(*monitor, *flags)
                self.assertEqual(found[1].partition("ThreadSanitizer")[2][:4000], "")
                self.assertTrue(found == expected)


if __name__ == "__main__":
    unittest.main()
