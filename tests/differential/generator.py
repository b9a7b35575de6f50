"""Makes a well-typed, well-formed specification and a trace from a seed.

Each stream is given a lead: how far ahead it may look. An access must fit within its reader's lead,
with an instant to spare if it can close a cycle, so every cycle leads into the past. What has a
lead of 0 reads nothing that looks ahead, and so may be an instance that misses events.
"""
from dataclasses import dataclass, replace
from itertools import count
from random import Random
from string import Formatter
from typing import Callable, Optional, Union

import grammar
from cases import Case, Event, Expr, Spec, Stream
from grammar import Rule
from values import (BOOL, DOUBLE, INT, Bindings, Type, is_variable, json_value, literal, match,
                    parse_type, plainest)

# Longer than the slices that the optimiser leaves alone.
LONG_SLICE = 18


@dataclass(frozen=True)
class Declared:
    name: str
    type: Type
    lead: int = 0
    key: Optional[Type] = None
    is_open: bool = False  # it may yet come to read the stream being written


@dataclass(frozen=True)
class Scope:
    depth: int
    lead: int
    parameters: tuple[tuple[str, Type], ...] = ()
    locals: tuple[tuple[str, Type], ...] = ()
    subject: Optional[Expr] = None  # of an update or an aggregate

    def deeper(self) -> "Scope":
        return replace(self, depth=self.depth - 1)

    def apart(self, offset: int = 0) -> "Scope":
        """For an expression that becomes a stream, and so cannot use local names."""
        return replace(self.deeper(), lead=self.lead and self.lead - offset, locals=())


class SpecGenerator:
    def __init__(self, random: Random, inputs: dict[str, Type], may_fault: bool,
                 inner: Optional[Spec]) -> None:
        self.random = random
        self.inputs = inputs
        self.inner = inner
        self.rules = grammar.EXPRESSIONS + (grammar.RISKS if may_fault else [])
        self.declared = [Declared(name, type_) for name, type_ in inputs.items()]
        self.streams: list[Stream] = []
        self.numbers = count(1)
        self.leads = random.choice([[0], [0], [0, 0, 1, 2, 3], [0, 0, 2, LONG_SLICE + 2]])
        self.parameters: tuple[tuple[str, Type], ...] = ()

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    # Specifications

    def main(self) -> Spec:
        for _ in range(self.random.randint(1, 3)):
            if self.chance(0.3):
                self.add_instances()
            else:
                for stream in self.add_group():
                    self.observe(stream)
        if self.inner:
            self.add("output", f"run{next(self.numbers)}", self.run(self.scope(2)))
        type_ = self.random.choice(grammar.SCALAR_TYPES)
        self.add("output", f"out{next(self.numbers)}", self.compound(type_, self.scope(2)))
        for name in ("first", "second")[:self.random.choice([0, 0, 1, 2])]:
            self.add("trigger", name, self.expression(BOOL, self.scope(2)))
        if self.chance(0.08):
            self.add_unbounded()
        return Spec("main", self.inputs, tuple(self.streams))

    def innerspec(self, name: str) -> Spec:
        self.parameters = (("n", INT),)
        self.add_instances() if self.chance(0.15) else self.add_group()
        result = self.run(self.scope(1)) if self.inner else self.expression(
            self.random.choice([*grammar.SCALAR_TYPES, ("Set", INT)]), self.scope(1))
        self.add("define", "result", result)
        self.add("define", "done", self.expression(BOOL, self.scope(1)))
        return Spec(name, self.inputs, tuple(self.streams))

    # Streams

    def scope(self, depth: int) -> Scope:
        return Scope(depth, max(self.leads), self.parameters)

    def add(self, role: str, name: str, body: Expr) -> None:
        self.streams.append(Stream(role, name, body))

    def declare(self, type_: Type, key: Optional[Type] = None) -> Declared:
        return Declared(f"s{next(self.numbers)}", type_, self.random.choice(self.leads), key, True)

    def add_group(self, *group: Declared, role: Optional[str] = None) -> list[Declared]:
        """Adds streams that may read each other's past."""
        group = group or tuple(self.declare(self.random.choice(grammar.STREAM_TYPES))
                               for _ in range(self.random.choice([1, 1, 2])))
        self.declared += group
        for stream in group:
            self.streams.append(Stream(role or self.random.choice(["output", "define"]),
                                       stream.name, self.body(stream), stream.key))
        self.declared[-len(group):] = [replace(stream, is_open=False) for stream in group]
        return self.declared[-len(group):]

    def body(self, stream: Declared) -> Expr:
        parameters = self.parameters + ((("k", stream.key),) if stream.key else ())
        scope = Scope(self.random.choice([2, 2, 3]), stream.lead, parameters)
        if self.chance(0.65):
            itself = f"({stream.name} k)" if stream.key else stream.name
            first = plainest(stream.type) if self.chance(0.6) else literal(self.random, stream.type)
            previous = Expr(stream.type, (f"{itself}[-1|{first}]",))
            return self.apply(grammar.UPDATES, stream.type, replace(scope, subject=previous))
        body = self.compound(stream.type, scope)
        if stream.type[0] not in grammar.LIMITERS:
            return body
        before, after = grammar.LIMITERS[stream.type[0]].split("{}")
        return Expr(stream.type, (before, body, after))

    def add_instances(self) -> None:
        key = self.random.choice(grammar.KEY_TYPES)
        followed = self.declare(self.random.choice([INT, INT, *grammar.ELEMENT_TYPES]), key)
        is_single = self.chance(0.25)
        self.add_group(followed)
        self.add_group(keys := self.declare(("Maybe" if is_single else "Set", key)),
                       role="output" if self.chance(0.2) else "define")
        self.perhaps_hide_latest()
        scope = replace(self.scope(2), lead=max(followed.lead, keys.lead))
        clauses = self.clauses(followed, key, scope)
        operator = "mover" if is_single else "over"
        type_ = ("Maybe", followed.type) if is_single else ("Map", key, followed.type)
        table = Declared(f"t{next(self.numbers)}", type_, scope.lead)
        self.add("output" if self.chance(0.3) else "define", table.name,
                 Expr(type_, (f"{followed.name} `{operator}` {keys.name}", *clauses)))
        self.declared.append(table)
        self.observe(table)
        self.perhaps_hide_latest()

    def perhaps_hide_latest(self) -> None:
        """The optimiser does more to a stream that has only one reader."""
        if self.chance(0.5):
            self.declared.pop()

    def clauses(self, followed: Declared, key: Type, scope: Scope) -> list[Union[str, Expr]]:
        clauses = []
        if followed.lead == 0 and self.chance(0.75):
            clauses.append(self.apply(grammar.SUBTRACINGS, key, scope).parts)
        if self.chance(0.45):
            clauses.append(("`withInit` (", *self.apply(grammar.TRACES, key, scope).parts, ")"))
        self.random.shuffle(clauses)
        return [part for clause in clauses for part in (" ", *clause)]

    def observe(self, stream: Declared) -> None:
        """Prints a stream, or aggregates of it, where no branch can hide a wrong value."""
        is_container = stream.type[0] in ("List", "Set", "Map")
        for _ in range(2 if is_container else 1):
            body = self.access(stream, self.scope(0))
            if is_container:
                scope = replace(self.scope(2), subject=body)
                body = replace(self.apply(grammar.AGGREGATES, stream.type, scope), type=INT)
            self.add("output", f"out{next(self.numbers)}", body)

    def add_unbounded(self) -> None:
        type_, scope = self.random.choice(grammar.SCALAR_TYPES), self.scope(1)
        self.add("output", "eventually", Expr(type_, (
            "if ", self.expression(BOOL, scope), " then ", self.expression(type_, scope),
            " else eventually[1|", self.leaf(type_, scope), "]")))
        if self.chance(0.5):
            self.add("output", "window", Expr(("List", type_), ("eventually[:i]",)))

    # Expressions

    def node(self, type_: Type, scope: Scope, *parts: Union[str, Expr]) -> Expr:
        return Expr(type_, parts, not scope.locals and not scope.parameters)

    def constant(self, type_: Type) -> Expr:
        return Expr(type_, (literal(self.random, type_),))

    def expression(self, type_: Type, scope: Scope) -> Expr:
        is_named = any(one.type == type_ for one in self.declared if one.name not in self.inputs)
        if scope.depth <= 0 or self.chance(0.6 if is_named and len(type_) > 1 else 0.25):
            return self.leaf(type_, scope)
        return self.compound(type_, scope)

    def compound(self, type_: Type, scope: Scope) -> Expr:
        if self.chance(0.06):
            offset = self.random.randint(-2, min(2, scope.lead))
            return self.node(type_, scope, "(", self.expression(type_, scope.apart(offset)),
                             f")[{offset}|", self.expression(type_, scope.deeper()), "]")
        if self.chance(0.1):
            return self.operator(type_, scope)
        return self.apply(self.rules, type_, scope)

    def operator(self, type_: Type, scope: Scope) -> Expr:
        has_lead = scope.lead >= grammar.OPERATOR_LEAD
        if has_lead and type_ in (BOOL, DOUBLE) and self.chance(0.6):
            return self.apply(grammar.FUTURE_OPERATORS, type_, scope.apart(grammar.OPERATOR_LEAD))
        return self.apply(grammar.OPERATORS, type_, scope.apart())

    def leaf(self, type_: Type, scope: Scope) -> Expr:
        names = [name for name, known in scope.parameters + scope.locals if known == type_]
        if names and self.chance(0.7):
            return self.node(type_, scope, self.random.choice(names))
        if type_[0] == "List" and scope.lead > 0 and self.chance(0.5):
            return self.slice(type_[1], scope, self.slice_length(scope))
        streams = [one for one in self.declared
                   if one.type == type_ and one.lead <= (scope.lead and scope.lead + 3)]
        if streams and self.chance(0.85):
            weights = [1 if one.name in self.inputs else 2 * len(type_) for one in streams]
            return self.access(self.random.choices(streams, weights)[0], scope)
        if type_[0] == "Pair":
            return self.node(type_, scope, self.leaf(type_[1], scope), ", ",
                             self.leaf(type_[2], scope))
        return self.constant(type_)

    def access(self, stream: Declared, scope: Scope) -> Expr:
        name = stream.name
        if stream.key and (stream.is_open or ("k", stream.key) in scope.parameters):
            name = f"({name} k)"
        elif stream.key:
            name = f"({name} {literal(self.random, stream.key)})"
        furthest = scope.lead - stream.lead - stream.is_open
        offset = min(furthest, self.random.choice([0, 0, 0, 0, 0, -1, -1, -2, -3, 1, 1, 2]))
        if offset == 0:
            return self.node(stream.type, scope, name)
        default = self.leaf(stream.type, scope) if self.chance(0.2) else self.constant(stream.type)
        return self.node(stream.type, scope, f"{name}[{offset}|", default, "]")

    def slice_length(self, scope: Scope) -> int:
        return self.random.choice([n for n in (1, 2, 3, LONG_SLICE) if n <= scope.lead + 1][-2:])

    def slice(self, element: Type, scope: Scope, length: int) -> Expr:
        target = self.expression(element, scope.apart(length - 1))
        return self.node(("List", element), scope, "(", target, f")[:{length}]")

    def run(self, scope: Scope) -> Expr:
        """Runs the innerspec twice, and says so if the answers differ."""
        assert self.inner
        type_ = ("Maybe", self.inner.result_type())
        events: list[Union[str, Expr]] = []
        if self.chance(0.35):
            events = [" `withTrace` (", *self.apply(grammar.TRACES, INT, scope).parts, ")"]
        else:
            for element in self.inner.inputs.values():
                events += [" ", self.slice(element, scope, self.slice_length(scope))
                           if self.chance(0.7) else self.expression(("List", element), scope)]
        run = self.node(type_, scope, f"mRunSpec ({self.inner.name} ", self.leaf(INT, scope),
                        *events, ")")
        if self.chance(0.7):
            return run
        return self.node(type_, scope, "if show ", run, " == show ", run, " then ", run,
                         ' else error "a second run gave another answer"')

    # Rules

    def apply(self, rules: list[Rule], type_: Type, scope: Scope) -> Expr:
        fitting = [(rule, bindings) for rule in rules
                   if (bindings := match(rule.type, type_, {})) is not None
                   and bindings.get("k", INT) in grammar.KEY_TYPES]
        rule, bindings = self.random.choices(fitting, [rule.weight for rule, _ in fitting])[0]
        resolve = self.resolver(rule, bindings)
        names = {name: f"{name}{next(self.numbers)}" for name in grammar.NAMES}
        parts: list[Union[str, Expr]] = []
        for text, hole, bound, _ in Formatter().parse(rule.template):
            parts.append(text)
            if hole in names:
                parts.append(names[hole])
            elif hole == "#" and scope.subject:
                parts.append(scope.subject)
            elif hole == "@":
                parts.append(self.update(type_, scope.deeper()))
            elif hole:
                pairs = [one.split("=") for one in bound.split(",")] if bound else []
                added = tuple((names[name], resolve(parse_type(of))) for name, of in pairs)
                inner = replace(scope.deeper(), locals=scope.locals + added)
                parts.append(self.expression(resolve(parse_type(hole)), inner))
        return self.node(type_, scope, *parts)

    def update(self, type_: Type, scope: Scope) -> Expr:
        assert scope.subject
        if scope.depth <= 0 or self.chance(0.35):
            return scope.subject
        return self.apply(grammar.UPDATES, type_, scope)

    def resolver(self, rule: Rule, given: Bindings) -> Callable[[Type], Type]:
        """Chooses the rule's other types, mostly so that its containers can be streams."""
        bindings = dict(given)
        for hole in rule.holes():
            fits = [found for stream in self.declared if stream.name not in self.inputs
                    and (found := match(hole, stream.type, bindings)) is not None]
            if fits and self.chance(0.8 if len(hole) > 1 else 0.2):
                bindings = self.random.choice(fits)

        def resolve(type_: Type) -> Type:
            if not is_variable(type_):
                return (type_[0], *map(resolve, type_[1:]))
            pool = grammar.KEY_TYPES if type_[0] == "k" else grammar.ELEMENT_TYPES
            return bindings.setdefault(type_[0], self.random.choice(pool))
        return resolve


def random_trace(random: Random, length: int) -> list[Event]:
    return [{name: random.random() < 0.1 if name == "rare" else json_value(random, type_)
             for name, type_ in grammar.INPUTS.items()} for _ in range(length)]


def generate(seed: int) -> Case:
    random = Random(seed)
    may_fault = random.random() < 0.2
    specs: list[Spec] = []
    for level in range(random.choices([0, 1, 2], [75, 21, 4])[0]):
        inner = SpecGenerator(random, grammar.INNER_INPUTS, may_fault, specs[0] if specs else None)
        specs.insert(0, inner.innerspec(f"inner{level + 1}"))
    main = SpecGenerator(random, grammar.INPUTS, may_fault, specs[0] if specs else None).main()
    length = random.choices([0, 1, 3, 25, 50], [1, 1, 2, 30, 16])[0]
    return Case((main, *specs), random_trace(random, length), random_trace(random, 3), may_fault)
