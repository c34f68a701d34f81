"""Which evidence is behind each character of a suggestion."""

from typing import NamedTuple

from cryptic_shell.predict.features.evidence import TREES, Span
from cryptic_shell.predict.features.table import FEATURES, FromHints, gather
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.trees.layout import LONGEST


class Reason(NamedTuple):
    character: str
    chance: float
    shares: dict[str, float]  # for each tree that expected it, the part of its node that did
    hints: list[str]  # the names of the other features that expected it


def reasons(chances: Chances, text: str, typed: int) -> list[Reason]:
    """For each character of `text` from index `typed` on."""
    text = text[:LONGEST]
    if typed >= len(text):
        return []
    span = Span(text, typed, len(text) - 1)
    chances.prepare([span])
    evidence = gather(chances.situation, [span])
    hinted = {
        feature.name: evidence.hint_values({feature.source: len(feature.parts)})
        for feature in FEATURES
        if isinstance(feature, FromHints)
    }
    options = list(zip(evidence.position_of.tolist(), evidence.characters, strict=True))
    found = []
    for position, character in enumerate(text[typed:]):
        shares, hints = {}, []
        if (position, character) in options:
            option = options.index((position, character))
            # Of all the views' shares, only those of the first, which counts every command.
            by_tree = zip(TREES, evidence.shares[option].tolist(), strict=False)
            greatest_first = sorted(by_tree, key=lambda item: -item[1])
            shares = {tree: share for tree, share in greatest_first if share}
            hints = [name for name, values in hinted.items() if values[option].any()]
        chance = chances.after[text[: typed + position]].chance(character)
        found.append(Reason(character, chance, shares, hints))
    return found
