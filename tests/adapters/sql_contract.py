"""What lola-sql does whichever database it reads."""
import json
import subprocess

EVENTS = """
CREATE TABLE events (n integer, file text, ok boolean, size double precision, detail json);
INSERT INTO events VALUES
  (1, 'a', true, 0.1, '{ "tags": ["x y",
                          2.50] }'),
  (2, 'b', false, NULL, NULL),
  (3, 'a', NULL, -2.5, '[]');
"""


class SqlContract:
    """A mixin for a TestCase whose database at `url` holds EVENTS."""

    url: str
    endless_query: str

    def run_sql(self, *words, url=None, stdout=subprocess.PIPE):
        return subprocess.run(["lola-sql", url or self.url, *words], stdout=stdout,
                              stderr=subprocess.PIPE, encoding="utf-8", check=False)

    def output(self, *words, **options):
        done = self.run_sql(*words, **options)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def rows(self, *words, **options):
        return [json.loads(line) for line in self.output(*words, **options).split("\n")[:-1]]

    def error(self, *words, **options):
        done = self.run_sql(*words, **options)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"\Alola-sql: .+\n\Z")
        return done.stderr

    def test_prints_one_typed_object_per_row(self):
        self.assertEqual(
            self.output("SELECT * FROM events ORDER BY n"),
            '{"n":1,"file":"a","ok":true,"size":0.1,"detail":{"tags":["x y",2.50]}}\n'
            '{"n":2,"file":"b","ok":false,"size":null,"detail":null}\n'
            '{"n":3,"file":"a","ok":null,"size":-2.5,"detail":[]}\n')

    def test_no_rows_is_success(self):
        self.assertEqual(self.output("SELECT * FROM events WHERE n > 9"), "")

    def test_arguments_go_by_number(self):
        query = "SELECT n FROM events WHERE n < $2 AND file = $1 AND n <> $2"
        self.assertEqual(self.rows(query, "a", "3"), [{"n": 1}])

    def test_arguments_are_only_data(self):
        for text in ["' OR ''='", "--help", "", "007", '"\\\n\t\x01', "é€😀", "x" * 10_000]:
            with self.subTest(text[:20]):
                self.assertEqual(self.rows("SELECT CAST($1 AS text) AS t", text), [{"t": text}])

    def test_numbers_are_exact(self):
        query = "SELECT CAST($1 AS bigint) AS i, CAST($2 AS double precision) AS d"
        self.assertEqual(self.rows(query, str(-2**63), repr(0.1 + 0.2)),
                         [{"i": -2**63, "d": 0.1 + 0.2}])

    def test_wrong_number_of_arguments(self):
        self.assertRegex(self.error("SELECT * FROM events WHERE n = $1"), "0.*1|1.*0")
        self.assertRegex(self.error("SELECT * FROM events WHERE n = $1", "1", "2"), r"\$2|2")

    def test_bad_query(self):
        self.assertIn("nowhere", self.error("SELECT * FROM nowhere"))

    def test_only_one_statement_with_columns(self):
        for query in ["", "-- nothing", "SELECT 1; SELECT 2", "BEGIN"]:
            with self.subTest(query):
                done = self.run_sql(query)
                self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertEqual(self.rows("SELECT 1 AS n; -- the end"), [{"n": 1}])

    def test_repeated_column_name(self):
        self.assertIn("column 'n' appears twice", self.error("SELECT n, n FROM events"))

    def test_cannot_write(self):
        self.assertRegex(self.error("DELETE FROM events RETURNING n"), "read-?only")
        self.assertEqual(self.rows("SELECT count(*) AS n FROM events"), [{"n": 3}])

    def test_rows_are_streamed(self):
        command = ["lola-sql", self.url, self.endless_query]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            self.assertEqual(process.stdout.readline(), b'{"n":1}\n')
            process.terminate()

    def test_full_output_is_an_error(self):
        with open("/dev/full", "wb") as full:
            self.assertIn("cannot write", self.error("SELECT * FROM events", stdout=full))
