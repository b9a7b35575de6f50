"""Runs the case in a folder: interpreted, and compiled with many others into one program."""
import json
import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterable, NamedTuple, Union

LEVELS = ("-O0", "-O1")
TIME_LIMIT = 20
# The checks left out are the costliest to compile, and ASan finds what matters of theirs.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all",
              "-fno-sanitize=null,alignment,pointer-overflow,vptr,object-size"]
CLANG_FLAGS = ["-fno-sanitize=function", "-fsanitize-address-outline-instrumentation",
               "-fsanitize-address-use-after-return=never",
               f"-fsanitize-ignorelist={Path(__file__).with_name('unsanitized.txt').resolve()}"]
GCC_FLAGS = ["--param=asan-instrumentation-with-call-threshold=0", "--param=asan-globals=0"]
LIBRARIES = ["-lsimdjson", "-lz", "-lzstd", "-lfmt", "-lre2", "-lpthread"]
FAULT_STATUS = 3
SANITIZER_STATUS = 99
TIMED_OUT = 124


@dataclass(frozen=True)
class Outcome:
    status: int
    rows: str
    messages: str

    def __str__(self) -> str:
        return f"{self.rows}{self.messages}exit status {self.status}\n"


class Build(NamedTuple):
    folder: Path
    level: str

    @property
    def source(self) -> Path:
        return self.folder.resolve() / f"monitor{self.level}.cpp"


def execute(command: list[Union[str, Path]], folder: Path) -> Outcome:
    options = f"exitcode={SANITIZER_STATUS}"
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=TIME_LIMIT,
                              encoding="utf-8", errors="backslashreplace", stdin=subprocess.DEVNULL,
                              env={**os.environ, "ASAN_OPTIONS": options, "UBSAN_OPTIONS": options})
    except subprocess.TimeoutExpired:
        return Outcome(TIMED_OUT, "", "")
    return Outcome(done.returncode, done.stdout, done.stderr)


def lolac() -> Path:
    found = shutil.which("lolac")
    if found is None:
        raise SystemExit("lolac must be on PATH")
    return Path(found).resolve()


def interpret(folder: Path) -> Outcome:
    """Leaves out the compiler's warnings, which a monitor does not repeat."""
    outcome = execute([lolac(), "run", "main.lola", "--allow-unbounded", "trace.jsonl"], folder)
    messages = re.sub(r"(?m)^\S+ warning: .*\n(?:(?: .*|\S+ note: .*)\n)*", "", outcome.messages)
    return Outcome(outcome.status, outcome.rows, messages)


def resumed(monitor: list[Union[str, Path]], folder: Path) -> Outcome:
    """The trace in thirds, with the state handed from the monitor to the interpreter and back.

    The first two parts end with a bad line, which makes a monitor give all that it has decided, as
    a pause in live input does. The messages are the alerts, as they would be on standard error.
    """
    lines = (folder / "trace.jsonl").read_bytes().splitlines(keepends=True)
    interpreter: list[Union[str, Path]] = [lolac(), "run", "main.lola", "--allow-unbounded"]
    shutil.rmtree(folder / "state", ignore_errors=True)
    for thirds, command in enumerate((monitor, interpreter, monitor), 1):
        ending = b"{bad\n" if thirds < 3 else b""
        (folder / "part.jsonl").write_bytes(b"".join(lines[:len(lines) * thirds // 3]) + ending)
        outcome = execute([*command, "part.jsonl", "--state", "state", "-o", "rows",
                           "--alerts", "alerts"], folder)
        if outcome.status not in (0, 1) and not (ending and "part.jsonl:" in outcome.messages):
            return outcome
    rows, alerts = ((folder / name).read_text(encoding="utf-8") for name in ("rows", "alerts"))
    return Outcome(outcome.status, rows, "".join(
        "trigger at instant {instant}: {message}\n".format_map(json.loads(line))
        for line in alerts.splitlines()))


def run_monitor(monitor: list[Union[str, Path]], build: Build) -> Outcome:
    """That of an undisturbed run, unless a resumed one ends otherwise."""
    whole = execute([*monitor, "trace.jsonl"], build.folder)
    if whole.status not in (0, 1):
        return whole
    parts = resumed(monitor, build.folder)
    alerts = "".join(re.findall(r"(?m)^trigger at .*\n", whole.messages))
    if parts == Outcome(whole.status, whole.rows, alerts):
        return whole
    return Outcome(parts.status, parts.rows, "after resuming: " + parts.messages)


def write_batch(builds: list[Build], source: Path) -> None:
    """Sharing a translation unit, monitors share the cost of the runtime's templates."""
    lines = ["#include <cstdlib>", '#include "lola/monitor.h"']
    for number, build in enumerate(builds):
        lines += [f"#define spec spec{number}", f"#define main main{number}",
                  f'#include "{build.source}"', "#undef spec", "#undef main"]
    mains = ", ".join(f"main{number}" for number in range(len(builds)))
    lines += [f"int (*const mains[])(int, char**) = {{{mains}}};",
              "int main(int argc, char** argv) {",
              "  return mains[std::atoi(argv[1])](argc - 1, argv + 1);",
              "}"]
    source.write_text("\n".join(lines) + "\n")


def words(variable: str) -> list[str]:
    return shlex.split(os.environ.get(variable, ""))


@cache
def compiler() -> list[str]:
    """Clang if it has its sanitizers, since it takes a third of GCC's time here."""
    def accepts(command: list[str]) -> bool:
        probe = [*command, *SANITIZERS, "-x", "c++", "-", "-o", os.devnull]
        return shutil.which(command[0]) is not None and subprocess.run(
            probe, input=b"int main() {}", capture_output=True).returncode == 0

    for command in [words("CXX")] if words("CXX") else [["clang++-19"], ["clang++"], ["c++"]]:
        for flags in (CLANG_FLAGS, GCC_FLAGS):
            if accepts([*command, "-Werror", *flags]):
                return [*command, *SANITIZERS, *flags]
    raise SystemExit("there is no C++ compiler with ASan and UBSan; check CXX")


def compile_batch(builds: list[Build], program: Path) -> str:
    """Gives the C++ compiler's errors, if any."""
    home, source = lolac().parents[1], program.with_suffix(".cpp")
    write_batch(builds, source)
    done = subprocess.run(
        [*compiler(), "-std=c++20", "-O0", "-ffp-contract=off", "-w", "-pipe",
         "-I", str(home / "include"), *words("CXXFLAGS"), str(source), "-o", str(program),
         str(home / "lib/liblola.a"), *LIBRARIES, *words("LDFLAGS")],
        capture_output=True, text=True, errors="replace")
    return "" if done.returncode == 0 else done.stderr or "the C++ compiler failed"


def run_compiled(wanted: Iterable[Build], scratch: Path) -> dict[Build, Outcome]:
    """A build that fails has the failure for its outcome."""
    outcomes: dict[Build, Outcome] = {}
    originals: dict[Build, Build] = {}
    by_code: dict[tuple[Path, str], Build] = {}
    for build in wanted:
        emitted = execute([lolac(), "main.lola", "--allow-unbounded", build.level, "--emit", "cpp"],
                          build.folder)
        build.source.write_text(emitted.rows, encoding="utf-8")
        if emitted.status == 0:
            originals[build] = by_code.setdefault((build.folder, emitted.rows), build)
        else:
            outcomes[build] = emitted

    builds, program = list(by_code.values()), scratch.resolve() / "batch"
    while builds and (errors := compile_batch(builds, program)):
        blamed = [build for build in builds if f"{build.source}:" in errors]
        if not blamed:
            raise RuntimeError(errors)
        outcomes.update({build: Outcome(1, "", f"C++ error\n{errors}") for build in blamed})
        builds = [build for build in builds if build not in blamed]
    for number, build in enumerate(builds):
        outcomes[build] = run_monitor([program, str(number)], build)
    return outcomes | {build: outcomes[original] for build, original in originals.items()}
