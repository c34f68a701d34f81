"""What a replay asks of whoever takes part in it."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import SHOWN, Suggestion


class Occasion(NamedTuple):
    """Where and when a line is typed. With no session, it follows the last command of any."""

    cwd: str | None
    session: str | None
    day: date


class Contestant:
    """Trains on `commands`. This base class suggests nothing: it is the floor of every measure."""

    def __init__(self, commands: Sequence[Command]) -> None:
        for command in commands:
            self.learn(command)

    def learn(self, command: Command) -> None:
        """The command has been sent, and counts from now on."""

    def witness(self, command: Command) -> None:
        """The command has been sent. It is the context of the next one, and nothing is learnt."""

    def suggest(self, typed: str, at: Occasion) -> Suggestion | None:
        """The ghost."""
        return None

    def upcoming(self, at: Occasion) -> list[str]:
        """Five lines for an empty prompt, best first."""
        return []

    def correct(self, line: str, at: Occasion, finished: bool = True) -> Suggestion | None:
        """The best fix. Unless `finished`, the line is half typed, and so is its fix."""
        return None

    def best_line(self, typed: str, at: Occasion, has_typo: bool) -> str:
        """The corrected and completed whole line, or `typed` if there is none.

        `has_typo` is a favour to the simple rules, which would take any half-typed word for one.
        """
        return self.shown(typed, at, has_typo)

    def shown(self, typed: str, at: Occasion, has_typo: bool) -> str:
        """The text with its ghost, after the fix of its typo has been taken."""
        text = self.fixed(typed, at, finished=False) if has_typo else typed
        ghost = self.suggest(text, at)
        return ghost.text if ghost else text

    def fixed(self, line: str, at: Occasion, finished: bool = True) -> str:
        """The line's fix if that is sure enough to be shown, or else the line."""
        fix = self.correct(line, at, finished)
        return fix.text if fix and fix.confidence >= SHOWN else line
