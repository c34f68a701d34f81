"""What each command takes: commands.toml and the shell's table of runners, as objects."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.shell.runners import Runner, runners


class Takes(NamedTuple):
    """What may stand as one argument. commands.toml explains the kinds."""

    kinds: tuple[str, ...]
    suffixes: tuple[str, ...] = ()  # of the files that fit best

    @classmethod
    def parse(cls, text: str) -> "Takes":
        kinds, _, suffixes = text.partition(":")
        return cls(tuple(kinds.split("|")), tuple(suffixes.split(",")) if suffixes else ())


COMMAND, TEXT, ANY = Takes(("command",)), Takes(("text",)), Takes(("any",))


class Row(NamedTuple):
    arguments: tuple[Takes, ...]  # the last one repeats
    options: dict[str, Takes]  # those that take a value


class CommandTable(NamedTuple):
    rows: dict[str, Row]  # by command, as in "git add"
    create_nothing: frozenset[str]
    well_known: frozenset[str]  # the commands that commands.toml names


@cache
def command_table() -> CommandTable:
    import tomllib

    data = tomllib.loads(Path(__file__).with_name("commands.toml").read_text(encoding="utf-8"))
    rows = {name: _prefix_row(runner) for name, runner in runners().items() if runner.is_prefix}
    well_known = set(data["common_prefixes"].split(", "))
    for commands, text in data["takes"].items():
        row = _parse_row(text)
        for command in commands.split(", "):
            well_known.add(command)
            prefix = rows.get(command, Row((), {}))
            rows[command] = Row(row.arguments or prefix.arguments, prefix.options | row.options)
    return CommandTable(rows, frozenset(data["create_nothing"].split(", ")), frozenset(well_known))


def _prefix_row(runner: Runner) -> Row:
    arguments = (TEXT,) * runner.operands + (COMMAND,)
    return Row(arguments, dict.fromkeys(runner.values, TEXT))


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
