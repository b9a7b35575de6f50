"""Building and timing programs, side by side."""
import hashlib
import itertools
import json
import random
import resource
import statistics
import subprocess
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .traces import GENERATORS, Event

HERE = Path(__file__).resolve().parent
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    mebibytes: float


def spec_path(name: str) -> Path:
    return HERE / "specs" / f"{name}.lola"


def run_once(command: Command) -> Cost:
    # GNU time is a small parent; this process's own memory would count towards a child's peak.
    start = time.perf_counter()
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, text=True, check=True)
    wall = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(wall, cpu, int(done.stderr.split()[-1]) / 1024)


def require_same_rows(*commands: Command) -> None:
    digests = set()
    for command in commands:
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            digest = hashlib.sha256()
            while block := process.stdout.read(1 << 20):
                digest.update(block)
        digests.add(digest.hexdigest())
    if len(digests) != 1:
        raise SystemExit(f"these print different rows: {commands}")


@dataclass(frozen=True)
class Bench:
    lolac: Path
    folder: Path  # keeps traces and programs between runs
    runs: int
    shrink: int

    def size(self, count: int) -> int:
        return max(count // self.shrink, 1)

    def compare(self, *commands: Command) -> list[Cost]:
        """Runs the commands in turn, several times over, and gives the medians of each."""
        rounds = [[run_once(command) for command in commands] for _ in range(self.runs)]
        return [Cost(statistics.median(cost.wall for cost in costs),
                     statistics.median(cost.cpu for cost in costs),
                     statistics.median(cost.mebibytes for cost in costs))
                for costs in zip(*rounds)]

    def build_command(self, spec: Path) -> Command:
        return [self.lolac, spec, "-o", self.folder / spec.stem]

    def monitor(self, spec: Path) -> Path:
        subprocess.run(self.build_command(spec), check=True)
        return self.folder / spec.stem

    def baseline(self) -> Path:
        program, source = self.folder / "baseline", HERE / "baseline.cpp"
        if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
            subprocess.run(["g++", "-std=c++20", "-O3", "-march=native", "-DNDEBUG",
                            source, "-lsimdjson", "-pthread", "-o", program], check=True)
        return program

    def cached(self, name: str, lines: Iterable[str]) -> Path:
        path = self.folder / name
        if not path.exists():
            partial = path.with_suffix(".partial")
            with partial.open("w") as out:
                out.writelines(lines)
            partial.rename(path)
        return path

    def trace(self, kind: str, count: int) -> Path:
        encode = json.JSONEncoder(separators=(",", ":")).encode
        return self.cached(f"{kind}-{count}.jsonl",
                           (encode(event) + "\n" for event in events(kind, count)))

    def csv_trace(self, kind: str, count: int) -> Path:
        header = ",".join(next(events(kind, count))) + "\n"
        rows = (",".join(map(str, event.values())) + "\n" for event in events(kind, count))
        return self.cached(f"{kind}-{count}.csv", itertools.chain([header], rows))


def events(kind: str, count: int) -> Iterator[Event]:
    return GENERATORS[kind](count, random.Random(1))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    for row in itertools.chain([header, ["---"] * len(header)], rows):
        print("| " + " | ".join(row) + " |", flush=True)
    print()
