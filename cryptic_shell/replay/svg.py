"""Charts as SVG. They set their own colours, so they read the same on a light or a dark page."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import cycle

from cryptic_shell.replay.charts import BarChart, Chart, LineChart

# Hues that the commoner kinds of colour blindness keep apart.
_COLOURS = ("#0868ac", "#d95f02", "#777777", "#1b9e77", "#b0519b")
_INK, _GRID = "#222222", "#e2e2e2"
# In pixels.
_WIDTH, _MARGIN, _ROW = 400, 14, 18
_HEAD = 44  # above the plot, for the title
_PLOT_LEFT, _PLOT_RIGHT, _PLOT_HEIGHT = 54, 368, 180
_BAR_LEFT, _BAR_LENGTH = 144, 204


def picture(charts: Sequence[Chart], is_file: bool = True) -> str:
    """The charts side by side, as a file of their own or to stand in a page."""
    namespace = ' xmlns="http://www.w3.org/2000/svg"' if is_file else ""
    drawn = [_lines(chart) if isinstance(chart, LineChart) else _bars(chart) for chart in charts]
    width, height = _WIDTH * len(charts), max(height for _, height in drawn)
    parts = [
        f'<svg{namespace} viewBox="0 0 {width} {height}" role="img"'
        f' font-family="system-ui, sans-serif" font-size="12" fill="{_INK}">',
        f"<title>{escape('; '.join(chart.title for chart in charts))}</title>",
        f'<rect width="{width}" height="{height}" rx="6" fill="white"/>',
    ]
    for i, (chart, (shapes, _)) in enumerate(zip(charts, drawn, strict=True)):
        title = f'<g font-weight="bold">{_text(_MARGIN, 24, chart.title)}</g>'
        parts += [f'<g transform="translate({_WIDTH * i})">', title, *shapes, "</g>"]
    return "\n".join([*parts, "</svg>\n"])


def _bars(chart: BarChart) -> tuple[list[str], int]:
    """The shapes, and their height."""
    shapes, top = [], _HEAD - 6
    for (name, share), length in zip(chart.bars.items(), chart.lengths(_BAR_LENGTH), strict=True):
        shapes += [
            _text(_BAR_LEFT - 8, top + 11, name, "end"),
            f'<rect x="{_BAR_LEFT}" y="{top}" width="{length}" height="{_ROW - 4}"'
            f' fill="{_COLOURS[0]}"/>',
            _text(_BAR_LEFT + length + 6, top + 11, f"{share:.1f}%"),
        ]
        top += _ROW
    return shapes, top + _MARGIN


def _lines(chart: LineChart) -> tuple[list[str], int]:
    """The shapes, and their height."""
    shapes = list(_axes(chart))
    legend_top = _HEAD + _PLOT_HEIGHT + 3 * _ROW
    for i, (name, colour) in enumerate(zip(chart.series, cycle(_COLOURS))):
        points = [
            (_x(chart, column), _y(chart, share))
            for column, share in enumerate(chart.series[name])
            if share is not None
        ]
        path = " ".join(f"{x},{y}" for x, y in points)
        shapes.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        row, column = divmod(i, 2)
        key_x, key_y = _PLOT_LEFT + 165 * column, legend_top + _ROW * row
        shapes.append(_text(key_x + 10, key_y + 4, name))
        for x, y in [*points, (key_x, key_y)]:
            shapes.append(f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>')
    return shapes, key_y + _ROW


def _axes(chart: LineChart) -> Iterator[str]:
    for tick in chart.ticks():
        y = _y(chart, tick)
        yield f'<path d="M{_PLOT_LEFT} {y}H{_PLOT_RIGHT}" stroke="{_GRID}"/>'
        yield _text(_PLOT_LEFT - 8, y + 4, f"{tick}%", "end")
    bottom = _HEAD + _PLOT_HEIGHT
    for column, label in enumerate(chart.labels):
        yield _text(_x(chart, column), bottom + _ROW, label, "middle")
    yield _text((_PLOT_LEFT + _PLOT_RIGHT) / 2, bottom + 2 * _ROW, chart.axis, "middle")


def _x(chart: LineChart, column: int) -> int:
    across = column / max(len(chart.labels) - 1, 1)
    return round(_PLOT_LEFT + (_PLOT_RIGHT - _PLOT_LEFT) * across)


def _y(chart: LineChart, share: float) -> int:
    low, *_, high = chart.ticks()
    return round(_HEAD + _PLOT_HEIGHT * (high - share) / (high - low))


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(text)}</text>'
