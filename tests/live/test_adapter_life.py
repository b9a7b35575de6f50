"""An innerspec that returns early stops its adapter and reaps it."""
import tempfile
import unittest
from pathlib import Path

from monitors import LiveTest

# Each prints n = 1, 2, 3 and does not end.
ADAPTERS = {
    "goes on printing": 'n=0; while n=$((n + 1)); do echo "{\\"n\\":$n}"; done',
    "falls silent": 'printf \'{"n":%d}\\n\' 1 2 3; exec sleep 600',
    "ignores signals": 'trap "" TERM PIPE; printf \'{"n":%d}\\n\' 1 2 3; exec sleep 600',
}


class AdapterLife(LiveTest):
    def test_no_process_is_left_once_the_row_is_out(self) -> None:
        for monitor in self.monitors("asking"):
            for behaviour, script in ADAPTERS.items():
                with self.subTest(behaviour), tempfile.NamedTemporaryFile("r") as pid:
                    monitor.send([{"command": ["sh", "-c", f'echo $$ > "$0"; {script}', pid.name]}])
                    self.assertEqual(monitor.row(), {"found": 3})
                    # A zombie would still be listed.
                    self.assertFalse(Path(f"/proc/{int(pid.read())}").exists())
            self.assertEqual(monitor.finish(), 0)


if __name__ == "__main__":
    unittest.main()
