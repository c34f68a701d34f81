"""One terminal's commands on their way into its source: which may be kept, and which is running."""

import time
from collections.abc import Callable
from dataclasses import replace

from cryptic_shell.base.command import Command
from cryptic_shell.language.language import Language
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session.source import EngineSource


class TerminalRecording:
    """A command is held on the disk from `begin` until `end` gives its verdict."""

    def __init__(
        self,
        source: EngineSource,
        session: str,
        language: Callable[[], Language],
        warn: Callable[[str], None],
    ) -> None:
        """Raises CrypticError if the user's own patterns of secrets are not valid."""
        self.running: Command | None = None  # unless it is hidden
        self.is_held = False  # the running command is being recorded
        self._source, self._session = source, session
        self._language, self._warn = language, warn
        self._gate = Gate(language(), warn)

    @property
    def gate(self) -> Gate:
        if self._gate.language != self._language():
            self._gate = Gate(self._language(), self._warn)
        return self._gate

    def begin(self, command: Command, indented: bool, private: bool) -> bool:
        """Says whether it is safe on the disk. A leading space hides it, unless `indented`."""
        text = command.text
        if not text.strip() or (text.startswith(" ") and not indented):
            return False
        self.running = replace(
            command, session=command.session or self._session, time=command.time or time.time()
        )
        self.is_held = not private and not self.gate.why_not_keep(text)
        return self.is_held and self._source.hold(self.running)

    def end(self, ok: bool) -> None:
        running, was_held = self.running, self.is_held
        self.running, self.is_held = None, False
        if running and was_held:
            self._source.settle(replace(running, ok=ok))

    def withdraw(self) -> None:
        """The running command must not be kept after all."""
        was_held, self.is_held = self.is_held, False
        if self.running and was_held:
            self._source.withdraw(self.running)
