"""Reproduces the figures of docs/performance.md. Run it on an idle machine."""
import argparse
from collections.abc import Callable
from pathlib import Path

from . import suites
from .cluster import cluster
from .explaining import explain
from .history import history
from .measure import HERE, Bench
from .windows import windows

BUILD = HERE.parent.parent / "build"


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/bench", description=__doc__)
    available: dict[str, Callable[[], None]] = {
        "direct": lambda: suites.direct(bench),
        "retroactive": lambda: suites.retroactive(bench),
        "history": lambda: history(bench),
        "windows": lambda: windows(bench),
        "explain": lambda: explain(bench),
        "scaling": lambda: suites.scaling(bench),
        "checkpoints": lambda: suites.checkpoints(bench),
        "jobs": lambda: suites.jobs(bench),
        "cluster": lambda: cluster(bench),
        "compiling": lambda: suites.compiling(bench),
        "timescales": lambda: suites.temporal_logic(bench, options.reelay),
        "monpoly": lambda: suites.first_order(bench, options.monpoly),
    }
    parser.add_argument("suites", nargs="*", metavar="SUITE",
                        help=f"any of {', '.join(available)}; by default all that can run")
    parser.add_argument("--lolac", type=Path, default=BUILD / "bin/lolac")
    parser.add_argument("--folder", type=Path, default=BUILD / "bench",
                        help="keeps the traces, which take about 6 GB for all the suites")
    parser.add_argument("--runs", type=int, default=7, help="of each program, for the median")
    parser.add_argument("--shrink", type=int, default=1, metavar="N",
                        help="try the history, windows and explain suites on 1/N of their events")
    parser.add_argument("--reelay", type=Path, metavar="RYJSON", help="Reelay's JSON monitor")
    parser.add_argument("--monpoly", type=Path, metavar="MONPOLY", help="MonPoly's program")
    options = parser.parse_args()
    if options.runs < 1 or options.shrink < 1:
        parser.error("--runs and --shrink must be at least 1")

    chosen = options.suites or [name for name in available if name != "monpoly" or options.monpoly]
    for name in chosen:
        if name not in available:
            parser.error(f"there is no suite '{name}'")
        if name == "monpoly" and not options.monpoly:
            parser.error("the monpoly suite needs --monpoly")
    options.folder.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.lolac, options.folder.resolve(), options.runs, options.shrink)
    for name in chosen:
        print(f"## {name}\n")
        available[name]()


if __name__ == "__main__":
    main()
