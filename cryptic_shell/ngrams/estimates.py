"""Discounted estimates: each child gives up a little of its count, which is reserved for the unseen."""

from dataclasses import dataclass

import numpy as np

from cryptic_shell.ngrams.counting import group
from cryptic_shell.ngrams.keys import Floats, Ints, Keys, joined

DISCOUNT = 0.1


@dataclass(frozen=True)
class Node:
    """A node's children with their probabilities, likeliest first, and the mass left for all others."""

    children: dict[int, float]
    reserved: float

    @classmethod
    def of(cls, symbols: Ints, prune: int = 1, discount: float = DISCOUNT) -> "Node":
        """From the symbols at a node's places. Children seen fewer than `prune` times join the reserve."""
        names, counts = np.unique(symbols, return_counts=True)
        children = {
            int(names[i]): float(counts[i] - discount) / len(symbols)
            for i in np.argsort(-counts, kind="stable")
            if counts[i] >= prune
        }
        return cls(children, 1 - sum(children.values()))

    @property
    def entropy(self) -> float:
        """In bits, with the reserved mass as one more child."""
        return float(_bits(np.array([*self.children.values(), self.reserved])).sum())


def entropies(keys: Keys, symbols: Ints, discount: float = DISCOUNT) -> Floats:
    """`Node.entropy` at every place of a tree at once: `symbols[i]` follows the path `keys[i]`."""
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
