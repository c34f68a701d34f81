"""What a source is asked, and what it answers."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cryptic_shell.base.names import Name
from cryptic_shell.surroundings.line.places import WordPlace
from cryptic_shell.surroundings.snapshot import DiskSnapshot

MOST_NAMES = 1000  # from one file; chosen to keep a list of names quick to build


class Question(NamedTuple):
    snapshot: DiskSnapshot  # all reading goes through its `read`
    place: WordPlace
    folder: str  # where the command works; empty if that is not known

    def read_in_folder(
        self, function: Callable[..., Sequence[str]], *arguments: str
    ) -> Sequence[str]:
        """The names that `function(folder, *arguments)` finds."""
        if not self.folder:
            return ()
        found = self.snapshot.read(function, self.folder, *arguments) or ()
        return found[:MOST_NAMES]

    def values_of(self, *options: str) -> list[str]:
        """What the command has been given for these options so far."""
        values = [word for option, word in pairwise(self.place.words) if option in options]
        return [self.snapshot.expand(value).text for value in values]


class Offer(NamedTuple):
    names: Sequence[Name] = ()
    required: float = 0.0  # as in `Names`
    # For a folder too large to offer whole: the offer of the names that begin so, if few enough.
    narrow: Callable[[str], "Offer | None"] | None = None


NOTHING = Offer()
Source = Callable[[Question], Offer]


def listed(texts: Iterable[str], required: float) -> Offer:
    """An offer of names with nothing to tell them apart."""
    names = [Name(text) for text in texts]
    return Offer(names, required if names else 0.0)


def merged(offers: Iterable[Offer]) -> Offer:
    """One offer, sorted. A name that several give has the highest of each weight."""
    names: dict[str, Name] = {}
    required, narrow = 0.0, None
    for offer in offers:
        required = max(required, offer.required)
        narrow = narrow or offer.narrow
        for name in offer.names:
            if other := names.get(name.text):
                name = Name(
                    name.text,
                    max(name.exists, other.exists),
                    max(name.recent, other.recent),
                    max(name.usual, other.usual),
                )
            names[name.text] = name
    return Offer(sorted(names.values()), required, narrow)


def by_rank(rank: int) -> float:
    """How recent the last thing used is (rank 0), the one before, and so on. Chosen, after Zipf."""
    return 1 / (1 + rank)
