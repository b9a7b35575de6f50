"""Rewritings of a specification that must not change what it prints.

They test the elaborator, which both back ends share: naming hides a value from partial evaluation
and inlining shows it.
"""
from dataclasses import replace
from random import Random
from typing import Optional

from cases import Case, Expr, Spec, Stream

SHARE_REWRITTEN = 0.15


def rephrase_spec(random: Random, spec: Spec) -> Spec:
    defined = {one.name: one.body for one in spec.streams if one.role == "define" and not one.key}
    named: list[Stream] = []

    def rephrase(expr: Expr) -> Optional[Expr]:
        if str(expr) in defined and random.random() < 0.5:
            return defined[str(expr)]
        if random.random() > SHARE_REWRITTEN:
            return None
        inner = replace(expr, parts=tuple(part.rewrite(rephrase) if isinstance(part, Expr) else part
                                          for part in expr.parts))
        if expr.is_closed and random.random() < 0.6:
            named.append(Stream("define", f"named{len(named)}", inner))
            return Expr(expr.type, (named[-1].name,))
        return Expr(expr.type, random.choice([
            ("let it = ", inner, " in it"),
            ("(\\it -> it) ", inner),
            ("snd (", inner, ", ", expr, ")"),
            ("if even instantN then ", inner, " else ", expr),
        ]))

    streams = [replace(stream, body=stream.body.rewrite(rephrase)) for stream in spec.streams]
    return replace(spec, streams=(*streams, *named))


def rephrased(case: Case, seed: int) -> Case:
    random = Random(seed)
    return replace(case, specs=tuple(rephrase_spec(random, spec) for spec in case.specs))
