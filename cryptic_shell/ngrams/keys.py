"""Naming n-grams by 64-bit keys, many at a time."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Keys: TypeAlias = NDArray[np.uint64]
Floats: TypeAlias = NDArray[np.floating[Any]]
Flags: TypeAlias = NDArray[np.bool_]

END = "\0"  # stands after every line, so it also marks the start of the next

_BASE = 0xD1342543DE82EF95
_BASE_AND_INVERSE = np.array([[_BASE], [pow(_BASE, -1, 2**64)]], np.uint64)
_JOIN = np.uint64(0xAF251AF3B0F025B5)


def code_points(text: str) -> Ints:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def ended(lines: Iterable[str]) -> str:
    """The lines as one text, with END after each."""
    return END.join([*lines, ""])


def latest(flags: Flags) -> Ints:
    """For each index, the latest one up to it whose flag is set, or 0."""
    return np.maximum.accumulate(np.arange(len(flags)) * flags)


def joined(outer: Keys | np.uint64, inner: Keys | Ints) -> Keys:
    """The key of `inner` in the setting of `outer`."""
    keys: Keys = np.multiply(outer, _JOIN) + inner.astype(np.uint64, copy=False)
    return keys


class Spans:
    """The key of any span, in constant time. Equal spans have equal keys in any sequence."""

    def __init__(self, symbols: Ints) -> None:
        powers = _BASE_AND_INVERSE.repeat(len(symbols) + 1, axis=1).cumprod(axis=1)
        self._sums = np.zeros(len(symbols) + 1, np.uint64)
        np.cumsum((symbols.astype(np.uint64) + 1) * powers[0, :-1], out=self._sums[1:])
        self._shifts = powers[1]

    def key(self, start: Ints, end: Ints) -> Keys:
        keys: Keys = (self._sums[end] - self._sums[start]) * self._shifts[start]
        return keys
