"""The types that random specifications use, and random values of them.

A type is a tuple of its name and its arguments, and is written here in prefix form with no
brackets: "Map Int List Int". A name of one letter is a variable.
"""
import json
from random import Random
from typing import Any, Iterator, Optional

Type = tuple[Any, ...]
Bindings = dict[str, Type]

ARITY = {"List": 1, "Set": 1, "Maybe": 1, "Map": 2, "Pair": 2}
COLOURS = ["Red", "Green", "Blue"]
# One is too long to be stored inline.
STRINGS = ["", "a", "b", "ab", "a b", "é", "a string that has to live on the heap, not in place"]
DOUBLES = [0.0, -0.0, 0.1, 0.5, 1.0, -1.5, 2.5, 1e16]


def parse_type(text: str) -> Type:
    def parse(words: Iterator[str]) -> Type:
        name = next(words)
        return (name, *(parse(words) for _ in range(ARITY.get(name, 0))))
    return parse(iter(text.split()))


INT, BOOL, DOUBLE = map(parse_type, ("Int", "Bool", "Double"))


def is_variable(type_: Type) -> bool:
    return len(type_[0]) == 1


def match(pattern: Type, type_: Type, bindings: Bindings) -> Optional[Bindings]:
    """The bindings, extended so that the pattern is the type."""
    if is_variable(pattern):
        fits = bindings.get(pattern[0], type_) == type_
        return {**bindings, pattern[0]: type_} if fits else None
    extended = bindings if pattern[0] == type_[0] else None
    for part, actual in zip(pattern[1:], type_[1:]):
        extended = None if extended is None else match(part, actual, extended)
    return extended


def spell(type_: Type) -> str:
    name, parts = type_[0], [spell(part) for part in type_[1:]]
    if name == "List":
        return f"[{parts[0]}]"
    if name == "Pair":
        return f"({', '.join(parts)})"
    return f"({name} {' '.join(parts)})" if parts else str(name)


def plainest(type_: Type) -> str:
    """The simplest literal of a type."""
    if type_[0] == "Pair":
        return f"({plainest(type_[1])}, {plainest(type_[2])})"
    empty = {"List": "[]", "Set": "empty", "Map": "empty", "Maybe": "Nothing"}.get(type_[0])
    if empty:
        return f"({empty} :: {spell(type_)})"
    return {"Int": "0", "Bool": "False", "Double": "0.0", "String": '""', "Colour": "Red",
            "Shape": "Dot", "Tree": "Leaf", "Ledger": "(Ledger 0 empty)"}[type_[0]]


def literal(random: Random, type_: Type) -> str:
    name = type_[0]
    if name in ("List", "Set") and random.random() < 0.5:
        elements = ", ".join(literal(random, type_[1]) for _ in range(random.randint(1, 3)))
        return f"[{elements}]" if name == "List" else f"(fromList [{elements}])"
    if name == "Colour":
        return random.choice(COLOURS)
    if name == "String":
        return json.dumps(random.choice(STRINGS), ensure_ascii=False)
    if name not in ("Int", "Double", "Bool"):
        return plainest(type_)
    choices: dict[str, list[Any]] = {"Int": [-1, 0, 1, 2, 3], "Double": DOUBLES,
                                     "Bool": [False, True]}
    text = repr(random.choice(choices[name]))
    return f"({text})" if text.startswith("-") else text


def json_value(random: Random, type_: Type) -> Any:
    """A value as a trace holds it. There are few of each type, so that keys meet again."""
    def several(part: Type) -> list[Any]:
        return [json_value(random, part) for _ in range(random.randint(0, 4))]

    if type_[0] in ("List", "Set"):
        return several(type_[1])
    if type_[0] == "Map":
        return {key: json_value(random, type_[2]) for key in several(type_[1])}
    if type_[0] == "Maybe":
        return random.choice([None, json_value(random, type_[1])])
    choices: dict[str, list[Any]] = {
        "Int": list(range(-1, 6)),
        "Bool": [False, True],
        "Double": [*DOUBLES, *DOUBLES, None, "+inf", "-inf"],
        "String": STRINGS,
        "Colour": COLOURS,
        "Shape": [{"tag": "Dot"}, {"tag": "Line", "contents": random.randint(0, 3)},
                  {"tag": "Box", "width": random.randint(0, 3), "label": random.choice(STRINGS)}],
    }
    return random.choice(choices[type_[0]])
