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
_TITLE_LINES = (
    12  # a report's title and notes may take so many lines above the header. Not measured.
)
_LONGEST_NAME = 60  # characters; a longer cell is data or prose, not the name of a column
_CELL_LINES = 200  # a quote still open after so many lines was never meant to open a cell


class Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]
    columns: Columns
    exact: bool = True  # false if the command's name is only a word of its column's


def find_header(lines: list[str]) -> Header | None:
    """The line near the top that names a command column and the most other known columns."""
    headers = []
    for number, line in islice(
        ((n, line) for n, line in enumerate(lines, 1) if line.strip()), _TITLE_LINES
    ):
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
    """The first row that is split as most near the top are, which is the header if there is one."""
    found = [
        Header(number, delimiter, names, Columns.named(names), exact=False)
        for delimiter in DELIMITERS
        for number, names in islice(rows(enumerate(lines, 1), delimiter), _TITLE_LINES)
        if any(names)
    ]
    shapes = Counter((header.delimiter, len(header.names)) for header in found)

    def fitness(row: Header) -> tuple[bool, int, bool]:
        is_title = sum(map(bool, row.names)) < 2  # a spreadsheet pads it to the table's width
        return len(row.names) > 1, shapes[row.delimiter, len(row.names)], not is_title

    return max(found, key=fitness, default=None)


def _advice_on_header(lines: list[str]) -> str:
    """What to tell the owner of a table in which no column is clearly the command."""
    top = _top_row(lines)
    names = top.names if top else []
    seen = ", ".join(f'"{name.strip()[:30]}"' for name in names[:20])
    which = (
        " or ".join(f'"{names[i].strip()}"' for i in command_like(names))
        or "the one with the commands"
    )
    return f'no header is clearly the command among {seen}: rename {which} to "command", or add a header row'


def is_header(header: Header, lines: list[str]) -> bool:
    """Whether the lines below `header` show that it is one, and not a command with a comma in it.

    The shares allow for a few damaged or multi-line rows. They were not measured.
    """
    width = len(header.names)
    below = [row for _, row in rows(enumerate(lines[header.line :]), header.delimiter) if any(row)]
    if not header.exact:  # a line of SQL or prose may have such a word too, so all else must agree
        even = sum(len(row) == width for row in below) >= 0.8 * max(len(below), 1)
        return (
            even
            and _known_columns(header) > 1
            and header.delimiter + " " not in lines[header.line - 1]
        )
    if width < 2 or not below:
        return _known_columns(header) > 1 and header.line == 1
    if _known_columns(header) > 1:
        return sum(len(row) > 1 for row in below) >= 0.6 * len(below) and any(
            abs(len(row) - width) <= 1 for row in below
        )
    # Words such as "text" and "line" turn up between commas in prose and SQL, but with a space before them.
    name = header.names[header.columns.text].strip().lower()
    spaced = header.delimiter + " " in lines[header.line - 1] and not name.startswith(
        ("command", "cmd")
    )
    return not spaced and sum(len(row) == width for row in below) >= 0.8 * len(below)


def rows(lines: Lines, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row. A line whose quotes do not pair up is split as it stands, and costs no other."""
    unread: list[tuple[int, str]] = []  # a stack

    def following(taken: list[tuple[int, str]]) -> Iterator[str]:
        while len(taken) < _CELL_LINES and (item := unread.pop() if unread else next(lines, None)):
            taken.append(item)
            yield item[1] + "\n"

    while item := unread.pop() if unread else next(lines, None):
        number, line = item
        cells = line.split(delimiter)
        if '"' in line:
            taken: list[tuple[int, str]] = []
            text = chain([line + "\n"], following(taken))
            try:
                cells = next(
                    csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=True)
                )
            except csv.Error:
                unread.extend(reversed(taken))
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
            cells[at:] = [header.delimiter.join(cells[at:])] if len(cells) > at else []
        cells = [cell.strip() for cell in cells]
        if any(cells[width:]) or (any(cells) and len(cells) <= at):
            source.skip(number, f"the header has {width} columns, this row {len(cells)}")
        elif any(cells) and cells[at]:
            yield header.columns.command(cells[at], cells + [""] * (width - len(cells)), clock)


def _known_columns(header: Header) -> int:
    return sum(index >= 0 for index in header.columns)
