"""Which words have stood in each kind of place, in this person's recent lines."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cryptic_shell.base.kinds import Kinds, PlacedWord

# All chosen by hand.
_TELLING_USES = 10  # of a place, from which it shows whether its words come again
_SELDOM = 0.2  # the share of its uses that repeat a word, under which its words are one-time
_HABITUAL = 0.15  # the share of a place's uses that a word must repeat, to be a habit there


class Use(NamedTuple):
    """A word in a place. `after` is the word before it in the same field, if there is one."""

    placed: PlacedWord
    text: str
    after: str


def uses_in(line: str, words: Sequence[PlacedWord]) -> Iterator[Use]:
    previous: Use | None = None
    for word in words:
        after = ""
        if previous and word.kind.is_phrase and previous.placed.kind == word.kind:
            after = previous.text
        previous = Use(word, line[word.start : word.end], after)
        yield previous


class PlaceRecord:
    """Of one kind of place."""

    def __init__(self) -> None:
        self._uses = 0
        self._times: Counter[str] = Counter()
        self._followed: dict[str, set[str]] = {}

    def add(self, use: Use) -> None:
        self._uses += 1
        self._times[use.text] += 1
        self._followed.setdefault(use.text, set()).add(use.after)

    @property
    def is_one_time(self) -> bool:
        """Whether its words hardly ever come again, as commit hashes and process numbers do."""
        repeats = self._uses - len(self._times)
        return self._uses >= _TELLING_USES and repeats < _SELDOM * self._uses

    def has(self, use: Use) -> bool:
        """A word that has only ever followed one other belongs to it, as a number to its city."""
        followed = self._followed.get(use.text, ())
        return use.after in followed or len(followed) > 1

    def is_habit(self, use: Use) -> bool:
        repeats = self._times[use.text] - 1
        return self.has(use) and repeats > _HABITUAL * self._uses


class WordRecord:
    """Of every kind of place."""

    def __init__(self, kinds: Kinds) -> None:
        self._kinds = kinds
        self._places: dict[str, PlaceRecord] = {}
        self._places_of: dict[str, set[PlaceRecord]] = {}  # by word

    def learn(self, lines: Sequence[str]) -> None:
        for line, times in Counter(lines).items():
            for use in uses_in(line, self._kinds.places(line)):
                place = self.of(use)
                self._places_of.setdefault(use.text, set()).add(place)
                for _ in range(times):
                    place.add(use)

    def is_spent(self, use: Use) -> bool:
        """Whether the word has stood only in places whose words are one-time."""
        places = self._places_of.get(use.text, ())
        return bool(places) and all(place.is_one_time for place in places)

    def of(self, use: Use) -> PlaceRecord:
        name = use.placed.kind.name
        return self._places.get(name) or self._places.setdefault(name, PlaceRecord())
