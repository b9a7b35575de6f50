"""A partitioned monitor and its traces. lolac must be on PATH."""
import json
import random
import subprocess
import tempfile
from collections import defaultdict
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILT = tempfile.TemporaryDirectory()


@cache
def monitor(*flags, spec=HERE / "accounts.lola"):
    program = Path(tempfile.mkdtemp(dir=BUILT.name)) / spec.stem
    subprocess.run(["lolac", spec, *flags, "-o", program], check=True)
    return program


def events(count, accounts=300, seed=1):
    rng = random.Random(seed)
    return [json.dumps({"account": f"a{rng.randrange(accounts)}", "shop": rng.randrange(8),
                        "amount": rng.randrange(200), "note": f"n{number}"}) + "\n"
            for number in range(count)]


def run(command, lines=(), **options):
    return subprocess.run(command, input="".join(lines), capture_output=True, text=True,
                          timeout=300, **options)


def by_key(text, field=None):
    groups = defaultdict(list)
    for row in map(json.loads, text.splitlines()):
        groups[row["key"]].append(row[field] if field else row)
    return groups
