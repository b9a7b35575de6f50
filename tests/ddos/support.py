"""Small batches, and a way to run the programs on them."""
import ipaddress
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from evaluation.collector import write_batch
from evaluation.netflow import UDP, Flow

STRATEGIES = ["brute-force", "retroactive", "aggregated"]
NOON = 1_704_110_400_000


def flow(src="198.51.100.1", dst="192.0.2.1", proto=UDP, sport=40000, dport=0, flags=0, packets=1,
         octets=100, start=NOON, lasts=0):
    return Flow(ipaddress.ip_address(src).packed, ipaddress.ip_address(dst).packed, proto, sport,
                dport, flags, packets, octets, start, start + lasts)


def flood(dst, sources, **fields):
    """A flow from each source. The first carries what it takes to reach `packets` and `octets`."""
    first = ipaddress.ip_address("2001:db8:bad::1" if ":" in dst else "10.0.0.1")
    packets, octets = fields.pop("packets", sources), fields.pop("octets", sources)
    return [flow(first + i, dst, packets=1 if i else packets - sources + 1,
                 octets=1 if i else octets - sources + 1, **fields) for i in range(sources)]


def rows(text):
    return [json.loads(line) for line in text.splitlines()]


class BatchTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {**os.environ, "TMPDIR": str(self.scratch),
                            "XDG_CACHE_HOME": str(self.folder / "cache")}

    def tearDown(self):
        self.assertEqual(list(self.scratch.iterdir()), [], "temporary files were left behind")

    def batch(self, flows, name="nfcapd.202401011200", options=("-y",)):
        write_batch(self.folder / name, flows, options)
        return name

    def run_program(self, program, *arguments, **environment):
        return subprocess.run([shutil.which(program), *arguments], cwd=self.folder,
                              env={**self.environment, **environment}, capture_output=True,
                              text=True, timeout=300)

    def ddos(self, *arguments, **environment):
        return self.run_program("lola-ddos", *arguments, **environment)

    def findings(self, *arguments, **environment):
        """What every strategy reports, which must be the same bytes."""
        first, *others = [self.ddos("--json", "--strategy", strategy, *arguments, **environment)
                          for strategy in STRATEGIES]
        for done in first, *others:
            self.assertEqual(done.returncode, 1 if first.stdout else 0, done.stderr)
            self.assertEqual(done.stdout, first.stdout, done.args)
        return rows(first.stdout)

    def victims(self, *arguments, **environment):
        return [(row["attack"], row["target"]) for row in self.findings(*arguments, **environment)]
