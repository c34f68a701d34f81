"""What the trees and the text at hand say about the next character, as numbers from 0 to 1 for the mixer."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.counting import ranges
from cryptic_shell.ngrams.keys import Floats, Ints
from cryptic_shell.predict import nearby, traits
from cryptic_shell.predict.carry import Carry, Copy
from cryptic_shell.predict.layout import Layout
from cryptic_shell.predict.memory import CWD, NAME, NAMES, PREVIOUS, SESSION, TREES, Memory, Trail
from cryptic_shell.predict.rows import Rows

# A view weighs the commands of the past. Each is applied to every tree.
VIEWS = ("ever", "lately", "just now", "last command", "here", "after this", "after these names")
_TREES = len(TREES)
_LIMITS = np.array(list(TREES.values()))
_HORIZON = 2048
_FADES = (np.array([[0.985], [0.85], [0.997]]) ** np.arange(_HORIZON)).clip(1e-9).astype(np.float32)
_FRESHNESS = (1 - np.log1p(np.arange(_HORIZON)) / np.log(4 * _HORIZON)).astype(np.float32)
_WORD, _RUN = (list(TREES).index(name) for name in ("word", "letters or digits"))
_WORD_SHARES = [view * _TREES + tree for view in range(3) for tree in (_WORD, _RUN)]
_REJECTED = 200  # characters
_TREE_ORDER = np.arange(_TREES, 0, -1, dtype=np.float32)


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
    memory: Memory, carry: Carry, spans: Sequence[Span], cwd: str | None, session: str | None, rejected: str
) -> Evidence:
    lines = [*(span.line for span in spans), (cwd or "")[-nearby.REACH :], rejected[:_REJECTED]]
    layout = Layout(lines, memory.segmenter)
    starts = layout.line_start[layout.ends[: len(spans)]]
    asked = ranges(starts + [s.last + 1 for s in spans], np.array([s.last + 1 - s.first for s in spans]))
    setting = np.array([memory.setting(cwd, session)], np.uint64)
    count, letters = len(asked), len(memory.alphabet)

    # What is expected by the trees, by carried arguments, and by the text at hand.
    keys = memory.keys(layout, setting)
    nodes, places = memory.tree.find(keys[:, asked].ravel(), _LIMITS.repeat(count))
    tree, group = np.divmod(nodes, count)
    seen = group * letters + memory.symbols[places]
    copies = _copies(carry, spans, layout.slot.tolist(), starts.tolist(), session)
    copied = [group * letters + memory.symbol(copy.source[copy.at]) for group, copy in copies]
    echoes = nearby.echoes(layout, keys, asked)
    heard = echoes.groups * letters + memory.symbol_of[layout.symbols[echoes.places]]
    rows = Rows(count, letters, seen, copied, heard)

    cells = tree * rows.size + rows.of_pair[seen]
    features, newest = _from_trees(memory, cells, places, rows.size, setting[0], session)
    shares, fresh, freshest = features[: -2 * _TREES], features[-2 * _TREES : -_TREES], features[-_TREES:]
    totals, latest, is_seen = rows.share_out(shares), rows.maxima(fresh), fresh > 0
    np.multiply(fresh == latest.take(rows.groups, axis=1), is_seen, out=freshest)
    sources = newest[(is_seen * _TREE_ORDER[:, None]).argmax(axis=0), np.arange(rows.size)]

    carried, best = _carried(rows.of_pair[copied].tolist(), [copy for _, copy in copies], rows.size)
    echo_rows = rows.of_pair[heard]
    counts = np.bincount(echoes.kinds * rows.size + echo_rows, minlength=nearby.KINDS * rows.size)
    echoed: Floats = counts.reshape(nearby.KINDS, -1).astype(np.float32)
    echo_totals = rows.share_out(echoed)
    is_new = is_seen[: _WORD + 1].sum(axis=0)[echo_rows] == 0
    best = nearby.as_copies(layout, lines, echo_rows[is_new], echoes.places[is_new]) | best

    points = memory.points[rows.symbols]
    kinds = traits.of_characters(points)
    is_repeat = points == layout.symbols[asked - 1][rows.groups]
    own = [features, carried, echoed, kinds, np.array([rows.symbols == 0, is_repeat])]
    word_ends = rows.totals(shares[_WORD_SHARES] * (kinds[0] + kinds[1]))
    shared = [
        np.log1p(totals * 2) / 5.6,
        latest,
        1 / (1 + rows.totals(is_seen)),
        traits.of_places(layout, asked),
    ]
    shared += [word_ends, echo_totals / (echo_totals + 1), rows.maxima(carried)]
    table, common = (np.concatenate(part, dtype=np.float32).T for part in (own, shared))
    return Evidence(table, common, rows.groups, rows.symbols, sources, best)


def _from_trees(
    memory: Memory, cells: Ints, places: Ints, rows: int, setting: Ints, session: str | None
) -> tuple[Floats, Ints]:
    """Each tree's counts under each view, its freshness, and a blank; and each tree's newest place."""
    owners = memory.owners[places]
    ages = np.minimum(len(memory.lines) - 1 - owners, _HORIZON - 1)
    features = np.zeros((len(VIEWS) + 2, _TREES * rows), np.float32)
    for view, weights in enumerate(_views(memory, owners, ages, setting, session)):
        features[view] = np.bincount(cells, weights, _TREES * rows)
    features[-2, cells] = _FRESHNESS[ages]  # the newest is written last
    newest = np.full(_TREES * rows, -1)
    newest[cells] = places
    return features.reshape(-1, rows), newest.reshape(-1, rows)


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


def _copies(
    carry: Carry, spans: Sequence[Span], slots: list[int], starts: list[int], session: str | None
) -> list[tuple[int, Copy]]:
    """The copies under way, each with the index of its place."""
    by_place = (
        live
        for span, start in zip(spans, starts, strict=True)
        for live in carry.copies(span.line, slots[start : start + span.last + 1], span.first, session)
    )
    return [(group, copy) for group, live in enumerate(by_place) for copy in live]


def _carried(rows: list[int], copies: list[Copy], size: int) -> tuple[Floats, dict[int, Copy]]:
    """For each row: the likeliest copy that starts there, and the likeliest that is under way."""
    by_rate = sorted(zip(rows, copies, strict=True), key=lambda item: item[1].rate)
    chosen = {(row, copy.matched > 0): copy for row, copy in by_rate}
    features = np.zeros((2, 4, size), np.float32)
    if chosen:
        row, going = np.array(list(chosen)).T
        matched, rate, hits, age = np.array([copy[2:] for copy in chosen.values()]).T
        features[going, :, row] = np.array([rate, hits / (hits + 3), 1 / (1 + age / 2), 1 / (1 + matched)]).T
    return features.reshape(-1, size), {row: copy for (row, _), copy in chosen.items()}
