"""Loading an engine, and replacing it, while terminals go on. All of that is in this file.

A loader's `current` is called before every answer, and never waits. It starts the load on a
thread, and a later call takes the result over. The file's checksum is then checked on another
thread, and damage starts the load again.

A profile's engine comes from the first of these that works:

1. the snapshot, and then the commands that the history has gained since;
2. a new snapshot, made here if the history is small, and else by a child process (merge.py);
3. the history alone, where no snapshot can be written;
4. nothing: an empty engine stands in, and knows this run only.
"""

import gc
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session.background import Background, reason
from cryptic_shell.session.follower import Follower
from cryptic_shell.session.history_writer import HistoryWriter
from cryptic_shell.session.merge import Merge
from cryptic_shell.storage.failures import Locked, Unusable
from cryptic_shell.storage.profile import Profile
from cryptic_shell.storage.snapshot import FileState, is_due, position_in

if TYPE_CHECKING:  # with it comes numpy, which is imported on the loading thread
    from cryptic_shell.engine import Engine

# Commands. A history up to this size is made into a model, or erased from, within a second and a
# few megabytes. Work on a larger one goes to a child process.
SMALL = 5000

Warn = Callable[[str], None]


class EngineLoader(ABC):
    """Holds the engine that answers now."""

    def __init__(self, warn: Warn) -> None:
        self.engine: Engine | None = None
        self.language: Language = PLAIN
        self.generation = 0  # goes up whenever the engine is replaced
        self.changes = 0  # goes up whenever it learns or forgets
        self.on_loaded: Callable[[], None] = lambda: None  # called on the loading thread
        self._warn = warn
        self._inheritance: set[str] = set()  # the last engine's `hidden`, for the next one
        self._verifying: Background[None] | None = None

    def current(self) -> "Engine | None":
        """The engine, up to date with every other terminal; None while it loads."""
        if self._verifying and self._verifying.is_done:
            verifying, self._verifying = self._verifying, None
            self._passes(verifying.result)
        self._advance()
        return self.engine

    def is_sound(self) -> bool:
        """Check the engine's file now. If it is damaged, another engine starts to load."""
        if self._verifying:
            self._verifying.wait()  # two checks at once would share the file's offset
        return not self.engine or self._passes(self.engine.verify)

    @abstractmethod
    def wait(self) -> None:
        """Until the loading has come a step further."""

    @abstractmethod
    def _advance(self) -> None:
        """Start or finish loading, and learn what is new."""

    @abstractmethod
    def _on_damage(self, error: CrypticError) -> None:
        """The engine has been dropped, because its file is damaged."""

    def _install(self, engine: "Engine | None") -> None:
        if self.engine:
            self._inheritance = self.engine.hidden
            gc.unfreeze()
        elif engine and not gc.get_freeze_count():
            gc.freeze()  # or a full collection would walk every module in the middle of a key
        self.engine, self._verifying = engine, None
        self.generation += 1
        if engine:
            engine.hidden = self._inheritance
            self.language = engine.language
            self._verifying = Background("checking the model", engine.verify)

    def _passes(self, check: Callable[[], None]) -> bool:
        try:
            check()
        except CrypticError as error:
            self._install(None)
            self._on_damage(error)
            return False
        return True


class ModelLoader(EngineLoader):
    """From a model file, or with no `path` an empty engine."""

    def __init__(self, path: Path | None, warn: Warn) -> None:
        super().__init__(warn)
        self._path = path
        self._chosen: Language | None = None  # in place of the file's own
        self._loading: Background[Engine] | None = None

    def choose_language(self, language: Language | None) -> None:
        if language != self._chosen:
            self.wait()
            self._chosen, self._loading = language, None
            self._install(None)

    def wait(self) -> None:
        if self._loading:
            self._loading.wait()

    def _advance(self) -> None:
        if self.engine:
            return
        if not self._loading:
            load = partial(_load_model, self._path, self._chosen)
            self._loading = Background("loading a model", load, self.on_loaded)
        elif self._loading.is_done:
            loading, self._loading = self._loading, None
            try:
                self._install(loading.result())
            except Exception as error:  # whatever it is, the user's prompt must go on
                self._on_damage(CrypticError(reason(error)))

    def _on_damage(self, error: CrypticError) -> None:
        self._warn(f"{error}; starting with nothing learnt")
        self._install(_empty_engine(self.language))


class ProfileLoader(EngineLoader):
    """The engine is replaced after each merge, and the old one answers until the new is ready."""

    def __init__(self, writer: HistoryWriter, sessions: Collection[str], warn: Warn) -> None:
        """`sessions` are those of this process, as they come and go."""
        super().__init__(warn)
        self.merge = Merge(writer.name)
        self.unstored: list[Command] = []  # learnt, but not in the history: each engine is told
        self._writer, self._sessions = writer, sessions
        self._follower: Follower | None = None  # None for an engine that only stands in
        self._loading: Background[Follower | None] | None = None
        self._load_warnings: list[str] = []  # the loading thread's, told when it has ended
        self._tried_epoch: int | None = None  # of a load that is under way, or that has failed
        self._has_delegated = False  # the child has had its turn at making the missing snapshot
        self._damaged: FileState | None = None  # a snapshot that must not be opened again

    def start_over(self, language: Language) -> None:
        """For a new terminal: what made a load fail may have gone."""
        if not self._loading:
            self._tried_epoch = None
        if not self._follower and language != self.language:
            self._install(None)
            self.language = language

    def teach(self, command: Command) -> None:
        """Learn a command that the history has not taken yet."""
        self.unstored.append(command)
        self._learn(command)

    def wait(self) -> None:
        if self._loading:
            self._loading.wait()
        else:
            self.merge.wait()

    def finish(self) -> None:
        """No terminal is left. A load must end, as a thread cut off in C++ aborts the process."""
        if self._loading:
            self._loading.wait()
            self.collect()
        profile = self._writer.profile
        if profile and profile.writable and self._follower:
            try:
                if is_due(self._follower.covered, profile.store.position(), at_rest=True):
                    self.merge.start_if_rested()
            except CrypticError:
                pass  # the next terminal is told

    def collect(self) -> None:
        """Take over what the child and the loading thread have finished."""
        try:
            self.merge.collect()
        except CrypticError as error:
            self._warn(str(error))
        if not self._loading or not self._loading.is_done:
            return
        loading, self._loading = self._loading, None
        while self._load_warnings:
            self._warn(self._load_warnings.pop(0))
        try:
            follower = loading.result()
            self._tried_epoch, self._has_delegated = None, not follower
            if follower:
                self._use(follower, follower.engine)
            else:
                self.merge.start(urgent=True)
        except Exception as error:  # whatever it is, the user's prompt must go on
            log_fault("taking over a profile's model", error)
            self._on_failure(error)

    def _advance(self) -> None:
        self.collect()
        try:
            if profile := self._writer.open():
                self._follow(profile)
                return
        except CrypticError as error:
            self._writer.report(error)
        if not self.engine or (self._follower and not self._writer.profile):
            self._use(None, _empty_engine(self.language))

    def _follow(self, profile: Profile) -> None:
        """Bring the engine up to date, and start on its successor if one is needed."""
        now, file = profile.store.position(), profile.snapshot.state()
        has_failed = not self._loading and now.epoch == self._tried_epoch
        if self._follower and self._follower.can_go_on(profile.store, now, file):
            if now != self._follower.reached:
                self._follower.catch_up(profile.store, now)
                self.changes += 1
        elif self._follower or (self.engine and not has_failed):
            self._use(None, None)
        if not self._follower:
            self.language = profile.language or self.language

        if self._loading or self.merge.is_running or (has_failed and self.engine):
            return
        if not self._follower or (file and file != self._follower.file):
            self._start_loading(now.epoch)
        elif profile.writable and is_due(self._follower.covered, now):
            self.merge.start_if_rested()

    def _start_loading(self, epoch: int) -> None:
        load = _ProfileLoad(self._writer.name, self._damaged, self._load_warnings.append)
        work = partial(load.run, set(self._sessions), may_delegate=not self._has_delegated)
        self._tried_epoch = epoch
        self._loading = Background("loading a profile", work, self.on_loaded)

    def _use(self, follower: Follower | None, engine: "Engine | None") -> None:
        self._follower = follower
        self._install(engine)
        if not self._writer.is_behind:
            self.unstored.clear()
        for command in self.unstored:
            self._learn(command)

    def _learn(self, command: Command) -> None:
        if self._follower:
            self._follower.teach(command)
        elif self.engine:
            self.engine.learn_all([command])
        self.changes += 1

    def _on_failure(self, error: Exception) -> None:
        if isinstance(error, Locked):
            self._tried_epoch = None  # a lock passes, so it is worth trying again
            self._writer.report(error)
        elif isinstance(error, Unusable):
            self._writer.report(error)
        elif self.engine:
            self._warn(reason(error))
        else:
            self._warn(f"{reason(error)}; starting with nothing learnt")
        if not self.engine:
            self._use(None, _empty_engine(self.language))

    def _on_damage(self, error: CrypticError) -> None:
        self._warn(f"{error}; rebuilding it from the history")
        self._damaged = self._follower.file if self._follower else None
        self._follower = None


# The rest runs on the loading thread.


class _ProfileLoad:
    """One load of a profile, with a connection of its own."""

    def __init__(self, name: str, damaged: FileState | None, warn: Warn) -> None:
        self._name, self._damaged, self._warn = name, damaged, warn

    def run(self, own_sessions: set[str], may_delegate: bool) -> Follower | None:
        """None if there is no snapshot to start from, and a child should make it."""
        with Profile.existing(self._name) as profile:
            history = profile.store
            follower = self._from_snapshot(profile)
            if not follower:
                if may_delegate and profile.writable and history.size() > SMALL:
                    return None
                follower = self._from_history(profile)
            follower.catch_up(history, history.position(), SMALL)
            # These were cut off by a crash a moment ago, or are still running elsewhere.
            for command in history.unsettled():
                if command.session not in own_sessions:
                    follower.teach(command)
        return follower

    def _from_snapshot(self, profile: Profile) -> Follower | None:
        """If there is one that is whole, of today's format and of this history."""
        from cryptic_shell.engine import Engine

        snapshot = profile.snapshot
        file = snapshot.state()
        try:
            if file and file != self._damaged:
                covered, history = snapshot.covered(), profile.store
                if not covered or covered.last > history.position().last:
                    return None
                if not history.can_catch_up(covered):
                    return None
                engine = Engine.open(snapshot.path)
                return Follower(engine, file) if position_in(engine.stamp) else None
        except (Locked, Unusable):
            raise  # the history's fault, and not the snapshot's
        except CrypticError as error:
            if snapshot.state():  # or it was removed under us, which is no damage
                self._warn(f"{error}; rebuilding it from the history")
        if file and profile.writable and snapshot.state() == file:
            snapshot.remove()  # its header may look right to whoever decides if a new one is due
        return None

    def _from_history(self, profile: Profile) -> Follower:
        """By way of a new snapshot, or in memory alone where none can be written."""
        from cryptic_shell.engine import Engine

        if profile.writable:
            try:
                profile.tidy()
            except CrypticError as error:
                self._warn(str(error))
            if follower := self._from_snapshot(profile):
                return follower
        return Follower(Engine(profile.snapshot.build()), profile.snapshot.state())


def _load_model(path: Path | None, language: Language | None) -> "Engine":
    from cryptic_shell.engine import Engine
    from cryptic_shell.storage.model import Model

    if path is None:
        return _empty_engine(language or PLAIN)
    engine = Engine.open(path)
    if language is None or language == engine.language:
        return engine
    # Another language spells lines otherwise, so the stored trees do not fit.
    model = Model.load(path)
    model.language = language
    model.commands = list(Gate(language).learnable(model.commands))
    model.learn_words()
    return Engine(model)


def _empty_engine(language: Language) -> "Engine":
    from cryptic_shell.engine import Engine
    from cryptic_shell.storage.model import Model

    return Engine(Model(language=language))
