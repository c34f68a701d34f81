"""The parts of a line: its words, its runs of letters or digits, its name and its slots."""

import re
from functools import cached_property

from cryptic_shell.base.text import digest, encodable
from cryptic_shell.ngrams.keys import END
from cryptic_shell.segment.segmenter import Segmenter

# Characters of a line that the trees hold: all that a prompt looks at, and a ghost more.
LONGEST = 1200
NEVER_OFFERED = "\n"  # a ghost stops before it

_SPACED_WORD = re.compile(r"\S*\s|\S+")
_RUN = re.compile(r"([^\W\d_]+)|(\d+)|(\s)|(?:[^\w\s]|_)+")
_LETTERS, _DIGITS, _SPACE = 1, 2, 3  # the groups of _RUN


class Layout:
    """A position is an index into the line, and `len(line)` is that of its END.

    Each list has an item for every position, and looks only backward. So a position in a half-typed
    line is described exactly as it will be once the line is learnt.
    """

    def __init__(self, line: str, segmenter: Segmenter) -> None:
        self.whole = line
        if len(line) > LONGEST:
            line = line[:LONGEST] + NEVER_OFFERED
        self.line = line = encodable(line)
        self._segmenter = segmenter
        self.word_start = _after_spaces(line) if segmenter.spaced else segmenter.word_starts(line)

    def word(self, at: int) -> str:
        """What is typed of the word at a position."""
        return self.line[self.word_start[at] : at]

    def two_words(self, at: int) -> str:
        """The same, behind the word before it."""
        return self.line[self.word_start[max(self.word_start[at] - 1, 0)] : at]

    def words_before(self, start: int, limit: int) -> tuple[str, ...]:
        """The last words of `line[:start]`, in order, each with the spaces that follow it."""
        words: list[str] = []
        while start and len(words) < limit:
            end, start = start, self.word_start[start]
            if start == end:  # a space has ended the word
                start = self.word_start[end - 1]
            words.insert(0, self.line[start:end])
        return tuple(words)

    def run(self, at: int) -> str:
        """The letters or digits just typed: "fo" in "cd src/fo"."""
        return self._runs_and_slots[0][at]

    @property
    def slots(self) -> list[int]:
        """Where in a command of this name each position is, whatever its arguments, as a digest.

        That is: after how many spaces, after how many changes between letters, digits and marks
        since, and after how many letters. So PAR has one slot in AN5MAYPARNCE and in AN11AUGPARNCE.
        """
        return self._runs_and_slots[1]

    @cached_property
    def names(self) -> list[str]:
        """The command's name, which is its first word, as far as it has been typed."""
        names, end, name = [], len(self.line) + 1, ""
        for at, start in enumerate(self.word_start):
            if 0 < start < end:
                end, name = start, self.line[:start].rstrip()
            names.append(name if at >= end else self.line[:at])
        return names

    @cached_property
    def words(self) -> list[str]:
        """Of the finished line, each with the spaces that follow it."""
        return self._segmenter.split(self.line)

    @cached_property
    def first_in_slot(self) -> dict[int, int]:
        """The first position of each slot that has a character."""
        return {slot: at for at, slot in reversed(list(enumerate(self.slots[:-1])))}

    @cached_property
    def _runs_and_slots(self) -> tuple[list[str], list[int]]:
        runs, slots, names = [""], [0], self.names
        spaces = changes = 0
        for found in _RUN.finditer(self.line):
            start, end = found.span()
            kind = found.lastindex
            if kind == _SPACE:
                spaces, changes = spaces + 1, 0
            else:
                changes += 1
            for at in range(start + 1, end + 1):
                runs.append(self.line[start:at] if kind in (_LETTERS, _DIGITS) else "")
                letters = at - start if kind == _LETTERS else 0
                slots.append(digest(f"{names[at]}{END}{spaces} {changes} {letters}"))
        return runs, slots


def _after_spaces(line: str) -> list[int]:
    starts = [0]
    for word in _SPACED_WORD.finditer(line):
        start, end = word.span()
        starts += [start] * (end - start)
        if line[end - 1].isspace():
            starts[end] = end
    return starts
