"""Arguments carried from one command into the next.

Learns that one slot tends to copy another (the word after `cc` copies the word after the last `vi`;
the letters after FQD copy those after the last AN's month). So it can expect text that it never
saw there.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from cryptic_shell.trees.layout import Layout

# All chosen by hand.
REMEMBERED = 2000  # commands from which the habits are learnt when the trees are grown
_SOURCE_LINES = 8  # a word that one of so many last lines has too is taken for a copy
_SOURCES = 3  # followed for each slot
_LONGEST_TYPED = 200  # characters; longer lines are pasted, not typed


class CarryHabits:
    """Slots are known by their digests, so the tables hold no text."""

    def __init__(self, stored: dict[str, Any] | None = None) -> None:
        # For a slot, how many lines came to it.
        self._visits: dict[int, int] = stored["visits"] if stored else {}
        # For a slot, how often it copied each other one, commonest first.
        self._copies: dict[int, dict[int, int]] = stored["copies"] if stored else {}

    def stored(self) -> dict[str, Any]:
        return {"visits": self._visits, "copies": self._copies}

    def learn(self, line: Layout, earlier: Sequence[Layout]) -> None:
        """`earlier` are the session's last lines, oldest first."""
        if len(line.line) > _LONGEST_TYPED:
            return
        for slot in line.first_in_slot:
            self._visits[slot] = self._visits.get(slot, 0) + 1
        at = 0
        for word in line.words:
            if len(word.strip()) > 1 and (sources := list(_sources(word.strip(), earlier))):
                copies = Counter(self._copies.get(line.slots[at]))
                copies.update(sources)
                self._copies[line.slots[at]] = dict(copies.most_common())
            at += len(word)

    def sources(self, slot: int) -> list[tuple[int, int, float]]:
        """The slots that `slot` copies most, with how often, and in what share of its lines."""
        if slot not in self._copies:
            return []
        commonest = islice(self._copies[slot].items(), _SOURCES)
        return [(source, times, times / (self._visits[slot] + 1)) for source, times in commonest]


def _sources(word: str, earlier: Sequence[Layout]) -> Iterator[int]:
    """The slots whose newest content starts with `word`."""
    newer: list[Layout] = []
    for layout in reversed(earlier[-_SOURCE_LINES:]):
        if (at := layout.line.find(word)) >= 0:
            slot = layout.slots[at]
            is_replaced = any(slot in line.first_in_slot for line in newer)
            if layout.first_in_slot[slot] == at and not is_replaced:
                yield slot
        newer.append(layout)
