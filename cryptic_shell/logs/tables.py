"""CSV and TSV exports, which name their columns in a header."""

import csv
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.logs.fields import Columns, command_like
from cryptic_shell.logs.source import TOP_LINES, Lines, LogFile
from cryptic_shell.logs.times import Clock

DELIMITERS = "\t,;|"
_TITLE_LINES = 12  # that a report's title and notes may take above the header. Not measured.
_LONGEST_NAME = 60  # characters; a longer cell is data or prose, not the name of a column
_CELL_LINES = 200  # a quote still open after so many lines was never meant to open a cell
# Shares of the rows under a header, which allow for damaged or multi-line ones. Not measured.
_EVEN_ROWS = 0.8  # as wide as the header
_SPLIT_ROWS = 0.6  # with more than one cell
_SHOWN_NAMES, _SHOWN_CHARACTERS = 20, 30  # of a header, in an error


class Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]
    columns: Columns
    exact: bool = True  # false if the command's name is only a word of its column's


def find_header(lines: list[str]) -> Header | None:
    """The line near the top that names a command column and the most other known columns."""
    headers = []
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    for number, line in filled[:_TITLE_LINES]:
        for delimiter in DELIMITERS:
            _, names = next(rows(iter([(number, line)]), delimiter))
            columns = Columns.named(names)
            if columns.text >= 0 and all(len(name) <= _LONGEST_NAME for name in names):
                headers.append(Header(number, delimiter, names, columns))
    if headers:
        return max(headers, key=lambda header: (_known_columns(header), len(header.names) > 1))
    top = _top_row(lines)
    if top and len(top.names) > 1 and len(like := command_like(top.names)) == 1:
        return top._replace(columns=top.columns._replace(text=like[0]))
    return None


def _top_row(lines: list[str]) -> Header | None:
    """The first row that is split as most near the top are: the header, if there is one."""
    found = []
    for delimiter in DELIMITERS:
        for number, names in islice(rows(enumerate(lines, 1), delimiter), _TITLE_LINES):
            if any(names):
                found.append(Header(number, delimiter, names, Columns.named(names), exact=False))
    shapes = Counter((header.delimiter, len(header.names)) for header in found)

    def fitness(row: Header) -> tuple[bool, int, bool]:
        filled = [name for name in row.names if name]
        is_title = len(filled) < 2  # a spreadsheet pads it to the table's width
        return len(row.names) > 1, shapes[row.delimiter, len(row.names)], not is_title

    return max(found, key=fitness, default=None)


def _advice_on_header(lines: list[str]) -> str:
    """What to tell the owner of a table in which no column is clearly the command."""
    top = _top_row(lines)
    names = top.names if top else []
    seen = ", ".join(f'"{name.strip()[:_SHOWN_CHARACTERS]}"' for name in names[:_SHOWN_NAMES])
    likely = " or ".join(f'"{names[index].strip()}"' for index in command_like(names))
    return (
        f"no header is clearly the command among {seen}:"
        f' rename {likely or "the one with the commands"} to "command", or add a header row'
    )


def is_header(header: Header, lines: list[str]) -> bool:
    """Whether the lines below `header` show that it is one, and not a command with a comma."""
    width = len(header.names)
    below = rows(enumerate(lines[header.line :]), header.delimiter)
    widths = [len(cells) for _, cells in below if any(cells)]
    is_even = bool(widths) and widths.count(width) >= _EVEN_ROWS * len(widths)
    names_more = _known_columns(header) > 1
    # Words such as "text" and "line" turn up between commas in prose and SQL, but behind a space.
    is_spaced = f"{header.delimiter} " in lines[header.line - 1]
    if not header.exact:  # the name proves little, so all else must agree
        return is_even and names_more and not is_spaced
    if width < 2 or not widths:
        return names_more and header.line == 1
    if names_more:
        are_split = len(widths) - widths.count(1) >= _SPLIT_ROWS * len(widths)
        return are_split and any(abs(other - width) <= 1 for other in widths)
    name = header.names[header.columns.text].strip().lower()
    return is_even and (not is_spaced or name.startswith(("command", "cmd")))


def rows(lines: Lines, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, with the number of its first line.

    A line whose quotes do not pair up is split as it stands, and the lines that were read in search
    of the closing quote are put back.
    """
    put_back: list[tuple[int, str]] = []  # a stack

    def next_line() -> tuple[int, str] | None:
        return put_back.pop() if put_back else next(lines, None)

    def further_lines(taken: list[tuple[int, str]]) -> Iterator[str]:
        while len(taken) < _CELL_LINES and (item := next_line()):
            taken.append(item)
            yield item[1] + "\n"

    while item := next_line():
        number, line = item
        cells = line.split(delimiter)
        if '"' in line:
            taken: list[tuple[int, str]] = []
            text = chain([line + "\n"], further_lines(taken))
            reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True)
            try:
                cells = next(reader)
            except csv.Error:
                put_back.extend(reversed(taken))
        yield number, cells


def read_table(source: LogFile) -> Iterator[Command]:
    top = source.sample.split("\n", TOP_LINES)[:TOP_LINES]
    header = find_header(top)
    if header is None:
        raise source.error(_advice_on_header(top))
    width, at, clock = len(header.names), header.columns.text, Clock(source)
    below = (item for item in source.lines() if item[0] > header.line)
    for number, cells in rows(below, header.delimiter):
        if cells == header.names:  # exports joined end to end
            continue
        if at == width - 1:  # in the last column, a delimiter that nobody quoted does no harm
            while len(cells) > width and not cells[-1].strip():
                cells.pop()
            if len(cells) > width:
                cells[at:] = [header.delimiter.join(cells[at:])]
        cells = [cell.strip() for cell in cells]
        if any(cells[width:]) or (any(cells) and len(cells) <= at):
            source.skip(number, f"the header has {width} columns, this row {len(cells)}")
        elif any(cells) and cells[at]:
            yield header.columns.command(cells[at], cells + [""] * (width - len(cells)), clock)


def _known_columns(header: Header) -> int:
    return sum(1 for index in header.columns if index >= 0)
