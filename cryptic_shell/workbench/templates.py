"""Templates: patterns that run from the start of a line, with gaps where its words vary."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.keys import Ints
from cryptic_shell.workbench.corpus import Corpus
from cryptic_shell.workbench.patterns import Mask, Pattern, batches, has_gap, largest

_WINDOW = 4  # words on each side of a pivot, so a template spans at most nine
_START, _END = " ", "\n"  # no word starts with either
_CONSTANT = 0.7  # a gap that one word fills more often than this is no gap
# For each template that is wanted: the candidates of one mask, and of all. They bound the time.
_TRIED_A_MASK, _TRIED = 5, 100


@dataclass(frozen=True)
class Template:
    template: str
    count: int
    example: str


class _Candidate(NamedTuple):
    pattern: Pattern
    mask: Mask
    place: int  # in the corpus, of one line that it fits


def templates(rows: Sequence[Sequence[str]], limit: int, min_count: int) -> list[Template]:
    """The commonest first. One is left out if better ones describe most of its lines."""
    rows = [row for row in rows if "".join(row).strip()]
    corpus = Corpus(map(_marked, rows))
    chosen: list[Template] = []
    is_described = np.zeros(len(rows), bool)
    for candidate in _candidates(corpus, limit, min_count):
        lines = _lines_that_fit(corpus, candidate)
        if is_described[lines].mean() > 0.5 or not _gaps_vary(corpus, candidate.pattern, lines):
            continue
        is_described[lines] = True
        [(example, _)] = Counter("".join(rows[line]).strip() for line in lines).most_common(1)
        chosen.append(Template(_shown(candidate.pattern), candidate.pattern.count, example))
        if len(chosen) == limit:
            break
    return sorted(chosen, key=lambda template: -template.count)


def _marked(row: Sequence[str]) -> list[str]:
    """The words, so that the first differs from the same word elsewhere, and the end is one."""
    first, *rest = [word.strip() for word in row if word.strip()]
    return [_START + first, *rest, _END]


def _candidates(corpus: Corpus, limit: int, min_count: int) -> list[_Candidate]:
    """Patterns with a gap that start a line, the best first."""
    starts_line = np.zeros(len(corpus), bool)
    starts_line[corpus.starts] = True
    found = []
    for batch in batches(corpus, _WINDOW, min_count):
        if has_gap(batch.mask):
            at_start = np.flatnonzero(starts_line[batch.places])
            for i in at_start[largest(batch.mutual[at_start], _TRIED_A_MASK * limit)]:
                found.append(_Candidate(batch.pattern(i, corpus), batch.mask, batch.places[i]))
    found.sort(key=lambda candidate: (-_worth(candidate.pattern), str(candidate.pattern)))
    return found[: _TRIED * limit]


def _lines_that_fit(corpus: Corpus, candidate: _Candidate) -> Ints:
    lines = np.flatnonzero(corpus.room[corpus.starts] > candidate.mask[-1])
    for offset in candidate.mask:
        word = corpus.numbers[candidate.place + offset]
        lines = lines[corpus.numbers[corpus.starts[lines] + offset] == word]
    return lines


def _gaps_vary(corpus: Corpus, pattern: Pattern, lines: Ints) -> bool:
    for offset, word in enumerate(pattern.words):
        if word is None:
            fillers = corpus.numbers[corpus.starts[lines] + offset]
            if np.unique_counts(fillers).counts.max() > _CONSTANT * len(lines):
                return False
    return True


def _worth(pattern: Pattern) -> float:
    """Its Mutual Expectation, for each word that it fixes: more words say more."""
    fixed = [word for word in pattern.words if word not in (None, _END)]
    return pattern.mutual * len(fixed)


def _shown(pattern: Pattern) -> str:
    words = tuple(word for word in pattern.words if word != _END)
    return str(replace(pattern, words=words)).strip()
