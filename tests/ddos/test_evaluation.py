"""tools/ddos/evaluate, on a batch small enough for a test."""
import shutil
import unittest
from pathlib import Path
from xml.etree import ElementTree

from evaluation import datasets
from support import STRATEGIES, BatchTest, flood

EVALUATE = Path(__file__).resolve().parents[2] / "tools/ddos/evaluate"


class EvaluationTest(BatchTest):
    def test_tables_and_plot(self):
        batch = self.batch(datasets.calm(0, 20_000) + flood("192.0.2.1", 6, packets=9000))
        build = Path(shutil.which("lola-ddos")).parents[1]
        done = self.run_program(EVALUATE, "--build", build, "--runs", "1", "--plot", "plot.svg",
                                batch)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("| flows | 20,006 |\n| findings, the same from each strategy | 1 |",
                      done.stdout)
        for strategy in STRATEGIES:
            self.assertRegex(done.stdout, rf"\| {strategy} \| \d+\.\d\d \(\d+\.\d\d\) \|")
            self.assertRegex(done.stdout, rf"\| {strategy} \| \d+\.\d \(\d+\.\d\) \|")
        curves = ElementTree.parse(self.folder / "plot.svg").findall(".//{*}polyline[@points]")
        self.assertEqual(len(curves), len(STRATEGIES))

    def test_the_traffic_is_seeded(self):
        self.assertEqual(datasets.calm(1, 1000), datasets.calm(1, 1000))
        self.assertNotEqual(datasets.calm(1, 1000)[0].src, datasets.calm(2, 1000)[0].src)


if __name__ == "__main__":
    unittest.main()
