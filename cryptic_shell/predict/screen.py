"""Words that the host has just printed, as candidates. They live in memory only."""

import re
from collections.abc import Callable

from cryptic_shell.predict.odds import Odds
from cryptic_shell.predict.search import Lead, updated
from cryptic_shell.segment.segmenter import Segmenter

_WORD = re.compile(r"\w[\w.@+-]+\w")
_KEPT = 500
_LONGEST = 80
_FOLLOWED = 8
_FROM_SCREEN = 0.2  # the assumed share of arguments that are read off the screen


class Screen:
    def __init__(self) -> None:
        self._words: dict[str, None] = {}  # oldest first

    def see(self, text: str, is_secret: Callable[[str], bool]) -> None:
        for line in text.splitlines()[-_KEPT:]:
            if not is_secret(line):
                for word in _WORD.findall(line):
                    if len(word) <= _LONGEST:
                        self._words.pop(word, None)
                        self._words[word] = None
        self._words = dict.fromkeys(list(self._words)[-_KEPT:])

    def leads(self, typed: str, odds: Odds, segmenter: Segmenter) -> list[Lead]:
        """The newest words that go on from the longest ending of `typed` that could start an argument."""
        for start in range(max(1, len(typed) - _LONGEST), len(typed)) if self._words else ():
            if segmenter.spaced and typed[start - 1].isalnum():
                continue
            ending = typed[start:]
            found = [word for word in self._words if word.startswith(ending) and word != ending]
            if not segmenter.spaced and len(ending) == 1:  # any letter could start one: leave out the prose
                found = [word for word in found if not word.isalpha()]
            if found:
                chance = _FROM_SCREEN / len(self._words)
                leads = [Lead(typed[:start] + word, chance) for word in reversed(found[-_FOLLOWED:])]
                return updated(odds, typed, start, leads)
        return []
