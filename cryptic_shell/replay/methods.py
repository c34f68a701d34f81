"""The product's own methods, as contestants."""

from collections.abc import Sequence

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.engine import Engine
from cryptic_shell.language.language import Language
from cryptic_shell.replay.peers import Nothing


class Ours(Nothing):
    """The engine, with no surroundings: today's disk says nothing of a log's time."""

    def __init__(
        self, commands: Sequence[Command], language: Language | None = None, method: str = "mixed"
    ) -> None:
        self._method = method
        self.engine = Engine.train(commands, language)

    def learn(self, command: Command) -> None:
        self.engine.learn(command)

    def suggest(self, typed: str, at: Command) -> Suggestion | None:
        return self.engine.suggest(typed, at.cwd, session=at.session, method=self._method)

    def upcoming(self, at: Command) -> list[str]:
        return [
            found.text
            for found in self.engine.complete("", at.cwd, session=at.session, method=self._method)
        ]

    def correct(self, line: str, at: Command, finished: bool = True) -> Suggestion | None:
        return next(
            iter(
                self.engine.correct(
                    line, at.cwd, session=at.session, method=self._method, finished=finished
                )
            ),
            None,
        )
