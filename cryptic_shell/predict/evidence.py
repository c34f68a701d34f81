"""What the trees say about the next character, as numbers from 0 to 1 for the mixer."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.counting import ranges
from cryptic_shell.ngrams.keys import Floats, Ints
from cryptic_shell.predict.carry import Carry, Copy
from cryptic_shell.predict.layout import Layout
from cryptic_shell.predict.memory import CWD, NAME, NAMES, PREVIOUS, SESSION, TREES, Memory, Trail

# A view weighs the commands of the past. Each is applied to every tree.
VIEWS = ("ever", "lately", "just now", "last command", "here", "after this", "after these names")
_LIMITS = np.array(list(TREES.values()))
_HORIZON = 2048
_FADES = (np.array([[0.985], [0.85], [0.997]]) ** np.arange(_HORIZON)).clip(1e-9).astype(np.float32)
_FRESHNESS = (1 - np.log1p(np.arange(_HORIZON)) / np.log(4 * _HORIZON)).astype(np.float32)
_PRIOR = np.float32(0.1)  # added to every total, so that a share of almost nothing is small
_TREE_ORDER = np.arange(len(TREES), 0, -1, dtype=np.float32)


class Span(NamedTuple):
    """The places `first` to `last` of a line, both included. Place `len(line)` is that of its END."""

    line: str
    first: int
    last: int


class Evidence(NamedTuple):
    """A row for each character that may come at each place; a place's first row is "any other"."""

    rows: Floats
    shared: Floats  # by place
    groups: Ints  # each row's place
    symbols: Ints  # each row's character, in `Memory.alphabet`
    sources: Ints  # where the surest tree saw each row's character last, or -1
    copies: dict[int, Copy]  # the best copy behind a row


def gather(
    memory: Memory, carry: Carry, spans: Sequence[Span], cwd: str | None, session: str | None
) -> Evidence:
    layout = Layout([span.line for span in spans], memory.segmenter)
    starts = layout.line_start[layout.ends]
    asked = ranges(starts + [s.last + 1 for s in spans], np.array([s.last + 1 - s.first for s in spans]))
    setting = np.array([memory.setting(cwd, session)], np.uint64)
    count, trees, letters = len(asked), len(TREES), len(memory.alphabet)

    nodes, places = memory.tree.find(memory.keys(layout, setting)[:, asked].ravel(), _LIMITS.repeat(count))
    slots = layout.slot.tolist()
    copies = [
        (group * letters + memory.symbol(copy.source[copy.at]), copy)
        for group, live in enumerate(
            list(live)
            for span, start in zip(spans, starts.tolist(), strict=True)
            for live in carry.copies(span.line, slots[start : start + span.last + 1], span.first, session)
        )
        for copy in live
    ]

    # A row for every (place, character) that something expects.
    tree, group = np.divmod(nodes, count)
    pairs = group * letters + memory.symbols[places]
    expected = np.zeros(count * letters, bool)
    expected[::letters] = expected[pairs] = expected[[pair for pair, _ in copies]] = True
    row_pairs = expected.nonzero()[0]
    row_of = np.empty(len(expected), np.int64)
    row_of[row_pairs] = np.arange(len(row_pairs))
    groups, symbols = np.divmod(row_pairs, letters)
    cells = tree * len(groups) + row_of[pairs]
    firsts = row_of[::letters]

    owners = memory.owners[places]
    ages = np.minimum(len(memory.lines) - 1 - owners, _HORIZON - 1)
    features = np.zeros((len(VIEWS) + 2, trees * len(groups)), np.float32)
    for view, weights in enumerate(_views(memory, owners, ages, setting[0], session)):
        features[view] = np.bincount(cells, weights, features.shape[1])
    features[-2, cells] = _FRESHNESS[ages]  # the newest is written last
    newest: Ints = np.full(features.shape[1], -1)
    newest[cells] = places
    newest = newest.reshape(trees, -1)

    features = features.reshape(-1, len(groups))
    shares, fresh, freshest = features[: -2 * trees], features[-2 * trees : -trees], features[-trees:]
    totals = np.add.reduceat(shares, firsts, axis=1)
    shares *= (1 / (totals + _PRIOR)).take(groups, axis=1)
    latest = np.maximum.reduceat(fresh, firsts, axis=1)
    np.multiply(fresh == latest.take(groups, axis=1), fresh > 0, out=freshest)
    surest = ((fresh > 0) * _TREE_ORDER[:, None]).argmax(axis=0)

    carried, best = _carried([(int(row_of[pair]), copy) for pair, copy in copies], len(groups))
    traits = [symbols == 0, symbols == 1, symbols == (memory.symbol(" ") or -1)]
    variety = np.add.reduceat(fresh > 0, firsts, axis=1, dtype=np.float32)
    shared = [np.log1p(totals * 2) / 5.6, latest, 1 / (1 + variety), _position(layout, asked)]
    return Evidence(
        np.concatenate([features, carried, traits], dtype=np.float32).T,
        np.concatenate([*shared, np.maximum.reduceat(carried, firsts, axis=1)], dtype=np.float32).T,
        groups,
        symbols,
        newest[surest, np.arange(len(groups))],
        best,
    )


def _views(
    memory: Memory, owners: Ints, ages: Ints, setting: Ints, session: str | None
) -> list[Floats | None]:
    same = memory.settings.take(owners, axis=0) == setting
    lately, just_now, slowly = _FADES.take(ages, axis=1)
    return [
        None,
        lately,
        just_now * same[:, SESSION],
        (owners == memory.trails.get(session, Trail()).number).astype(np.float32),
        lately * same[:, CWD],
        slowly * (0.25 * same[:, NAME] + 0.75 * same[:, PREVIOUS]).astype(np.float32),
        slowly * same[:, NAMES],
    ]


def _carried(copies: list[tuple[int, Copy]], rows: int) -> tuple[Floats, dict[int, Copy]]:
    """For each row: the likeliest copy that starts there, and the likeliest that is under way."""
    chosen = {(row, copy.matched > 0): copy for row, copy in sorted(copies, key=lambda item: item[1].rate)}
    features = np.zeros((2, 4, rows), np.float32)
    if chosen:
        row, going = np.array(list(chosen)).T
        matched, rate, hits, age = np.array([copy[2:] for copy in chosen.values()]).T
        features[going, :, row] = np.array([rate, hits / (hits + 3), 1 / (1 + age / 2), 1 / (1 + matched)]).T
    return features.reshape(-1, rows), {row: copy for (row, _), copy in chosen.items()}


def _position(layout: Layout, asked: Ints) -> Floats:
    """How far each place is into its line, word and run, and what kind of character came last."""
    into = asked - np.array([layout.line_start[asked], layout.word_start[asked], layout.run_start[asked]])
    kinds = layout.last_kind[asked] == np.arange(5)[:, None]
    return np.concatenate([1 / (1 + into), np.minimum(into / 12, 1), kinds, [[layout.spaced] * len(asked)]])
