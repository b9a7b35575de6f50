"""Makes a failing case smaller for as long as it fails in the same way."""
from dataclasses import replace
from itertools import islice
from typing import Callable, Iterator, Optional

from cases import Case, Expr, mentions
from checks import Failure, check
from values import plainest

# Tried together, since most of a small compilation is reading the runtime's headers.
CANDIDATES_PER_ROUND = 8


def without_streams(case: Case) -> Iterator[Case]:
    for position, spec in enumerate(case.specs):
        for stream in reversed(spec.streams):
            others = tuple(one for one in spec.streams if one is not stream)
            if not mentions(" ".join(["result done", *map(str, others)]), stream.name):
                specs = list(case.specs)
                specs[position] = replace(spec, streams=others)
                yield replace(case, specs=tuple(specs))


def with_simpler_expressions(case: Case) -> Iterator[Case]:
    """The largest first: each becomes a literal, or a part of itself."""
    everything = [expr for spec in case.specs for stream in spec.streams
                  for expr in stream.body.descendants()]
    for expr in sorted(everything, key=lambda one: -len(str(one))):
        parts = [part for part in expr.parts if isinstance(part, Expr) and part.type == expr.type]
        for simpler in (Expr(expr.type, (plainest(expr.type),)), *parts):
            if len(str(simpler)) < len(str(expr)):
                yield case.rewrite(lambda found: simpler if found is expr else None)


def with_shorter_trace(case: Case) -> Iterator[Case]:
    span = len(case.trace) // 2
    while span > 0:
        for start in reversed(range(0, len(case.trace), span)):
            yield replace(case, trace=case.trace[:start] + case.trace[start + span:])
        span //= 2


def shrink(case: Case, failure: Failure,
           twin_of: Callable[[Case], Optional[Case]]) -> tuple[Case, Failure]:
    levels = [failure.level] if failure.level else []
    for candidates_of in (without_streams, with_simpler_expressions, without_streams,
                          with_shorter_trace):
        tried = 0
        while batch := list(islice(candidates_of(case), tried, tried + CANDIDATES_PER_ROUND)):
            for candidate, found in zip(batch, check([(c, twin_of(c)) for c in batch], levels)):
                if found and found.kind == failure.kind:
                    case, failure = candidate, found
                    break
                tried += 1
    return case, failure
