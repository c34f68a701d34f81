"""Where terminals get their engine, and where their commands go."""

import gc
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.session.background import Background
from cryptic_shell.session.options import SessionOptions

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine
    from cryptic_shell.surroundings.habits import PathHabits

PAUSE = 0.3  # seconds with no request that are taken for a pause; keys come about 0.15 apart
ROUNDS = 5.0  # seconds between further calls of `use_pause`, while the pause lasts
_MOST_LINES = 1000  # that are counted when a text to forget starts several


class EngineSource(ABC):
    """One engine, for any number of terminals. It loads in the background; all else is on one thread.

    When the disk fails, the terminals are warned and work goes on.
    """

    def __init__(self) -> None:
        self.language: Language = PLAIN
        self.engines = 0  # goes up whenever the engine is replaced
        self.changes = 0  # goes up whenever it learns or forgets
        self.wake: Callable[[], None] = lambda: (
            None
        )  # is called on the loading thread, when that has ended
        self._engine: Engine | None = None
        self._terminals: dict[str, Callable[[str], None]] = {}  # how to warn each session
        self._hidden: set[str] = set()  # forgotten, and not to be composed from other lines
        self._verifying: Background[None] | None = None
        self._is_warm = False

    def join(self, session: str, options: SessionOptions, warn: Callable[[str], None]) -> None:
        self._terminals[session] = warn

    def leave(self, session: str) -> None:
        del self._terminals[session]
        if self._engine:
            self._engine.end_session(session)
        if not self._terminals:
            self._rest()

    def engine(self) -> "Engine | None":
        """The engine, up to date with every other terminal; None while it loads."""
        if self._verifying and self._verifying.is_done:
            verifying, self._verifying = self._verifying, None
            self._passes(verifying.result)
        self._keep_up()
        return self._engine

    def loaded(self) -> "Engine":
        while not (engine := self.engine()):
            self._wait()
        return engine

    @property
    def is_loaded(self) -> bool:
        return self._engine is not None

    def is_sound(self) -> bool:
        """Check the engine's file now. If it is damaged, another engine starts to load."""
        if self._verifying:
            self._verifying.wait()  # two checks at once would share the file's offset
        return not self._engine or self._passes(self._engine.verify)

    def use_pause(self) -> None:
        """Nobody is typing: do what would otherwise fall on a key."""
        try:
            if self._terminals and (engine := self.engine()) and not self._is_warm:
                self._is_warm = True
                engine.warm_up()
                gc.collect()  # the engine before this one, and with it a file that may have forgotten text
                gc.freeze()
        except Exception as error:  # the request that meets it again will report it
            log_fault("using a pause", error)

    @cached_property
    def habits(self) -> "PathHabits":
        """Which commands need their paths to exist, as all the terminals have seen."""
        from cryptic_shell.surroundings.habits import PathHabits

        return PathHabits(self._stored_habits())

    def save_habits(self) -> None:  # noqa: B027 (not every source has a place for them)
        """If they have changed."""

    def _stored_habits(self) -> object:
        return None

    def forget(self, engine: "Engine", suggested: str) -> str:
        """Erase the line behind a suggestion, and hide it until it is typed again. Says what was done."""
        start = self.language.normal(suggested)
        lines = engine.lines_starting(start, _MOST_LINES)
        if len(lines) > 1 and lines[0] != start:
            count = f"{len(lines):,}" + " or more" * (len(lines) == _MOST_LINES)
            return f"{count} lines start so: type more, or use `cryptic forget`"
        for text in {start, *lines[:1]}:
            self._hidden.add(text)
            engine.hide(text)
        self.changes += 1
        return (
            self._erase(engine, lines[0])
            if lines
            else f"never stored, and hidden for this run: {start}"
        )

    @property
    @abstractmethod
    def knows_language(self) -> bool:
        """Whether `language` is final, and so can say what is private."""

    @abstractmethod
    def hold(self, command: Command) -> bool:
        """Keep a command until its verdict. False if it should have gone to the disk and has not."""

    def settle(self, command: Command) -> None:
        """Learn a command that was held, and now has its verdict."""
        if self._hidden:
            self._hidden.discard(self.language.normal(command.text))  # it was typed again

    @abstractmethod
    def withdraw(self, command: Command) -> None:
        """Drop a command that was held."""

    @abstractmethod
    def _erase(self, engine: "Engine", line: str) -> str:
        """Unlearn a line that is in normal form. Says what was done."""

    @abstractmethod
    def _keep_up(self) -> None:
        """Start or finish loading, and learn what is new. It does not wait."""

    @abstractmethod
    def _wait(self) -> None:
        """Until the loading has come a step further."""

    @abstractmethod
    def _on_damage(self, error: CrypticError) -> None:
        """The engine has been dropped, because its file is damaged."""

    @abstractmethod
    def _rest(self) -> None:
        """The last terminal has left. Loading must end: a thread cut off in C++ can abort the process."""

    def _warn(self, message: str) -> None:
        for warn in self._terminals.values():
            warn(message)

    def _install(self, engine: "Engine | None") -> None:
        if self._engine:
            gc.unfreeze()
        elif engine and not gc.get_freeze_count():
            gc.freeze()  # or a full collection would walk every module in the middle of a key
        self._engine, self._verifying, self._is_warm = engine, None, False
        self.engines += 1
        if engine:
            self.language = engine.language
            for text in self._hidden:
                engine.hide(text)
            self._verifying = Background("checking the model", engine.verify)

    def _passes(self, check: Callable[[], None]) -> bool:
        try:
            check()
        except CrypticError as error:
            self._install(None)
            self._on_damage(error)
            return False
        return True


def empty_engine(language: Language) -> "Engine":
    from cryptic_shell.engine import Engine
    from cryptic_shell.storage.model import Model

    return Engine(Model(language=language))


def reason(error: Exception) -> str:
    """For a warning. The message of a fault that was not foreseen could quote a command."""
    if isinstance(error, MemoryError):
        return "out of memory"
    return (
        str(error)
        if isinstance(error, CrypticError)
        else f"internal error ({type(error).__name__})"
    )
