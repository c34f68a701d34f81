"""Which programs, subcommands and options exist here, and which one a mistyped word stands for."""

import re
from collections.abc import Iterable
from functools import cached_property

from rapidfuzz.distance import OSA

from cryptic_shell.base.names import Name
from cryptic_shell.language.keyboard import neighbours
from cryptic_shell.shell.runners import runners
from cryptic_shell.surroundings.line.table import command_table
from cryptic_shell.surroundings.snapshot import ShellFacts
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.manuals import read_words
from cryptic_shell.surroundings.sources.shell import SYSTEM_PROGRAM, read_first_words

# Both in characters, and chosen. Most short words are one edit from some other real word.
_SHORT_WORD = 3
_LONG_WORD = 8  # from here on, a word is recognisable after two slips
_CONFUSED = ("aeiou", "-_.")  # by the head, and not by the fingers
_SUBCOMMAND_KINDS = {"subcommand", "make-target", "just-recipe"}  # of commands.toml
_PLAIN_COMMAND = re.compile(r"\w[\w.+-]*(?: \w[\w-]*)*")


def is_slip(typed: str, meant: str) -> bool:
    """Whether fingers that aimed at `meant` could have given `typed`.

    >>> is_slip("gti", "git"), is_slip("set", "get"), is_slip("log1.txt", "log2.txt")
    (True, False, False)
    """
    typed, meant = typed.lower(), meant.lower()
    if re.findall(r"\d", typed) != re.findall(r"\d", meant):
        return False
    most_edits = 2 if len(meant) >= _LONG_WORD else 1
    if OSA.distance(typed, meant) > most_edits:
        return False
    if set(typed) == set(meant):  # keys swapped or doubled
        return True
    longest = max(len(typed), len(meant))
    if len(typed) != len(meant):
        return longest > _SHORT_WORD
    return longest >= _SHORT_WORD and all(map(_is_near, typed, meant))


def _is_near(got: str, wanted: str) -> bool:
    are_confused = any(got in group and wanted in group for group in _CONFUSED)
    return got == wanted or got in neighbours(wanted) or are_confused


def nearest(typed: str, names: Iterable[str]) -> str | None:
    """The one name that `typed` is a slip for. None if it is itself a name, or two are as near."""
    names = set(names)
    if typed in names:
        return None
    near = [name for name in names if is_slip(typed, name)]
    distances = {name: OSA.distance(typed.lower(), name.lower()) for name in near}
    best = [name for name in near if distances[name] == min(distances.values())]
    if len(best) > 1:  # swapping two keys is the commonest slip
        best = [name for name in best if sorted(name) == sorted(typed)]
    return best[0] if len(best) == 1 else None


class Vocabulary:
    """What one shell can run. The lists of subcommands and options are never complete."""

    def __init__(self, shell: ShellFacts) -> None:
        self._shell = shell

    @cached_property
    def _programs(self) -> dict[str, Name]:
        shell = self._shell
        names = read_first_words(shell.path, shell.aliases, shell.functions, False)
        return {name.text: name for name in names}

    def is_program(self, word: str) -> bool:
        """Whether it is on the PATH, built in, an alias or a function."""
        return word in self._programs

    def may_have_subcommands(self, program: str) -> bool:
        """True of git and make, and of any program that is not known. False of cat and ssh."""
        row = command_table().rows.get(program)
        if row is None:
            return program not in runners()
        return not _SUBCOMMAND_KINDS.isdisjoint(row.arguments[0].kinds)

    def subcommands(self, command: str) -> set[str]:
        row = command_table().rows.get(command)
        if not row or row.arguments[0].kinds != ("subcommand",):
            return set()
        return {word for word in self._words(command) if word[0].isalpha()}

    def options(self, command: str) -> set[str]:
        return {word for word in self._words(command) if word.startswith("-")}

    def _words(self, command: str) -> list[str]:
        if not _PLAIN_COMMAND.fullmatch(command):
            return []
        in_manual = read_words(command, self._shell.path, self._shell.home)
        return [*in_manual, *starter.next_words(tuple(command.split()))]

    def meant_program(self, typed: str, next_word: str = "") -> str | None:
        """The program that `typed` is a slip for."""
        common = starter.next_words(())
        if typed in command_table().rows or typed in common:
            return None  # `htop` is not installed, and is no slip for `top`
        installed = list(filter(self.is_program, common))
        for name in installed:  # `gt` could be many things, but `gt status` only one
            if OSA.distance(typed, name) == 1 and next_word in self.subcommands(name):
                return name
        # Most programs on a PATH are never typed, so they need a plainer slip than the others.
        swapped = [name for name in self._programs if sorted(name) == sorted(typed)]
        used = [text for text, name in self._programs.items() if name.exists > SYSTEM_PROGRAM]
        is_short = len(typed) <= _SHORT_WORD
        return nearest(typed, installed) or nearest(typed, swapped if is_short else swapped + used)

    def meant_subcommand(self, command: str, typed: str) -> str | None:
        """The subcommand that `typed` is a slip for, or the start of."""
        subcommands = self.subcommands(command)
        if typed in subcommands or self.is_program(f"{command}-{typed}"):  # a plug-in
            return None
        common = subcommands.intersection(starter.next_words(tuple(command.split())))
        begun = [name for name in common if name.startswith(typed)]
        if len(begun) == 1 and len(typed) > _SHORT_WORD:  # a shorter word may be an alias
            return begun[0]
        return nearest(typed, common) or nearest(typed, subcommands)
