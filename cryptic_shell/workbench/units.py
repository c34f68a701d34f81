"""The three things that can be counted, and how an n-gram of each is spelt."""

from collections.abc import Iterable, Sequence
from enum import StrEnum


class Unit(StrEnum):
    WORD = "word"
    CHAR = "char"
    COMMAND = "command"

    def symbols(self, line: str) -> Sequence[str]:
        """Of a line or an n-gram. For commands, a line is a session that `join` made."""
        if self is Unit.CHAR:
            return line
        if self is Unit.WORD:
            return line.split()
        return line.split(self.separator) if line else []

    @property
    def separator(self) -> str:
        return _BETWEEN[self]

    def join(self, symbols: Iterable[str]) -> str:
        return _BETWEEN[self].join(symbols)

    @property
    def markers(self) -> tuple[str, str]:
        """What stands for the start and the end of a line, where that is asked for."""
        return ("␂", "␃") if self is Unit.CHAR else ("<s>", "</s>")


def as_command_symbol(line: str) -> str:
    """The line with nothing in it that could be taken for the mark between two commands."""
    return line.replace("⏎", r"\u23ce")


_BETWEEN = {Unit.WORD: " ", Unit.CHAR: "", Unit.COMMAND: " ⏎ "}
