"""Tables as CSV files."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

from cryptic_shell.errors import CrypticError
from cryptic_shell.logs.source import glance, read_text
from cryptic_shell.workbench.cells import cell_text, csv_row
from cryptic_shell.workbench.counts import Table
from cryptic_shell.workbench.units import Unit

_HEADER_WITHIN = 6  # lines: a spreadsheet may put a title above it
_HEADER_LENGTH = 1000  # characters of each that are looked at
_SHOWN = 20  # characters of a cell in an error
_OVERLAPPING = 0.9  # the share of character n-grams that another one goes on from, at the least
_EXPONENT = re.compile(r"\d(?:\.\d{1,17})?[eE]\+?(?:0?\d|1[0-7])")
_TOTALS = ("total", "totals", "grand total", "sum")
_WHOLE = re.compile(r"\+?(\d{1,18}|\d{1,3}(?:[,'’\s]\d{3}){1,5})(?:[.,]00?)?")


def csv_lines(table: Table) -> Iterator[str]:
    yield "ngram,count,first,last,unit"
    for ngram, count in table.rows():
        yield csv_row(
            ngram, (count, table.first.get(ngram, 0), table.last.get(ngram, 0), table.unit)
        )


def is_table(path: Path | str, encoding: str | None = None) -> bool:
    """Whether `path` is a regular file with a table's header. A pipe is left unread."""
    try:
        if str(path) == "-" or not Path(path).is_file():
            return False
        return _header(glance(Path(path), encoding)) is not None
    except (CrypticError, OSError, ValueError):
        return False


def read_table(path: Path | str, unit: Unit | None = None, encoding: str | None = None) -> Table:
    """Only `ngram` and `count` are needed. Without `unit`, it is the file's own, or a guess."""
    columns: dict[str, Counter[str]] = {"count": Counter(), "first": Counter(), "last": Counter()}
    name = "stdin" if str(path) == "-" else str(path)
    for where, row in _rows(Path(path), name, encoding):
        ngram = cell_text(row["ngram"])
        if not ngram:
            raise CrypticError(f"{where}: the n-gram is empty")
        numbers = {key: _number(row.get(key, ""), key, where) for key in columns}
        for key, number in numbers.items():
            if number and numbers["count"]:
                columns[key][ngram] += min(number, numbers["count"])
        if stated := row.get("unit", "").strip().lower():
            allowed = [unit] if unit else list(Unit)
            if stated not in allowed:
                expected = " or ".join(allowed)
                raise CrypticError(f"{where}: the unit is {stated[:_SHOWN]!r}, not {expected}")
            unit = Unit(stated)
    _drop_total(columns)
    unit = unit or _likely_unit(columns["count"])
    if unit is Unit.WORD:
        columns = {key: _single_spaced(column) for key, column in columns.items()}
    n = max((len(unit.symbols(ngram)) for ngram in columns["count"]), default=1)
    shortest = min(columns["count"], key=len, default=" ")
    if unit is Unit.CHAR and len(shortest) != n:
        cell = repr(shortest[:_SHOWN])
        raise CrypticError(
            f"{name}: {cell} is shorter than other rows' n-grams; were spaces trimmed?"
        )
    return Table(unit, n, columns["count"], columns["first"], columns["last"], name)


def _header(lines: Iterator[str]) -> tuple[int, str, list[str]] | None:
    """Read up to the header: its line number, its delimiter and its names."""
    for number, line in enumerate(islice(lines, _HEADER_WITHIN), 1):
        for delimiter in ",;\t|":
            cells = line[:_HEADER_LENGTH].lower().split(delimiter)
            names = [cell.strip().strip('"').strip() for cell in cells]
            if {"ngram", "count"} <= set(names):
                return number, delimiter, names
    return None


def _rows(path: Path, name: str, encoding: str | None) -> Iterator[tuple[str, dict[str, str]]]:
    lines = iter(read_text(path, encoding))
    header = _header(lines)
    if not header:
        raise CrypticError(f"{name}: not a table: there is no `ngram,count` header")
    above, delimiter, names = header
    ended = (line.rstrip("\r\n") + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, strict=True)
    csv.field_size_limit(2**31 - 1)
    try:
        for cells in reader:
            where = f"{name}: line {above + reader.line_num}"
            if "".join(cells[len(names) :]).strip():
                raise CrypticError(
                    f"{where}: more cells than the header has; quote any with {delimiter!r}"
                )
            if "".join(cells).strip():
                yield where, {"ngram": ""} | dict(zip(names, cells, strict=False))
    except csv.Error as error:
        raise CrypticError(
            f"{name}: line {above + reader.line_num}: not valid CSV: {error}"
        ) from None


def _number(cell: str, name: str, where: str) -> int:
    cell = cell.strip()
    if not cell and name != "count":
        return 0
    if _EXPONENT.fullmatch(cell) and float(cell).is_integer():
        return int(float(cell))
    if not (found := _WHOLE.fullmatch(cell)):
        raise CrypticError(f"{where}: {name} must be a whole number, not {cell[:_SHOWN]!r}")
    return int(found[1] if found[1].isdecimal() else re.sub(r"\D", "", found[1]))


def _drop_total(columns: dict[str, Counter[str]]) -> None:
    """A spreadsheet's last row may sum the others."""
    counts = columns["count"]
    last = next(reversed(counts), "")
    is_named_so = last.strip(" :").lower() in _TOTALS
    if is_named_so and len(counts) > 2 and 2 * counts[last] == counts.total():
        for column in columns.values():
            del column[last]


def _likely_unit(ngrams: Collection[str]) -> Unit:
    """Character n-grams have one length, and hold spaces anywhere or overlap one another."""
    if len({len(ngram) for ngram in ngrams}) != 1:
        return Unit.WORD
    if len({len(ngram.split()) for ngram in ngrams}) > 1 or any(n != n.strip() for n in ngrams):
        return Unit.CHAR
    starts = {ngram[:-1] for ngram in ngrams}
    overlapping = [ngram for ngram in ngrams if ngram[1:] in starts]
    # A few are not enough: two-letter words, such as Cryptic's commands, overlap by chance.
    needed = max(1, min(len(ngrams) - 1, _OVERLAPPING * len(ngrams)))
    return Unit.CHAR if len(overlapping) >= needed else Unit.WORD


def _single_spaced(column: Counter[str]) -> Counter[str]:
    tidy: Counter[str] = Counter()
    for ngram, count in column.items():
        if words := ngram.split():
            tidy[" ".join(words)] += count
    return tidy
