"""What one terminal has shown. It lives in memory only."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from cryptic_shell.base.names import Name
from cryptic_shell.language.language import Language

if TYPE_CHECKING:
    from cryptic_shell.language.booking import ScreenReader

# Chosen by hand.
_KEPT = 500  # rows of one reply that are read, and words in all: a few screens
LONGEST_PRINTED = 80  # characters of a word
_WORD = re.compile(r"\w[\w.@+-]+\w")


class Shown:
    """A language that knows its host's screens takes facts from them. Others take any word."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._replies = 0
        self._last_reply: dict[str, int] = {}  # for each printed word, oldest first

    @cached_property
    def booking(self) -> "ScreenReader":
        from cryptic_shell.language.booking import ScreenReader  # a shell's prompt never needs it

        return ScreenReader(self._language)

    @cached_property
    def words(self) -> Sequence[Name]:
        """Sorted. A word of letters alone is often prose, and so less usual in a command."""
        return sorted(
            Name(word, recent=1 / (1 + self._replies - reply), usual=float(not word.isalpha()))
            for word, reply in self._last_reply.items()
        )

    def drop_words(self) -> None:
        self._last_reply.clear()
        self.__dict__.pop("words", None)

    def read(self, output: str, is_secret: Callable[[str], bool]) -> None:
        rows = [row for row in output.splitlines()[-_KEPT:] if not is_secret(row)]
        if self._language.screens:
            self.booking.read(rows)
            return
        self._replies += 1
        for word in _WORD.findall("\n".join(rows)):
            if len(word) <= LONGEST_PRINTED:
                self._last_reply.pop(word, None)
                self._last_reply[word] = self._replies
        self._last_reply = dict(list(self._last_reply.items())[-_KEPT:])
        self.__dict__.pop("words", None)
