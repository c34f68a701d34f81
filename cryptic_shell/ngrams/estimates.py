"""Discounted estimates: each child gives up a little of its count, as a reserve for the unseen."""

from collections import Counter

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.keys import Floats, Ints, Keys, joined

DISCOUNT = 0.1  # of one occurrence. The thesis says only that it is between 0 and 1


def discounted(counts: Counter[str], discount: float = DISCOUNT) -> dict[str, float]:
    """A node's children and their probabilities, likeliest first. The rest is for all others."""
    total = counts.total()
    return {child: (count - discount) / total for child, count in counts.most_common()}


def entropies(keys: Keys, symbols: Ints, discount: float = DISCOUNT) -> Floats:
    """In bits, by position. The reserve is one more child. `symbols[i]` follows `keys[i]`."""
    nodes, totals = group(keys)
    children, counts = group(joined(keys, symbols))
    parents = np.empty(len(counts), np.int64)
    parents[children] = nodes
    seen = np.bincount(parents, _bits((counts - discount) / totals[parents]))
    reserved = np.bincount(parents) * discount / totals
    entropy: Floats = (seen + _bits(reserved))[nodes]
    return entropy


def _bits(probabilities: Floats) -> Floats:
    bits: Floats = -probabilities * np.log2(np.maximum(probabilities, 1e-300))
    return bits
