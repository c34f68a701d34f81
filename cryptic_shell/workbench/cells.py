"""Spelling text so that neither a terminal nor a spreadsheet acts on it, and reading it back."""

import re
from collections.abc import Iterable

_ESCAPE = re.compile(r"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")
_FORMULA = re.compile("'* *[-=+@－＝＋＠]")
_NEEDS_QUOTES = re.compile('[",;]|^ | $')


def spelt(character: str) -> str:
    """As Python escapes it."""
    code = ord(character)
    if code <= 0xFF:
        return f"\\x{code:02x}"
    if code <= 0xFFFF:
        return f"\\u{code:04x}"
    return f"\\U{code:08x}"


def escape(text: str) -> str:
    """Spell out what is not printable, and any backslash that would read as an escape."""
    if "\\" in text:
        text = _ESCAPE.sub(r"\\x5c\1", text)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else spelt(c) for c in text)


def unescape(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1][1:], 16)), text)


def csv_row(text: str, others: Iterable[object]) -> str:
    """A row whose first cell is `text`. An apostrophe goes before what could start a formula."""
    cell = escape(text)
    if _FORMULA.match(cell):
        cell = "'" + cell
    if _NEEDS_QUOTES.search(cell):
        cell = '"' + cell.replace('"', '""') + '"'
    return ",".join([cell, *map(str, others)])


def cell_text(cell: str) -> str:
    """Undo `csv_row` on a cell that a CSV reader has unquoted."""
    return unescape(cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell)
