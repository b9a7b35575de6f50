"""What is an attack and what is not, under each strategy."""
import collections
import ipaddress
import random
import unittest

from evaluation.netflow import ACK, ECE, FIN, GRE, ICMP, RST, SYN, TCP, UDP
from support import NOON, BatchTest, flood, flow

# The traffic, the threshold, its unit, and the most sources that are not yet an attack.
PAPER = {
    "malformed_tcp": (dict(proto=TCP, dport=0), 2000, "packets", 5),
    "malformed_udp": (dict(proto=UDP, dport=0), 2000, "packets", 5),
    "icmp_misuse": (dict(proto=ICMP, sport=0), 2000, "packets", 5),
    "tcp_rst_flood": (dict(proto=TCP, dport=80, flags=RST), 14030, "packets", 10),
    "tcp_syn_fin_flood": (dict(proto=TCP, dport=80, flags=SYN | FIN), 500, "packets", 10),
    "tcp_syn_rst_flood": (dict(proto=TCP, dport=80, flags=SYN | RST), 14030, "packets", 10),
    "tcp_fin_flood": (dict(proto=TCP, dport=80, flags=FIN), 14030, "packets", 10),
    "gre_flood": (dict(proto=GRE, sport=0), 200_000_000, "bits", 10),
    **{name: (dict(proto=UDP, dport=port), 500, "packets", 50)
       for name, port in dict(cldap=389, portmapper=111, mssql=1434, qotd=17, quake=27960,
                              steam=27015).items()},
}
FLOODS = {
    "syn_flood": (dict(proto=TCP, dport=443, flags=SYN), 10_000, "packets", 50),
    **{f"{name}_reflection": (dict(proto=UDP, sport=port, dport=40000), 50_000_000, "bits", 20)
       for name, port in dict(dns=53, ntp=123, ssdp=1900, memcached=11211).items()},
}


def flood_at(rate, unit, dst, sources, traffic):
    volume = dict(packets=8 * rate) if unit == "packets" else dict(octets=rate)
    return flood(dst, sources, lasts=8000, **volume, **traffic)


class RuleTest(BatchTest):
    def check_every_attack(self, attacks, *arguments):
        name = "nfcapd.202401011200"
        flows, expected = [], []
        for i, (attack, (traffic, threshold, unit, most)) in enumerate(attacks.items()):
            for target in [f"192.0.2.{i}", f"2001:db8:1111:2222:3333:4444:5555:{i:x}"]:
                flows += flood_at(threshold + 1, unit, target, most + 1, traffic)
                expected.append(dict(batch=name, attack=attack, target=target, rate=threshold + 1,
                                     threshold=threshold, sources=most + 1))
            flows += flood_at(threshold, unit, f"198.51.100.{i}", most + 1, traffic)
            flows += 2 * flood_at(threshold, unit, f"203.0.113.{i}", most, traffic)
        random.Random(1).shuffle(flows)
        self.assertEqual(self.findings(*arguments, self.batch(flows, name)), expected)

    def test_the_papers_attacks_and_their_near_misses(self):
        self.check_every_attack(PAPER)

    def test_todays_floods_and_their_near_misses(self):
        self.check_every_attack(FLOODS, "--attacks", "floods")

    def test_queries_to_a_busy_server_are_no_reflection(self):
        batch = self.batch(flood("192.0.2.53", 100, dport=53, octets=10**9))
        self.assertEqual(self.victims("--attacks", "floods", batch), [])

    def test_the_busiest_destination_hides_no_other(self):
        batch = self.batch(flood("192.0.2.1", 1, packets=10**6)
                           + flood("192.0.2.2", 6, packets=10**7, lasts=3 * 86_400_000)
                           + flood("192.0.2.3", 6, packets=2001))
        self.assertEqual(self.victims(batch), [("malformed_udp", "192.0.2.3")])

    def test_a_burst_counts_as_one_second(self):
        batch = self.batch(flood("192.0.2.1", 6, packets=2000, lasts=10)
                           + flood("192.0.2.2", 6, packets=2001, lasts=0))
        self.assertEqual([(row["target"], row["rate"]) for row in self.findings(batch)],
                         [("192.0.2.2", 2001)])

    def test_only_the_rate_at_the_end_of_the_batch_counts(self):
        def rise_and_fall(dst):
            return flood(dst, 6, packets=3000) + [flow("10.9.9.1", dst, start=NOON + 10_000)]

        batch = self.batch(rise_and_fall("192.0.2.1") + rise_and_fall("192.0.2.2")
                           + [flow("10.9.9.2", "192.0.2.2", packets=30_000)])
        self.assertEqual([(row["target"], row["sources"]) for row in self.findings(batch)],
                         [("192.0.2.2", 8)])

    def test_flows_that_nfdump_cannot_filter_out_do_not_lower_a_marker(self):
        resets = dict(dst="192.0.2.1", proto=TCP, dport=80)
        batch = self.batch(flood(sources=11, packets=15_000, flags=RST, **resets)
                           + [flow(flags=RST | ECE, lasts=300_000, **resets)])
        self.assertEqual(self.victims(batch), [("tcp_rst_flood", "192.0.2.1")])

    def test_one_flow_may_be_part_of_two_attacks(self):
        batch = self.batch(flood("192.0.2.1", 11, proto=TCP, flags=SYN | FIN, packets=3000))
        self.assertEqual(self.victims(batch),
                         [("malformed_tcp", "192.0.2.1"), ("tcp_syn_fin_flood", "192.0.2.1")])

    def test_batches_do_not_add_up(self):
        flows = flood("192.0.2.1", 6, packets=10**5)
        flows[3] = flows[3]._replace(packets=10**5)
        self.assertEqual(self.victims(self.batch(flows[:3], "a"), self.batch(flows[3:], "b")), [])

    def test_random_traffic_against_the_rule_as_stated(self):
        rng = random.Random(2)
        flows = [flow(f"10.0.0.{rng.randrange(80)}", f"192.0.2.{int(rng.expovariate(0.05))}",
                      packets=int(rng.paretovariate(0.7) * 20), octets=rng.randrange(10**8),
                      start=NOON + rng.randrange(20_000), lasts=rng.choice([0, 1, 777, 9999]),
                      **rng.choice([*PAPER.values(), (dict(proto=TCP, dport=80, flags=ACK),)])[0])
                 for _ in range(20_000)]
        expected = []
        for attack, (traffic, threshold, unit, most) in PAPER.items():
            received = collections.defaultdict(list)
            for each in flows:
                if all(getattr(each, field) == value for field, value in traffic.items()):
                    received[str(ipaddress.ip_address(each.dst))].append(each)
            for target, its in sorted(received.items()):
                volume = sum(f.packets if unit == "packets" else 8 * f.octets for f in its)
                span = max(f.end for f in its) - min(f.start for f in its)
                rate, sources = volume * 1000 // max(1000, span), len({f.src for f in its})
                if rate > threshold and sources > most:
                    expected.append((attack, target, rate, sources))
        self.assertGreater(len(expected), 50)
        self.assertEqual([(row["attack"], row["target"], row["rate"], row["sources"])
                          for row in self.findings(self.batch(flows))], expected)


if __name__ == "__main__":
    unittest.main()
