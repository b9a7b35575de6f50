"""The ten past-time patterns of the Timescales benchmark (Dogan Ulus, RV 2019), with traces.

A trace is a run of episodes that satisfy the pattern, and then one that violates it.
"""
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass

# An episode has one entry per instant: the letters of the propositions that hold.
Episode = list[str]


@dataclass(frozen=True)
class Formula:
    """One formula in both notations."""
    lola: str
    reelay: str

    def join(self, lola: str, reelay: str, other: "Formula") -> "Formula":
        return Formula(f"({self.lola} {lola} {other.lola})",
                       f"({self.reelay} {reelay} {other.reelay})")

    def __and__(self, other: "Formula") -> "Formula":
        return self.join("&&", "and", other)

    def __or__(self, other: "Formula") -> "Formula":
        return self.join("||", "or", other)

    def __rshift__(self, other: "Formula") -> "Formula":
        return self.join("`implies`", "->", other)

    def __invert__(self) -> "Formula":
        return Formula(f"(not {self.lola})", f"(not {self.reelay})")


def temporal(name: str, operands: list[Formula], low: int = 0, high: int | None = None) -> Formula:
    lola = f"({name}In ({low}, {high or 'maxBound'}) {' '.join(part.lola for part in operands)})"
    operator = name + (f"[{low or ''}:{high or ''}]" if low or high else "")
    return Formula(lola, "({} {} {})".format(
        operands[0].reelay if len(operands) == 2 else "", operator, operands[-1].reelay))


P, Q, R, S = (Formula(letter, "{" + letter + "}") for letter in "pqrs")
CLOSES = R & ~Q & temporal("once", [Q])


@dataclass(frozen=True)
class Pattern:
    letters: str
    invariant: Formula
    episode: Callable[[bool], Episode]  # given whether it must violate the invariant

    def formula(self) -> Formula:
        return temporal("historically", [self.invariant])


def patterns(bound: int, rng: random.Random) -> dict[str, Pattern]:
    low = bound * 3 // 10

    def noise(length: int) -> Episode:
        return rng.choices(["", "p"], k=length)

    def scoped(name: str, wanted: Formula, good: str, bad: str) -> dict[str, Pattern]:
        def stretch(length: int, fails: bool) -> Episode:
            return [good] * (length - 1) + [bad if fails else good]

        def between(fails: bool) -> Episode:
            inside = stretch(rng.randint(low, bound) - 1, fails)
            return ["q" + good] + inside + ["r" + good] + noise(1)

        return {
            name + "AQ": Pattern(
                "pq", temporal("once", [Q], 0, bound) >> temporal("since", [wanted, Q]),
                lambda fails: ["q" + good] + stretch(bound, fails) + noise(bound)),
            name + "BR": Pattern(
                "pr", R >> temporal("historically", [wanted], 0, bound),
                lambda fails: noise(bound) + stretch(bound, fails) + ["r" + good]),
            name + "BQR": Pattern(
                "pqr", CLOSES >> temporal("since", [wanted, Q], low, bound), between),
        }

    def recurrence(fails: bool) -> Episode:
        return ["p"] + [""] * (bound + 1 if fails else rng.randrange(bound))

    def response(fails: bool) -> Episode:
        return ["p"] + [""] * (bound if fails else rng.randint(low, bound) - 1) + ["s"]

    def enclosed(inner: Callable[[bool], Episode]) -> Callable[[bool], Episode]:
        return lambda fails: (["q"] + [row for _ in range(rng.randrange(4)) for row in inner(False)]
                              + inner(fails) + ["r"])

    responds = (S >> temporal("once", [P], low, bound)) & ~temporal("since", [~S, P], bound)
    recurs = temporal("once", [P | Q], 0, bound)
    return scoped("Absent", ~P, "", "p") | scoped("Always", P, "p", "") | {
        "RecurGLB": Pattern("p", temporal("once", [P], 0, bound), recurrence),
        "RecurBQR": Pattern("pqr", CLOSES >> temporal("since", [recurs, Q]), enclosed(recurrence)),
        "RespondGLB": Pattern("ps", responds, response),
        "RespondBQR": Pattern("pqrs", CLOSES >> temporal("since", [responds, Q]),
                              enclosed(response)),
    }


def specification(pattern: Pattern) -> str:
    inputs = "".join(f"input Bool {letter}\n" for letter in pattern.letters)
    return f"use library MTL\n{inputs}output Bool value = {pattern.formula().lola}\n"


def instants(pattern: Pattern, at_least: int) -> tuple[Episode, int]:
    """The whole trace, and the length of the part that satisfies the pattern."""
    rows: Episode = []
    while len(rows) < at_least:
        rows += pattern.episode(False)
    return rows + pattern.episode(True), len(rows)


def json_lines(pattern: Pattern, rows: Episode) -> Iterator[str]:
    fields = {row: ", ".join(f'"{letter}": {str(letter in row).lower()}'
                             for letter in pattern.letters) for row in set(rows)}
    return (f'{{"time": {time}, {fields[row]}}}\n' for time, row in enumerate(rows))
