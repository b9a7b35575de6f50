"""What the tests of installing share. The lolac on PATH must be that of a build folder."""
import os
import shutil
import subprocess
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = Path(shutil.which("lolac") or "lolac").resolve().parents[1]
EXAMPLE = CHECKOUT / "docs/embedding"

# Nothing in it leads to the build folder.
ENVIRONMENT = {**os.environ, "PATH": "/usr/bin:/bin"}

SPECIFICATION = """\
use library LTL
input Bool open
output Bool opened = once open
"""
TRACE = "open\nfalse\ntrue\nfalse\n"
ROWS = '{"opened":false}\n{"opened":true}\n{"opened":true}\n'


def run(*command, given="", folder=None, **variables):
    """Gives all that the command prints. It must succeed."""
    done = subprocess.run([str(word) for word in command], input=given, cwd=folder, text=True,
                          env={**ENVIRONMENT, **variables}, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, check=False)
    if done.returncode != 0:
        raise AssertionError(f"{command} exited with {done.returncode}:\n{done.stdout}")
    return done.stdout


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_symlink() or path.is_file()]


def referring_to(places, folder):
    """The files in the folder that name one of the places, or are links into one."""
    def content(path):
        return bytes(path.resolve()) if path.is_symlink() else path.read_bytes()

    return [path for path in files_in(folder)
            if any(bytes(place) + b"/" in content(path) for place in places)]


def compile_and_run(lolac, folder):
    """Gives the monitor's rows, and the command and the headers that it was compiled with."""
    folder.mkdir()
    (folder / "door.lola").write_text(SPECIFICATION)
    recorder = folder / "recording-c++"
    recorder.write_text('#!/bin/sh\necho "$@" > log\nexec c++ -H "$@" 2>> log\n')
    recorder.chmod(0o755)
    run(lolac, "door.lola", "-o", "door", folder=folder, CXX="./recording-c++")
    return run(folder / "door", given=TRACE), (folder / "log").read_text()
