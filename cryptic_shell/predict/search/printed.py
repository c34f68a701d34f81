"""Words that the host has just printed, as hunches. They live in memory only."""

import re
from collections.abc import Callable

from cryptic_shell.base.names import starts_a_name
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.predict.search.explore import Hunch, still_followed

_WORD = re.compile(r"\w[\w.@+-]+\w")
# Chosen by hand.
_KEPT = 500  # words, and lines that are read: a few screens
_LONGEST = 80  # characters of a word
_FOLLOWED = 8  # words that one search follows
_FROM_SCREEN = 0.2  # the assumed share of arguments that are read off the screen


class PrintedWords:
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

    def hunches(self, typed: str, chances: Chances) -> list[Hunch]:
        """The newest words that go on from the longest ending of `typed` that could start an argument."""
        spaced = chances.situation.forest.segmenter.spaced
        # The L of FXL is a part of that code, and starts no word of its own.
        name_start, names, _ = chances.situation.names(typed)
        last_start = name_start if starts_a_name(names, typed[name_start:]) else len(typed)
        for start in range(max(1, len(typed) - _LONGEST), min(last_start + 1, len(typed))):
            if spaced and typed[start - 1].isalnum():
                continue
            ending = typed[start:]
            found = [word for word in self._words if word.startswith(ending) and word != ending]
            if not spaced and len(ending) == 1:  # any letter could start one: leave out the prose
                found = [word for word in found if not word.isalpha()]
            if found:
                chance = _FROM_SCREEN / len(self._words)
                hunches = [
                    Hunch(typed[:start] + word, chance) for word in reversed(found[-_FOLLOWED:])
                ]
                return still_followed(chances, typed, start, hunches)
        return []
