"""The three things that can be counted, and how an n-gram of each is spelt."""

from collections.abc import Iterable, Sequence
from enum import StrEnum


class Unit(StrEnum):
    WORD = "word"
    CHAR = "char"
    COMMAND = "command"

    def symbols(self, line: str) -> Sequence[str]:
        """The symbols of a line or of an n-gram. For commands, a line is a session that `join` made."""
        if self is Unit.CHAR:
            return line
        return line.split() if self is Unit.WORD else line.split(_BETWEEN[self]) if line else []

    @property
    def separator(self) -> str:
        return _BETWEEN[self]

    def join(self, symbols: Iterable[str]) -> str:
        return _BETWEEN[self].join(symbols)

    @property
    def markers(self) -> tuple[str, str]:
        """What stands for the start and the end of a line, where that is asked for."""
        return ("␂", "␃") if self is Unit.CHAR else ("<s>", "</s>")


_BETWEEN = {Unit.WORD: " ", Unit.CHAR: "", Unit.COMMAND: " ⏎ "}
