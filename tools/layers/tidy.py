"""tidy.py CLANG_TIDY BUILD FILE...: runs clang-tidy on the units in which these sources are built.

A layer is one unit, so its headers are read once, not once for each of its files.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

GCC_PRECOMPILED_HEADER = re.compile(r" -Winvalid-pch -include \S+")
COUNT_OF_WARNINGS = re.compile(r"(?m)^\d+ warnings? generated\.\n")


def sources_of(unit: Path) -> set[Path]:
    if unit.parent.name != "Unity":
        return {unit}
    return {Path(name) for name in re.findall(r'#include "(.*)"', unit.read_text())}


def main(program: str, build: str, *files: str) -> int:
    commands = json.loads(Path(build, "compile_commands.json").read_text())
    for command in commands:
        command["command"] = GCC_PRECOMPILED_HEADER.sub("", command["command"])
    built = {Path(command["file"]): sources_of(Path(command["file"])) for command in commands}
    unit_of = {source: unit for unit, sources in built.items() for source in sources}
    units = {unit_of.get(source, source) for source in (Path(file).resolve() for file in files)}

    def size(unit: Path) -> int:
        return sum(source.stat().st_size for source in built.get(unit, {unit}))

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        Path(folder, "compile_commands.json").write_text(json.dumps(commands))

        def passes(unit: Path) -> bool:
            result = subprocess.run(
                [program, "-p", folder, "--config-file=.clang-tidy", "--quiet", unit],
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
            print(COUNT_OF_WARNINGS.sub("", result.stdout), end="", flush=True)
            return result.returncode == 0

        return 0 if all(list(pool.map(passes, sorted(units, key=size, reverse=True)))) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
