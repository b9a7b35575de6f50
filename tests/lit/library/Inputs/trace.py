"""trace.py SEED LENGTH: a random trace with rare awkward values, as JSON Lines."""
import json
import random
import sys

NAN = None
seed, length = map(int, sys.argv[1:])
rng = random.Random(seed)


def number() -> float | str | None:
    """Mostly quarters, whose sums are exact in any order."""
    if rng.random() < 0.06:
        return rng.choice([NAN, "+inf", "-inf", 0.0, -0.0, -0.0])
    return rng.randint(-40, 40) / 4


time = 0.0
for instant in range(length):
    time += rng.choices([0, 0.5, 1, -2, 30], weights=[30, 35, 25, 7, 3])[0]
    is_timed = instant > 0 and rng.random() > 0.03
    print(json.dumps({
        "p": rng.random() < 0.85,
        "q": rng.random() < 0.2,
        "x": number(),
        "y": number(),
        "n": rng.choice([-2**63, 2**63 - 1]) if rng.random() < 0.05 else rng.randint(-3, 12),
        "key": rng.choice("aaaaabbcd"),
        "time": time if is_timed else rng.choice([NAN, "+inf", "-inf"]),
    }))
