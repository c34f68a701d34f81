"""The product's own methods, as contestants."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.engine import Engine
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import Language
from cryptic_shell.replay.contestant import Contestant, Occasion

METHOD_NAMES = {"mixed": "cryptic-shell", "thesis": "thesis method"}


class Ours(Contestant):
    """The engine, trained on `commands`, or read from `model` if a file has learnt them already.

    It is shown its language's formats, as at a prompt, and never the disk: today's files say
    nothing of a log's time.
    """

    def __init__(
        self,
        commands: Sequence[Command],
        language: Language | None = None,
        method: str = "mixed",
        model: Path | None = None,
    ) -> None:
        self.engine = Engine.load(model) if model else Engine.train(commands, language)
        self._method = method
        self._formats: Formats | None = None

    def learn(self, command: Command) -> None:
        self.engine.learn(command)

    def witness(self, command: Command) -> None:
        self.engine.witness(command)

    def suggest(self, typed: str, at: Occasion) -> Suggestion | None:
        return self.engine.suggest(typed, **self._asked(at))

    def upcoming(self, at: Occasion) -> list[str]:
        return [line.text for line in self.engine.complete("", **self._asked(at))]

    def correct(self, line: str, at: Occasion, finished: bool = True) -> Suggestion | None:
        fixes = self.engine.correct(line, finished=finished, **self._asked(at))
        return fixes[0] if fixes else None

    def best_line(self, typed: str, at: Occasion, has_typo: bool) -> str:
        """The first line of the prompt's list. The engine is not told whether there is a typo."""
        lines = self.engine.best_lines(typed, **self._asked(at))
        return lines[0].text if lines else typed

    def _asked(self, at: Occasion) -> dict[str, Any]:
        """The arguments that every question to the engine has."""
        language = self.engine.language
        if language.codes and not (self._formats and self._formats.today == at.day):
            self._formats = Formats(language, at.day)
        return {
            "cwd": at.cwd,
            "session": at.session,
            "surroundings": self._formats,
            "method": self._method,
        }
