"""What must hold of every random case."""
import tempfile
from dataclasses import dataclass
from difflib import unified_diff
from pathlib import Path
from typing import Optional, Sequence

from backends import (FAULT_STATUS, LEVELS, SANITIZER_STATUS, TIMED_OUT, Build, Outcome, interpret,
                      run_compiled)
from cases import Case


@dataclass(frozen=True)
class Failure:
    kind: str
    evidence: str
    level: Optional[str] = None  # of the compiled monitor that is wrong


def difference(expected: Outcome, found: Outcome) -> str:
    lines = unified_diff(str(expected).splitlines(), str(found).splitlines(), n=0, lineterm="")
    return "\n".join(line[:300] for line in list(lines)[2:40])


def judge_reference(case: Case, outcome: Outcome) -> Optional[Failure]:
    """Sums can overflow in any case. Every other fault is behind a guard, unless it says not."""
    if outcome.status == FAULT_STATUS:
        is_expected = "a second run" not in outcome.messages and (
            case.may_fault or "overflow" in outcome.messages)
        return None if is_expected else Failure("unexpected fault", outcome.messages)
    if outcome.status not in (0, 1):
        kind = "interpreter hangs" if outcome.status == TIMED_OUT else "interpreter fails"
        return Failure(kind, str(outcome)[-2000:])
    if outcome.rows.count("\n") != len(case.trace):
        return Failure("rejected" if not outcome.rows else "rows missing", outcome.messages)
    return None


def judge_rephrasing(original: Outcome, rephrased: Outcome) -> Optional[Failure]:
    """A fault names a place, which moves, and may be in a stream that only one of them keeps."""
    if FAULT_STATUS in (original.status, rephrased.status):
        shorter, longer = sorted((original.rows, rephrased.rows), key=len)
        agree = longer.startswith(shorter)
    else:
        agree = original == rephrased
    return None if agree else Failure("rephrasing changes rows", difference(original, rephrased))


def judge_compiled(reference: Outcome, compiled: Outcome, level: str) -> Optional[Failure]:
    if compiled == reference:
        return None
    if compiled.status == SANITIZER_STATUS:
        return Failure("sanitizer", compiled.messages[:3000], level)
    if compiled.messages.startswith("C++ error"):
        return Failure("C++ error", compiled.messages[:3000], level)
    if compiled.status != reference.status:
        kind = "another exit status"
    else:
        kind = "other rows" if compiled.rows != reference.rows else "another message"
    return Failure(kind, difference(reference, compiled), level)


def check(cases: Sequence[tuple[Case, Optional[Case]]],
          levels: Sequence[str] = LEVELS) -> list[Optional[Failure]]:
    """The first failure of each case, which may come with a rephrasing of itself."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        failures: dict[Path, Optional[Failure]] = {}
        references: dict[Path, Outcome] = {}
        for number, (case, twin) in enumerate(cases):
            folder = case.write(scratch / f"case{number}")
            references[folder] = reference = interpret(folder)
            failures[folder] = judge_reference(case, reference)
            if twin and not failures[folder]:
                other = interpret(twin.write(scratch / f"twin{number}"))
                failures[folder] = (judge_reference(twin, other)
                                    or judge_rephrasing(reference, other))
        builds = [Build(folder, level) for folder, failure in failures.items() if not failure
                  for level in levels]
        for (folder, level), outcome in run_compiled(builds, scratch).items():
            failures[folder] = (failures[folder]
                                or judge_compiled(references[folder], outcome, level))
        return list(failures.values())
