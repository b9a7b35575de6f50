#!/usr/bin/env python3
"""Checks the specifications made from a range of seeds, and saves each one that fails.

lolac must be on PATH. CXX, CXXFLAGS and LDFLAGS are honoured.
"""
import argparse
import shutil
import sys
from collections import Counter
from pathlib import Path
from typing import Iterator, Optional

from backends import interpret
from cases import Case
from checks import Failure, check
from generator import generate
from metamorphic import rephrased
from shrink import shrink

CASES_PER_BATCH = 50


def failures(seeds: range) -> Iterator[tuple[int, Failure]]:
    for start in range(0, len(seeds), CASES_PER_BATCH):
        batch = seeds[start:start + CASES_PER_BATCH]
        found = check([(case := generate(seed), rephrased(case, seed)) for seed in batch])
        yield from ((seed, failure) for seed, failure in zip(batch, found) if failure)


def save(seed: int, failure: Failure, folder: Path, shrinks: bool) -> None:
    """In the form of a regression test, with what the interpreter printed as `expected`."""
    def twin_of(case: Case) -> Optional[Case]:
        return None if failure.level else rephrased(case, seed)

    case = generate(seed)
    if shrinks:
        case, failure = shrink(case, failure, twin_of)
    shutil.rmtree(folder, ignore_errors=True)
    case.write(folder)
    if twin := twin_of(case):
        twin.write(folder / "rephrased")
    (folder / "expected").write_text(str(interpret(folder)), encoding="utf-8")
    (folder / "failure").write_text(f"{failure.kind}\n{failure.evidence}\n", encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=2000, help="how many specifications")
    parser.add_argument("--save", type=Path, default=Path("build/failures"), metavar="DIR",
                        help="where failing cases go")
    parser.add_argument("--no-shrink", action="store_true", help="save them as they are")
    options = parser.parse_args()

    kinds: Counter[str] = Counter()
    for seed, failure in failures(range(options.first, options.first + options.count)):
        print(f"seed {seed}: {failure.kind} {failure.level or ''}", flush=True)
        kinds[failure.kind] += 1
        save(seed, failure, options.save / str(seed), not options.no_shrink)
    print(f"{options.count} specifications from seed {options.first}, {kinds.total()} failed")
    for kind, count in kinds.most_common():
        print(f"{count:6} {kind}")
    return 1 if kinds else 0


if __name__ == "__main__":
    sys.exit(main())
