"""Turning one kind of table into another, after Olson (2005)."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from cryptic_shell.errors import CrypticError
from cryptic_shell.workbench.counts import Table
from cryptic_shell.workbench.rebuild import loose_ends, rebuild
from cryptic_shell.workbench.units import Unit
from cryptic_shell.workbench.untangle import untangled

Warn = Callable[[str], object]

MAX_WALK = 8_000_000  # characters; larger counts are scaled down before a text is rebuilt


def convert_table(
    table: Table, unit: Unit | str, n: int, seed: int = 0, warn: Warn = lambda _: None
) -> Table:
    """The `unit` n-grams of the text behind `table`. `warn` hears of whatever makes them inexact."""
    result = Table(Unit(unit), n, name=table.name)
    if not table.counts:
        return result
    _check(table, result)
    if table.first.total() > 1 and table.n > 1:
        warn(
            f"{table.name}: counted line by line, so any line under {table.n} {table.unit}s is missing"
        )
    if table.unit is Unit.CHAR and result.unit is Unit.WORD:
        return _words(table, n, seed, warn)
    table, _ = _repaired(table, warn)
    return _shorter(table, n) if table.unit is result.unit else _characters(table, n, warn)


def vocabulary(table: Table) -> dict[str, int]:
    """The words behind any table with their counts, commonest first."""
    if table.unit is Unit.CHAR:
        unmarked = dict.fromkeys(map(ord, Unit.CHAR.markers), " ")
        rows = [
            (word.translate(unmarked), times)
            for word, times in convert_table(table, Unit.WORD, 1).rows()
        ]
    elif _is_uniform(table):
        rows = convert_table(table, table.unit, 1).rows()
    else:
        rows = table.rows()
    words: Counter[str] = Counter()
    for text, times in rows:
        for word in text.split():
            if word not in Unit.WORD.markers:
                words[word] += times
    return dict(words.most_common())


@dataclass(frozen=True)
class Score:
    precision: float
    recall: float


def scores(guess: Mapping[str, int], truth: Mapping[str, int]) -> dict[str, Score]:
    """Under "unique" each n-gram counts once, and under "all" as often as it occurs."""

    def score(guessed: Counter[str], true: Counter[str]) -> Score:
        right = (guessed & true).total()
        return Score(right / max(guessed.total(), 1), right / max(true.total(), 1))

    return {
        "unique": score(Counter(iter(guess)), Counter(iter(truth))),
        "all": score(Counter(guess), Counter(truth)),
    }


def _is_uniform(table: Table) -> bool:
    return all(len(table.unit.symbols(ngram)) == table.n for ngram in table.counts)


def _check(table: Table, result: Table) -> None:
    if not _is_uniform(table):
        problem = "its n-grams are not all of one length"
    elif table.unit is result.unit:
        problem = (
            f"{result.n}-grams do not follow from {table.n}-grams" if result.n > table.n else ""
        )
    elif Unit.COMMAND in (table.unit, result.unit):
        problem = f"{result.unit}s do not follow from {table.unit}s"
    else:
        problem = (
            "words do not follow from single characters"
            if (table.unit, table.n) == ("char", 1)
            else ""
        )
    if problem:
        raise CrypticError(f"{table.name}: cannot convert: {problem}")


def _repaired(table: Table, warn: Warn) -> tuple[Table, int]:
    """The table with a line break wherever its counts do not add up, and the number of such breaks."""
    starts, ends = loose_ends(table)
    breaks = max(starts.total(), ends.total())
    if table.n > 1 and breaks <= 1 and not (table.first or table.last):
        warn(f"{table.name}: the first and last n-gram are not marked, and were inferred")
        breaks = 0
    elif breaks:
        warn(
            f"{table.name}: the table is incomplete; repaired by assuming {breaks} more line break(s)"
        )
    return replace(table, first=table.first + starts, last=table.last + ends), breaks


def _shorter(table: Table, n: int) -> Table:
    """Each n-gram gives the shorter one that it starts with, and the last of a line gives all that it has."""
    split, join = table.unit.symbols, table.unit.join
    counts: Counter[str] = Counter()
    first: Counter[str] = Counter()
    last: Counter[str] = Counter()
    for source, target in ((table.counts, counts), (table.first, first)):
        for ngram, times in source.items():
            target[join(split(ngram)[:n])] += times
    for ngram, times in table.last.items():
        symbols = split(ngram)
        last[join(symbols[-n:])] += times
        for i in range(1, table.n - n + 1):
            counts[join(symbols[i : i + n])] += times
    return Table(table.unit, n, counts, first, last, table.name)


def _characters(table: Table, n: int, warn: Warn) -> Table:
    """Each word n-gram gives the character n-grams that start in its first word or the space before it."""
    counts: Counter[str] = Counter()
    first: Counter[str] = Counter()
    last: Counter[str] = Counter()
    overrun = False
    for ngram, times in table.counts.items():
        starts, ends = table.first[ngram], table.last[ngram]
        text = f" {ngram} "
        width = text.index(" ", 1)
        for i in range(max(width, len(text) - n + 1)):
            own = (
                times if i < width else ends
            )  # the last of a line also gives those of its other words
            absent = starts * (i == 0) + ends * (i + n >= len(text))
            if own > absent and i + n <= len(text):
                counts[text[i : i + n]] += own - absent
            elif own > absent:
                overrun = True
        if n <= len(ngram) + 1:
            first[text[1 : n + 1]] += starts
            last[text[-n - 1 : -1]] += ends
    if overrun:
        warn(
            f"{table.name}: character {n}-grams that span more than {table.n} word(s) are left out"
        )
    return Table(Unit.CHAR, n, counts, first & counts, last & counts, table.name)


def _words(table: Table, n: int, seed: int, warn: Warn) -> Table:
    """Rebuild a text and count its words."""
    scale = 1 if table.total <= MAX_WALK else -(-table.total // (MAX_WALK // 8))
    if scale > 1:
        warn(f"{table.name}: the counts are large, so they were rounded up to multiples of {scale}")
        counts, first, last = (
            Counter({ngram: -(-times // scale) for ngram, times in column.items()})
            for column in (table.counts, table.first, table.last)
        )
        table = replace(table, counts=counts, first=first, last=last)
    whole, breaks = _repaired(table, warn)
    lines = list(rebuild(whole, seed))
    if breaks:
        trimmed = [_without_cut_words(line, table) for line in lines]
        lines = trimmed if any(map(str.split, trimmed)) else lines
    words = Table.of(lines, Unit.WORD, n)
    found = untangled(words.counts, table.n - 1) if n == 1 else words.counts
    counts, first, last = (
        Counter({ngram: times * scale for ngram, times in column.items()})
        for column in (found, words.first & found, words.last & found)
    )
    return Table(Unit.WORD, n, counts, first, last, table.name)


def _without_cut_words(line: str, table: Table) -> str:
    """A break that the repair made may fall inside a word."""
    if " " not in line:
        return line
    start = 0 if line[: table.n] in table.first else line.index(" ")
    end = len(line) if line[-table.n :] in table.last else line.rindex(" ")
    return line[start:end]
