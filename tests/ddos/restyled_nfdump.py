"""Runs $REAL_NFDUMP, and prints its totals and tunnels as the version $STYLE does."""
import os
import re
import subprocess
import sys

REAL, ARGUMENTS = os.environ["REAL_NFDUMP"], sys.argv[1:]
TOTALS = re.compile(r"Total \w+ processed: (\d+), passed: (\d+)")
IS_OLD = os.environ["STYLE"] == "1.7.1"


def output_of(*arguments):
    return subprocess.run([REAL, *arguments], stdout=subprocess.PIPE, text=True, check=True).stdout


def totals(found):
    if not IS_OLD:
        return f"Total records processed: {found[2]}, passed: {found[2]}"
    unfiltered = TOTALS.search(output_of(*ARGUMENTS[:2], "-o", "fmt:%pr"))
    return f"Total flows processed: {unfiltered[1]}, passed: {found[2]}"


if "-o" not in ARGUMENTS:
    os.execv(REAL, [REAL, *ARGUMENTS])
text = TOTALS.sub(totals, output_of(*ARGUMENTS))
if IS_OLD:
    text = re.sub(r"(?m)^( *\d+,)(.*\n)(?=\1)", r"    0,\2", text)
else:
    text = re.sub(r"(?m)^ *0,(.*\n)(?=( *\d+,))", r"\2\1", text)
print(text, end="")
