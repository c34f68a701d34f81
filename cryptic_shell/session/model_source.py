"""An engine from a model file, or an empty one. What it learns lasts for the run."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.text import digest
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session.background import Background
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource, empty_engine, reason
from cryptic_shell.storage.envelope import Envelope

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine


class ModelSource(EngineSource):
    def __init__(self, path: Path | None = None) -> None:
        """Raises CrypticError if `path` is no model."""
        super().__init__()
        if path:
            Envelope(path)
        self._path = path
        self._chosen: Language | None = None
        self._loading: Background[Engine] | None = None

    def join(self, session: str, options: SessionOptions, warn: Callable[[str], None]) -> None:
        super().join(session, options, warn)
        chosen = options.language or (None if self._path else options.default_language)
        if chosen != self._chosen:
            self._wait()
            self._chosen, self._loading = chosen, None
            self._install(None)
        if not self._engine:
            self.language = chosen or options.default_language or PLAIN

    @property
    def knows_language(self) -> bool:
        return self._engine is not None

    def hold(self, command: Command) -> bool:
        return True

    def settle(self, command: Command) -> None:
        super().settle(command)
        self.loaded().learn(command)
        self.changes += 1

    def withdraw(self, command: Command) -> None:
        pass

    def _erase(self, engine: "Engine", line: str) -> str:
        engine.forget({digest(line)})
        return f"forgotten for this run: {line}"

    def _keep_up(self) -> None:
        if self._engine:
            return
        if not self._loading:
            self._loading = Background("loading a model", partial(_load, self._path, self._chosen))
        elif self._loading.is_done:
            loading, self._loading = self._loading, None
            try:
                self._install(loading.result())
            except Exception as error:  # whatever it is, the user's prompt must go on
                log_fault("taking over a model", error)
                self._start_empty(reason(error))

    def _wait(self) -> None:
        if self._loading:
            self._loading.wait()

    def _rest(self) -> None:
        self._wait()

    def _on_damage(self, error: CrypticError) -> None:
        self._start_empty(str(error))

    def _start_empty(self, why: str) -> None:
        self._warn(f"{why}; starting with nothing learnt")
        self._install(empty_engine(self.language))


def _load(path: Path | None, language: Language | None) -> "Engine":
    from cryptic_shell.engine import Engine
    from cryptic_shell.storage.model import Model

    if path is None:
        return empty_engine(language or PLAIN)
    engine = Engine.open(path)
    if language is None or language == engine.language:
        return engine
    model = Model.load(
        path
    )  # another language spells lines otherwise, so the stored trees do not fit
    model.language = language
    model.commands = list(Gate(language).learnable(model.commands))
    model.learn_words()
    return Engine(model)
