"""What each command takes: commands.toml, as objects."""

from functools import cache
from pathlib import Path
from typing import NamedTuple


class Takes(NamedTuple):
    """What may stand as one argument. commands.toml explains the kinds."""

    kinds: tuple[str, ...]
    suffixes: tuple[str, ...] = ()  # of the files that fit best

    @classmethod
    def parse(cls, text: str) -> "Takes":
        kinds, _, suffixes = text.partition(":")
        return cls(tuple(kinds.split("|")), tuple(suffixes.split(",")) if suffixes else ())


class Row(NamedTuple):
    arguments: tuple[Takes, ...]  # the last one repeats
    options: dict[str, Takes]  # those that take a value


class CommandTable(NamedTuple):
    rows: dict[str, Row]  # by command, as in "git add"
    create_nothing: frozenset[str]


@cache
def table() -> CommandTable:
    import tomllib

    data = tomllib.loads(Path(__file__).with_name("commands.toml").read_text(encoding="utf-8"))
    rows: dict[str, Row] = {}
    for commands, text in data["takes"].items():
        rows |= dict.fromkeys(commands.split(", "), _parse_row(text))
    return CommandTable(rows, frozenset(data["create_nothing"].split(", ")))


def _parse_row(text: str) -> Row:
    arguments = []
    options: dict[str, Takes] = {}
    for item in text.split():
        if item.startswith("-"):
            names, _, takes = item.partition("=")
            options |= dict.fromkeys(names.split(","), Takes.parse(takes))
        else:
            arguments.append(Takes.parse(item))
    return Row(tuple(arguments), options)
