"""A table of whole numbers whose start may lie in a mapped file, and whose end can grow."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cryptic_shell.ngrams.keys import Ints

Arrays: TypeAlias = dict[str, NDArray[Any]]  # what goes into a model file, by name


class Rows:
    """Rows of 32-bit numbers: the stored ones, which are never copied, and then the live ones."""

    def __init__(self, stored: Ints) -> None:
        self._stored = stored
        self._live = np.empty((0, stored.shape[1]), np.int32)  # with room to spare at its end
        self._size = len(stored)

    @classmethod
    def empty(cls, columns: int) -> "Rows":
        return cls(np.empty((0, columns), np.int32))

    def __len__(self) -> int:
        return self._size

    def extend(self, rows: Ints | Sequence[Sequence[int]]) -> None:
        start = self._size - len(self._stored)
        end = start + len(rows)
        if end > len(self._live):
            self._live = np.resize(self._live, (end + end // 4, self._live.shape[1]))
        if len(rows):
            self._live[start:end] = rows
        self._size += len(rows)

    def row(self, index: int) -> list[int]:
        stored = len(self._stored)
        row = self._stored[index] if index < stored else self._live[index - stored]
        numbers: list[int] = row.tolist()
        return numbers

    def take(self, indices: Ints) -> Ints:
        stored = len(self._stored)
        if not stored:
            return self._live.take(indices, axis=0)
        rows = self._stored.take(indices, axis=0, mode="clip")
        if self._size > stored:
            live = (indices >= stored).nonzero()[0]
            rows[live] = self._live.take(indices.take(live) - stored, axis=0)
        return rows

    def since(self, start: int = 0) -> Ints:
        """The rows from number `start` on."""
        stored = len(self._stored)
        if self._size == stored:
            return self._stored[start:]
        live = self._live[max(start - stored, 0) : self._size - stored]
        return np.concatenate([self._stored[start:], live])
