"""Flows, and their encoding as NetFlow v9 datagrams (RFC 3954)."""
import itertools
import struct
from collections.abc import Iterable, Iterator
from typing import NamedTuple

ICMP, TCP, UDP, GRE, ICMP6 = 1, 6, 17, 47, 58
FIN, SYN, RST, PSH, ACK, ECE = 1, 2, 4, 8, 16, 64

FLOWS_PER_DATAGRAM = 100


class Flow(NamedTuple):
    src: bytes  # 4 or 16 bytes, like dst
    dst: bytes
    proto: int
    sport: int
    dport: int
    flags: int
    packets: int
    octets: int
    start: int  # milliseconds since 1970
    end: int


class Template:
    """The layout of a Flow of one address family."""

    # The type and length of each field after the addresses.
    COMMON = [(4, 1), (7, 2), (11, 2), (6, 1), (2, 8), (1, 8), (152, 8), (153, 8)]

    def __init__(self, number: int, src_type: int, dst_type: int, length: int) -> None:
        self.number = number
        self.fields = [(src_type, length), (dst_type, length), *self.COMMON]
        self.record = struct.Struct(f"!{length}s{length}sBHHBQQQQ")

    def definition(self) -> bytes:
        words = [self.number, len(self.fields), *itertools.chain(*self.fields)]
        return flow_set(0, struct.pack(f"!{len(words)}H", *words))

    def data(self, flows: Iterable[Flow]) -> bytes:
        return flow_set(self.number, b"".join(itertools.starmap(self.record.pack, flows)))


TEMPLATES = {4: Template(256, 8, 12, 4), 16: Template(257, 27, 28, 16)}


def flow_set(number: int, body: bytes) -> bytes:
    body += bytes(-len(body) % 4)
    return struct.pack("!HH", number, 4 + len(body)) + body


def datagrams(flows: Iterable[Flow]) -> Iterator[bytes]:
    """The flows in order, between two datagrams that hold only the templates."""
    sequence = itertools.count()

    def datagram(records: int, sets: Iterable[bytes]) -> bytes:
        return struct.pack("!HHIIII", 9, records, 0, 0, next(sequence), 0) + b"".join(sets)

    definitions = [template.definition() for template in TEMPLATES.values()]
    yield datagram(len(definitions), definitions)
    remaining = iter(flows)
    while chunk := list(itertools.islice(remaining, FLOWS_PER_DATAGRAM)):
        runs = itertools.groupby(chunk, lambda flow: len(flow.src))
        yield datagram(len(chunk), (TEMPLATES[length].data(run) for length, run in runs))
    yield datagram(len(definitions), definitions)
