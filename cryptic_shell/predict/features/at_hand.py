"""Hints from text at hand, which no tree holds.

They finish a word that was never learnt, as in `mv draft.txt dr`, or `more rep` after
`mroe report`.
"""

from collections.abc import Iterator

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.hints import FRAGMENT, WHOLE_WORD, Hint
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.trees.layout import Layout

MATCHES = ("the word", "its last letters or digits", "3 characters")  # what the text has too
_WORD, _RUN, _THREE = range(len(MATCHES))
_REACH = 80  # characters of a text that are looked at, from its end
_ONE_OF_THREE = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def own_line(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    for at in positions:
        if at > 1:
            start = at - _REACH if at > _REACH else 0
            yield from _continuing(" " + layout.line[start:at], layout, at)


def directory(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    if path := (situation.where.cwd or "")[-_REACH:].replace("/", " "):
        for at in positions:
            yield from _continuing(f" {path}{END}", layout, at)


def rejected_line(situation: Situation, layout: Layout, positions: range) -> Iterator[Hint]:
    """Only its arguments count, and only in a line that has already parted from it."""
    if rejected := situation.rejected:
        arguments = rejected[len(situation.forest.name(rejected)) :][-_REACH:]
        for at in positions:
            if not rejected.startswith(layout.line[:at]):
                yield from _continuing(f" {arguments}{END}", layout, at)


def _continuing(text: str, layout: Layout, at: int) -> list[Hint]:
    """How `text`, which starts with a space, goes on where it last has what was just typed."""
    if layout.word_start[at] < at and text.find(layout.line[at - 1], 0, -1) < 0:
        return []  # most often so, and quick to tell
    hints = []
    last_three = layout.line[at - 3 : at] if at >= 3 else ""
    contexts = " " + layout.word(at), layout.run(at), last_three
    for match in (_THREE, _RUN, _WORD):  # the closest last, so that it counts
        context = contexts[match]
        found = text.rfind(context, 0, -1) if context else -1
        if found < 0 or (match == _RUN and text[found - 1].isalpha()):
            continue
        rest = text[found + len(context) :]
        word = rest[1:].partition(" ")[0].rstrip(END)
        trust = FRAGMENT if match == _THREE else WHOLE_WORD
        hints.append(Hint(at, rest[0], _ONE_OF_THREE[match], word, trust))
    return hints
