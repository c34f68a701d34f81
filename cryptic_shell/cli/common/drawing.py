"""A report's paragraphs, tables and charts, fitted to the terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, pairwise

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.output import page_width, print_table
from cryptic_shell.replay.charts import BarChart, LineChart
from cryptic_shell.replay.report import Heading, Part, Scoreboard

# In columns.
_PROSE = 100  # at most
_BAR = 40  # of the longest, where there is room
_NUMBER = len("100.0")
_GAP = 2  # between a table's columns
_AXIS = len("100% ┤")
_WIDEST_STEP = 11  # from one point of a line to the next

_PLOT_ROWS = 12  # at most, above the lowest
_MARKERS = (("●", "blue"), ("■", "yellow"), ("○", None), ("▲", "green"), ("◆", "magenta"))


def print_report(parts: Iterable[Part]) -> None:
    for number, part in enumerate(parts):
        if number:
            click.echo()
        match part:
            case Heading(text):
                _say(text, bold=True)
            case Scoreboard():
                _print_scoreboard(part)
            case BarChart():
                _print_bars(part)
            case LineChart():
                _print_lines(part)
            case _:
                _say(part)


def _say(text: str, indent: int = 0, bold: bool | None = None) -> None:
    width = max(min(page_width(), _PROSE), 2 * indent + 1)
    hanging = " " * indent
    filled = textwrap.fill(
        printable(text), width, subsequent_indent=hanging, break_on_hyphens=False
    )
    click.secho(filled, bold=bold)


def _print_scoreboard(board: Scoreboard) -> None:
    room = page_width() - max(map(len, board.results))
    for measures in _fitting(list(board.meanings), room):
        rows = [[name, *map(row.get, measures)] for name, row in board.results.items()]
        print_table(["", *measures], rows)
        click.echo()
    indent = max(map(len, board.meanings)) + _GAP
    for measure, meaning in board.meanings.items():
        _say(measure.ljust(indent) + meaning, indent)


def _fitting(measures: Sequence[str], room: int) -> list[list[str]]:
    """The columns in groups, each as many as fit in `room`."""
    groups: list[list[str]] = []
    left = 0
    for measure in measures:
        width = _GAP + max(len(measure), _NUMBER)
        if width > left:
            groups.append([])
            left = room
        groups[-1].append(measure)
        left -= width
    return groups


def _print_bars(chart: BarChart) -> None:
    names = max(map(len, chart.bars))
    room = min(_BAR, page_width() - names - _NUMBER - 2 * _GAP)
    _say(chart.title, bold=True)
    for (name, share), length in zip(chart.bars.items(), chart.lengths(room), strict=True):
        bar = "█" * length
        click.echo(f"{name:{names + _GAP}}{share:{_NUMBER}.1f}  {bar}".rstrip())


def _print_lines(chart: LineChart) -> None:
    """The plot, and under each of its points the numbers."""
    names = max(map(len, [chart.axis, *chart.series]))
    narrowest = max(_NUMBER, *map(len, chart.labels)) + 1
    step = (page_width() - _AXIS - _GAP - names) // len(chart.labels)
    step = min(max(step, narrowest), _WIDEST_STEP)
    _say(chart.title, bold=True)
    for row in _plot(chart, step):
        click.echo(row)
    _print_numbers(" ", chart.labels, chart.axis, step)
    for (name, shares), (marker, colour) in zip(chart.series.items(), cycle(_MARKERS)):
        numbers = ["" if share is None else f"{share:.1f}" for share in shares]
        _print_numbers(click.style(marker, colour), numbers, name, step)


def _print_numbers(marker: str, cells: Sequence[str], name: str, step: int) -> None:
    """The name follows them, on a row of its own if the terminal is narrow."""
    numbers = "".join(cell.rjust(step) for cell in cells)
    fits = _AXIS + len(numbers) + _GAP + len(name) <= page_width()
    gap = " " * _GAP if fits else "\n" + " " * _AXIS
    click.echo(f"{' ' * (_AXIS - 1)}{marker}{numbers}{gap}{name}")


def _plot(chart: LineChart, step: int) -> Iterator[str]:
    """Rows of text, from the top. `step` columns lie between two points."""
    ticks = chart.ticks()
    rows_a_tick = min(_PLOT_ROWS // (len(ticks) - 1), 4)
    marks: dict[tuple[int, int], str] = {}  # by column, and row from the bottom
    dots: dict[tuple[int, int], str] = {}
    for shares, (marker, colour) in zip(chart.series.values(), cycle(_MARKERS)):
        points = [
            (step * (i + 1) - 2, rows_a_tick * (share - ticks[0]) / ticks.step)
            for i, share in enumerate(shares)
            if share is not None
        ]
        for x, y in points:
            marks.setdefault((x, round(y)), click.style(marker, colour))
        for (x, y), (next_x, next_y) in pairwise(points):
            slope = (next_y - y) / (next_x - x)
            for between in range(x, next_x):
                row = round(y + slope * (between - x))
                dots.setdefault((between, row), click.style("·", colour))
    cells, width = dots | marks, step * len(chart.labels)
    for row in range(rows_a_tick * (len(ticks) - 1), -1, -1):
        tick, above = divmod(row, rows_a_tick)
        axis = "│" if above else f"{ticks[tick]}% ┤"
        line = "".join(cells.get((x, row), " ") for x in range(width))
        yield (axis.rjust(_AXIS) + line).rstrip()
    yield "└".rjust(_AXIS) + "─" * width
