"""Learning a lexicon: start from the criteria's vote, then count words and cut again, a few times.

A word's score is its saving in description length: its log frequency, counted without the
occurrence being judged so that nothing vouches for itself. A word seen nowhere else is spelled out.
"""

from collections.abc import Mapping

import numpy as np

from cryptic_shell.segment.criteria import criteria
from cryptic_shell.segment.lattice import LENGTHS, LONGEST_PIECE, LONGEST_WORD, Lattice
from cryptic_shell.segment.lexicon import MIXED_WORD, WHOLE_RUN, Lexicon
from cryptic_shell.segment.vote import support

# One setting for every corpus. All but ROUNDS and UNSEEN (a count of words) are in nats.
ROUNDS = 5
UNSEEN = 600
VOTE = 3.0
AUTONOMY = 0.3
LENGTH_COST = 0.22
LONE_LETTER = 2.0
SPELLING = -1.3


def learn_lexicon(
    pieces: Mapping[str, int], given: Mapping[str, int], coded: bool, vote: str
) -> Lexicon:
    """From pieces of unspaced text and `given` words, with their counts.

    In `coded` text a number is never cut, and a change between letters and digits is likely a cut.
    """
    items = [
        (piece[start : start + LONGEST_PIECE], count)
        for piece, count in pieces.items()
        for start in range(0, len(piece), LONGEST_PIECE)
    ]
    words = [(word, count) for word, count in given.items() if len(word) <= LONGEST_WORD]
    if not items + words:
        return Lexicon({}, {}, 0.0, coded)
    lattice = Lattice([text for text, _ in items + words])
    repeats = lattice.spread(np.array([count for _, count in items + words])).clip(1)[:, None]
    is_given = lattice.spread(np.arange(len(items + words)) >= len(items))[:, None]

    digit = (lattice.symbols >= ord("0")) & (lattice.symbols <= ord("9")) & coded
    edge = (lattice.symbols == 0) | np.roll(lattice.symbols == 0, 1)
    change = digit != np.roll(digit, 1)
    changes = change.cumsum()
    inner_changes = (changes[lattice.ends - 1] - changes[:, None]).clip(0)
    pure = inner_changes == 0
    whole_run = pure & (edge | change)[:, None] & (edge | change)[lattice.ends] & coded
    forbidden = (digit & np.roll(digit, 1))[:, None] | (is_given & ~edge[:, None])
    form = WHOLE_RUN * whole_run - MIXED_WORD * inner_changes - 30 * forbidden
    majority = support(criteria(lattice.symbols), vote) - 0.5
    voted = VOTE * np.where(edge | change, 0, majority)[:, None]
    shape = AUTONOMY * lattice.autonomy - LENGTH_COST * LENGTHS**1.6 - LONE_LETTER * (LENGTHS == 1)

    by_letter = (
        AUTONOMY * lattice.autonomy + 2 * (whole_run & (repeats > 1)) - 2 * ~lattice.repeated
    )
    chances = lattice.chances(
        lattice.spelling + form + voted + by_letter * LENGTHS - 10 * inner_changes
    )
    for _ in range(ROUNDS):
        # A habit repeats whole lines, so repeats count for little.
        uses = chances * (1 + np.log(repeats)) * pure
        total = uses.sum() + UNSEEN
        unseen = float(np.log(UNSEEN / total)) + SPELLING
        elsewhere = (lattice.totals(uses) - chances + is_given).clip(1e-30)
        scores = np.logaddexp(np.log(elsewhere / total) + shape, unseen + lattice.spelling) + voted
        chances = lattice.chances(scores + form)

    counts = lattice.totals(chances * pure)
    means = lattice.totals(chances * pure * scores) / counts.clip(1e-30)
    kept = np.argwhere((counts > 0.5) & (chances > 0.1) & pure)
    at, length = kept[np.unique(lattice.words[tuple(kept.T)], return_index=True)[1]].T
    found = zip(at.tolist(), length.tolist(), means[at, length].round(2).tolist(), strict=True)
    letters = dict(zip(lattice.text, lattice.letter_scores.round(2).tolist(), strict=True))
    scored = {lattice.text[start : start + last + 1]: score for start, last, score in found}
    return Lexicon(scored, letters, unseen, coded)
