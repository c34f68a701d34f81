"""Which evidence is behind each character of a suggestion."""

from typing import NamedTuple

import numpy as np

from cryptic_shell.predict.evidence import Span
from cryptic_shell.predict.memory import TREES
from cryptic_shell.predict.odds import Odds


class Reason(NamedTuple):
    """`shares` has, for each tree that expected `character`, the share of its places that did."""

    character: str
    chance: float
    shares: dict[str, float]
    copied_from: str | None


def reasons(odds: Odds, text: str, typed: int) -> list[Reason]:
    """For each character of `text` from index `typed` on."""
    span = Span(text, typed, len(text) - 1)
    odds.prepare([span])
    evidence = odds.evidence([span])
    found = []
    for place, character in enumerate(text[typed:]):
        rows = np.flatnonzero(
            (evidence.groups == place) & (evidence.symbols == odds.memory.symbol(character))
        )
        shares = evidence.rows[rows, : len(TREES)].sum(axis=0).tolist()
        ranked = sorted(zip(TREES, shares, strict=True), key=lambda item: -item[1])
        copy = evidence.copies.get(int(rows[0])) if len(rows) else None
        chance = odds.steps[text[: typed + place]].chance(character)
        source = copy.source[:-1] if copy else None
        found.append(Reason(character, chance, {tree: share for tree, share in ranked if share}, source))
    return found
