"""run_examples.py PAGE...: runs the examples of Markdown pages, each page in a folder of its own.

  ```KIND file=NAME   is saved as NAME. A later command, or a later file, must mention it.
  ```haskell          with no name is a whole specification, which `lolac check` must accept.
  ```console          runs each `$ ` line in bash. It must print the lines below it, on standard
                      output and standard error together. `$?` is that of the line before.
  | example | value | a table with these two last columns holds expressions, and their `show`.

The folder starts with a copy of specs/. Blocks of other kinds are not run.
"""
import difflib
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

SPECS = Path(__file__).resolve().parents[2] / "specs"
BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.M)
TABLE = re.compile(r"\| example \| value \|\n.*\n((?:\|.*\n)+)")
ROW = re.compile(r"\| (`+) ?((?:(?! \| ).)+?) ?\1 \| `([^`]+)` \|$")


class Page:
    def __init__(self, path: Path, folder: Path):
        self.path = path
        self.text = path.read_text(encoding="utf-8")
        self.folder = folder
        self.status = 0
        self.examples = 0

    def shell(self, command: str, given: str = "") -> str:
        done = subprocess.run(["bash", "-c", f"(exit {self.status}); {command}"], cwd=self.folder,
                              input=given, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8", timeout=600, check=False)
        self.status = done.returncode
        return done.stdout

    def save(self, name: str, content: str) -> None:
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(content, encoding="utf-8")

    def failures(self) -> Iterator[tuple[int, str]]:
        """Each with the offset of its example."""
        for block in BLOCK.finditer(self.text):
            for failure in self.run_block(*block.groups(), self.text[block.end():]):
                yield block.start(), failure
        for table in TABLE.finditer(self.text):
            for failure in self.run_table(table[1].splitlines()):
                yield table.start(), failure
        if self.examples == 0:
            yield 0, "found no examples"

    def run_block(self, kind: str, name: str | None, content: str, rest: str) -> Iterator[str]:
        if name:
            self.save(name, content)
            stem = Path(name).name.split(".")[0]
            if not any(stem in later[3] for later in BLOCK.finditer(rest)):
                yield f"nothing uses {name}"
        elif kind in ("haskell", "lola"):
            self.examples += 1
            self.save("example.lola", content)
            printed = self.shell("lolac check example.lola")
            if self.status != 0:
                yield printed
        elif kind == "console":
            if not content.startswith("$ "):
                yield "a console block must start with a command"
            for command, shown in COMMAND.findall(content):
                self.examples += 1
                printed = self.shell(command)
                if printed != shown or (self.status != 0 and not shown):
                    yield f"$ {command}\nexit status {self.status}\n" + "".join(
                        difflib.unified_diff(shown.splitlines(True), printed.splitlines(True),
                                             "shown", "printed"))

    def run_table(self, rows: list[str]) -> Iterator[str]:
        examples = []
        for row in rows:
            if cells := ROW.search(row):
                examples.append((cells[2].replace("\\|", "|"), cells[3]))
            else:
                yield f"no example in {row}"
        self.examples += len(examples)
        self.save("table.lola", "".join(f"output String e{number} = show ({expression})\n"
                                        for number, (expression, _) in enumerate(examples)))
        printed = self.shell("lolac run table.lola", "{}\n")
        if self.status != 0:
            yield printed
            return
        for (expression, shown), value in zip(examples, json.loads(printed).values(), strict=True):
            if value != shown:
                yield f"{expression} is {value}, not {shown}"


def check(path: Path) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(SPECS, Path(folder, "specs"))
        page = Page(path, Path(folder))
        failures = list(page.failures())
    for offset, failure in failures:
        print(f"{path}:{len(page.text[:offset].splitlines()) + 1}: {failure}")
    print(f"{path}: {page.examples} examples, {len(failures)} failed")
    return not failures


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(0 if all([check(Path(name)) for name in sys.argv[1:]]) else 1)
