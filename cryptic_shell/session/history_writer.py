"""Writing to a profile for terminals, which never wait for the disk and outlast its failures."""

import time
from collections import deque
from collections.abc import Callable

from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.storage import changes
from cryptic_shell.storage.changes import Change
from cryptic_shell.storage.failures import Locked, Unusable
from cryptic_shell.storage.profile import Profile, profile_exists, profile_folder

# Seconds for which a read waits. Writers do not hold up readers, but SQLite's own upkeep does for
# a moment.
_PATIENCE = 0.25
_LOCKOUT = 5.0  # seconds before a history that kept us out is tried again, as each try delays a key
_MOST_UNWRITTEN = 10_000  # changes; beyond that, a disk that stays full would fill the memory too


class HistoryWriter:
    """A change goes into the history, or if that is locked into a file beside it.

    Failing both it stays here, and is written as soon as the disk takes it.
    """

    def __init__(
        self, name: str, warn: Callable[[str], None], language: Callable[[], Language]
    ) -> None:
        """`language` is for a profile that has to be created, as after the user has removed it."""
        self.name = name
        self.profile: Profile | None = None  # open for reading at least, if that is possible
        self.is_behind = False  # there are changes that are not in the history yet
        self._folder = profile_folder(name)
        self._warn, self._language = warn, language
        self._unwritten: deque[Change] = deque(maxlen=_MOST_UNWRITTEN)
        self._locked_until = 0.0
        self._has_given_up = False

    @property
    def is_locked_out(self) -> bool:
        """Whether another process has lately kept us even from reading."""
        return time.monotonic() < self._locked_until

    def open(self) -> Profile | None:
        """The profile as it is now; None if there is none, or it cannot be read. None is made."""
        if self.profile and self.profile.store.database.is_replaced():
            self.close()
        if not profile_exists(self.name):
            self._has_given_up = False  # the user has removed what was damaged
        elif not self.profile and not self._has_given_up and not self.is_locked_out:
            try:
                self.profile = Profile.existing(self.name, _PATIENCE)
            except CrypticError as error:
                self.report(error)
        return self.profile

    def close(self) -> None:
        if self.profile:
            self.profile.store.close()
        self.profile = None

    def record(self, change: Change) -> bool:
        """Says whether the change is on the disk now."""
        self._unwritten.append(change)
        self.is_behind = True
        return self.flush()

    def flush(self) -> bool:
        """Write what is behind. Says whether all of it is on the disk now."""
        self.open()
        if self.is_behind and not self._has_given_up:
            try:
                if not self._write_to_history():
                    self._write_beside_history()
            except CrypticError as error:
                self.report(error)
        return not self._unwritten

    def report(self, error: CrypticError) -> None:
        """The history has failed. One that is damaged or newer is not touched again."""
        if isinstance(error, Unusable):
            self._has_given_up = True
            self.close()
            self._warn(f"{error}; starting with nothing learnt, and not saving")
        elif isinstance(error, Locked):
            self._locked_until = time.monotonic() + _LOCKOUT
            self.close()
            self._warn(f"{error}; your history is out of reach until that ends, and none is lost")
        else:
            self._warn(
                f"{error}; new commands are kept for this run, and saved if that becomes possible"
            )

    def _write_to_history(self) -> bool:
        """False if another process is writing."""
        if self.is_locked_out:
            return False
        try:
            self._writable().store.apply(self._unwritten)
        except Locked:
            return False
        self._unwritten.clear()
        self.is_behind = False
        return True

    def _write_beside_history(self) -> None:
        while self._unwritten:
            changes.leave(self._folder, self._unwritten[0])
            self._unwritten.popleft()

    def _writable(self) -> Profile:
        if not self.profile or not self.profile.writable:
            is_new = not profile_exists(self.name)
            opened = Profile(self.name, patience=_PATIENCE)
            if is_new and self._language() != PLAIN:
                self._unwritten.appendleft(Change.language(self._language()))
            self.close()
            self.profile = opened
        return self.profile
