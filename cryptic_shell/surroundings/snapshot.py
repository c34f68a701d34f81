"""The machine as one prompt sees it: each read gives one answer, however often it is asked for."""

import os
import re
import time
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar, cast

from cryptic_shell.base.system import IGNORES_CASE
from cryptic_shell.shell.words import Unquoted, unquote
from cryptic_shell.surroundings.disk.listing import MISSING, Listing, list_folder
from cryptic_shell.surroundings.disk.reader import CachedRead, Read, Reader
from cryptic_shell.surroundings.git.status import Status, read_status
from cryptic_shell.surroundings.line.places import WordPlace

T = TypeVar("T")

WAIT_SECONDS = 0.005  # for all the reads of one key; chosen, as a third of a screen's frame
DEEPEST = 100  # folders in a path; each is a step of a recursion
# `~`, `$HOME` or `$PWD` at the start of a word
_KNOWN_START = re.compile(
    r'(?:~|(?P<quote>"?)\$(?P<brace>\{)?(?P<variable>HOME|PWD)(?(brace)\}))(?=["/]|$)'
)


class ShellFacts(NamedTuple):
    """What a terminal's shell has told of itself."""

    home: str
    path: tuple[str, ...]
    cdpath: tuple[str, ...] = ()
    aliases: frozenset[str] = frozenset()
    functions: frozenset[str] = frozenset()
    variables: frozenset[str] = frozenset()

    def can_spell(self, name: str) -> bool:
        """fish refuses the `$'\\x0a'` in which other shells take a control character."""
        return name.isprintable() or "fish_pid" not in self.variables


class DiskSnapshot:
    def __init__(self, reader: Reader, shell: ShellFacts, cwd: str, since: float) -> None:
        """Results from before the monotonic time `since` serve only until newer ones are there."""
        self.shell, self.cwd = shell, cwd
        self.now = reader.wall_time()
        self._reader, self._since = reader, since
        # Each read that was asked for, and the answer that was given.
        self._seen: dict[Read, tuple[CachedRead, Any]] = {}
        self._listings: dict[str, Listing | None] = {}
        self._wait_left = WAIT_SECONDS

    def read(
        self, function: Callable[..., T], *arguments: Hashable, for_weights: bool = False
    ) -> T | None:
        """What a worker gets from `function(*arguments)`; None if it has not come in time.

        A read `for_weights` gives no names, and leaves half of the key's wait to those that do.
        """
        read = (function, arguments)
        if read not in self._seen:
            cached = self._reader.ask(read, self._since, urgent=True)
            self._wait_for(cached, sparing=WAIT_SECONDS / 2 if for_weights else 0.0)
            self._seen[read] = cached, cached.value
        _, answer = self._seen[read]
        return cast(T | None, answer)

    def prepare(self, function: Callable[..., Any], *arguments: Hashable) -> CachedRead:
        """Start a read that a key is likely to need."""
        return self._reader.ask((function, arguments), self._since)

    def begin_key(self) -> bool:
        """Renew the time to wait, and reads that are old. Returns whether every answer holds."""
        self._wait_left = WAIT_SECONDS
        now = time.monotonic()
        renewed = []
        for read, (cached, answer) in self._seen.items():
            if not cached.is_fresh(self._since, now):
                self._seen[read] = self._reader.ask(read, self._since), answer
                renewed.append(read)
        # A file that came during a pause in the typing, as a download does, is there for this key.
        own_listing = (list_folder, (self.cwd,))
        if own_listing in renewed:
            self._wait_for(self._reader.ask(own_listing, self._since, urgent=True))
        return not self.has_news

    @property
    def is_reading(self) -> bool:
        return any(cached.is_under_way for cached, _ in list(self._seen.values()))

    @property
    def has_news(self) -> bool:
        return any(cached.value is not answer for cached, answer in list(self._seen.values()))

    def _wait_for(self, cached: CachedRead, sparing: float = 0.0) -> None:
        began = time.monotonic()
        self._reader.wait(cached, self._since, self._wait_left - sparing)
        self._wait_left -= time.monotonic() - began

    def expand(self, word: str) -> Unquoted:
        """What a word means, with the home and the current folder filled in."""
        if start := _KNOWN_START.match(word):
            rest = unquote((start["quote"] or "") + word[start.end() :])
            folder = self.cwd if start["variable"] == "PWD" else self.shell.home
            return rest._replace(text=folder + rest.text)
        if word.startswith(("~", "=")):  # another user's home, or zsh's path of a program
            return Unquoted("", is_literal=False)
        return unquote(word)

    def folder_at(self, place: WordPlace) -> str | None:
        """Where the command at `place` works; None if that cannot be told."""
        folder = self.cwd
        for word in place.moves + place.base:
            move = self.expand(word)
            if not move.is_literal or word.startswith(("-", "+")):
                return None
            folder = os.path.normpath(os.path.join(folder, move.text))
        listing = self.listing(folder)
        return folder if listing is not None and listing.exists else None

    def listing(self, path: str) -> Listing | None:
        """Of an absolute path; None if it is not known in time."""
        path = path.rstrip("/") or "/"
        if path.count("/") > DEEPEST:
            return None
        if path not in self._listings:
            self._listings[path] = self._descend_to(path)
        return self._listings[path]

    def _descend_to(self, path: str) -> Listing | None:
        # By going down a step at a time, a mount that hangs stops one worker, and not one for
        # each path in it.
        if path not in ("/", self.cwd, self.shell.home) and not self.cwd.startswith(path + "/"):
            parent, name = os.path.split(path)
            above = self.listing(parent)
            if above is None or not above.exists or name == ".":
                return above
            if name != ".." and above.is_complete and not above.has(name) and not IGNORES_CASE:
                return MISSING
        return self.read(list_folder, path)

    def status(self, folder: str) -> Status | None:
        return self.read(read_status, folder, self.shell.home, for_weights=True)
