"""Texts by number, which can be looked up in a mapped file without reading them all."""

from collections.abc import Collection

import numpy as np

from cryptic_shell.base.text import digest
from cryptic_shell.trees.table import Arrays

_READ_AT_ONCE = 500  # texts; so few, as an alphabet has, are quicker to use from a dict


class Strings:
    """Numbers distinct texts from 0 up. The stored ones are found through their sorted digests."""

    def __init__(self, arrays: Arrays | None = None) -> None:
        self._arrays = arrays or {}
        self._stored = len(arrays["ends"]) if arrays else 0
        self._live: list[str] = []
        self._numbers: dict[str, int] = {}  # of the live texts
        if self._stored <= _READ_AT_ONCE:
            self._live, self._stored = self.all(), 0
            self._numbers = {text: number for number, text in enumerate(self._live)}

    def __len__(self) -> int:
        return self._stored + len(self._live)

    def __getitem__(self, number: int) -> str:
        if number >= self._stored:
            return self._live[number - self._stored]
        ends = self._arrays["ends"]
        return _decoded(
            self._arrays["text"][ends[number - 1] if number else 0 : ends[number]].tobytes()
        )

    def texts(self, numbers: list[int]) -> list[str]:
        return list(map(self.__getitem__ if self._stored else self._live.__getitem__, numbers))

    def all(self) -> list[str]:
        if not self._stored:
            return list(self._live)
        text, ends = self._arrays["text"].tobytes(), self._arrays["ends"].tolist()
        return [
            _decoded(text[start:end]) for start, end in zip([0, *ends], ends, strict=False)
        ] + self._live

    def find(self, text: str) -> int | None:
        number = self._numbers.get(text)
        return self._find_stored(digest(text)) if number is None and self._stored else number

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
        texts = self.all()
        encoded = [text.encode(errors="surrogatepass") for text in texts]
        digests = np.fromiter(map(digest, texts), np.int64, len(texts))
        order = digests.argsort()
        return {
            "text": np.frombuffer(b"".join(encoded), np.uint8),
            "ends": np.fromiter(map(len, encoded), np.int64, len(texts)).cumsum(),
            "digests": digests[order],
            "numbers": order.astype(np.int32),
        }

    def _find_stored(self, wanted: int) -> int | None:
        digests = self._arrays["digests"]
        at = digests.searchsorted(wanted)
        return (
            int(self._arrays["numbers"][at])
            if at < len(digests) and digests[at] == wanted
            else None
        )


def _decoded(text: bytes) -> str:
    return text.decode(errors="surrogatepass")
