"""What is the same for every key of one prompt."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cryptic_shell.base.names import Name, Names, Surroundings, is_a_name
from cryptic_shell.ngrams.keys import Floats, Keys
from cryptic_shell.predict.features.sequels import Sequels, next_commands
from cryptic_shell.predict.features.views import view_weights
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import Layout

if TYPE_CHECKING:
    from cryptic_shell.language.formats import Formats

_IN_HAND = 12  # last lines of a session, whose words belong to the task in hand. Chosen by hand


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
    """Valid until the forest learns or forgets, or the host prints.

    `rejected` is the line that the host has just refused, and `printed` the words that it has
    shown. A language's `formats` take the place of the surroundings.
    """

    def __init__(
        self,
        forest: Forest,
        where: Whereabouts,
        rejected: str = "",
        printed: Sequence[Name] = (),
        formats: "Formats | None" = None,
    ) -> None:
        self.forest, self.where, self.rejected = forest, where, rejected
        self.printed, self.formats = printed, formats
        self.surroundings: Surroundings | None = formats or where.surroundings
        circumstances = forest.circumstances_of(where.cwd, where.session)
        self.circumstances: Keys = np.array(circumstances, np.uint64)
        self.roots: Keys = forest.characters.roots(self.circumstances)
        self.view_weights: Floats = view_weights(forest.circumstances, circumstances)
        self.trail: list[Layout] = [forest.layout(line) for line in forest.trail(where.session)]
        # By the words before. It is filled as needed.
        self.next_words: dict[tuple[str, ...], Sequels] = {}
        self._slots: dict[int, SlotContent | None] = {}
        self._names: dict[str, Names] = {}

    @cached_property
    def next_commands(self) -> Sequels:
        return next_commands(self.forest, self.circumstances)

    def is_for(self, where: Whereabouts, rejected: str) -> bool:
        return (self.where, self.rejected) == (where, rejected)

    def newest_in(self, slot: int) -> SlotContent | None:
        """Among the session's last lines."""
        if slot not in self._slots:
            self._slots[slot] = None
            for age, layout in enumerate(reversed(self.trail)):
                if slot in layout.first_in_slot:
                    self._slots[slot] = SlotContent(layout.line, layout.first_in_slot[slot], age)
                    break
        return self._slots[slot]

    def names(self, typed: str) -> Names:
        """What the surroundings say of the word that `typed` ends in."""
        if not self.surroundings:
            return Names()
        if typed not in self._names:
            self._names[typed] = self.surroundings.names(typed)
        return self._names[typed]

    def has_in_hand(self, word: str, typed: str) -> bool:
        """Whether a word is in `typed`, on the screen, or in the session's last lines."""
        if self.formats:
            return False  # they know the words of the booking, and where each may stand
        lines = [typed, *(layout.line for layout in self.trail[-_IN_HAND:])]
        return is_a_name(self.printed, word) or any(word in line for line in lines)

    def is_dead(self, typed: str) -> bool:
        return bool(self.surroundings and self.surroundings.is_dead(typed))
