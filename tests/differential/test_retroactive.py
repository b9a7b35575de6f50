"""`withInit history` gives what an instance would have had if it had been there from the start.

Without subtracing, that is also what the stream gives when its argument is static.
"""
import json
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any

import grammar
from backends import Build, Outcome, interpret, run_compiled
from cases import Case, Expr, Spec
from generator import SpecGenerator, random_trace
from values import INT

INTERPRETED, COMPILED = range(120), range(8)
EVERY_KEY = "fromList [0 .. 3]"


def retroactive_case(seed: int) -> Case:
    random = Random(seed)
    generator = SpecGenerator(random, grammar.INPUTS, may_fault=False, inner=None)
    generator.add_group(role="define")
    followed = generator.declare(random.choice([INT, *grammar.ELEMENT_TYPES]), key=INT)
    generator.add_group(followed, role="define")
    name, scope = followed.name, generator.scope(2)
    clause = ""
    if followed.lead == 0 and random.random() < 0.7:
        clause = "".join(map(str, generator.apply(grammar.SUBTRACINGS, INT, scope).parts))

    def output(stream: str, text: str) -> None:
        generator.add("output", stream, Expr(("Map", INT, followed.type), (text,)))

    # Keys come, go and come back.
    generator.add("output", "alive", Expr(("Set", INT), (
        f"intersection (toggle j alive[-1|empty]) ({EVERY_KEY})",)))
    output("recalled", f"{name} `over` alive {clause} `withInit` history")
    output("forward", f"{name} `over` alive {clause}")
    output("always", f"{name} `over` {EVERY_KEY} {clause}")
    if not clause:
        output("static", f"Map.fromSet {name} ({EVERY_KEY})")
    single = Expr(("Maybe", followed.type), (f"{name} `mover` mi {clause} `withInit` history",))
    generator.add("output", "single", single)
    generator.add("output", "chosen", Expr(("Maybe", INT), ("mi",)))
    return Case((Spec("main", grammar.INPUTS, tuple(generator.streams)),), random_trace(random, 40))


def rows_of(outcome: Outcome) -> list[dict[str, Any]]:
    """With Doubles left as text, which tells the zeros apart."""
    return [json.loads(line, parse_float=str) for line in outcome.rows.splitlines()]


class Retroactive(unittest.TestCase):
    def setUp(self) -> None:
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check(self, outcomes: dict[int, Outcome]) -> None:
        past_mattered = 0
        for seed, outcome in outcomes.items():
            with self.subTest(seed=seed):
                self.assertEqual(replace(outcome, rows=""), Outcome(0, "", ""))
                for row in rows_of(outcome):
                    self.check_row(row)
                past_mattered += any(row["recalled"] != row["forward"] for row in rows_of(outcome))
        self.assertGreater(past_mattered, len(outcomes) / 3)

    def check_row(self, row: dict[str, Any]) -> None:
        always = row["always"]
        self.assertEqual(row["recalled"],
                         {key: value for key, value in always.items() if int(key) in row["alive"]})
        if row["chosen"] in (None, 0, 1, 2, 3):
            self.assertEqual(row["single"], always.get(str(row["chosen"])))
        if "static" in row:
            self.assertEqual(always, row["static"])

    def write(self, seeds: range) -> dict[int, Path]:
        return {seed: retroactive_case(seed).write(self.scratch / str(seed)) for seed in seeds}

    def test_interpreted(self) -> None:
        self.check({seed: interpret(folder) for seed, folder in self.write(INTERPRETED).items()})

    def test_compiled(self) -> None:
        builds = {seed: Build(folder, "-O1") for seed, folder in self.write(COMPILED).items()}
        outcomes = run_compiled(builds.values(), self.scratch)
        self.check({seed: outcomes[build] for seed, build in builds.items()})


if __name__ == "__main__":
    unittest.main()
