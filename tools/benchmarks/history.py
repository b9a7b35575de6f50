"""The history store, measured through ordinary monitors."""
import itertools
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measure import Bench, Command, events, print_table, spec_path

LOADS = [("history-keyed", 1_000_000), ("history-keyed", 10_000_000),
         ("history-recent", 1_000_000), ("history-many", 1_000_000)]


def forgetful_twin(bench: Bench, spec: Path) -> Path:
    """The same specification without its `withInit` line, so that it records nothing."""
    twin = bench.folder / f"{spec.stem}-forgetful.lola"
    lines = spec.read_text().splitlines(keepends=True)
    twin.write_text("".join(line for line in lines if "`withInit`" not in line))
    return twin


def bytes_on_disk(monitor: Path, trace: Path, count: int, folder: Path) -> int:
    """The history's files have no names, so they are found among a waiting monitor's open ones."""
    with subprocess.Popen([monitor, trace, "--follow", "--history-dir", folder],
                          stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout is not None
            if sum(1 for _ in itertools.islice(process.stdout, count)) != count:
                raise SystemExit(f"{monitor.name} ended before its trace did")
            return sum(file.stat().st_size for file in Path(f"/proc/{process.pid}/fd").iterdir()
                       if file.readlink().parent == folder)
        finally:
            process.kill()


def history(bench: Bench) -> None:
    """What it costs to record an event and to recall a past, as differences in CPU time."""
    def measure(name: str, count: int, folder: Path) -> list[str]:
        monitor = bench.monitor(spec_path(name))
        twin = bench.monitor(forgetful_twin(bench, spec_path(name)))
        quiet, busy = bench.trace("ledger", count), bench.trace("ledger-wanted", count)
        recalls = sum(event["wanted"] is True for event in events("ledger-wanted", count))
        commands: list[Command] = [[program, trace, "--last", "--history-dir", folder]
                                   for trace in (quiet, busy) for program in (twin, monitor)]
        plain, recording, plain_busy, recalling = bench.compare(*commands)
        to_record = recording.cpu - plain.cpu
        to_recall = recalling.cpu - plain_busy.cpu - to_record
        return [name, f"{count:,}", f"{to_record / count * 1e9:.0f} ns",
                f"{to_recall / max(recalls, 1) * 1e6:.1f} µs",
                f"{bytes_on_disk(monitor, quiet, count, folder) / count:.0f} bytes",
                f"{recalling.mebibytes:.0f} ({plain_busy.mebibytes:.0f})"]

    def rows() -> Iterator[list[str]]:
        with tempfile.TemporaryDirectory(dir=bench.folder) as folder:
            for name, count in LOADS:
                yield measure(name, bench.size(count), Path(folder))

    print_table(["specification", "events", "to record an event", "to recall", "disk per event",
                 "MiB (no history)"], rows())
