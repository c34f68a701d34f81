"""One terminal's link to the machine that it runs on."""

import os
import time
from collections.abc import Iterable
from functools import cache
from itertools import islice

from cryptic_shell.base.names import Names, Surroundings
from cryptic_shell.surroundings import dead
from cryptic_shell.surroundings.disk.listing import examine, list_folder
from cryptic_shell.surroundings.disk.reader import Reader
from cryptic_shell.surroundings.git.repository import read_refs
from cryptic_shell.surroundings.git.status import read_status
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import WordPlace, read_line
from cryptic_shell.surroundings.setting import is_enabled
from cryptic_shell.surroundings.snapshot import DiskSnapshot, Shell
from cryptic_shell.surroundings.sources.shell import read_first_words
from cryptic_shell.surroundings.view import LONGEST_LINE, PromptView

MOST_PREPARED = 12  # subfolders listed ahead of the keys; chosen


@cache
def _shared_reader() -> Reader:
    return Reader()


class Nowhere:
    """Surroundings of which nothing is known."""

    def names(self, typed: str) -> Names:
        return Names(len(typed))

    def is_dead(self, typed: str) -> bool:
        return False


NOWHERE = Nowhere()


class Machine:
    """No method touches the disk, and none waits for more than `snapshot.WAIT_SECONDS`."""

    def __init__(self, habits: PathHabits | None = None, reader: Reader | None = None) -> None:
        self.habits = habits or PathHabits()
        self._reader = reader or _shared_reader()
        self._is_enabled = is_enabled()
        self._shell = Shell(
            home=os.path.expanduser("~"),
            path=_folders(os.environ.get("PATH", os.defpath)),
            cdpath=_folders(os.environ.get("CDPATH", "")),
            variables=frozenset(os.environ),
        )
        self._since = time.monotonic()  # when the last command ended
        self._view: PromptView | None = None
        self._noted: list[
            tuple[WordPlace, str, bool]
        ] = []  # the running line's paths, and whether each existed
        self._noted_one_command = False

    def tell(
        self,
        *,
        path: str | Iterable[str] | None = None,
        home: str | None = None,
        aliases: Iterable[str] | None = None,
        functions: Iterable[str] | None = None,
        variables: Iterable[str] | None = None,
        cdpath: str | Iterable[str] | None = None,
    ) -> None:
        """Take the shell's own word for these. What is not given stays as it was."""
        old = self._shell
        self._shell = Shell(
            home=(home.rstrip("/") or "/") if home and home.startswith("/") else old.home,
            path=old.path if path is None else _folders(path),
            cdpath=old.cdpath if cdpath is None else _folders(cdpath),
            aliases=old.aliases if aliases is None else frozenset(aliases),
            functions=old.functions if functions is None else frozenset(functions),
            variables=old.variables if variables is None else frozenset(variables),
        )
        if self._shell != old:
            self._view = None

    def at(self, cwd: str | None) -> Surroundings:
        """What a prompt in `cwd` sees: the same object until something changes. Call it for each key."""
        return self._view_at(cwd) or NOWHERE

    @property
    def is_reading(self) -> bool:
        """Whether something that the last answers went without may still arrive."""
        return self._view is not None and self._view.snapshot.is_reading

    @property
    def has_news(self) -> bool:
        """Whether something has arrived since the last answers, so that `at` would give others.

        To miss nothing, look at `is_reading` first: a read may end between the two.
        """
        return self._view is not None and self._view.snapshot.has_news

    def as_typed(self, cwd: str | None) -> Surroundings:
        """What the running line was typed with: a file that it has removed since is still there."""
        return self._last_view(cwd) or NOWHERE

    def note(self, line: str, cwd: str | None) -> None:
        """`line` is about to run: see which of its paths exist, for `refresh` to learn from."""
        self._learn(ok=None)
        view = self._last_view(cwd)  # by now the command may have begun its work
        if view is None or len(line) > LONGEST_LINE:
            return
        arguments, _, commands = read_line(line)
        self._noted_one_command = commands == 1
        for place, word in arguments:
            if place.command and dead.is_judged(view.snapshot, place, word):
                existed = dead.exists(view.snapshot, place, word, is_finished=True)
                # `rm` and `mv` may have been quicker than the look, so their missing paths prove nothing.
                if existed or (
                    existed is False and place.takes.kinds[0] not in ("path", "tracked")
                ):
                    self._noted.append((place, word, existed))

    def refresh(self, ok: bool | None = None) -> None:
        """A command has run, so anything may have changed. `ok`: whether it succeeded, if that is known."""
        self._learn(ok)
        self._since = time.monotonic()
        view, self._view = self._view, None
        if view:
            self._prepare(DiskSnapshot(self._reader, self._shell, view.snapshot.cwd, self._since))

    def _learn(self, ok: bool | None) -> None:
        for place, word, existed in self._noted:
            # A missing path in a line that failed was a mistake. Of several commands, any may have failed.
            if existed or (ok is not False and self._noted_one_command):
                self.habits.count(place, word, existed=existed, worked=bool(ok))
        self._noted = []

    def _last_view(self, cwd: str | None) -> PromptView | None:
        return self._view if self._view and self._view.snapshot.cwd == cwd else self._view_at(cwd)

    def _view_at(self, cwd: str | None) -> PromptView | None:
        if not self._is_enabled or not cwd or not cwd.startswith("/"):
            return None
        cwd = cwd.rstrip("/") or "/"
        view = self._view
        if view is None or view.snapshot.cwd != cwd or not view.snapshot.begin_key():
            view = self._view = PromptView(
                DiskSnapshot(self._reader, self._shell, cwd, self._since), self.habits
            )
            self._prepare(view.snapshot)
        return view

    def _prepare(self, snapshot: DiskSnapshot) -> None:
        """Start the reads that most lines need, the most needed first."""
        shell, cwd = snapshot.shell, snapshot.cwd
        listing = snapshot.prepare(list_folder, cwd).value
        snapshot.prepare(read_first_words, shell.path, shell.aliases, shell.functions, False)
        examined = snapshot.prepare(examine, cwd).value or {}
        status = snapshot.prepare(read_status, cwd, shell.home).value
        snapshot.prepare(read_refs, cwd)
        # The last results, though stale, tell where the work is.
        here = status.inner(listing.real_path) if status and listing else None
        if here is None:
            likely = (
                name for name, found in examined.items() if found.is_folder and name[0] != "."
            )
        else:
            likely = (inner[len(here) : -1] for inner in status.liveliest if inner.startswith(here))
        for inner in islice(filter(None, likely), MOST_PREPARED):
            snapshot.prepare(list_folder, os.path.join(cwd, inner))
            snapshot.prepare(examine, os.path.join(cwd, inner))


def _folders(folders: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, folders.split(":") if isinstance(folders, str) else folders))
