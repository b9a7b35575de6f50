"""A monitor that recalls each account's past from a database, through lola-sql."""
import contextlib
import json
import sqlite3
import subprocess
import tempfile
import unittest
from pathlib import Path

from postgres_server import postgres_server

# The URL comes with the event, so that one monitor serves every database.
SPECIFICATION = """
input String account
input Int amount
input (Maybe String) database

define Int balance <String name> = (balance name)[-1|0] + amount
define (Set String) active = insert account active[-1|empty]

fun ledger url name = traceCommand
  ["lola-sql", url, "SELECT amount FROM ledger WHERE account = $1 ORDER BY id", name]

define (Map String Int) balances =
  balance `over` active `updating` singleton account `withInit` ledger (fromJust database)

output Int funds = balances ! account
trigger funds < 0 => account ++ " is overdrawn"
"""

AWKWARD = "x' OR '1'='1; $(é)"
LEDGER = """
CREATE TABLE ledger (id integer, account text, amount integer);
INSERT INTO ledger VALUES
  (1, 'rent', 100), (2, 'food', 40), (3, 'rent', -30), (4, 'x'' OR ''1''=''1; $(é)', 7),
  (5, 'damaged', NULL);
"""


def setUpModule():
    global folder
    folder = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    (folder / "ledger.lola").write_text(SPECIFICATION)
    subprocess.run(["lolac", "ledger.lola", "-o", "monitor"], cwd=folder, check=True)


class RecallContract:
    """A mixin for a TestCase whose database at `url` holds LEDGER."""

    url: str

    def monitor(self, *events, url=None):
        """The status, funds and errors, which must be the same compiled and interpreted."""
        trace = "".join(
            json.dumps({"account": account, "amount": amount, "database": url or self.url}) + "\n"
            for account, amount in events)
        compiled, interpreted = (
            subprocess.run(command, cwd=folder, input=trace, capture_output=True, encoding="utf-8",
                           check=False)
            for command in (["./monitor"], ["lolac", "run", "ledger.lola"]))
        self.assertEqual((compiled.returncode, compiled.stdout, compiled.stderr),
                         (interpreted.returncode, interpreted.stdout, interpreted.stderr))
        funds = [json.loads(row)["funds"] for row in compiled.stdout.splitlines()]
        return compiled.returncode, funds, compiled.stderr

    def test_recalls_each_key_once_and_carries_on(self):
        self.assertEqual(self.monitor(("rent", -50), ("food", 5), ("rent", -25)),
                         (1, [20, 45, -5], "trigger at instant 3: rent is overdrawn\n"))

    def test_a_key_without_rows_has_an_empty_past(self):
        self.assertEqual(self.monitor(("travel", 3)), (0, [3], ""))

    def test_a_key_is_only_data(self):
        self.assertEqual(self.monitor((AWKWARD, 1)), (0, [8], ""))

    def test_a_row_of_the_wrong_type_is_a_fault(self):
        status, funds, errors = self.monitor(("food", 1), ("damaged", 1))
        self.assertEqual((status, funds), (3, [41]))
        self.assertRegex(errors, r'instant 2.*"amount": expected Int, found null')

    def test_a_missing_database_is_not_an_empty_past(self):
        status, funds, errors = self.monitor(("rent", 1), url=self.url + "_absent")
        self.assertEqual((status, funds), (3, []))
        self.assertRegex(errors, "adapter 'lola-sql' exited with status 1; it said: lola-sql: ")


class SqliteTest(RecallContract, unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with contextlib.closing(sqlite3.connect(folder / "ledger.db")) as database:
            database.executescript(LEDGER)
        cls.url = "sqlite:ledger.db"


class PostgresTest(RecallContract, unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        server = cls.enterClassContext(postgres_server())
        server.execute(LEDGER)
        cls.url = server.url


if __name__ == "__main__":
    unittest.main()
