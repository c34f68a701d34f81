"""One terminal's run: its sequence of commands, what it has seen, and what it keeps private."""

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.language.language import Language
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session import advice
from cryptic_shell.session.advice import Prompt
from cryptic_shell.session.news import NewsWatch
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.outcome import Outcome
from cryptic_shell.session.source import EngineSource
from cryptic_shell.session.surroundings import TerminalSurroundings

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine

Answer = TypeVar("Answer")
_PRINTED = 32_000  # characters of the host's output that are kept, to show to an engine that is new


class StillLoading(Exception):
    """The engine is needed and is not there yet. Nothing has been done: call again when it is."""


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
        self.rejected: str | None = None  # the last line, if the host refused it
        self.news = NewsWatch()
        self._waits = waits
        self._warnings: list[str] = []  # all of this run
        self._warnings_shown = 0
        self._running: Command | None = None  # it was sent, and awaits its verdict
        self._held: Command | None = None  # the same, if it is being recorded
        self._unprepared: Command | None = None  # it has ended, and nothing has been asked since
        self._printed = ""
        self._printed_to: int | None = None  # which of the source's engines has seen `_printed`
        self._gate = Gate(self.language, self.warn)
        source.join(self.id, self.options, self.warn)

    def close(self) -> None:
        try:
            if self._held:
                self.source.settle(self._held)
        finally:
            self.source.leave(self.id)

    @property
    def language(self) -> Language:
        return self.options.language or self.source.loader.language

    def await_language(self) -> None:
        """That of a model file is known only once it has loaded."""
        if not self.source.knows_language:
            self.ask(lambda engine: None)

    def warn(self, message: str) -> None:
        """A cause that lasts, such as a full disk, is told only once."""
        if message not in self._warnings:
            self._warnings.append(message)

    def warnings(self) -> list[str]:
        """Those not yet shown."""
        new = self._warnings[self._warnings_shown :]
        self._warnings_shown = len(self._warnings)
        return new

    # The engine

    def engine(self) -> "Engine | None":
        """The engine, up to date with every other terminal on the profile; None while it loads."""
        engine = self.source.engine()
        if engine and self._printed and self._printed_to != self.source.loader.generation:
            self._printed_to = self.source.loader.generation
            engine.observe(self._printed, session=self.id)
        return engine

    def loaded(self) -> "Engine":
        while not (engine := self.engine()):
            self.source.loaded()
        return engine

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

    # Questions

    def suggest(self, typed: str, cwd: str | None) -> Suggestion | None:
        prompt = self._prompt(cwd)
        ghost = self.ask(lambda engine: advice.ghost(engine, typed, prompt))
        self.news.ghost_given(typed, prompt)
        return ghost

    def fix(self, typed: str, cwd: str | None) -> Suggestion | None:
        prompt = self._prompt(cwd)
        return self.ask(lambda engine: advice.fix(engine, typed, prompt))

    def complete(self, typed: str, cwd: str | None, limit: int) -> list[Suggestion]:
        context = self._prompt(cwd).context
        return self.ask(lambda engine: engine.complete(typed, cwd, limit, **context))

    def best_lines(self, typed: str, cwd: str | None, limit: int) -> list[Suggestion]:
        context = self._prompt(cwd).context
        return self.ask(lambda engine: engine.best_lines(typed, cwd, limit, **context))

    def correct(self, line: str, cwd: str | None, finished: bool = True) -> list[Suggestion]:
        context = self._prompt(cwd).context
        return self.ask(lambda engine: engine.correct(line, cwd, finished=finished, **context))

    def _prompt(self, cwd: str | None) -> Prompt:
        """It is made before the engine is waited for, so that the disk is read meanwhile."""
        self.await_language()
        surroundings = self.surroundings.at(cwd, self.language)
        prompt = Prompt(cwd, self.id, surroundings, self.options.method, self.rejected)
        self.news.other_answer_given(prompt)
        self._unprepared = None
        return prompt

    # Between questions

    def take_news(self) -> bool:
        """Whether something has arrived that the last ghost had to do without."""
        is_under_way = self.surroundings.is_reading  # first, as a read may end at any moment
        return self.news.take(is_under_way, self.surroundings.has_news)

    def search_ahead(self) -> None:
        """Start on the next line, unless the host has, by asking about its empty prompt."""
        if self._unprepared and (engine := self.engine()):
            prompt = self._prompt(self._unprepared.cwd)
            engine.prepare(prompt.cwd, session=self.id, surroundings=prompt.surroundings)

    # Recording

    def observe(self, output: str) -> None:
        """Make what the host has printed a source of words here. It is never stored."""
        output = output[-_PRINTED:]
        if engine := self.engine():
            self._printed_to = self.source.loader.generation
            engine.observe(output, session=self.id)
        self._printed = f"{self._printed}\n{output}"[-_PRINTED:]

    def forget(self, suggested: str) -> str:
        """Erase the line behind a suggestion. Says what was done."""
        return self.ask(lambda engine: self.source.forget(engine, suggested))

    def learn(self, command: Command, indented: bool = False, private: bool = False) -> bool:
        """Record a command that has run, and whose verdict is known. Says whether it was kept."""
        is_recorded = self._begin(command, indented, private)
        self.settle(command.ok)
        return is_recorded

    def send(self, command: Command, indented: bool = False, private: bool = False) -> bool:
        """Make a command safe on disk before the host gets it. Says whether it was recorded.

        A leading space asks for privacy, unless the line is `indented`.
        """
        is_recorded = self._begin(command, indented, private)
        if self._held:
            self.surroundings.before(self._held, self.language)
        return is_recorded

    def judge(
        self, outcome: Outcome, withheld: Sequence[Command] = (), private: bool = False
    ) -> bool:
        """Give the command sent last its verdict, from how it ended. Says whether it was rejected.

        `withheld` are the lines of an entry that was not sent when it began, as it might have been
        a password. They are recorded now, unless the host has refused them.
        """
        self.await_language()
        command = withheld[0] if withheld else self._running
        is_refused = command is not None and outcome.refuses(command.text, self.language)
        is_slip = False
        if command and not is_refused and outcome.succeeded is False:
            is_slip = self._is_slip(command)
        for overrun in self.language.overruns:
            self.warn(overrun)
        # Nothing has been changed so far, since the engine may have been still loading.
        if private:
            self._withdraw_held()
        for number, line in enumerate(withheld):
            self.send(line, indented=number > 0, private=private or is_refused)
        is_rejected = is_refused or is_slip
        self.settle(not is_rejected, outcome.succeeded)
        if len(withheld) > 1:
            self.rejected = None  # nobody knows which of the lines was the typo
        return is_rejected

    def settle(self, ok: bool, succeeded: bool | None = None) -> None:
        """Take the host's own verdict. `succeeded` is what the exit status said, if known."""
        running, held = self._running, self._held
        self._running = self._held = None
        if running and not ok:
            self.rejected = running.text
        if held:
            self.source.settle(replace(held, ok=ok))
            self._unprepared = held
        self.surroundings.after(succeeded if ok else False)

    def withdraw(self) -> None:
        """The command sent last must not be kept after all."""
        self._withdraw_held()
        self._running = None
        self.surroundings.after(False)

    def _begin(self, command: Command, indented: bool, private: bool) -> bool:
        self.await_language()
        if self._running:
            self.settle(True)
        self.rejected = None
        self.news.stop()
        if not command.text.strip() or (command.text.startswith(" ") and not indented):
            return False
        self._running = replace(
            command, session=command.session or self.id, time=command.time or time.time()
        )
        if private or self.options.private or not self._may_keep(command.text):
            return False
        self._held = self._running
        return self.source.hold(self._held)

    def _may_keep(self, line: str) -> bool:
        if self._gate.language != self.language:
            self._gate = Gate(self.language, self.warn)
        return not self._gate.why_not_keep(line)

    def _withdraw_held(self) -> None:
        held, self._held = self._held, None
        if held:
            self.source.withdraw(held)

    def _is_slip(self, command: Command) -> bool:
        """Whether a line that failed was mistyped, as `git stauts` is and `make test` is not."""
        if not self._may_keep(command.text):
            return False
        surroundings = self.surroundings.as_typed(command.cwd, self.language)
        return self.ask(
            lambda engine: engine.is_slip(command.text, command.cwd, self.id, surroundings)
        )
