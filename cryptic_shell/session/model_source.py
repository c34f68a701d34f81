"""An engine from a model file, or an empty one. What it learns lasts for the run."""

from pathlib import Path
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import digest
from cryptic_shell.language.language import PLAIN
from cryptic_shell.session.loading import ModelLoader, Warn
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource
from cryptic_shell.storage.envelope import Envelope

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine


class ModelSource(EngineSource):
    loader: ModelLoader

    def __init__(self, path: Path | None = None) -> None:
        """Raises CrypticError if `path` is no model."""
        super().__init__()
        if path:
            Envelope(path)
        self._has_file = path is not None
        self.loader = ModelLoader(path, self._warn)

    def join(self, session: str, options: SessionOptions, warn: Warn) -> None:
        super().join(session, options, warn)
        language = options.language or options.default_language
        # A file has a language of its own, which a default does not override.
        self.loader.choose_language(options.language if self._has_file else language)
        if not self.loader.engine:
            self.loader.language = language or PLAIN

    @property
    def knows_language(self) -> bool:
        return self.loader.engine is not None

    def hold(self, command: Command) -> bool:
        return True

    def settle(self, command: Command) -> None:
        self.loaded().learn_all([command])
        self.loader.changes += 1

    def withdraw(self, command: Command) -> None:
        pass

    def _erase(self, engine: "Engine", line: str) -> str:
        engine.forget({digest(line)})
        return f"forgotten for this run: {line}"

    def _rest(self) -> None:
        self.loader.wait()  # a thread that is cut off in C++ aborts the process
