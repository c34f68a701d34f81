"""PowerShell: the file that PSReadLine keeps, and the output of `Get-History`."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import continued, entry, extended, headed
from cryptic_shell.logs.source import LogFile, first_few

TABLE_HEADER = re.compile(r"^ *Id +(?:\w+ +)*CommandLine\b.*\n *-+[ -]*$", re.MULTILINE)
LIST_START = re.compile(r"^Id +: \d+ *\nCommandLine +:", re.MULTILINE)

_PROPERTY = re.compile(r"(?P<name>\w+) +:(?: |$)")
# How a line ends, and how the next starts, when they are plainly one command.
_GOES_ON = re.compile(r"[|,=+&]\s*$")
_CARRIES_ON = re.compile(r"[\s|.)}-]")


def read_psreadline(source: LogFile) -> Iterator[Command]:
    """A backtick stands before each inner newline. One that ends a command looks the same."""
    unsure = []
    for number, text in continued(source.lines(), "`"):
        if "\n" in text and _may_be_two_commands(text):
            unsure.append(number)
        yield from entry(source, number, text)
    if unsure:
        lines = "lines" if len(unsure) > 1 else "line"
        source.note(
            f"{lines} {first_few(unsure)}: ambiguous: a final backtick joined the next line to the"
            " command, but they may be two commands, as PSReadLine writes both alike;"
            " if so, delete it"
        )


def _may_be_two_commands(text: str) -> bool:
    """Whether at some newline nothing is left open, and the next line could start a command."""
    depth = quotes = 0
    for line, following in pairwise(text.split("\n")):
        depth += sum(map(line.count, "({[")) - sum(map(line.count, ")}]"))
        quotes += line.count('"') + line.count("'")
        is_open = depth > 0 or quotes % 2 == 1
        if not is_open and not _GOES_ON.search(line) and not _CARRIES_ON.match(following):
            return True
    return False


def read_get_history(source: LogFile) -> Iterator[Command]:
    if header := TABLE_HEADER.search(source.sample):
        return _read_table(source, *header[0].split("\n"))
    return _read_list(source)


def _read_table(source: LogFile, header: str, dashes: str) -> Iterator[Command]:
    """With `Format-Table -Wrap`, the further lines of a command are rows with no number."""
    start = header.index("CommandLine")
    next_column = re.search(" -", dashes[start:])
    end = start + next_column.start() + 1 if next_column else None
    first_cell = re.compile(rf" {{0,{start - 1}}}(?:Id|-+|\d+)(?= |$)")
    for number, cell, rest in headed(source, first_cell.match):
        if not cell[0].strip().isdigit():
            continue
        rows = (cell[0] + rest).split("\n")
        text = "\n".join(row[start:end].rstrip() for row in rows).rstrip()
        if text.endswith("…") or re.search(r"[^/\\.]\.\.\.$", text):
            source.skip(number, "cut short by the table; use Get-History | Export-Csv")
        else:
            yield from entry(source, number, text)


def _read_list(source: LogFile) -> Iterator[Command]:
    """The output of `Format-List`: a property a line, and the rest of a long value indented."""
    for number, found, value in headed(source, _PROPERTY.match):
        if found["name"] == "CommandLine":
            text, *more = value.split("\n")
            for line in more:
                text = extended(text, line[found.end() :])
            yield from entry(source, number, text)
