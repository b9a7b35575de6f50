"""Fails unless some lit test expects each diagnostic of the catalogue, by its [code]."""
import re
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parent
CATALOGUE = TESTS.parents[1] / "compiler/support/diagnostics"

ENTRY = re.compile(r'DIAGNOSTIC\(\s*\w+,\s*\w+,\s*"([^"]+)"')
# A FileCheck line, other than one that forbids its text.
EXPECTATION = re.compile(r"^\s*(?:--|#)\s+(?!RUN:)[A-Z][\w-]*(?<!-NOT)(?:\{LITERAL\})?:(.*)", re.M)


def main() -> int:
    declared = set(ENTRY.findall("".join(part.read_text() for part in CATALOGUE.glob("*.def"))))
    if not declared:
        sys.exit(f"found no diagnostics in {CATALOGUE}")
    expected = {
        code
        for test in [*TESTS.rglob("*.lola"), *TESTS.rglob("*.test")]
        for line in EXPECTATION.findall(test.read_text(errors="replace"))
        for code in re.findall(r"\[([a-z0-9-]+)\]", line)
    }
    for code in sorted(declared - expected):
        print(f"no test expects [{code}]")
    print(f"{len(declared & expected)} of {len(declared)} diagnostics are tested")
    return 0 if declared <= expected else 1


if __name__ == "__main__":
    sys.exit(main())
