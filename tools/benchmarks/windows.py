"""The Window library's operators, at several sizes of window."""
from .measure import Bench, print_table

SIZES = (10, 1_000, 100_000)
HEADER = "use library Window\ninput Int time\ninput Int x\n"
OUTPUTS = {
    "no window": "output Int y = x + {n}",
    "`sumIn`": "output Int y = sumIn {n} x",
    "`varianceIn`, with `lastSeconds`": "output Double y = varianceIn (lastSeconds {n} time) x",
    "`distinctIn`": "output Int y = distinctIn {n} x",
    "the size of a counter `over activeKeys`":
        "define Int seen <Int key> = (seen key)[-1|0] + 1\n"
        "output Int y = size (seen `over` activeKeys {n} time x `updating` singleton x)",
    "`medianIn`": "output Int y = medianIn {n} x",
}


def windows(bench: Bench) -> None:
    """CPU time per event, reading included."""
    count = bench.size(2_000_000)
    trace, spec = bench.csv_trace("distinct", count), bench.folder / "window.lola"

    def measure(output: str, size: int) -> str:
        spec.write_text(HEADER + output.format(n=size) + "\n")
        cost, = bench.compare([bench.monitor(spec), trace, "--last"])
        return f"{cost.cpu / count * 1e9:,.0f} ns"

    print_table(["the one output", *(f"n = {size:,}" for size in SIZES)],
                ([name, *(measure(output, size) for size in SIZES)]
                 for name, output in OUTPUTS.items()))
