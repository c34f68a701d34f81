"""One terminal's run: its sequence of commands, what it has seen, and what it wants kept private."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.language.language import Language
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource
from cryptic_shell.session.surroundings import TerminalSurroundings

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine

Answer = TypeVar("Answer")
_PRINTED = 32_000  # characters of the host's output that are kept, to show to an engine that is new


class StillLoading(Exception):
    """The engine is needed and is not there yet. Nothing has been done: call again after `loaded`."""


class Session:
    """A method that needs the engine waits for it, or raises StillLoading if `waits` is false."""

    def __init__(
        self, source: EngineSource, options: SessionOptions | None = None, waits: bool = True
    ) -> None:
        """Raises CrypticError if the user's own patterns of secrets are not valid."""
        self.id = os.urandom(4).hex()
        self.source = source
        self.options = options or SessionOptions()
        self.surroundings = TerminalSurroundings(source, self.options)
        self._waits = waits
        self._warning: list[str] | None = None  # None until the one warning of a run has come
        self._sent: Command | None = (
            None  # it awaits its verdict, and is held unless the run is private
        )
        self._printed = ""
        self._shown_to: int | None = None  # which of the source's engines has seen `_printed`
        self._gate = Gate(self.language, self.warn)
        source.join(self.id, self.options, self.warn)

    def close(self) -> None:
        try:
            self._finish(True)
        finally:
            self.source.leave(self.id)

    @property
    def private(self) -> bool:
        return self.options.private

    @property
    def language(self) -> Language:
        return self.options.language or self.source.language

    def await_language(self) -> None:
        """That of a model file is known only once it has loaded."""
        if not self.source.knows_language:
            self.ask(lambda engine: None)

    def warn(self, message: str) -> None:
        """Only the first warning of a run is kept: the later ones tend to follow from it."""
        if self._warning is None:
            self._warning = [message]

    def warnings(self) -> list[str]:
        """Those not yet shown."""
        return [self._warning.pop()] if self._warning else []

    # The engine

    def engine(self) -> "Engine | None":
        """The engine, up to date with every other terminal on the profile; None while it loads."""
        engine = self.source.engine()
        if engine and self._printed and self._shown_to != self.source.engines:
            self._shown_to = self.source.engines
            engine.observe(self._printed, session=self.id)
        return engine

    def loaded(self) -> "Engine":
        while not (engine := self.engine()):
            self.source.loaded()
        return engine

    @property
    def is_loaded(self) -> bool:
        return self.source.is_loaded

    def state(self) -> tuple[int, int]:
        """Changes when answers may have: the first number with each new engine, the second as it learns."""
        return (self.source.engines, self.source.changes) if self.engine() else (0, 0)

    def ask(self, question: Callable[["Engine"], Answer]) -> Answer:
        """If the engine finds its file damaged, the next one is asked."""
        while True:
            engine = self.loaded() if self._waits else self.engine()
            if not engine:
                raise StillLoading
            try:
                return question(engine)
            except Exception as error:  # damage that has not been found yet can cause any
                if self.source.is_sound():
                    raise
                log_fault("asking a damaged model", error)

    def suggest(self, typed: str, cwd: str | None) -> Suggestion | None:
        context = self._context(cwd)
        return self.ask(lambda engine: engine.suggest(typed, cwd, **context))

    def complete(self, typed: str, cwd: str | None, limit: int) -> list[Suggestion]:
        context = self._context(cwd)
        return self.ask(lambda engine: engine.complete(typed, cwd, limit, **context))

    def correct(self, line: str, cwd: str | None, finished: bool = True) -> list[Suggestion]:
        context = self._context(cwd)
        return self.ask(lambda engine: engine.correct(line, cwd, finished=finished, **context))

    def observe(self, output: str) -> None:
        """Make what the host has printed a source of words for this terminal. It is never stored."""
        output = output[-_PRINTED:]
        if engine := self.engine():
            self._shown_to = self.source.engines
            engine.observe(output, session=self.id)
        self._printed = f"{self._printed}\n{output}"[-_PRINTED:]

    def forget(self, suggested: str) -> str:
        """Erase the line behind a suggestion. Says what was done."""
        return self.ask(lambda engine: self.source.forget(engine, suggested))

    def _context(self, cwd: str | None) -> dict[str, Any]:
        """It is made before the engine is waited for, so that the disk is read meanwhile."""
        self.await_language()
        surroundings = self.surroundings.at(cwd, self.language)
        return {"session": self.id, "surroundings": surroundings, "method": self.options.method}

    # Recording

    def learn(self, command: Command, indented: bool = False) -> bool:
        """Record a command that has run, and whose verdict is known. Says whether it was recorded."""
        recorded = self._begin(command, indented)
        self.settle(command.ok)
        return recorded

    def send(self, command: Command, indented: bool = False) -> bool:
        """Make a command safe on disk before the host gets it. Says whether it was recorded.

        A leading space asks for privacy, unless the line is `indented`.
        """
        recorded = self._begin(command, indented)
        if self._sent and not self.private:
            self.surroundings.before(self._sent, self.language)
        return recorded

    def settle(self, ok: bool, succeeded: bool | None = None) -> None:
        """Give the verdict on the command sent last. `succeeded` is what its exit status said, if known."""
        self._finish(ok)
        self.surroundings.after(succeeded if ok else False)

    def settle_failure(self) -> bool:
        """The command sent last has failed, but was not rejected outright. Says whether it was a typo."""
        is_typo = False
        if sent := self._sent:
            surroundings = self.surroundings.as_typed(sent.cwd, self.language)
            is_typo = self.ask(
                lambda engine: engine.is_slip(sent.text, sent.cwd, self.id, surroundings)
            )
        self.settle(not is_typo, succeeded=False)
        return is_typo

    def withdraw(self) -> None:
        """The command sent last must not be kept after all."""
        sent, self._sent = self._sent, None
        if sent and not self.private:
            self.source.withdraw(sent)
        self.surroundings.after(False)

    def _begin(self, command: Command, indented: bool) -> bool:
        self.await_language()
        if self._sent:
            self.settle(True)
        if self._gate.language != self.language:
            self._gate = Gate(self.language, self.warn)
        if self._gate.why_not_keep(command.text, space_hides=not indented):
            return False
        self._sent = replace(
            command, session=command.session or self.id, time=command.time or time.time()
        )
        return not self.private and self.source.hold(self._sent)

    def _finish(self, ok: bool) -> None:
        sent, self._sent = self._sent, None
        if sent and not self.private:
            self.source.settle(replace(sent, ok=ok))
