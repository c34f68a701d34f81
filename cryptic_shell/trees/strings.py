"""Texts by number, which can be looked up in a mapped file without reading them all."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from cryptic_shell.base.text import digest
from cryptic_shell.trees.table import Arrays

_READ_AT_ONCE = 500  # texts; so few, as an alphabet has, are quicker to use from a dict
_NO_TEXTS: Arrays = {
    "text": np.empty(0, np.uint8),  # all of them in UTF-8, one after another
    "ends": np.empty(0, np.int64),  # the offset at which each one ends
    "digests": np.empty(0, np.int64),  # sorted
    "numbers": np.empty(0, np.int32),  # of the text that has each digest
}


class Strings:
    """Numbers distinct texts from 0 up. Stored ones are found through their digests."""

    def __init__(self, arrays: Arrays | None = None) -> None:
        self._arrays = arrays or _NO_TEXTS
        self._live: list[str] = []
        if len(self._arrays["ends"]) <= _READ_AT_ONCE:
            self._live, self._arrays = self.all(), _NO_TEXTS
        self._stored = len(self._arrays["ends"])
        self._numbers = {text: number for number, text in enumerate(self._live)}

    def __len__(self) -> int:
        return self._stored + len(self._live)

    def __getitem__(self, number: int) -> str:
        if number >= self._stored:
            return self._live[number - self._stored]
        ends = self._arrays["ends"]
        start = ends[number - 1] if number else 0
        return _decoded(self._arrays["text"][start : ends[number]].tobytes())

    def texts(self, numbers: list[int]) -> list[str]:
        text_of = self.__getitem__ if self._stored else self._live.__getitem__
        return list(map(text_of, numbers))

    def all(self) -> list[str]:
        text, ends = self._arrays["text"].tobytes(), self._arrays["ends"].tolist()
        return [_decoded(text[start:end]) for start, end in pairwise([0, *ends])] + self._live

    def find(self, text: str) -> int | None:
        number = self._numbers.get(text)
        if number is None and self._stored:
            return self._find_stored(digest(text))
        return number

    def number(self, text: str) -> int:
        """The number of `text`, which is added if it is new."""
        number = self._numbers.get(text)
        if number is None and (number := self.find(text)) is None:
            number = self._numbers[text] = len(self)
            self._live.append(text)
        return number

    def with_digests(self, digests: Collection[int]) -> set[int]:
        stored = (self._find_stored(wanted) for wanted in digests) if self._stored else ()
        live = {number for text, number in self._numbers.items() if digest(text) in digests}
        return live | {number for number in stored if number is not None}

    def arrays(self) -> Arrays:
        """The stored texts and the live ones after them."""
        stored = self._arrays
        encoded = [text.encode(errors="surrogatepass") for text in self._live]
        ends = len(stored["text"]) + np.fromiter(map(len, encoded), np.int64).cumsum()
        digests = np.fromiter(map(digest, self._live), np.int64)
        order = digests.argsort()
        places = stored["digests"].searchsorted(digests[order])
        return {
            "text": np.concatenate([stored["text"], np.frombuffer(b"".join(encoded), np.uint8)]),
            "ends": np.concatenate([stored["ends"], ends]),
            "digests": np.insert(stored["digests"], places, digests[order]),
            "numbers": np.insert(stored["numbers"], places, self._stored + order),
        }

    def _find_stored(self, wanted: int) -> int | None:
        digests = self._arrays["digests"]
        at = digests.searchsorted(wanted)
        if at < len(digests) and digests[at] == wanted:
            return int(self._arrays["numbers"][at])
        return None


def _decoded(text: bytes) -> str:
    return text.decode(errors="surrogatepass")
