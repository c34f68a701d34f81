"""What is the same for every key of one prompt."""

from typing import NamedTuple

import numpy as np

from cryptic_shell.base.names import Names, Surroundings
from cryptic_shell.ngrams.keys import Floats, Keys
from cryptic_shell.predict.features.views import view_weights
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import Layout


class Whereabouts(NamedTuple):
    """Where a line is being typed."""

    cwd: str | None = None
    session: str | None = None
    surroundings: Surroundings | None = None


class SlotContent(NamedTuple):
    """The newest content of a slot: a position in a line, and how many commands have come since."""

    line: str
    at: int
    age: int


class Situation:
    """Valid until the forest learns or forgets. `rejected` is the line that the host has just refused."""

    def __init__(self, forest: Forest, place: Whereabouts, rejected: str = "") -> None:
        self.forest, self.place, self.rejected = forest, place, rejected
        self._circumstances = forest.circumstances_of(place.cwd, place.session)
        self.roots: Keys = forest.characters.roots(np.array(self._circumstances, np.uint64))
        self.view_weights: Floats = view_weights(forest.circumstances, self._circumstances)
        self.trail: list[Layout] = [forest.layout(line) for line in forest.trail(place.session)]
        self._sources: dict[int, SlotContent | None] = {}
        self._names: dict[str, Names] = {}

    def newest_in(self, slot: int) -> SlotContent | None:
        """Among the session's last lines."""
        if slot not in self._sources:
            lines = (
                item for item in enumerate(reversed(self.trail)) if slot in item[1].first_in_slot
            )
            found = (
                SlotContent(layout.line, layout.first_in_slot[slot], age) for age, layout in lines
            )
            self._sources[slot] = next(found, None)
        return self._sources[slot]

    def names(self, typed: str) -> Names:
        """What the surroundings say of the word that `typed` ends in."""
        if not self.place.surroundings:
            return Names()
        if typed not in self._names:
            self._names[typed] = self.place.surroundings.names(typed)
        return self._names[typed]

    def is_dead(self, typed: str) -> bool:
        return bool(self.place.surroundings and self.place.surroundings.is_dead(typed))
