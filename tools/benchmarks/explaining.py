"""lolac explain and lolac report on long traces."""
from collections.abc import Iterator

from .measure import Bench, Cost, print_table, spec_path

# The specification, its trace, the number of events, and the stream to explain.
LOADS = [("explain-scalars", "sensors", 1_000_000, "smooth"),
         ("explain-keyed", "cards", 100_000, "ok"),
         ("explain-broadcast", "cards", 3_000, "ok")]


def cell(cost: Cost) -> str:
    return f"{cost.cpu:.1f} s, {cost.mebibytes:.0f} MiB"


def explain(bench: Bench) -> None:
    """CPU time and peak memory to explain the last event, and to report on the whole trace."""
    def rows() -> Iterator[list[str]]:
        page = bench.folder / "report.html"
        for name, kind, full_count, stream in LOADS:
            count = bench.size(full_count)
            spec, trace = spec_path(name), bench.csv_trace(kind, count)
            explained, reported = bench.compare(
                [bench.lolac, "explain", spec, trace, stream, "--at", str(count)],
                [bench.lolac, "report", spec, trace, "-o", page])
            yield [name, f"{count:,}", cell(explained), cell(reported),
                   f"{page.stat().st_size / 1000:.0f} kB"]

    print_table(["specification", "events", "`explain`", "`report`", "the page"], rows())
