"""A test case: a specification with its innerspecs, and a trace."""
import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Callable, Iterator, Optional, Union

from grammar import DECLARATIONS, LIBRARIES
from values import Type, spell

Event = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Expr:
    type: Type
    parts: tuple[Union[str, "Expr"], ...]
    is_closed: bool = False  # no local name or parameter is in scope

    def __str__(self) -> str:
        text = "".join(map(str, self.parts))
        is_atom = len(self.parts) == 1 and (" " not in text or text.startswith(("(", '"')))
        return text if is_atom else f"({text})"

    def descendants(self) -> Iterator["Expr"]:
        """Itself first."""
        yield self
        for part in self.parts:
            if isinstance(part, Expr):
                yield from part.descendants()

    def rewrite(self, rule: Callable[["Expr"], Optional["Expr"]]) -> "Expr":
        """Replaces the outermost expressions for which the rule gives something."""
        return rule(self) or replace(self, parts=tuple(
            part.rewrite(rule) if isinstance(part, Expr) else part for part in self.parts))


@dataclass(frozen=True)
class Stream:
    role: str
    name: str
    body: Expr
    key: Optional[Type] = None  # the type of its parameter, `k`

    def __str__(self) -> str:
        if self.role == "trigger":
            return f'trigger {self.body} => "{self.name} " ++ show i'
        parameter = f" <{spell(self.key)} k>" if self.key else ""
        return f"{self.role} {spell(self.body.type)} {self.name}{parameter} = {self.body}"


@dataclass(frozen=True)
class Spec:
    """An innerspec has a parameter `n`, and returns its stream `result` when `done`."""
    name: str
    inputs: dict[str, Type]
    streams: tuple[Stream, ...]

    def result_type(self) -> Optional[Type]:
        return next((one.body.type for one in self.streams if one.name == "result"), None)

    def __str__(self) -> str:
        result = self.result_type()
        text = "".join(f"{stream}\n" for stream in self.streams)
        helpers = [lines for words, lines in DECLARATIONS.items()
                   if lines.startswith(("fun", "define")) and mentions(text, words)]
        text = "".join(f"{lines}\n" for lines in helpers) + text
        inputs = [f"input {spell(type_)} {name}\n" for name, type_ in self.inputs.items()
                  if result or mentions(text, name)]
        text = "".join(inputs) + text
        data = [f"{lines}\n" for words, lines in DECLARATIONS.items()
                if lines.startswith("data") and mentions(text, words)]
        uses = [f"use innerspec {name}\n" for name in sorted(set(re.findall(r"inner\d+", text)))]
        uses += [f"use library {name}\n" for name in LIBRARIES if mentions(text, name)]
        text = "".join(uses + data) + text
        if result is None:
            return text
        return f"innerspec {spell(result)} {self.name} <Int n>\n{text}return result when done\n"


def mentions(text: str, words: str) -> bool:
    return re.search(rf"\b({words.replace(' ', '|')})\b", text) is not None


def json_lines(events: list[Event]) -> str:
    return "".join(json.dumps(event, ensure_ascii=False) + "\n" for event in events)


@dataclass(frozen=True)
class Case:
    specs: tuple[Spec, ...]  # the main one first
    trace: list[Event]
    past: list[Event] = field(default_factory=list)
    may_fault: bool = False

    def rewrite(self, rule: Callable[[Expr], Optional[Expr]]) -> "Case":
        return replace(self, specs=tuple(
            replace(spec, streams=tuple(replace(stream, body=stream.body.rewrite(rule))
                                        for stream in spec.streams))
            for spec in self.specs))

    def write(self, folder: Path) -> Path:
        """Leaves out the files and the fields that nothing mentions."""
        folder.mkdir(parents=True)
        text = "main"
        for spec in self.specs:
            if mentions(text, spec.name):
                text += f"\n{spec}"
                (folder / f"{spec.name}.lola").write_text(str(spec), encoding="utf-8")
        for name, events in (("trace", self.trace), ("past", self.past)):
            if name == "trace" or mentions(text, name):
                read = [key for key in (events[0] if events else ()) if mentions(text, key)]
                lines = json_lines([{key: event[key] for key in read} for event in events])
                (folder / f"{name}.jsonl").write_text(lines, encoding="utf-8")
        return folder
