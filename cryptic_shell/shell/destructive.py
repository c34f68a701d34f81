"""Whether a line destroys something. destructive.toml says which commands do.

The mark warns of an accident. It is no guard against a line that hides what it does.

>>> is_destructive("timeout 5 rm -rf x"), is_destructive('git commit -m "stop; reboot later"')
(True, False)
"""

import re
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.shell.commands import SimpleCommand
from cryptic_shell.shell.options import has_option
from cryptic_shell.shell.runners import commands_run, program_name

# Commands that print nothing, so that `: > log` does no more than empty the file.
_SILENT: list[list[str]] = [[], [":"], ["true"], ["cat", "/dev/null"], ["echo", "-n"]]
_ARGUMENTS_BEFORE_SUBCOMMAND = 16  # at most; it bounds a hostile line's cost

Patterns = tuple[str, ...]


class _Rule(NamedTuple):
    """A row of destructive.toml, which explains the conditions."""

    subcommands: tuple[Patterns, ...]
    only_with: Patterns
    unless: Patterns
    last: Patterns
    says: re.Pattern[str] | None

    def applies(self, command: SimpleCommand) -> bool:
        arguments = _after_subcommands(command.texts[1:], self.subcommands)
        if arguments is None or _has_any(arguments, self.unless):
            return False
        if self.only_with:
            return _has_any(arguments, self.only_with)
        if self.last:
            return _has_any(arguments[-1:], self.last)
        if self.says:
            return any(map(self.says.search, [*arguments, command.input_text]))
        return True


class _Rules(NamedTuple):
    by_program: dict[str, list[_Rule]]
    harmless: frozenset[str]
    disks: Patterns


def is_destructive(line: str) -> bool:
    """Whether any command that `line` would run is destructive. The line may be half typed."""
    return any(_overwrites(command) or _is_listed(command) for command in commands_run(line))


def _overwrites(command: SimpleCommand) -> bool:
    """Whether its output is redirected onto a disk, or only serves to empty a file."""
    for redirection in command.redirections:
        if not redirection.writes or redirection.target is None:
            continue
        target = redirection.target.text
        if _matches(target, _rules().disks):
            return True
        replaces_file = redirection.operator in (">", ">|") and not target.startswith("/dev/")
        if replaces_file and _prints_nothing(command):
            return True
    return False


def _prints_nothing(command: SimpleCommand) -> bool:
    # In `(make) > log` and zsh's `make | > log`, the output is that of an earlier command.
    return command.texts in _SILENT and ")" not in command.operators and not command.is_piped_to


def _is_listed(command: SimpleCommand) -> bool:
    if not command.words:
        return False
    program = program_name(command.words[0].text)
    if program.startswith(("mkfs.", "fsck.", "newfs_")):  # there is one for each file system
        program = re.split("[._]", program)[0]
    rules = _rules().by_program.get(program)
    if not rules or not _rules().harmless.isdisjoint(command.texts):
        return False
    return any(rule.applies(command) for rule in rules)


def _after_subcommands(arguments: list[str], subcommands: tuple[Patterns, ...]) -> list[str] | None:
    """The arguments that follow these subcommands. None if the command has other ones."""
    for patterns in subcommands:
        may_be_value = False  # of the option before it, as in `git -C project reset`
        for at, argument in enumerate(arguments[:_ARGUMENTS_BEFORE_SUBCOMMAND]):
            is_option = argument.startswith("-")
            is_any_word = patterns == ("*",)
            if _matches(argument, patterns) and not (is_any_word and (is_option or may_be_value)):
                arguments = arguments[at + 1 :]
                break
            if not is_option and not may_be_value:
                return None
            may_be_value = is_option and "=" not in argument
        else:
            return None
    return arguments


def _has_any(arguments: list[str], patterns: Patterns) -> bool:
    if not patterns:
        return False
    if has_option(arguments, patterns):
        return True
    return any(_matches(argument, patterns) for argument in arguments)


def _matches(text: str, patterns: Patterns) -> bool:
    return any(fnmatchcase(text, pattern) for pattern in patterns)


@cache
def _rules() -> _Rules:
    import tomllib

    data = tomllib.loads(Path(__file__).with_name("destructive.toml").read_text("utf-8"))
    statements = {name: re.compile(text, re.I) for name, text in data["statements"].items()}

    def patterns(text: str) -> Patterns:
        return tuple(text.replace("DISK", data["disks"]).split())

    by_program: dict[str, list[_Rule]] = {}
    for key, row in data["commands"].items():
        programs, *subcommands = (tuple(word.split("|")) for word in key.split())
        rule = _Rule(
            tuple(subcommands),
            only_with=patterns(row.get("with", "")),
            unless=patterns(row.get("unless", "")),
            last=patterns(row.get("last", "")),
            says=statements[row["says"]] if "says" in row else None,
        )
        for program in programs:
            by_program.setdefault(program, []).append(rule)
    return _Rules(by_program, frozenset(data["harmless"].split()), patterns("DISK"))
