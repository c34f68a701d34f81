"""Keeping silly guesses off the screen.

A wrong ghost costs a perfect typist nothing, but a person has to read it, and End takes it.
"""

import re

from cryptic_shell.predict.odds import Odds
from cryptic_shell.predict.search import Branch

_SURE = 0.5
_COMPOSED = 0.12  # the least chance of a ghost that no known line starts with
_RUN = re.compile(r"[^\W\d_]+|\d+")


def is_plausible(odds: Odds, root: Branch, branch: Branch, more: str, is_known: bool) -> bool:
    """Whether to show `branch`, followed by `more`, where `root` is typed. `is_known`: a line starts so."""
    ghost = branch.text[len(root.text) :] + more
    if ghost.isspace():
        return False
    if branch.chance >= _SURE:
        return True
    if len(ghost) == 1:  # taking it would save no key
        return False
    if branch.leads or is_known:
        return True
    return branch.chance >= max(_COMPOSED, root.stop) and not coins_word(odds, branch.text, len(root.text))


def coins_word(odds: Odds, text: str, typed: int) -> bool:
    """Whether the word at the cursor would become one never seen, as `fetch` does with `or`."""
    for run in _RUN.finditer(text) if odds.memory.segmenter.spaced else ():
        if run.start() < typed < run.end():
            at_hand = _RUN.findall(f"{text[: run.start()]} {odds.cwd or ''} {odds.rejected}")
            return run[0] not in at_hand and not odds.memory.places("letters or digits", run[0], 1)
    return False
