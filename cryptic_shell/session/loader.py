"""Getting a profile's engine ready while terminals go on: on a thread, and in a child if it is large."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cryptic_shell.errors import CrypticError
from cryptic_shell.session.background import Background
from cryptic_shell.session.follower import Follower
from cryptic_shell.session.merge import Merge
from cryptic_shell.storage.profile import Profile
from cryptic_shell.storage.snapshot import FileState, position_in

# Commands. A history up to this size is made into a model, or erased from, within a second and a few
# megabytes. Work on a larger one goes to a child process.
SMALL = 5000


class Loader:
    def __init__(self, name: str, warn: Callable[[str], None]) -> None:
        self.merge = Merge(name)
        self.damaged: FileState | None = None  # a snapshot that must not be opened again
        self.failed_epoch: int | None = None  # loading failed in it, and would again
        self._name, self._warn = name, warn
        self._loading: tuple[int, Background[_Loaded]] | None = (
            None  # with the epoch in which it began
        )
        self._has_delegated = (
            False  # the child has had its turn at making the snapshot that is needed
        )

    @property
    def is_loading(self) -> bool:
        return self._loading is not None

    def start(self, epoch: int, alive: set[str], then: Callable[[], None]) -> None:
        work = partial(_load, self._name, alive, self.damaged, may_delegate=not self._has_delegated)
        self._loading = epoch, Background("loading a profile", work, then)

    def collect(self) -> Follower | None:
        """A new engine, if one has just become ready. Raises what loading raised, once."""
        try:
            self.merge.collect()
        except CrypticError as error:
            self._warn(str(error))
        if not self._loading or not self._loading[1].is_done:
            return None
        (epoch, loading), self._loading = self._loading, None
        self.failed_epoch = epoch  # unless the next line returns
        follower, warnings = loading.result()
        self.failed_epoch, self._has_delegated = None, not follower
        for message in warnings:
            self._warn(message)
        if not follower:
            self.merge.start(urgent=True)
        return follower

    def wait(self) -> None:
        """Until there is something to `collect`."""
        if self._loading:
            self._loading[1].wait()
        else:
            self.merge.wait()


class _Loaded(NamedTuple):
    follower: (
        Follower | None
    )  # None: there is no snapshot to start from, and a child should make it
    warnings: list[str]


def _load(name: str, alive: set[str], damaged: FileState | None, may_delegate: bool) -> _Loaded:
    """Runs on a thread of its own, with its own connection. `alive` are the sessions of this process."""
    warnings: list[str] = []
    with Profile.existing(name) as profile:
        history = profile.store
        follower = _opened(profile, damaged, warnings.append)
        if not follower:
            if may_delegate and profile.writable and history.size() > SMALL:
                return _Loaded(None, warnings)
            follower = _built(profile, damaged, warnings.append)
        now = history.position()
        if now.epoch == follower.reached.epoch:
            follower.catch_up(history, now, SMALL)
        for command in history.unsettled():
            if (
                command.session not in alive
            ):  # cut off by a crash a moment ago, or still running elsewhere
                follower.teach(command)
    return _Loaded(follower, warnings)


def _opened(
    profile: Profile, damaged: FileState | None, warn: Callable[[str], None]
) -> Follower | None:
    """From the snapshot, if there is one that is whole, of today's format and of this history."""
    from cryptic_shell.engine import Engine

    snapshot = profile.snapshot
    file = snapshot.state()
    try:
        if file and file != damaged:
            covered, now = snapshot.covered(), profile.store.position()
            if not covered or covered.epoch != now.epoch or covered.last > now.last:
                return None
            engine = Engine.open(snapshot.path)
            return Follower(engine, file) if position_in(engine.stamp) else None
    except CrypticError as error:
        if snapshot.state():  # or it was removed under us, which is no damage
            warn(f"{error}; rebuilding it from the history")
    if file and profile.writable and snapshot.state() == file:
        snapshot.remove()  # its header may look right to whoever decides if a new one is due
    return None


def _built(profile: Profile, damaged: FileState | None, warn: Callable[[str], None]) -> Follower:
    """From a new snapshot, or from memory alone where none can be written."""
    from cryptic_shell.engine import Engine

    if profile.writable:
        try:
            profile.tidy()
        except CrypticError as error:
            warn(str(error))
        if follower := _opened(profile, damaged, warn):
            return follower
    return Follower(Engine(profile.snapshot.build()), profile.snapshot.state())
