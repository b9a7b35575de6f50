"""The time and the memory that the strategies take."""
import json
import os
import re
import resource
import statistics
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

STRATEGIES = ["brute-force", "retroactive", "aggregated"]
SAMPLE_SECONDS = 0.002

Command = Sequence[str | Path]
Curve = list[tuple[float, float]]  # seconds and MiB


@dataclass(frozen=True)
class Time:
    wall: float
    cpu: float  # of all the processes involved


def run(command: Command, stdout: int = subprocess.PIPE,
        stdin: int | None = None) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE, text=True)
    if done.returncode not in (0, 1):  # 1 is a finding
        raise RuntimeError(f"exit status {done.returncode}: {done.stderr.strip()}")
    return done


def time_of(commands: Iterable[Command]) -> Time:
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    for command in commands:
        run(command, stdout=subprocess.DEVNULL)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return Time(wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def resident_mebibytes(pid: int) -> float | None:
    found = re.search(r"VmRSS:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else None


@dataclass(frozen=True)
class Programs:
    prefix: Path  # the build folder
    scratch: Path

    def __post_init__(self) -> None:
        # A nested monitor looks for its adapter there.
        os.environ["PATH"] = f"{self.prefix / 'bin'}:{os.environ['PATH']}"

    @property
    def monitors(self) -> Path:
        return self.prefix / "libexec/lola/ddos/paper"

    def detector(self, strategy: str, batches: Sequence[Path]) -> Command:
        return [self.prefix / "bin/lola-ddos", "--json", "--strategy", strategy, "--", *batches]

    def nfdump_alone(self, batch: Path) -> Command:
        asking: Command = [self.prefix / "bin/lola-nfdump", "flows", "--dry-run", "--", batch]
        return subprocess.check_output(asking, text=True).splitlines()

    def adapter(self, strategy: str, batch: Path) -> Command:
        words: list[str | Path] = ["flows"]
        if strategy == "aggregated":
            words = ["summary", "--extract", self.scratch / "extract"]
            for entry in json.loads((self.monitors / "catalogue.json").read_text())["entries"]:
                words += ["--marker", entry["label"], entry["measure"], entry["selector"]]
        return [self.prefix / "bin/lola-nfdump", *words, "--", batch]

    def times(self, batches: Sequence[Path], runs: int) -> dict[str, Time]:
        """Medians. The contenders take turns, so that a slow spell falls on all of them."""
        contenders = {"nfdump alone": [self.nfdump_alone(batch) for batch in batches],
                      **{name: [self.detector(name, batches)] for name in STRATEGIES}}
        rounds = [[time_of(commands) for commands in contenders.values()] for _ in range(runs)]
        return {name: Time(statistics.median(taken.wall for taken in times),
                           statistics.median(taken.cpu for taken in times))
                for name, times in zip(contenders, zip(*rounds))}

    def largest_process(self, strategy: str, batches: Sequence[Path]) -> float:
        """The peak, in MiB, of whichever process of a run of lola-ddos needs most."""
        done = run(["time", "-q", "-f", "%M", *self.detector(strategy, batches)])
        return int(done.stderr.split()[-1]) / 1024

    def monitor_peak(self, strategy: str, batch: Path) -> float:
        # A process inherits its parent's peak, so GNU time stands between Python and the monitor.
        with subprocess.Popen(self.adapter(strategy, batch), stdout=subprocess.PIPE) as adapter:
            assert adapter.stdout is not None
            done = run(["time", "-f", "", self.monitors / strategy, "--quiet", "--stats"],
                       stdin=adapter.stdout.fileno())
        return float(re.findall(r"peak memory: ([\d.]+) MiB", done.stderr)[0])

    def monitor_curve(self, strategy: str, batch: Path) -> Curve:
        curve = []
        start = time.perf_counter()
        with (subprocess.Popen(self.adapter(strategy, batch), stdout=subprocess.PIPE) as adapter,
              subprocess.Popen([self.monitors / strategy, "--quiet"],
                               stdin=adapter.stdout) as monitor):
            while monitor.poll() is None:
                time.sleep(SAMPLE_SECONDS)
                if (resident := resident_mebibytes(monitor.pid)) is not None:
                    curve.append((time.perf_counter() - start, resident))
        if adapter.returncode != 0 or monitor.returncode != 0:
            raise RuntimeError(f"the {strategy} monitor failed on {batch}")
        return curve
