"""What a word could be, as known from outside the history: the machine, or a command language."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple, Protocol


class Name(NamedTuple):
    """One thing that a word could be, spelled as it would be typed.

    A `text` that ends in `/` or `=` is only a part of the word: `Surroundings.names` tells the
    rest. The weights run from 0 to 1. They mean the same for every source, so a new source needs no
    refit.
    """

    text: str
    # It is there and fits here. Less for what is seldom meant, as a hidden file.
    exists: float = 1.0
    recent: float = 0.0  # it is of the moment: a file just changed, a date near today's
    usual: float = 0.0  # people often mean it: `status` after `git`


class Names(NamedTuple):
    """What may stand in a line from index `start` on. `names` are distinct, and sorted by text."""

    start: int = 0
    names: Sequence[Name] = ()
    # The chance that a valid line has one of them here; 0 if the list is partial.
    required: float = 0.0


def first_from(names: Sequence[Name], text: str) -> str:
    """The first of sorted `names` that does not come before `text`, or nothing."""
    at = bisect_left(names, (text,))
    return names[at].text if at < len(names) else ""


def is_a_name(names: Sequence[Name], text: str) -> bool:
    return bool(text) and first_from(names, text) == text


def starts_a_name(names: Sequence[Name], text: str) -> bool:
    return bool(names) and first_from(names, text).startswith(text)


class Surroundings(Protocol):
    """What one prompt sees. The answers of one object never change, so the engine keeps them."""

    def names(self, typed: str) -> Names:
        """For the word, or the part of a path, that `typed` ends in or is about to start.

        The list is not narrowed to what is typed of it, so the same `names` object serves a whole
        word. It is asked for every character that the search looks at, and must take microseconds.
        """

    def is_dead(self, typed: str) -> bool:
        """Whether `typed` names a path that the command would read and that is not there.

        Its last word may be half typed, and is dead only if no path starts so.
        """
