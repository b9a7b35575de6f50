"""exact.py ROUNDS: windows of awkward Doubles with their true statistics, as JSON Lines."""
import json
import math
import random
import struct
import sys
from fractions import Fraction

rng = random.Random(1)
HUGE, TINY = sys.float_info.max, 5e-324
SIGNALS = [
    lambda: 39.63,
    lambda: HUGE,
    lambda: round(rng.uniform(0, 500), 2),
    lambda: rng.gauss(0, 1),
    lambda: 1e9 + rng.random() / 1e6,
    lambda: rng.choice([2.0**53, 1.0, -1.0, 3.0, 2.0**-40, 2.0**-200]),  # ties, and nearly
    lambda: rng.choice([-1, 1]) * (2**53 - 1) * 2.0 ** rng.choice([0, 42, 43, 44]),
    lambda: rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 30),
    lambda: rng.randint(-4, 4) * TINY,
    lambda: rng.uniform(-3, 3) * sys.float_info.min,
    lambda: rng.uniform(-1, 1) * 1e-160,  # the variance is subnormal
    lambda: rng.choice([HUGE, -HUGE, 2.0**970, 0.1]),
    lambda: rng.choice([0.0, -0.0]),
    lambda: rng.choice([math.inf, -math.inf, math.nan]) if rng.random() < 0.1 else 0.1,
    lambda: struct.unpack("d", rng.randbytes(8))[0],
]


def nearest(fraction):
    try:
        return float(fraction)
    except OverflowError:
        return math.inf if fraction > 0 else -math.inf


def statistics(values):
    """The sum, the mean, the weighted mean and the variance."""
    if not values:
        return [0.0, math.nan, math.nan, math.nan]
    if beyond := [value for value in values if not math.isfinite(value)]:
        return [sum(beyond)] * 3 + [math.nan]
    exact, count = [Fraction(value) for value in values], len(values)
    mean = sum(exact) / count
    weighted = sum(weight * value for weight, value in enumerate(exact, 1))
    return [nearest(true) for true in (sum(exact), mean, weighted / sum(range(count + 1)),
                                       sum((value - mean) ** 2 for value in exact) / count)]


def written(value):
    return value if math.isfinite(value) else None if math.isnan(value) else f"{value:+}"


window = []
for signal in (signal for _ in range(int(sys.argv[1])) for signal in rng.sample(SIGNALS, 15)):
    size = rng.choice([2, 3, 7, 20])
    for _ in range(40):
        n, x = size if rng.random() < 0.95 else rng.randrange(size), signal()
        window = [*window, x][-n:] if n > 0 else []
        print(json.dumps({"n": n, "x": written(x), "wanted": [*map(written, statistics(window))]}))
