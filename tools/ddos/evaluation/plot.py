"""Memory over time, as SVG."""
import itertools
import math
from collections.abc import Iterator, Mapping
from html import escape

from .measure import Curve

# Colours that the colour-blind can tell apart, and dashes for print.
STYLES = ['stroke="#d55e00"', 'stroke="#0072b2" stroke-dasharray="7 3"',
          'stroke="#009e73" stroke-dasharray="2 2"']
COLUMNS = 2
WIDTH, HEIGHT = 330, 150  # of a panel's plotting area
LEFT, TOP, RIGHT, BOTTOM = 55, 30, 20, 45  # around it
LEGEND = 30


def ticks(most: float) -> list[float]:
    """From 0 to `most` or just beyond, in at most five round steps."""
    magnitude = 10 ** math.floor(math.log10(most / 5))
    step = next(n * magnitude for n in (1, 2, 5, 10) if 5 * n * magnitude >= most)
    return [i * step for i in range(math.ceil(most / step) + 1)]


def text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(words)}</text>'


def corners(curve: Curve) -> Iterator[tuple[float, float]]:
    """The curve without the inner points of its level stretches."""
    for _, level in itertools.groupby(curve, lambda point: round(point[1], 1)):
        first, *rest = level
        yield from [first, *rest[-1:]]


def panel(title: str, curves: Mapping[str, Curve]) -> Iterator[str]:
    points = list(itertools.chain(*curves.values()))
    across, up = ticks(max(x for x, _ in points)), ticks(max(y for _, y in points))

    def place(seconds: float, mebibytes: float) -> tuple[float, float]:
        return WIDTH * seconds / across[-1], HEIGHT * (1 - mebibytes / up[-1])

    yield text(0, -10, title, "start", 'font-weight="bold"')
    for tick in up:
        _, y = place(0, tick)
        yield f'<path d="M0 {y:.1f}H{WIDTH}" stroke="#ddd"/>' + text(-6, y + 4, f"{tick:g}", "end")
    for tick in across:
        yield text(place(tick, 0)[0], HEIGHT + 16, f"{tick:g}")
    yield text(WIDTH / 2, HEIGHT + 32, "seconds")
    yield text(-HEIGHT / 2, -34, "resident MiB", more='transform="rotate(-90)"')
    for curve, style in zip(curves.values(), STYLES):
        line = " ".join("{:.1f},{:.1f}".format(*place(*point)) for point in corners(curve))
        yield f'<polyline points="{line}" fill="none" stroke-width="2" {style}/>'


def memory_plot(panels: Mapping[str, Mapping[str, Curve]]) -> str:
    """One panel for each dataset, with one curve for each strategy."""
    cell_width, cell_height = LEFT + WIDTH + RIGHT, TOP + HEIGHT + BOTTOM
    width, height = COLUMNS * cell_width, LEGEND + math.ceil(len(panels) / COLUMNS) * cell_height
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
             f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">',
             "<title>Memory of each strategy's monitor over one batch</title>",
             f'<rect width="{width}" height="{height}" fill="white"/>']
    for i, (strategy, style) in enumerate(zip(next(iter(panels.values())), STYLES)):
        x = LEFT + 140 * i
        lines.append(f'<path d="M{x} 18h30" stroke-width="2" {style}/>'
                     + text(x + 36, 22, strategy, "start"))
    for i, (title, curves) in enumerate(panels.items()):
        row, column = divmod(i, COLUMNS)
        x, y = column * cell_width + LEFT, LEGEND + row * cell_height + TOP
        lines += [f'<g transform="translate({x} {y})">', *panel(title, curves), "</g>"]
    return "\n".join([*lines, "</svg>", ""])
