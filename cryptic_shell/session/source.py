"""Where terminals get their engine, and where their commands go."""

import gc
from abc import ABC, abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.session.loading import EngineLoader, Warn
from cryptic_shell.session.options import SessionOptions

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine
    from cryptic_shell.next_step.uptake import Uptake
    from cryptic_shell.surroundings.habits import PathHabits

_HABITS, _UPTAKE = "path habits", "next step uptake"  # the keys under which they are stored
_MOST_LINES = 1000  # that are counted when a text to forget starts several


class EngineSource(ABC):
    """One engine, for any number of terminals. But for its loading, all is on one thread.

    When the disk fails, the terminals are warned and work goes on.
    """

    loader: EngineLoader

    def __init__(self) -> None:
        self._terminals: dict[str, Warn] = {}  # how to warn each session
        self._warm_generation = 0  # of the last engine that was warmed up

    def join(self, session: str, options: SessionOptions, warn: Warn) -> None:
        self._terminals[session] = warn

    def leave(self, session: str) -> None:
        del self._terminals[session]
        if self.loader.engine:
            self.loader.engine.end_session(session)
        if not self._terminals:
            self._rest()

    def engine(self) -> "Engine | None":
        """The engine, up to date with every other terminal; None while it loads."""
        return self.loader.current()

    def loaded(self) -> "Engine":
        """The same, however long that takes."""
        while not (engine := self.engine()):
            self.loader.wait()
        return engine

    def is_sound(self) -> bool:
        return self.loader.is_sound()

    def use_idle_time(self) -> None:
        """Nobody is typing: do what would otherwise fall on a key."""
        try:
            engine = self.engine() if self._terminals else None
            if engine and self._warm_generation != self.loader.generation:
                self._warm_generation = self.loader.generation
                engine.warm_up()
                # This frees the engine before, and with it a file that may hold forgotten text.
                gc.collect()
                gc.freeze()
        except Exception as error:  # the request that meets it again will report it
            log_fault("warming up", error)

    def forget(self, engine: "Engine", suggested: str) -> str:
        """Erase the line behind a suggestion, and hide it until it is typed again.

        Says what was done.
        """
        start = engine.language.normal(suggested)
        lines = engine.lines_starting(start, _MOST_LINES)
        if len(lines) > 1 and lines[0] != start:
            or_more = " or more" if len(lines) == _MOST_LINES else ""
            return f"{len(lines):,}{or_more} lines start so: type more, or use `cryptic forget`"
        engine.hide(start)
        self.loader.changes += 1
        if not lines:
            return f"never stored, and hidden for this run: {start}"
        engine.hide(lines[0])
        return self._erase(engine, lines[0])

    @cached_property
    def habits(self) -> "PathHabits":
        """Which commands need their paths to exist, as all the terminals have seen."""
        from cryptic_shell.surroundings.habits import PathHabits

        return PathHabits(self.remembered(_HABITS))

    def save_habits(self) -> None:
        if self.habits.changed:
            self.remember(_HABITS, self.habits.to_data())

    @cached_property
    def uptake(self) -> "Uptake":
        """Which kinds of next step the person follows, as all the terminals have seen."""
        from cryptic_shell.next_step.uptake import Uptake

        return Uptake(self.remembered(_UPTAKE))

    def save_uptake(self) -> None:
        self.remember(_UPTAKE, self.uptake.to_data())

    def remembered(self, key: str) -> object:
        """What an earlier run gave to `remember`, if this source has a place for it."""
        return None

    def remember(self, key: str, value: object) -> None:  # noqa: B027 (by default it is dropped)
        """Keep plain data for later runs. It must hold no text, since `forget` does not look."""

    @property
    @abstractmethod
    def knows_language(self) -> bool:
        """Whether the loader's language is final, and so can say what is private."""

    @abstractmethod
    def hold(self, command: Command) -> bool:
        """Keep a command until its verdict. False if it should be on the disk and is not."""

    @abstractmethod
    def settle(self, command: Command) -> None:
        """Learn a command that was held, and now has its verdict."""

    @abstractmethod
    def withdraw(self, command: Command) -> None:
        """Drop a command that was held."""

    @abstractmethod
    def _erase(self, engine: "Engine", line: str) -> str:
        """Unlearn a line that is in normal form. Says what was done."""

    @abstractmethod
    def _rest(self) -> None:
        """The last terminal has left."""

    def _warn(self, message: str) -> None:
        for warn in self._terminals.values():
            warn(message)
