"""Each *.lola or *.test file here is a test: its RUN lines are shell commands.

Parameters, given to lit as -D NAME=FOLDER:
  bin   where lolac is (default: build/bin)
  out   where the tests write (default: build/tests/lit)
  llvm  where FileCheck, not and split-file are (default: Debian's folder for LLVM 19)
"""
import os
import shlex

import lit.formats

config, lit_config = globals()["config"], globals()["lit_config"]

here = os.path.dirname(os.path.abspath(__file__))
build = os.path.join(here, "..", "..", "build")


def folder(parameter: str, default: str) -> str:
    return os.path.realpath(lit_config.params.get(parameter, default))


config.name = "lolac"
# The shell's trace of commands must not get into a test's `2>&1`.
config.test_format = lit.formats.ShTest(
    execute_external=True, preamble_commands=["exec 9>&2 && BASH_XTRACEFD=9"]
)
config.suffixes = [".lola", ".test"]
config.excludes = ["Inputs"]
config.test_source_root = here
config.test_exec_root = folder("out", os.path.join(build, "tests", "lit"))

programs = folder("bin", os.path.join(build, "bin"))
if not os.path.exists(os.path.join(programs, "lolac")):
    lit_config.fatal(f"there is no lolac in {programs}: build it, or pass -D bin=FOLDER")
config.environment["PATH"] = os.pathsep.join(
    [programs, config.environment["PATH"], folder("llvm", "/usr/lib/llvm-19/bin")]
)
for name in ("CXX", "CXXFLAGS", "LDFLAGS", "TMPDIR"):
    if name in os.environ:
        config.environment[name] = os.environ[name]

config.substitutions.append(("%both", shlex.quote(os.path.join(here, "both.sh")) + " %t.both"))
