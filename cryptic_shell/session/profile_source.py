"""An engine that is kept in step with a profile, and so with every terminal on it."""

from contextlib import suppress
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.session.history_writer import HistoryWriter
from cryptic_shell.session.loading import SMALL, ProfileLoader, Warn
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource
from cryptic_shell.storage.changes import Change
from cryptic_shell.storage.forgetting import Digests

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine


class ProfileSource(EngineSource):
    """A command goes to the history, and the engine learns it from there, as other processes do."""

    loader: ProfileLoader

    def __init__(self, name: str) -> None:
        super().__init__()
        self._writer = HistoryWriter(name, self._warn, lambda: self.loader.language)
        self.loader = ProfileLoader(self._writer, self._terminals, self._warn)

    def join(self, session: str, options: SessionOptions, warn: Warn) -> None:
        super().join(session, options, warn)
        stored = self._stored_language()
        language = options.language or stored or options.default_language
        if options.private:  # it changes nothing, for the profile or for the other terminals
            self.loader.start_over(stored or language or PLAIN)
            return
        self.loader.start_over(language or PLAIN)
        # A history that we are locked out of may have a language, which no default must replace.
        is_chosen = options.language or not self._writer.is_locked_out
        if language and language != stored and is_chosen:
            self._writer.record(Change.language(language))
        self._accept_overdue()

    @property
    def knows_language(self) -> bool:
        return True

    def use_idle_time(self) -> None:
        self.loader.collect()  # with no terminal too, or a child that has ended would be a zombie
        if self._terminals:
            self._writer.flush()
        super().use_idle_time()

    def hold(self, command: Command) -> bool:
        return self._writer.record(Change.hold(command))

    def settle(self, command: Command) -> None:
        self._writer.record(Change.settle(command))
        if self._writer.is_behind:
            self.loader.teach(command)
        else:
            self._accept_overdue()
        self.engine()  # learn it now, rather than within the next key

    def withdraw(self, command: Command) -> None:
        self._writer.record(Change.withdraw(command))

    def remembered(self, key: str) -> object:
        if profile := self._writer.profile:
            with suppress(CrypticError):  # what is remembered so is soon learnt again
                return profile.store.setting(key)
        return None

    def remember(self, key: str, value: object) -> None:
        self._writer.record(Change("remember", [key, value]))

    def _stored_language(self) -> Language | None:
        try:
            profile = self._writer.open()
            return profile.language if profile else None
        except CrypticError as error:
            self._writer.report(error)
            return None

    def _accept_overdue(self) -> None:
        """Commands that other processes hold count as accepted in the end: they may have died."""
        self._writer.record(Change("accept_overdue", list(self._terminals)))

    def _erase(self, engine: "Engine", line: str) -> str:
        digests = Digests.of(line, engine.language)
        engine.forget({digests.exact})
        normal, unstored = engine.language.normal, self.loader.unstored
        self.loader.unstored = [command for command in unstored if normal(command.text) != line]
        if not self._writer.record(Change("forget", list(digests))):
            return f"forgotten for this run only, as the profile cannot be written: {line}"
        self.engine()  # it catches up now, or would have to be loaded again after the erasing
        profile = self._writer.profile
        with suppress(CrypticError):  # if this cannot be done without waiting, the merge does it
            if profile and not self._writer.is_behind and profile.store.size() <= SMALL:
                with profile.snapshot.writing(wait=False):
                    profile.snapshot.remove()
                    profile.store.finish_forgetting()
        # Now, as this process may end; and even if a merge runs, since that one has the line.
        self.loader.merge.start()
        return f"forgotten: {line}"

    def _rest(self) -> None:
        self._writer.flush()
        self.loader.finish()
        self._writer.close()
