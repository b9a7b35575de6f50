"""oracle.py COUNT: random times and addresses, with what Python's libraries make of them."""
import ipaddress
import json
import random
import sys
from datetime import datetime, timedelta, timezone

rng = random.Random(1)


def times() -> dict[str, object]:
    year = rng.choice([rng.randint(2, 9998), rng.choice([1900, 1969, 1970, 2000, 2024, 2100])])
    month = datetime(year, rng.choice([1, 3, rng.randint(1, 12)]), 1, tzinfo=timezone.utc)
    moment = month + timedelta(days=rng.choice([-1, 0, rng.randrange(31)]),
                               seconds=rng.randrange(86400), milliseconds=125 * rng.randrange(8))
    zone = timezone(timedelta(minutes=rng.randint(-1439, 1439)))
    digits = "milliseconds" if moment.microsecond else "seconds"
    return {"written": moment.astimezone(zone).isoformat(), "epoch": moment.timestamp(),
            "utc": moment.isoformat(timespec=digits).replace("+00:00", "Z"),
            "parts": [[moment.year, moment.month, moment.day], moment.isoweekday(), moment.hour]}


def addresses() -> dict[str, object]:
    kind, width = rng.choice([(ipaddress.IPv4Address, 32), (ipaddress.IPv6Address, 128)])
    address = kind(rng.getrandbits(width) | 1 << width - 1)
    neighbour = kind(int(address) ^ 1 << rng.randrange(width))
    bits = rng.randint(0, width)
    network = ipaddress.ip_network(f"{address}/{bits}", strict=False)
    return {"address": address.exploded, "bits": bits, "network": str(network),
            "neighbour": str(neighbour), "inside": neighbour in network}


for _ in range(int(sys.argv[1])):
    print(json.dumps(times() | addresses()))
