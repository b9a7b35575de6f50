"""A monitor that is left running says which field it has never seen."""
import select
import subprocess
import tempfile
import unittest

from monitors import PATIENCE, SPECS


class MissingFieldTest(unittest.TestCase):
    def test_the_warning_does_not_wait_for_the_end(self):
        with tempfile.NamedTemporaryFile(buffering=0) as log:
            log.write(b'{"status":500}\n')
            command = ["lolac", "run", SPECS / "misspelt.lola", log.name, "--follow", "--quiet"]
            with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as monitor:
                has_spoken = select.select([monitor.stderr], [], [], PATIENCE)[0]
                monitor.terminate()
                errors = monitor.stderr.read()
        self.assertTrue(has_spoken)
        self.assertRegex(errors, r'\Awarning: .*"stauts".*the nearest is "status"\n\Z')


if __name__ == "__main__":
    unittest.main()
