"""One terminal's link to the machine that it runs on."""

import os
import time
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from cryptic_shell.base.names import Names, Surroundings
from cryptic_shell.surroundings import dead
from cryptic_shell.surroundings.disk.listing import Details, examine, list_folder
from cryptic_shell.surroundings.disk.reader import Reader
from cryptic_shell.surroundings.git.repository import read_refs
from cryptic_shell.surroundings.git.status import Status, read_status
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import WordPlace, read_line
from cryptic_shell.surroundings.setting import is_enabled
from cryptic_shell.surroundings.snapshot import DiskSnapshot, ShellFacts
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
        self._shell = ShellFacts(
            home=os.path.expanduser("~"),
            path=_folders(os.environ.get("PATH", os.defpath)),
            cdpath=_folders(os.environ.get("CDPATH", "")),
            variables=frozenset(os.environ),
        )
        self._since = time.monotonic()  # when the last command ended
        self._view: PromptView | None = None
        # The paths of the running line, and whether each existed.
        self._noted: list[tuple[WordPlace, str, bool]] = []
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
        shell = self._shell
        if home and home.startswith("/"):
            shell = shell._replace(home=home.rstrip("/") or "/")
        if path is not None:
            shell = shell._replace(path=_folders(path))
        if cdpath is not None:
            shell = shell._replace(cdpath=_folders(cdpath))
        if aliases is not None:
            shell = shell._replace(aliases=frozenset(aliases))
        if functions is not None:
            shell = shell._replace(functions=frozenset(functions))
        if variables is not None:
            shell = shell._replace(variables=frozenset(variables))
        if shell != self._shell:
            self._shell, self._view = shell, None

    def at(self, cwd: str | None) -> Surroundings:
        """What a prompt in `cwd` sees: one object until something changes. Call it for each key."""
        return self._view_at(cwd) or NOWHERE

    @property
    def shell(self) -> ShellFacts:
        return self._shell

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
        """What the running line was typed with: a file that it has removed is still there."""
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
            if not place.command or not dead.is_judged(view.snapshot, place, word):
                continue
            existed = dead.exists(view.snapshot, place, word, is_finished=True)
            # `rm` and `mv` may have been quicker than we, so their missing paths prove nothing.
            may_be_removed = place.takes.kinds[0] in ("path", "tracked")
            if existed or (existed is False and not may_be_removed):
                self._noted.append((place, word, existed))

    def refresh(self, ok: bool | None = None) -> None:
        """A command has run, so anything may have changed. `ok`: whether it succeeded, if known."""
        self._learn(ok)
        self._since = time.monotonic()
        view, self._view = self._view, None
        if view:
            self._prepare(DiskSnapshot(self._reader, self._shell, view.snapshot.cwd, self._since))

    def _learn(self, ok: bool | None) -> None:
        for place, word, existed in self._noted:
            # A missing path in a line that failed was a mistake. In a line of several commands,
            # any may have failed.
            if existed or (ok is not False and self._noted_one_command):
                self.habits.count(place, word, existed=existed, worked=bool(ok))
        self._noted = []

    def _last_view(self, cwd: str | None) -> PromptView | None:
        if self._view and self._view.snapshot.cwd == cwd:
            return self._view
        return self._view_at(cwd)

    def _view_at(self, cwd: str | None) -> PromptView | None:
        if not self._is_enabled or not cwd or not cwd.startswith("/"):
            return None
        cwd = cwd.rstrip("/") or "/"
        view = self._view
        if view is None or view.snapshot.cwd != cwd or not view.snapshot.begin_key():
            snapshot = DiskSnapshot(self._reader, self._shell, cwd, self._since)
            view = self._view = PromptView(snapshot, self.habits)
            self._prepare(snapshot)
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
        likely = _visible_folders(examined) if here is None else _lively_folders(status, here)
        for inner in islice(likely, MOST_PREPARED):
            snapshot.prepare(list_folder, os.path.join(cwd, inner))
            snapshot.prepare(examine, os.path.join(cwd, inner))


def _visible_folders(examined: dict[str, Details]) -> Iterator[str]:
    for name, details in examined.items():
        if details.is_folder and not name.startswith("."):
            yield name


def _lively_folders(status: Status, here: str) -> Iterator[str]:
    """The tracked folders below `here`, the last modified first."""
    for folder in status.liveliest:
        if folder.startswith(here) and folder != here:
            yield folder.removeprefix(here).removesuffix("/")


def _folders(folders: str | Iterable[str]) -> tuple[str, ...]:
    if isinstance(folders, str):
        folders = folders.split(":")
    return tuple(filter(None, folders))
