"""Seeded events for the benchmark specifications."""
import random
from collections.abc import Callable, Iterator

Event = dict[str, object]

WATCHED = [(1, 0), (6, 22), (6, 23), (6, 25), (6, 445), (6, 3389), (17, 19), (17, 53), (17, 123),
           (17, 161), (17, 1900), (17, 5060), (17, 5353), (17, 11211)]


def sensors(count: int, rng: random.Random) -> Iterator[Event]:
    """Two readings that wander about their thresholds."""
    temperature, pressure = 68.0, 5.0
    for _ in range(count):
        temperature = 0.98 * temperature + 0.02 * 68 + rng.uniform(-1.5, 1.5)
        pressure = 0.98 * pressure + 0.02 * 5 + rng.uniform(-0.4, 0.4)
        yield {"temperature": round(temperature, 3), "pressure": round(pressure, 3)}


def floods(count: int, rng: random.Random) -> Iterator[Event]:
    """Web traffic, with one flow in ten for a watched service and one in a hundred a flood."""
    def address(hosts: int) -> str:
        number = rng.randrange(hosts)
        return f"10.{number >> 16}.{number >> 8 & 255}.{number & 255}"

    for index in range(count):
        kind = rng.random()
        protocol, port = rng.choice(WATCHED) if kind < 0.1 else (6, 443)
        destination = address(50_000)
        if kind < 0.01:
            destination = f"203.0.113.{index * 8 // count}"
        yield {"protocol": protocol, "port": port, "source": address(1 << 22),
               "destination": destination, "packets": rng.randrange(1, 3000)}


def file_events(count: int, rng: random.Random, new: float, used: float) -> Iterator[Event]:
    """A share `new` of events create a file, and a share `used` of files are used later.

    The last event uses a file that was never created.
    """
    usable: list[str] = []
    for _ in range(count - 1):
        if usable and rng.random() >= new:
            yield {"path": rng.choice(usable), "action": "Use"}
            continue
        path = f"/var/spool/{rng.getrandbits(56):014x}"
        if not usable or rng.random() < used:
            usable.append(path)
        yield {"path": path, "action": "Create"}
    yield {"path": "/var/spool/stranger", "action": "Use"}


def accounts(count: int, rng: random.Random) -> Iterator[Event]:
    """Payments from ten thousand accounts."""
    for _ in range(count):
        yield {"account": f"account-{rng.randrange(10_000)}",
               "amount": round(rng.lognormvariate(3, 0.6), 2)}


def ledger(count: int, rng: random.Random, wanted: float) -> Iterator[Event]:
    """Ten events for each key on average. A share `wanted` of events ask for a recall."""
    for _ in range(count):
        yield {"key": f"key-{rng.randrange(count // 10 + 1):08}", "amount": rng.randrange(50),
               "wanted": rng.random() < wanted}


def cards(count: int, rng: random.Random) -> Iterator[Event]:
    """Payments with five thousand cards, of which one in six is of 100 or more."""
    for _ in range(count):
        yield {"card": f"card-{rng.randrange(5_000)}", "amount": rng.randrange(120)}


def distinct(count: int, rng: random.Random) -> Iterator[Event]:
    """One event a second, with values that are in no order and never repeat."""
    for time, value in enumerate(rng.sample(range(count), count)):
        yield {"time": time, "x": value}


GENERATORS: dict[str, Callable[[int, random.Random], Iterator[Event]]] = {
    "sensors": sensors,
    "floods": floods,
    "accounts": accounts,
    "cards": cards,
    "distinct": distinct,
    "ledger": lambda count, rng: ledger(count, rng, wanted=0),
    "ledger-wanted": lambda count, rng: ledger(count, rng, wanted=0.1),
    "files": lambda count, rng: file_events(count, rng, new=0.1, used=1),
    "sparse": lambda count, rng: file_events(count, rng, new=0.9, used=0.01),
}
