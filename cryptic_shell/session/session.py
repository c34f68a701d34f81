"""One terminal's run: its sequence of commands, what it has seen, and what it keeps private."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.language.language import Language
from cryptic_shell.session import advice
from cryptic_shell.session.advice import Fix, Prompt
from cryptic_shell.session.news import NewsWatch
from cryptic_shell.session.next_steps import NextSteps
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.outcome import Outcome
from cryptic_shell.session.recording import TerminalRecording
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
        self.news = NewsWatch()
        self._waits = waits
        self._warnings: list[str] = []  # all of this run
        self._warnings_shown = 0
        self._recording = TerminalRecording(source, self.id, lambda: self.language, self.warn)
        self._next_steps = NextSteps(source, self.warn)
        self._rejected: str | None = None  # the last line, if the host refused it
        self._unprepared: Command | None = None  # it has ended, and nothing has been asked since
        self._printed = ""
        self._printed_to: int | None = None  # the generation of the engine that has seen that
        self._expecting: object = None  # what the engine was last told to expect, and when
        source.join(self.id, self.options, self.warn)

    def close(self) -> None:
        try:
            self._recording.end(ok=True)
            self._next_steps.close()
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
        ghost = self._ask_at(prompt, lambda engine: advice.ghost(engine, typed, prompt))
        self.news.ghost_given(typed, prompt)
        return ghost

    def fix(self, typed: str, cwd: str | None) -> Fix | None:
        prompt = self._prompt(cwd)
        return self._ask_at(prompt, lambda engine: advice.fix(engine, typed, prompt))

    def complete(self, typed: str, cwd: str | None, limit: int) -> list[Suggestion]:
        prompt = self._prompt(cwd)
        return self._ask_at(
            prompt, lambda engine: engine.complete(typed, cwd, limit, **prompt.context)
        )

    def best_lines(self, typed: str, cwd: str | None, limit: int) -> list[Suggestion]:
        prompt = self._prompt(cwd)
        return self._ask_at(
            prompt, lambda engine: engine.best_lines(typed, cwd, limit, **prompt.context)
        )

    def correct(self, line: str, cwd: str | None, finished: bool = True) -> list[Suggestion]:
        context = self._prompt(cwd).context
        return self.ask(lambda engine: engine.correct(line, cwd, finished=finished, **context))

    def _prompt(self, cwd: str | None) -> Prompt:
        """It is made before the engine is waited for, so that the disk is read meanwhile."""
        self.await_language()
        surroundings = self.surroundings.at(cwd, self.language)
        expected = self._next_steps.expectation(self._recording.gate, self.surroundings.shell)
        prompt = Prompt(cwd, self.id, surroundings, self.options.method, self._rejected, expected)
        self.news.other_answer_given(prompt)
        self._unprepared = None
        return prompt

    def _ask_at(self, prompt: Prompt, question: Callable[["Engine"], Answer]) -> Answer:
        """As `ask`, of an engine that knows what the last command calls for."""

        def tell_and_ask(engine: "Engine") -> Answer:
            # An engine that is new, or has learnt or forgotten something, may have lost it.
            expecting = (prompt.expected, self.source.loader.generation, self.source.loader.changes)
            if expecting != self._expecting:
                self._expecting = expecting
                engine.expect(prompt.expected.proposals, prompt.expected.unwanted, session=self.id)
            return question(engine)

        return self.ask(tell_and_ask)

    # Between questions

    def take_news(self) -> bool:
        """Whether something has arrived that the last ghost had to do without."""
        # In this order, since either may end at any moment.
        is_under_way = self.surroundings.is_reading or self._next_steps.is_searching
        has_arrived = self.surroundings.has_news or self._next_steps.has_news
        return self.news.take(is_under_way, has_arrived)

    def search_ahead(self) -> None:
        """Start on the next line, unless the host has, by asking about its empty prompt."""
        if self._unprepared and self.engine():
            prompt = self._prompt(self._unprepared.cwd)
            self._ask_at(
                prompt,
                lambda engine: engine.prepare(
                    prompt.cwd, session=self.id, surroundings=prompt.surroundings
                ),
            )

    # What happens in the terminal

    def observe(self, output: str) -> None:
        """Make what the host has printed a source of words here. It is never stored."""
        output = output[-_PRINTED:]
        if engine := self.engine():
            self._printed_to = self.source.loader.generation
            engine.observe(output, session=self.id)
        self._printed = f"{self._printed}\n{output}"[-_PRINTED:]

    def forget(self, suggested: str) -> str:
        """Erase the line behind a suggestion. Says what was done."""
        message = self.ask(lambda engine: self.source.forget(engine, suggested))
        self._rejected = None  # the suggestion may have been its fix
        return message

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
        if self._recording.is_held:
            self.surroundings.before(command, self.language)
        return is_recorded

    def judge(
        self, outcome: Outcome, withheld: Sequence[Command] = (), private: bool = False
    ) -> bool:
        """Give the command sent last its verdict, from how it ended. Says whether it was rejected.

        `withheld` are the lines of an entry that was not sent when it began, as it might have been
        a password. They are recorded now, unless the host has refused them.
        """
        self.await_language()
        command = withheld[0] if withheld else self._recording.running
        if not command:
            self.settle(True)
            return False
        # Nothing is changed until the verdict is known, since the engine may be still loading.
        is_refused = self._is_refused(command, outcome)
        is_rejected = is_refused or (outcome.succeeded is False and self._is_slip(command))
        if private:
            self._recording.withdraw()
        for number, line in enumerate(withheld):
            self.send(line, indented=number > 0, private=private or is_refused)
        ran = self._recording.running
        self.settle(not is_rejected, outcome.succeeded)
        if len(withheld) > 1:
            self._rejected = None  # nobody knows which of the lines was the typo
        elif ran:
            self._next_steps.follow(
                outcome.of(ran, is_rejected, self.options.program, self.language)
            )
        return is_rejected

    def settle(self, ok: bool, succeeded: bool | None = None) -> None:
        """Take a verdict on the command sent last. `succeeded` is what its exit status said."""
        ran = self._unprepared = self._recording.running
        if ran and not ok:
            self._rejected = ran.text
        self._recording.end(ok)
        self.surroundings.after(succeeded if ok else False)

    def withdraw(self) -> None:
        """The command sent last must not be kept after all."""
        self._recording.withdraw()
        self._recording.end(ok=True)
        self.surroundings.after(False)

    def _begin(self, command: Command, indented: bool, private: bool) -> bool:
        self.await_language()
        if self._recording.running:
            self.settle(True)
        is_recorded = self._recording.begin(command, indented, private or self.options.private)
        if self._recording.is_held:
            self._next_steps.count(command.text)
        self._next_steps.drop()
        self.news.stop()
        self._rejected = self._unprepared = None
        return is_recorded

    def _is_refused(self, command: Command, outcome: Outcome) -> bool:
        surroundings = self.surroundings.as_typed(command.cwd, self.language)
        is_refused = outcome.refuses(command.text, self.language, surroundings)
        for slow_pattern in self.language.overruns:
            self.warn(slow_pattern)
        return is_refused

    def _is_slip(self, command: Command) -> bool:
        """Whether a line that failed was mistyped, as `git stauts` is and `make test` is not."""
        if self._recording.gate.why_not_keep(command.text):
            return False
        surroundings = self.surroundings.as_typed(command.cwd, self.language)
        return self.ask(
            lambda engine: engine.is_slip(command.text, command.cwd, self.id, surroundings)
        )
