"""`explain` and `report` run a specification in their own way, and must see what `run` sees."""
import json
import re
import tempfile
import unittest
from pathlib import Path

from backends import execute, interpret, lolac
from generator import generate

SEEDS = range(60)
LONGEST_MESSAGE = 900
FAULT = 3


def expose_outputs(specification: Path) -> None:
    """An alert for each output at each instant, with its value and an explanation of it."""
    text = specification.read_text(encoding="utf-8")
    for name in re.findall(r"^output (?:\(.*?\)|\[.*?\]|\w+) (\w+) =", text, re.M):
        text += f'trigger show {name} /= "" => take {LONGEST_MESSAGE} (show {name})\n'
    specification.write_text(text, encoding="utf-8")


class Recording(unittest.TestCase):
    def test_a_report_has_the_alerts_and_the_fault_of_the_interpreter(self) -> None:
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        compared = 0
        for seed in SEEDS:
            folder = generate(seed).write(scratch / str(seed))
            expose_outputs(folder / "main.lola")
            expected = interpret(folder)
            # Every other run forgets its past as early as it may.
            flags = ["--keep", "1"] if seed % 2 else []
            found = execute([lolac(), "report", "main.lola", "trace.jsonl", "--allow-unbounded",
                             "--explain", "25", "-o", "report.html", *flags], folder)
            with self.subTest(seed=seed):
                self.assertEqual(found.status, FAULT if expected.status == FAULT else 0, found)
                page = (folder / "report.html").read_text(encoding="utf-8")
                [data] = re.findall(r'type="application/json">(.*?)</script>', page, re.S)
                alerts = [f"trigger at instant {alert['instant']}: {alert['message']}\n"
                          for alert in json.loads(data)["alerts"]]
                self.assertEqual("".join(alerts) + found.messages, expected.messages)
                compared += len(alerts)
        self.assertGreater(compared, 10 * len(SEEDS))


if __name__ == "__main__":
    unittest.main()
