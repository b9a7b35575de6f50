"""Seeded stand-ins for the paper's datasets, whose traffic is not public."""
import hashlib
import ipaddress
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .collector import write_batch
from .netflow import ACK, FIN, GRE, ICMP, ICMP6, PSH, RST, SYN, TCP, UDP, Flow

ATTACKED_FLOWS = 419_938
CALM_FLOWS = 361_867
STRAY_MALFORMED_FLOWS = 66
ATTACK_FLOWS = 3_000
SAMPLING = 100
BATCH_MS = 300_000
EPOCH_MS = 1_704_067_200_000  # 2024-01-01 00:00 UTC
VICTIM = "192.0.2.80"

# Protocol, TCP flags, and flows in ten thousand. One in sixty is of a kind that an attack watches.
MIX = [(TCP, ACK, 4800), (TCP, ACK | PSH, 2300), (TCP, SYN, 250), (TCP, ACK | FIN, 385),
       (TCP, RST, 60), (UDP, 0, 2100), (ICMP, 0, 100), (GRE, 0, 5)]
SERVICES = [443, 443, 443, 80, 53, 22, 123, 993]


def hosts(rng: random.Random, count: int, length: int) -> list[bytes]:
    prefix = b"\x0a" if length == 4 else b"\x20\x01\x0d\xb8"  # 10/8 and 2001:db8::/32
    return [prefix + rng.randbytes(length - len(prefix)) for _ in range(count)]


def background(rng: random.Random, count: int, begin: int) -> list[Flow]:
    """Harmless traffic, 6% of it IPv6. Most flows are one sampled packet, and so last no time."""
    v4, v6 = hosts(rng, 100_000, 4), hosts(rng, 6_000, 16)
    flows = []
    for proto, flags, _ in rng.choices(MIX, [share for _, _, share in MIX], k=count):
        pool = v6 if rng.random() < 0.06 else v4
        ports = [rng.choice(SERVICES), rng.randrange(32768, 61000)]
        rng.shuffle(ports)
        sport, dport = ports if proto in (TCP, UDP) else (0, 0)
        samples = 1 if rng.random() < 0.8 else rng.randrange(2, 30)
        duration = 0 if samples == 1 else rng.randrange(samples * 1000, 60_000)
        start = begin + rng.randrange(BATCH_MS - duration)
        flows.append(Flow(rng.choice(pool), rng.choice(pool),
                          ICMP6 if proto == ICMP and pool is v6 else proto, sport, dport, flags,
                          samples * SAMPLING, samples * SAMPLING * rng.randrange(40, 1500),
                          start, start + duration))
    return flows


def malformed_udp(flow: Flow) -> Flow:
    return flow._replace(proto=UDP, dport=0, flags=0)


def as_exported(flows: list[Flow]) -> list[Flow]:
    return sorted(flows, key=lambda flow: flow.end)


def calm(slot: int, count: int = CALM_FLOWS) -> list[Flow]:
    flows = background(random.Random(slot), count, EPOCH_MS + slot * BATCH_MS)
    flows[:STRAY_MALFORMED_FLOWS] = map(malformed_udp, flows[:STRAY_MALFORMED_FLOWS])
    return as_exported(flows)


def attacked(slot: int) -> list[Flow]:
    """Two minutes into the batch, 500 hosts flood VICTIM with UDP to port 0."""
    rng = random.Random(-slot)
    attackers, victim = hosts(rng, 500, 4), ipaddress.ip_address(VICTIM).packed
    flood = []
    for _ in range(ATTACK_FLOWS):
        start = EPOCH_MS + slot * BATCH_MS + rng.randrange(120_000, BATCH_MS - 2000)
        flood.append(Flow(rng.choice(attackers), victim, UDP, rng.randrange(1024, 65536), 0, 0,
                          3 * SAMPLING, 3 * SAMPLING * 1200, start, start + 2000))
    return as_exported(calm(slot, ATTACKED_FLOWS - ATTACK_FLOWS) + flood)


def converging(slot: int) -> list[Flow]:
    """A calm batch with a fresh source for each flow, and only 100 destinations."""
    rng = random.Random(-slot)
    flows, destinations = calm(slot), hosts(rng, 100, 4)
    return [flow._replace(src=source, dst=rng.choice(destinations))
            for flow, source in zip(flows, hosts(rng, len(flows), 4))]


def all_watched(slot: int) -> list[Flow]:
    """The same, but every flow is a ping, which an attack watches, and none is a flood."""
    return [flow._replace(proto=ICMP, sport=0, dport=0, flags=0, packets=10, octets=840)
            for flow in converging(slot)]


@dataclass(frozen=True)
class Dataset:
    name: str
    batches: list[Path]
    planted: list[tuple[str, str, str]] | None  # batch, attack and target; None if not known


def build(cache: Path) -> list[Dataset]:
    """The batches are made once for each version of this file."""
    folder = cache / hashlib.sha256(Path(__file__).read_bytes()).hexdigest()[:12]

    def batch(make: Callable[[int], list[Flow]], slot: int) -> Path:
        path = folder / make.__name__ / f"nfcapd.2024010100{5 * slot:02}"
        return path if path.exists() else write_batch(path, make(slot))

    d1, d2 = batch(attacked, 2), batch(calm, 1)
    attack = [(str(d1), "malformed_udp", VICTIM)]
    return [Dataset("D1", [d1], attack),
            Dataset("D2", [d2], []),
            Dataset("D3", [batch(converging, 1)], []),
            Dataset("D4", [batch(calm, 0), d2, d1, batch(calm, 3)], attack),
            Dataset("D5", [batch(all_watched, 1)], [])]
