"""Scoring cuts against the true ones."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from cryptic_shell.ngrams.keys import END, Flags, code_points, ended
from cryptic_shell.segment.criteria import criteria
from cryptic_shell.segment.vote import VOTES, support

MEASURES = ("precision", "recall", "accuracy", "false_omission", "boundary_f", "word_f")


def marked(lines: Iterable[Sequence[str]]) -> Flags:
    """Lines of words as one text, with END around each line: the gaps between two words."""
    cuts, size = [], 1
    for words in lines:
        *inner, end = accumulate(map(len, words), initial=size)
        cuts += inner[1:]
        size = end + 1
    flags = np.zeros(size, bool)
    flags[cuts] = True
    return flags


def ballots(lines: Sequence[str], context: int | None = None) -> dict[str, Flags]:
    """The cuts of each criterion and of each vote, laid out as by `marked`."""
    cuts = criteria(code_points(END + ended(lines)), context)
    return cuts | {f"{vote} vote": support(cuts, vote) >= 0.5 for vote in VOTES}


def score(gold: Sequence[Sequence[str]], cuts: Flags) -> dict[str, float]:
    """Percentages. Only gaps inside a line are boundaries. A word is right if both ends are."""
    end = code_points(END + ended("".join(words) for words in gold)) == 0
    edge = end | np.roll(end, 1)
    truth, cuts = marked(gold), cuts & ~edge
    hits, false, missed = (
        int(flags.sum()) for flags in (cuts & truth, cuts & ~truth, ~cuts & truth)
    )
    left_whole = int((~edge).sum()) - hits - false - missed
    bounds = np.flatnonzero(edge | cuts | truth)
    agreed = (edge | cuts & truth)[bounds]
    words = int((agreed[:-1] & agreed[1:] & ~end[bounds[:-1]]).sum())
    shares = [
        (hits, hits + false),
        (hits, hits + missed),
        (hits + left_whole, hits + left_whole + false + missed),
        (missed, missed + left_whole),
        (2 * hits, 2 * hits + false + missed),
        (2 * words, 2 * (hits + len(gold)) + false + missed),
    ]
    return {
        name: 100 * part / max(whole, 1)
        for name, (part, whole) in zip(MEASURES, shares, strict=True)
    }
