"""The history files of REPLs, and of the line editors that they are built on."""

import re
from collections.abc import Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import entry, extended, without_backslashes
from cryptic_shell.logs.source import Lines, LogFile
from cryptic_shell.logs.times import Clock

LIBEDIT_MARK = "_HiStOrY_V2_"
RUSTYLINE_MARK = "#V2"

_LIBEDIT_ESCAPE = re.compile(rb"\\(?:([0-3][0-7]{2})|(M?)\^(.)|M-(.)|\\)", re.DOTALL)
_CONTROL_BITS, _DELETE, _META_BIT = 0x1F, 0x7F, 0x80


def read_prompt_toolkit(source: LogFile) -> Iterator[Command]:
    return _read_marked_lines(source, time_mark="#", line_mark="+")


def read_julia(source: LogFile) -> Iterator[Command]:
    return _read_marked_lines(source, time_mark="# time:", line_mark="\t")


def _read_marked_lines(source: LogFile, time_mark: str, line_mark: str) -> Iterator[Command]:
    """An entry is a time, and a run of lines that each start with `line_mark`."""
    clock = Clock(source)
    start, text, time = 0, "", None
    for number, line in source.lines():
        if line.startswith(line_mark):
            part = line.removeprefix(line_mark)
            if text:
                text = extended(text, part)
            else:
                start, text = number, part
            continue
        if text:
            yield from entry(source, start, text, time)
            text, time = "", None
        if line.startswith(time_mark):
            time = clock.seconds(line.removeprefix(time_mark))
    yield from entry(source, start, text, time)


def read_node(source: LogFile) -> Iterator[Command]:
    """The newest entry is first. So is the last line of an entry, whose lines are joined by CR."""
    if b"\n" in source.head:
        source.cr_ends_lines = False
    for number, line in reversed(list(source.lines())):
        yield from entry(source, number, "\n".join(reversed(line.split("\r"))))


def read_rustyline(source: LogFile) -> Iterator[Command]:
    for number, line in source.lines():
        if line != RUSTYLINE_MARK:
            yield from entry(source, number, without_backslashes(line))


def read_libedit(source: LogFile) -> Iterator[Command]:
    for number, text in _libedit_entries(source):
        yield from entry(source, number, text)


def read_psql(source: LogFile) -> Iterator[Command]:
    is_libedit = source.sample.lstrip().startswith(LIBEDIT_MARK)
    entries = _libedit_entries(source) if is_libedit else source.lines()
    for number, text in entries:
        yield from entry(source, number, text.replace("\x01", "\n"))


def _libedit_entries(source: LogFile) -> Lines:
    for number, line in source.lines(escaped=True):
        if line.strip() != LIBEDIT_MARK:
            yield number, source.unescape(line, _without_libedit_escapes)


def _without_libedit_escapes(data: bytes) -> bytes:
    return _LIBEDIT_ESCAPE.sub(lambda escape: bytes([_libedit_byte(escape)]), data)


def _libedit_byte(escape: re.Match[bytes]) -> int:
    r"""The byte that `\040`, `\^A`, `\M^A`, `\M-a` or `\\` stands for."""
    octal, meta, control, letter = escape.groups()
    if octal:
        return int(octal, 8)
    if letter:
        return int(letter[0]) | _META_BIT
    if control:
        code = _DELETE if control == b"?" else control[0] & _CONTROL_BITS
        return code | _META_BIT if meta else code
    return ord("\\")
