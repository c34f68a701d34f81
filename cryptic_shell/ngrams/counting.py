"""Counting by sorting."""

import numpy as np

from cryptic_shell.ngrams.keys import Ints, Keys


def group(keys: Keys | Ints) -> tuple[Ints, Ints]:
    """A number from 0 up for each key, equal for equal keys, and how often each number occurs."""
    _, numbers, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return numbers, counts


def ranges(ends: Ints, lengths: Ints) -> Ints:
    """The indices `end - length` to `end - 1` of each range, one range after another."""
    shifts = (ends - lengths.cumsum()).repeat(lengths)
    indices: Ints = np.arange(len(shifts)) + shifts
    return indices
