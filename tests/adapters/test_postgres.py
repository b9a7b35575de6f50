"""lola-sql against a real PostgreSQL server."""
import os
import unittest
from unittest import mock

from postgres_server import USER, postgres_server
from sql_contract import EVENTS, SqlContract


class PostgresTest(SqlContract, unittest.TestCase):
    endless_query = "SELECT generate_series(1, 1000000000000) AS n"

    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(postgres_server())
        cls.server.execute(EVENTS)
        cls.url = cls.server.url

    def value(self, expression):
        [row] = self.rows(f"SELECT {expression} AS v")
        return row["v"]

    def test_scalars(self):
        cases = {
            "1::smallint": 1,
            "0.1::real": 0.1,
            "1e100::float8": 1e100,
            "12.50::numeric": 12.5,
            "'NaN'::float8": None,
            "'NaN'::numeric": None,
            "'Infinity'::float8": "+inf",
            "'-Infinity'::real": "-inf",
            "'NaN'::text": "NaN",
            """'{"a": [null]}'::jsonb""": {"a": [None]},
            "'\\x00ff'::bytea": "\\x00ff",
            "'192.0.2.1'::inet": "192.0.2.1",
            "'2020-02-29 01:02:03'::timestamp": "2020-02-29 01:02:03",
            "point(1, 2)": "(1,2)",
        }
        for expression, expected in cases.items():
            with self.subTest(expression):
                self.assertEqual(self.value(expression), expected)

    def test_arrays(self):
        cases = {
            "'{}'::int[]": [],
            "ARRAY[[1, NULL], [3, 4]]": [[1, None], [3, 4]],
            "'[0:1]={t,f}'::boolean[]": [True, False],
            "'{1.5,Infinity}'::float8[]": [1.5, "+inf"],
            """ARRAY['a', '', 'NULL', NULL, '{"\\, }']""": ["a", "", "NULL", None, '{"\\, }'],
            """ARRAY['{"a": "b"}'::jsonb]""": [{"a": "b"}],
        }
        for expression, expected in cases.items():
            with self.subTest(expression):
                self.assertEqual(self.value(expression), expected)

    def test_session_defaults_do_not_change_the_forms(self):
        defaults = {"PGOPTIONS": "-c extra_float_digits=0 -c datestyle=German",
                    "PGCLIENTENCODING": "LATIN1"}
        with mock.patch.dict(os.environ, defaults):
            self.assertEqual(self.value("0.1::float8 + 0.2"), 0.1 + 0.2)
            self.assertEqual(self.value("'2020-02-29'::date"), "2020-02-29")
            self.assertEqual(self.value("chr(233)"), "é")

    def test_failure_after_some_rows(self):
        done = self.run_sql("SELECT 2 / (3 - n) AS q FROM generate_series(1, 5) AS n")
        self.assertEqual((done.returncode, done.stdout), (1, '{"q":1}\n{"q":2}\n'))
        self.assertIn("division by zero", done.stderr)

    def test_copy_is_refused(self):
        for query in "COPY events TO STDOUT", "COPY (SELECT 1) TO STDOUT (FORMAT binary)":
            self.assertIn("use a SELECT", self.error(query))

    def test_numbers_in_json_keep_their_digits(self):
        for digits in str(2**64), str(-2**63 - 1), "1" + "0" * 400:
            self.assertEqual(self.output(f"SELECT '[{digits}]'::jsonb AS a, '{digits}'::json AS b"),
                             f'{{"a":[{digits}],"b":{digits}}}\n')

    def test_lost_connection(self):
        self.assertIn("terminating", self.error("SELECT pg_terminate_backend(pg_backend_pid())"))

    def test_password_from_the_environment(self):
        url = f"postgres://{USER}@{self.server.address}/postgres"
        with mock.patch.dict(os.environ, PGPASSWORD=self.server.password):
            self.assertEqual(self.rows("SELECT 1 AS n", url=url), [{"n": 1}])

    def test_passwords_are_never_printed(self):
        address = self.server.address
        cases = {
            f"postgresql://{USER}:hunter2@{address}/postgres": "authentication failed",
            f"postgresql://{address}/postgres?user={USER}&password=hunter2": "authentication",
            f"postgresql://{USER}:hunter2%zz@{address}/postgres": "malformed",
            f"postgresql://{USER}:hunter2@{address}/postgres?a=b=c": "malformed",
            f"postgresql://127.0.0.1:hunter2/x@{address}/postgres": "malformed",
            f"postgresql://{USER}:x@127.0.0.1:hunter2@{address}/postgres": "malformed",
            f"mysql://{USER}:hunter2@{address}/postgres": "must start with",
        }
        for url, complaint in cases.items():
            with self.subTest(url):
                message = self.error("SELECT 1", url=url)
                self.assertIn(complaint, message)
                self.assertNotIn("hunter2", message)


if __name__ == "__main__":
    unittest.main()
