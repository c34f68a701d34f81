"""Templates: patterns that run from the start of a line, with gaps where its words vary."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cryptic_shell.workbench.corpus import Corpus
from cryptic_shell.workbench.patterns import Pattern, batches, best

_WINDOW = 4
_START, _END = " ", "\n"  # no word starts with either
_CONSTANT = 0.7  # a gap that one word fills more often than this is no gap


@dataclass(frozen=True)
class Template:
    template: str
    count: int
    example: str


def templates(rows: Sequence[Sequence[str]], limit: int, min_count: int) -> list[Template]:
    """By falling Mutual Expectation, leaving out those that mostly describe lines already described."""
    rows = [row for row in rows if "".join(row).strip()]
    words = [[word.strip() for word in row if word.strip()] for row in rows]
    corpus = Corpus([[_START + row[0], *row[1:], _END] for row in words])
    heads = corpus.starts
    is_head = np.zeros(len(corpus), bool)
    is_head[heads] = True

    candidates = []
    for batch in batches(corpus, _WINDOW, min_count):
        if len(batch.mask) <= batch.mask[-1]:
            own = np.flatnonzero(is_head[batch.places])
            for index in own[best(batch.mutual[own], 5 * limit)]:
                candidates.append((batch.pattern(index, corpus), batch.mask, batch.places[index]))
    candidates.sort(key=lambda candidate: (-_worth(candidate[0]), str(candidate[0])))

    chosen: list[Template] = []
    described = np.zeros(len(rows), bool)
    for pattern, mask, place in candidates[: 100 * limit]:
        lines = np.flatnonzero(corpus.room[heads] > mask[-1])
        for offset in mask:
            lines = lines[corpus.numbers[heads[lines] + offset] == corpus.numbers[place + offset]]
        gaps = (
            corpus.numbers[heads[lines] + i] for i, word in enumerate(pattern.words) if word is None
        )
        if described[lines].mean() > 0.5 or any(
            np.unique_counts(fillers).counts.max() > _CONSTANT * len(lines) for fillers in gaps
        ):
            continue
        described[lines] = True
        example = Counter("".join(rows[line]).strip() for line in lines).most_common(1)[0][0]
        chosen.append(Template(_shown(pattern), pattern.count, example))
        if len(chosen) == limit:
            break
    return sorted(chosen, key=lambda template: -template.count)


def _worth(pattern: Pattern) -> float:
    """A template that fixes more words says more."""
    return pattern.mutual * sum(word not in (None, _END) for word in pattern.words)


def _shown(pattern: Pattern) -> str:
    return str(
        replace(pattern, words=tuple(word for word in pattern.words if word != _END))
    ).strip()
