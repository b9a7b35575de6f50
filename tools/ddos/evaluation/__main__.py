"""Builds the datasets, runs the three strategies, and prints their time and memory as Markdown."""
import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import datasets
from .collector import count_flows
from .datasets import Dataset
from .measure import STRATEGIES, Programs, run
from .plot import memory_plot

PROJECT = Path(__file__).resolve().parents[3]
PACKAGES = {"nfdump": "nfdump", "nfcapd": "nfdump", "time": "time"}


def print_table(title: str, data: Sequence[Dataset], rows: Iterable[Sequence[str]]) -> None:
    header = [title, *(dataset.name for dataset in data)]
    for row in [header, ["---"] + ["--:"] * len(data), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def agreed_findings(programs: Programs, dataset: Dataset) -> int:
    reports = {name: run(programs.detector(name, dataset.batches)).stdout for name in STRATEGIES}
    if len(set(reports.values())) != 1:
        raise RuntimeError(f"the strategies disagree on {dataset.name}: {reports}")
    found = [(row["batch"], row["attack"], row["target"])
             for row in map(json.loads, reports[STRATEGIES[0]].splitlines())]
    if dataset.planted not in (None, found):
        raise RuntimeError(f"{dataset.name} holds {dataset.planted}, but {found} was reported")
    return len(found)


def report_agreement(programs: Programs, data: Sequence[Dataset]) -> None:
    findings = [str(agreed_findings(programs, each)) for each in data]
    flows = [f"{sum(map(count_flows, each.batches)):,}" for each in data]
    print_table("dataset", data,
                [["flows", *flows], ["findings, the same from each strategy", *findings]])


def report_time(programs: Programs, data: Sequence[Dataset], runs: int) -> None:
    times = [programs.times(each.batches, runs) for each in data]
    print_table("seconds: wall (CPU)", data, (
        [name, *(f"{of[name].wall:.2f} ({of[name].cpu:.2f})" for of in times)]
        for name in times[0]))
    pairs = [("brute-force", "nfdump alone"), ("retroactive", "brute-force"),
             ("aggregated", "brute-force")]
    print_table("ratio: wall (CPU)", data, (
        [f"{a} / {b}",
         *(f"{of[a].wall / of[b].wall:.2f} ({of[a].cpu / of[b].cpu:.2f})" for of in times)]
        for a, b in pairs))


def report_memory(programs: Programs, data: Sequence[Dataset]) -> None:
    def peaks(strategy: str, dataset: Dataset) -> str:
        monitor = max(programs.monitor_peak(strategy, batch) for batch in dataset.batches)
        return f"{monitor:.1f} ({programs.largest_process(strategy, dataset.batches):.1f})"

    print_table("peak MiB: monitor (largest process)", data,
                ([name, *(peaks(name, each) for each in data)] for name in STRATEGIES))


def plot_memory(programs: Programs, data: Sequence[Dataset], path: Path) -> None:
    path.write_text(memory_plot({
        each.name: {name: programs.monitor_curve(name, each.batches[0]) for name in STRATEGIES}
        for each in data if len(each.batches) == 1}))
    print(f"Memory over time: {path}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/ddos/evaluate", description=__doc__)
    parser.add_argument("batches", metavar="FILE", nargs="*", type=Path,
                        help="nfcapd files of your own, to measure in place of the datasets")
    parser.add_argument("--build", metavar="DIR", type=Path, default=PROJECT / "build",
                        help="the build folder, which also keeps the datasets")
    parser.add_argument("--runs", metavar="N", type=int, default=3,
                        help="how many timings each median is taken from (default: 3)")
    parser.add_argument("--plot", metavar="SVG", type=Path,
                        help="where to draw memory over time (default: in the build folder)")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def evaluate(arguments: argparse.Namespace) -> None:
    for program, package in PACKAGES.items():
        if shutil.which(program) is None:
            raise RuntimeError(f"{program} is missing (on Debian: apt install {package})")
    build = arguments.build.resolve()
    if not (build / "bin/lola-ddos").exists():
        raise RuntimeError(f"there is no lola-ddos in {build}; build the project first")
    data = [Dataset(path.name, [path], None) for path in arguments.batches]
    if not data:
        print("Preparing the datasets, which takes a minute the first time.", file=sys.stderr)
        data = datasets.build(build / "ddos-datasets")
    with tempfile.TemporaryDirectory() as scratch:
        programs = Programs(build, Path(scratch))
        report_agreement(programs, data)
        report_time(programs, data, arguments.runs)
        report_memory(programs, data)
        plot_memory(programs, data, arguments.plot or build / "ddos-memory.svg")


if __name__ == "__main__":
    try:
        evaluate(parse_arguments())
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"evaluate: {error}")
