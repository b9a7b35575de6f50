"""lola-nfdump on awkward flows and damaged files."""
import csv
import io
import itertools
import os
import shutil
import struct
import sys
import unittest
from pathlib import Path

from evaluation.collector import NEVER_ROTATE, collecting
from evaluation.netflow import ACK, ECE, GRE, ICMP, ICMP6, SYN, TCP
from support import NOON, BatchTest, flood, flow, rows

HEADER_SIZE, BLOCK_HEADER_SIZE = 40, 12
FLOW_RECORD = 11


def blocks_of(content):
    """The data blocks of a file that nfcapd 1.7 wrote."""
    offset = HEADER_SIZE
    for _ in range(struct.unpack_from("I", content, 36)[0]):
        size = BLOCK_HEADER_SIZE + struct.unpack_from("I", content, offset + 4)[0]
        yield content[offset:offset + size]
        offset += size


def in_old_layout(blocks):
    """A file with the header of nfdump 1.6, which has no appendix to miss."""
    return struct.pack("HHII264x", 0xA50C, 1, 0, len(blocks)) + b"".join(blocks)


def tunnelled(block):
    """An uncompressed block, with the ends of a GRE tunnel added to each flow."""
    tunnel = struct.pack("HHIII", 31, 16, 0x0A000001, 0x0A000002, GRE)
    records, offset = b"", BLOCK_HEADER_SIZE
    while offset < len(block):
        kind, size, extensions = struct.unpack_from("HHH", block, offset)
        record = block[offset:offset + size]
        if kind == FLOW_RECORD:
            record = (struct.pack("HHH", kind, size + len(tunnel), extensions + 1) + record[6:]
                      + tunnel)
        records += record
        offset += size
    return block[:4] + struct.pack("I", len(records)) + block[8:BLOCK_HEADER_SIZE] + records


class AdapterCase(BatchTest):
    def adapter(self, *arguments, **environment):
        return self.run_program("lola-nfdump", *arguments, **environment)

    def flows(self, batch, *options, **environment):
        done = self.adapter("flows", *options, "--", batch, **environment)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        events = list(csv.DictReader(io.StringIO(done.stdout)))
        self.assertEqual([event.pop("finished") for event in events],
                         [""] * (len(events) - 1) + [batch])
        return [{column.removeprefix("flow."): int(cell) if cell.isdigit() else cell
                 for column, cell in event.items()} for event in events[:-1]]

    def assert_refused(self, content, reason):
        (self.folder / "bad").write_bytes(content)
        summary = ["summary", "--marker", "all", "packets", "any"]
        for command in (["flows"], ["flows", "--filter", "proto=6"], summary,
                        [*summary, "--extract", "extract"]):
            done = self.adapter(*command, "bad")
            self.assertEqual(done.returncode, 1, command)
            self.assertRegex(done.stderr, f"^lola-nfdump: bad: .*{reason}")
            self.assertNotIn("bad", done.stdout)


class AdapterTest(AdapterCase):
    def test_every_field_in_any_time_zone(self):
        src, dst = "2001:db8:1111:2222:3333:4444:5555:6666", "2001:db8:aaaa:bbbb:cccc:dddd:eeee:1"
        lasts = 5 * 86_400_000 + 864
        batch = self.batch([flow(src, dst, TCP, 1, 65535, ECE | SYN | ACK, 5 * 10**9, 7 * 10**12,
                                 NOON + 123, lasts)])
        for zone in "UTC0", "EST5EDT", "NPT-5:45":
            self.assertEqual(self.flows(batch, TZ=zone), [dict(
                proto=6, src=src, dst=dst, sport=1, dport=65535, flags=".E.A..S.",
                packets=5 * 10**9, bytes=7 * 10**12, start=NOON + 123, end=NOON + 123 + lasts)])

    def test_icmp_has_no_ports_or_flags(self):
        batch = self.batch([flow(proto=ICMP, sport=0x0800, flags=ACK),
                            flow("::1", "::2", proto=ICMP6, sport=0x8000)])
        self.assertEqual([(f["sport"], f["dport"], f["flags"])
                          for f in self.flows(batch, "--filter", "sport=0,dport=0")],
                         [(0, 0, "........")] * 2)

    def test_a_flow_that_ends_before_it_starts_lasts_no_time(self):
        [read] = self.flows(self.batch([flow(lasts=-5)]))
        self.assertEqual((read["start"], read["end"]), (NOON, NOON))

    def test_sampled_counters_are_scaled_once(self):
        [read] = self.flows(self.batch([flow(packets=3, octets=200)], options=["-s", "100"]))
        self.assertEqual((read["packets"], read["bytes"]), (300, 20_000))

    def test_a_batch_without_flows(self):
        self.assertEqual(self.flows(self.batch([])), [])

    def test_filters(self):
        batch = self.batch([flow(packets=1, proto=TCP, flags=SYN, dport=80),
                            flow(packets=2, proto=TCP, flags=SYN | ECE, dport=80),
                            flow(packets=3, sport=53, dst="192.0.2.200"),
                            flow("2001:db8::1", "2001:db8:8000::1", packets=4, proto=GRE)])
        for filters, expected in [
                (["any"], [1, 2, 3, 4]), (["proto=6,dport=80"], [1, 2]), (["proto=50"], []),
                (["flags=......S."], [1]), (["flags=.E....S."], [2]), (["flags=........"], [3, 4]),
                (["sport=53", "proto=47"], [3, 4]), (["dst=192.0.2.129/25"], [3]),
                (["dst=2001:db8:8000::/33"], [4]), (["dst=2001:db8::/33"], []),
                (["src=2001:db8::1"], [4]), (["src=::/0"], [4]), (["dst=0.0.0.0/0"], [1, 2, 3])]:
            options = itertools.chain(*(["--filter", each] for each in filters))
            self.assertEqual([f["packets"] for f in self.flows(batch, *options)], expected, filters)

    def test_only_numbers_and_addresses_make_a_filter(self):
        for text in ["dst=localhost", "dst=192.0.2.1 or any", "dst=192.0.2.0/33", "dst=192.0.2",
                     "dport=65536", "proto=-1", "proto=udp", "flags=S", "port 53", ""]:
            done = self.adapter("flows", "--filter", text, "unread")
            self.assertEqual((done.returncode, done.stdout), (2, ""), text)
            self.assertIn("is not a", done.stderr)

    def test_summary(self):
        batch = self.batch(flood("192.0.2.1", 3, packets=900, octets=5000, lasts=10_000)
                           + flood("192.0.2.2", 2, packets=100) + [flow(proto=GRE, packets=5000)])
        markers = [["a", "packets", "proto=17"], ["b", "packets/s", "proto=17"],
                   ["c", "bits/s", "proto=17"], ["d", "bits", "proto=6"]]
        options = list(itertools.chain(*(["--marker", *marker] for marker in markers)))
        values = {"marker<a>": 900, "marker<b>": 100, "marker<c>": 4000, "marker<d>": 0}
        self.assertEqual(rows(self.adapter("summary", *options, batch).stdout),
                         [{"batch": batch, "file": batch, **values}])
        self.assertEqual(rows(self.adapter("summary", *options, "--extract", "x", batch).stdout),
                         [{"batch": batch, "file": "x", **values}])
        self.assertEqual(len(self.flows("x")), 5)
        self.assertIn("overwrite", self.adapter("summary", *options, "--extract", "x", "x").stderr)

    def test_files_that_are_cut_or_no_batch(self):
        whole = (self.folder / self.batch(flood("192.0.2.1", 100))).read_bytes()
        self.assert_refused(b"", "empty")
        self.assert_refused(b"Date,Source,Destination\n" * 10, "not an nfcapd file")
        for size in 3, HEADER_SIZE, len(whole) // 2, len(whole) - 1:
            self.assert_refused(whole[:size], "cut short")

    def test_a_file_that_nfcapd_has_open(self):
        with collecting(self.folder, NEVER_ROTATE) as collector:
            collector.send([flow()])
            [current] = self.folder.glob("nfcapd.current.*")
            self.assert_refused(current.read_bytes(), "unfinished")

    def test_a_damaged_block(self):
        for compression in "-j", "-y", "-z":
            batch = self.batch(flood("192.0.2.1", 100), options=[compression])
            self.assertEqual(len(self.flows(batch)), 100)
            content = bytearray((self.folder / batch).read_bytes())
            at = HEADER_SIZE + BLOCK_HEADER_SIZE
            content[at:at + 64] = b"\xff" * 64
            self.assert_refused(content, "(damaged|nfdump)")

    def test_old_files_may_chatter_but_not_be_cut(self):
        blocks = list(blocks_of((self.folder / self.batch([flow()], options=[])).read_bytes()))
        unknown_records = (struct.pack("IIHH", 5000, 5000 * 8, 3, 0)
                           + struct.pack("HHI", 99, 8, 0) * 5000)
        content = in_old_layout([unknown_records, *blocks])
        (self.folder / "old").write_bytes(content)
        self.assertIn("Skip unknown record", self.run_program("nfdump", "-r", "old").stderr)
        self.assertEqual(len(self.flows("old")), 1)
        self.assert_refused(content[:-len(blocks[-1])], "cut short")

    def test_nfdump_is_missing_or_fails(self):
        batch = self.batch([flow()])
        self.assertIn("cannot run nfdump", self.adapter("flows", batch, PATH=self.folder).stderr)
        for program, reason in ("false", "exited with status 1"), ("true", "stopped before"):
            shutil.copy(shutil.which(program), self.folder / "nfdump")
            done = self.adapter("flows", batch, PATH=self.folder)
            self.assertEqual(done.returncode, 1)
            self.assertNotIn(batch, done.stdout)
            self.assertIn(f"{batch}: nfdump {reason}", done.stderr)


class OutputStyles(AdapterCase):
    """Whichever nfdump is installed is made to print as the others do."""

    def styles(self):
        script = Path(__file__).with_name("restyled_nfdump.py").read_text()
        (self.folder / "bin").mkdir()
        (self.folder / "bin/nfdump").write_text(f"#!{sys.executable} -S\n{script}")
        (self.folder / "bin/nfdump").chmod(0o755)
        for style in "1.7.1", "1.7.5":
            self.environment.update(PATH=f"{self.folder}/bin:{os.environ['PATH']}", STYLE=style,
                                    REAL_NFDUMP=shutil.which("nfdump"))
            yield style

    def test_a_filter_that_drops_flows_is_no_damage(self):
        batches = [self.batch([flow(proto=TCP), flow(), flow()], f"packed{option}", [option])
                   for option in ("-j", "-y")]
        for style, batch in ((style, batch) for style in self.styles() for batch in batches):
            self.assertEqual([len(self.flows(batch, "--filter", each))
                              for each in ("proto=6", "proto=50", "any")], [1, 0, 3], style)

    def test_the_ends_of_a_tunnel_are_no_flow(self):
        batch = self.batch([flow(proto=ICMP, packets=1), flow(packets=2)], options=[])
        blocks = map(tunnelled, blocks_of((self.folder / batch).read_bytes()))
        (self.folder / "tunnel").write_bytes(in_old_layout(list(blocks)))
        self.assertIn("10.0.0.2", self.run_program("nfdump", "-r", "tunnel").stdout)
        expected = self.flows(batch)
        self.assertEqual(self.flows("tunnel"), expected)
        for style in self.styles():
            self.assertEqual(self.flows("tunnel"), expected, style)

    def test_a_last_block_that_nfdump_drops_in_silence(self):
        batch = self.batch(flood("192.0.2.1", 30_000), options=["-j"])
        content = bytearray((self.folder / batch).read_bytes())
        *earlier, _ = blocks_of(content)
        self.assertTrue(earlier)
        at = HEADER_SIZE + sum(map(len, earlier)) + BLOCK_HEADER_SIZE
        content[at:at + 4] = b"\xff" * 4
        for _ in self.styles():
            self.assert_refused(content, "damaged")


if __name__ == "__main__":
    unittest.main()
