"""lola-sql against SQLite files."""
import contextlib
import sqlite3
import tempfile
import unittest
from pathlib import Path

from sql_contract import EVENTS, SqlContract


class SqliteTest(SqlContract, unittest.TestCase):
    # One row, then a search that never ends.
    endless_query = """WITH RECURSIVE naturals(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM naturals)
                       SELECT n FROM naturals WHERE n = 1"""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.path = self.folder / "events.db"
        self.url = f"sqlite:{self.path}"
        self.database = self.enterContext(contextlib.closing(sqlite3.connect(self.path)))
        self.database.executescript(EVENTS)

    def test_forms_of_the_url(self):
        with contextlib.chdir(self.folder):
            for url in ["sqlite:events.db", f"sqlite://{self.path}"]:
                self.assertEqual(len(self.rows("SELECT * FROM events", url=url)), 3)

    def test_missing_file_is_not_created(self):
        with contextlib.chdir(self.folder):
            for name in ["missing.db", ":memory:"]:
                self.assertIn(f"cannot open {name}: No such file",
                              self.error("SELECT 1", url=f"sqlite:{name}"))
        self.assertEqual(list(self.folder.iterdir()), [self.path])

    def test_not_a_database(self):
        self.path.write_text("just some text, long enough to be taken for a header\n" * 20)
        self.assertIn("not a database", self.error("SELECT * FROM events"))

    def test_reads_beside_a_writer(self):
        self.database.execute("PRAGMA journal_mode = WAL")
        self.database.execute("DELETE FROM events")
        self.assertEqual(len(self.rows("SELECT * FROM events")), 3)

    def test_question_marks(self):
        self.assertEqual(self.rows("SELECT ? AS a, ? AS b", "x", "y"), [{"a": "x", "b": "y"}])
        self.assertEqual(self.rows("SELECT ?2 AS a, ?1 AS b", "x", "y"), [{"a": "y", "b": "x"}])

    def test_infinities_and_blobs(self):
        self.assertEqual(self.rows("SELECT 9e999 AS a, -9e999 AS b, x'00ff' AS c, x'' AS d"),
                         [{"a": "+inf", "b": "-inf", "c": "\\x00ff", "d": "\\x"}])

    def test_a_name_can_give_the_type(self):
        query = """SELECT 2 > 1 AS "ok [boolean]", json_array(1) AS "list [JSON]", 1 AS "t [s]" """
        self.assertEqual(self.output(query), '{"ok":true,"list":[1],"t [s]":1}\n')

    def test_malformed_values(self):
        self.assertIn("column 't' holds text that is not UTF-8",
                      self.error("SELECT CAST(x'ff' AS text) AS t"))
        self.assertIn("column 'j' holds unreadable JSON",
                      self.error("""SELECT '1,"forged":2' AS "j [json]" """))

    def test_failure_after_some_rows(self):
        done = self.run_sql("SELECT n, json(iif(n < 3, '0', '{')) AS j FROM events")
        self.assertEqual((done.returncode, done.stdout.count("\n")), (1, 2))

    def test_usage(self):
        self.assertIn("usage: lola-sql", self.output(url="--help"))
        done = self.run_sql()
        self.assertEqual(done.returncode, 2)
        self.assertIn("usage: lola-sql", done.stderr)


if __name__ == "__main__":
    unittest.main()
