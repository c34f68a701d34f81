"""What comes before each place of some lines, as spans and keys."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cryptic_shell.ngrams.keys import Ints, Keys, Spans, code_points, ended, joined, latest
from cryptic_shell.segment.segmenter import Segmenter

_END, _SPACE, _MARK, _DIGIT, _LETTER = range(5)
_KINDS = np.array(
    [_DIGIT if chr(c).isdigit() else _LETTER if chr(c).isalpha() else _MARK for c in range(129)]
)
_KINDS[[0, 9, 10, 32, 128]] = _END, _SPACE, _SPACE, _SPACE, _LETTER  # 128 stands for all beyond ASCII


class Layout:
    """Lines end to end, with END after each. Every array has an item a place, and looks only backward,
    so a place in a half-typed line is described exactly as it will be once the line is learnt.
    """

    def __init__(self, lines: Sequence[str], segmenter: Segmenter) -> None:
        self.symbols = code_points(ended(lines))
        self.sizes = np.array([len(line) + 1 for line in lines])
        self.places = np.arange(len(self.symbols))
        self.ends = self.sizes.cumsum() - 1
        self.line_start = (self.ends - self.sizes + 1).repeat(self.sizes)
        self.spans = Spans(self.symbols)
        self.spaced = segmenter.spaced
        self.last_kind = _KINDS[np.minimum(self.symbols, 128)][self.places - 1]
        self.word_start: Ints
        if segmenter.spaced:
            self.word_start = latest(self.last_kind <= _SPACE)
        else:
            self.word_start = self.line_start + [s for line in lines for s in segmenter.word_starts(line)]
        self._run_begins = self.last_kind != self.last_kind[self.places - 1]
        # The letters or digits just typed: "foo" in "cd src/foo".
        self.run_start = np.where(self.last_kind >= _DIGIT, latest(self._run_begins) - 1, self.places)

    def since(self, start: Ints) -> Keys:
        return self.spans.key(start, self.places)

    @cached_property
    def previous_word_start(self) -> Ints:
        starts: Ints = self.word_start[np.maximum(self.word_start - 1, self.line_start)]
        return starts

    @cached_property
    def name(self) -> Keys:
        """The command's name, which is its first word, as far as it has been typed."""
        later = np.where(self.word_start > self.line_start, self.word_start, len(self.places))
        second_word = np.minimum.accumulate(later[::-1])[::-1][self.line_start]
        known = latest(self.word_start > self.line_start) > self.line_start
        end = np.where(known, second_word, self.places)
        return self.spans.key(self.line_start, end - (self.last_kind[end] == _SPACE))

    @cached_property
    def slot(self) -> Keys:
        """Where in a command of this name the place is, whatever its arguments.

        That is: after how many spaces, after how many changes between letters, digits and marks since,
        and after how many letters. So PAR has one slot in AN5MAYPARNCE and in AN11AUGPARNCE.
        """
        spaces = (self.last_kind == _SPACE).cumsum()
        runs = self._run_begins.cumsum()
        slot = (spaces - spaces[self.line_start]) << 32
        slot += (runs - runs[latest(self.last_kind <= _SPACE)]) << 16
        slot += (self.places - self.run_start) * (self.last_kind == _LETTER)
        return joined(self.name, slot)
