"""An engine that is kept in step with a profile, and so with every terminal on it."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN
from cryptic_shell.session.follower import Follower
from cryptic_shell.session.loader import SMALL, Loader
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.recorder import HistoryWriter
from cryptic_shell.session.source import EngineSource, empty_engine, reason
from cryptic_shell.storage.changes import Change
from cryptic_shell.storage.forgetting import Digests
from cryptic_shell.storage.profile import Profile
from cryptic_shell.storage.snapshot import is_due

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine

_HABITS = "path habits"  # the profile's setting that holds them


class ProfileSource(EngineSource):
    """The engine is replaced after each merge, and the old one answers until the new one is ready.

    Where the profile cannot be read, an engine without a follower stands in, and knows this run only.
    """

    def __init__(self, name: str) -> None:
        super().__init__()
        self._recorder = HistoryWriter(name, self._warn, lambda: self.language)
        self._loader = Loader(name, self._warn)
        self._follower: Follower | None = None
        self._unstored: list[
            Command
        ] = []  # learnt, but not in the history: a new engine must be told

    def join(self, session: str, options: SessionOptions, warn: Callable[[str], None]) -> None:
        super().join(session, options, warn)
        self._loader.failed_epoch = None  # the cause may have gone
        stored = None
        try:
            stored = profile.language if (profile := self._recorder.open()) else None
        except CrypticError as error:
            self._recorder.report(error)
        language = options.language or stored or options.default_language
        if options.private:  # it changes nothing, for the profile or for the other terminals
            language = stored or language
        if not self._follower and (language or PLAIN) != self.language:
            self._install(None)
            self.language = language or PLAIN
        if not options.private:
            if language and language != stored:
                self._recorder.record(Change.language(language))
            self._accept_overdue()

    @property
    def knows_language(self) -> bool:
        return True

    def use_pause(self) -> None:
        self._collect()  # with no terminal too, or a child that has ended would stay as a zombie
        super().use_pause()

    def hold(self, command: Command) -> bool:
        return self._recorder.record(Change.hold(command))

    def settle(self, command: Command) -> None:
        super().settle(command)
        self._recorder.record(Change.settle(command))
        if self._recorder.is_behind:
            self._unstored.append(command)
            self._teach(command)
        else:
            self._accept_overdue()
        self.engine()  # learn it now, rather than within the next key

    def withdraw(self, command: Command) -> None:
        self._recorder.record(Change.withdraw(command))

    def save_habits(self) -> None:
        if self.habits.changed:
            self._recorder.record(Change("remember", [_HABITS, self.habits.to_data()]))

    def _stored_habits(self) -> object:
        with suppress(CrypticError):  # they are soon learnt again
            return self._recorder.profile and self._recorder.profile.store.setting(_HABITS)
        return None

    def _accept_overdue(self) -> None:
        self._recorder.record(Change("accept_overdue", list(self._terminals)))

    def _erase(self, engine: "Engine", line: str) -> str:
        digests = Digests.of(line, self.language)
        engine.forget({digests.exact})
        self._unstored = [
            command for command in self._unstored if self.language.normal(command.text) != line
        ]
        if not self._recorder.record(Change("forget", list(digests))):
            return f"forgotten for this run only, as the profile cannot be written: {line}"
        profile = self._recorder.profile
        with suppress(CrypticError):  # if this cannot be done without waiting, the merge does it
            if profile and not self._recorder.is_behind and profile.store.size() <= SMALL:
                with profile.snapshot.writing(wait=False):
                    profile.snapshot.remove()
                    profile.store.finish_forgetting()
        self._loader.merge.start()  # now, as this process may end; and also if one runs, as that has the line
        return f"forgotten: {line}"

    def _keep_up(self) -> None:
        self._collect()
        try:
            self._recorder.retry_if_due()
            if profile := self._recorder.open():
                self._follow(profile)
                return
        except CrypticError as error:
            self._recorder.report(error)
        if not self._engine or (self._follower and not self._recorder.profile):
            self._use(None, empty_engine(self.language))

    def _collect(self) -> None:
        try:
            if follower := self._loader.collect():
                self._use(follower, follower.engine)
        except Exception as error:  # whatever it is, the user's prompt must go on
            log_fault("taking over a profile's model", error)
            self._warn(reason(error) + "; starting with nothing learnt" * (not self._engine))
            if isinstance(error, CrypticError):
                self._recorder.report(error)
            if not self._engine:
                self._use(None, empty_engine(self.language))

    def _follow(self, profile: Profile) -> None:
        """Bring the engine up to date, and start on its successor if one is needed."""
        loader, follower = self._loader, self._follower
        now, file = profile.store.position(), profile.snapshot.state()
        has_failed = now.epoch == loader.failed_epoch
        if follower and follower.can_go_on(now, file):
            if now != follower.reached:
                follower.catch_up(profile.store, now)
                self.changes += 1
        elif follower or (self._engine and not has_failed):
            self._use(None, None)
        if not self._follower:
            self.language = profile.language or self.language
        if loader.is_loading or loader.merge.is_running or (has_failed and self._engine):
            return
        if not self._follower or (file and file != self._follower.file):
            loader.start(now.epoch, set(self._terminals), self.wake)
        elif profile.writable and is_due(self._follower.covered, now):
            loader.merge.start_if_rested()

    def _use(self, follower: Follower | None, engine: "Engine | None") -> None:
        self._follower = follower
        self._install(engine)
        if not self._recorder.is_behind:
            self._unstored.clear()
        for command in self._unstored:
            self._teach(command)

    def _teach(self, command: Command) -> None:
        if self._follower:
            self._follower.teach(command)
        elif self._engine:
            self._engine.learn(command)
        self.changes += 1

    def _on_damage(self, error: CrypticError) -> None:
        self._warn(f"{error}; rebuilding it from the history")
        self._loader.damaged = self._follower.file if self._follower else None
        self._follower = None

    def _wait(self) -> None:
        self._loader.wait()

    def _rest(self) -> None:
        if self._loader.is_loading:
            self._loader.wait()
            self._collect()
        self._recorder.retry()
        if (profile := self._recorder.profile) and profile.writable and self._follower:
            with suppress(CrypticError):
                if is_due(self._follower.covered, profile.store.position(), at_rest=True):
                    self._loader.merge.start_if_rested()
        self._recorder.close()
