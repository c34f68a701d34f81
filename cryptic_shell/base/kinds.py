"""What kind of word each place in a line takes. A word moves only to a place of its own kind."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol


class Kind(NamedTuple):
    """Places with the same `name` take the same words, as in "option of git merge"."""

    name: str
    is_closed: bool = False  # it takes no word merely because that stood somewhere else
    is_personal: bool = False  # its words are one customer's, so few of them come again
    is_phrase: bool = False  # its words belong together, as those of a remark do


class PlacedWord(NamedTuple):
    """The word `line[start:end]`, and the kind of its place.

    `fits` is true if the word is known to belong there, such as a flight on the screen. It is false
    if it cannot, such as half a date. None leaves it to what the person has typed there before.
    """

    kind: Kind
    start: int
    end: int
    fits: bool | None = None


class Kinds(Protocol):
    """Reads the lines of one host. They are in normal form, and may be half typed."""

    def places(self, line: str) -> Sequence[PlacedWord]:
        """The words of `line`, in order. What never changes, such as a mark, may be left out."""

    def judged(self, line: str) -> Sequence[PlacedWord]:
        """The same words, each with what is known at this prompt of whether it `fits`."""
