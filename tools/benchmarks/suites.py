"""The benchmarks. Each prints one Markdown table."""
import json
import random
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from . import timescales
from .measure import Bench, Command, events, print_table, require_same_rows, run_once, spec_path


class Workload(NamedTuple):
    spec: str
    trace: str
    events: int
    baseline: str


WORKLOADS = {
    "sensors": Workload("sensors", "sensors", 2_000_000, "sensors"),
    "floods": Workload("floods", "floods", 500_000, "floods"),
    "files": Workload("files", "files", 1_000_000, "files"),
    "files-when": Workload("files-when", "files", 1_000_000, "files"),
    "sparse": Workload("files", "sparse", 1_000_000, "files"),
}
RETROACTIVE = {"floods": "floods-retro", "sparse": "files-retro"}
BOUNDS = (10, 100, 1000)


def monitor_and_baseline(bench: Bench, workload: Workload, times: int = 1) -> list[Command]:
    trace = bench.trace(workload.trace, workload.events * times)
    return [[bench.monitor(spec_path(workload.spec)), trace],
            [bench.baseline(), workload.baseline, trace]]


def direct(bench: Bench) -> None:
    """Beside the same monitors written directly in C++, and on the same events as CSV."""
    def rows() -> Iterator[list[str]]:
        for name, workload in WORKLOADS.items():
            monitor, baseline = monitor_and_baseline(bench, workload)
            on_csv = [monitor[0], bench.csv_trace(workload.trace, workload.events)]
            require_same_rows(monitor, baseline, on_csv)
            ours, theirs = bench.compare(monitor, baseline)
            # A pair of its own, since whatever follows a program that freed much memory is slower.
            json_again, csv = bench.compare(monitor, on_csv)
            yield [name, f"{workload.events / ours.wall / 1e6:.1f}",
                   f"{ours.wall / theirs.wall:.2f}x", f"{ours.cpu / theirs.cpu:.2f}x",
                   f"{ours.mebibytes:.0f} ({theirs.mebibytes:.0f})",
                   f"{csv.wall / json_again.wall:.2f}x"]

    print_table(["workload", "M events/s", "wall", "CPU", "MiB (C++)", "CSV / JSON"], rows())


def retroactive(bench: Bench) -> None:
    """Monitors that recall a key's past, beside their forward twins."""
    def rows() -> Iterator[list[str]]:
        for name, twin in RETROACTIVE.items():
            forward, _ = monitor_and_baseline(bench, WORKLOADS[name])
            recalling = [bench.monitor(spec_path(twin)), forward[1]]
            require_same_rows(forward, recalling)
            ours, theirs = bench.compare(recalling, forward)
            yield [name, f"{ours.wall / theirs.wall:.2f}x",
                   f"{ours.mebibytes:.0f} ({theirs.mebibytes:.0f})"]

    print_table(["workload", "wall / forward", "MiB (forward)"], rows())


def scaling(bench: Bench) -> None:
    """Time per event on a trace ten times as long."""
    def rows() -> Iterator[list[str]]:
        for name, workload in WORKLOADS.items():
            ours, theirs, ours_long, theirs_long = bench.compare(
                *monitor_and_baseline(bench, workload), *monitor_and_baseline(bench, workload, 10))
            yield [name, f"{ours_long.wall / ours.wall / 10:.2f}x",
                   f"{theirs_long.wall / theirs.wall / 10:.2f}x",
                   f"{ours.mebibytes:.0f} to {ours_long.mebibytes:.0f}"]

    print_table(["workload", "time per event", "the same for C++", "MiB"], rows())


def checkpoints(bench: Bench) -> None:
    """What --state costs a run that writes to a file, on the traces ten times as long."""
    def cost(*plain: str | Path) -> str:
        state = bench.folder / "state"
        without, kept, _ = bench.compare(plain, [*plain, "--state", state], ["rm", "-r", state])
        return f"{kept.wall / without.wall:.2f}x ({kept.wall - without.wall:+.2f} s)"

    def rows() -> Iterator[list[str]]:
        for name, workload in WORKLOADS.items():
            trace = bench.trace(workload.trace, workload.events * 10)
            for spec in filter(None, (workload.spec, RETROACTIVE.get(name))):
                run = (bench.monitor(spec_path(spec)), trace, "--output", bench.folder / "rows")
                yield [f"{spec} on {workload.trace}", cost(*run, "--changes"), cost(*run)]

    print_table(["workload", "with --changes", "with every row"], rows())


def jobs(bench: Bench) -> None:
    """A partitioned monitor on one thread and on two."""
    def rows() -> Iterator[list[str]]:
        trace = bench.trace("accounts", 2_000_000)
        for name in ("accounts", "accounts-median"):
            commands: list[Command] = [[bench.monitor(spec_path(name)), trace, "--jobs", count]
                                       for count in "12"]
            require_same_rows(*commands)
            one, two = bench.compare(*commands)
            yield [name, f"{2 / one.wall:.2f}", f"{2 / two.wall:.2f}",
                   f"{one.wall / two.wall:.2f}x"]

    print_table(["specification", "M events/s", "with --jobs 2", "gain"], rows())


def compiling(bench: Bench) -> None:
    """How long lolac takes."""
    def rows() -> Iterator[list[str]]:
        for name in ("sensors", "files-retro", "floods"):
            command = bench.build_command(spec_path(name))
            fresh = []
            for _ in range(3):
                (bench.folder / name).unlink(missing_ok=True)
                fresh.append(run_once(command).wall)
            yield [name, f"{sorted(fresh)[1]:.2f} s", f"{bench.compare(command)[0].wall:.2f} s"]

    print_table(["specification", "to compile", "when nothing changed"], rows())


def first_violation(monitor: Command) -> int:
    """The number of events before the verdict turns false."""
    rows = subprocess.run(monitor, check=True, stdout=subprocess.PIPE).stdout
    return rows.count(b"true")


def temporal_logic(bench: Bench, reelay: Path | None) -> None:
    """The Timescales patterns, in millions of events per second, and beside Reelay if given."""
    def measure(name: str, bound: int) -> str:
        pattern = timescales.patterns(bound, random.Random(1))[name]
        instants, satisfied = timescales.instants(pattern, 1_000_000)
        trace = bench.cached(f"{name}{bound}.jsonl", timescales.json_lines(pattern, instants))
        spec = bench.folder / f"{name}{bound}.lola"
        spec.write_text(timescales.specification(pattern))
        monitor = [bench.monitor(spec), trace]
        violation = first_violation(monitor)
        if not satisfied <= violation < len(instants):
            raise SystemExit(f"{name}{bound}: the failing end is not what is caught")
        # Reelay also prints only the changes of verdict.
        commands: list[Command] = [[*monitor, "--changes"]]
        if reelay:
            commands.append([reelay, "--discrete", pattern.formula().reelay, trace])
        ours, *theirs = bench.compare(*commands)
        cell = f"{len(instants) / ours.wall / 1e6:.0f}"
        if not theirs:
            return cell
        verdict = json.loads(Path(f"{trace}.ryl").read_text().splitlines()[-1])
        if verdict != {"time": violation, "value": False}:
            raise SystemExit(f"{name}{bound}: Reelay ends with {verdict}, lolac at {violation}")
        return f"{cell} ({theirs[0].wall / ours.wall:.1f}x)"

    names = timescales.patterns(BOUNDS[0], random.Random(1))
    print_table(["pattern", *(f"bound {bound}" for bound in BOUNDS)],
                ([name, *(measure(name, bound) for bound in BOUNDS)] for name in names))


def first_order(bench: Bench, monpoly: Path) -> None:
    """Beside MonPoly, on "a file is used only after it was created"."""
    workload = WORKLOADS["files"]
    log = bench.cached("files.log", (
        f'@{time} {str(event["action"]).lower()}("{event["path"]}")\n'
        for time, event in enumerate(events(workload.trace, workload.events))))
    signature = bench.cached("files.sig", ["create(string)\nuse(string)\n"])
    formula = bench.cached("files.mfotl", ["use(f) AND NOT ONCE create(f)\n"])
    peer: Command = [monpoly, "-sig", signature, "-formula", formula, "-log", log]
    monitor, baseline = monitor_and_baseline(bench, workload)
    found = subprocess.run(peer, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    if len(found) != 1 or not found[0].startswith(f"@{first_violation(monitor)} "):
        raise SystemExit(f"MonPoly and lolac disagree: {found[:3]}")
    costs = bench.compare(peer, monitor, baseline)
    print_table(["monitor", "seconds", "speed beside MonPoly"],
                ([name, f"{cost.wall:.3f}", f"{costs[0].wall / cost.wall:.1f}x"]
                 for name, cost in zip(("MonPoly", "lolac", "direct C++"), costs)))
