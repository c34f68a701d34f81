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
_SCALED_WALK = MAX_WALK // 8  # what they are scaled to, which leaves room for rounding up


def convert_table(
    table: Table, unit: Unit | str, n: int, seed: int = 0, warn: Warn = lambda _: None
) -> Table:
    """The `unit` n-grams of the text behind `table`. `warn` hears of what makes them inexact."""
    result = Table(Unit(unit), n, name=table.name)
    if not table.counts:
        return result
    if problem := _why_impossible(table, result):
        raise CrypticError(f"{table.name}: cannot convert: {problem}")
    if table.first.total() > 1 and table.n > 1:
        shortest = f"{table.n} {table.unit}s"
        warn(f"{table.name}: counted line by line, so any line under {shortest} is missing")
    if table.unit is Unit.CHAR and result.unit is Unit.WORD:
        return _words(table, n, seed, warn)
    table, _ = _repaired(table, warn)
    return _shorter(table, n) if table.unit is result.unit else _characters(table, n, warn)


def vocabulary(table: Table) -> dict[str, int]:
    """The words behind any table with their counts, commonest first."""
    if table.unit is Unit.CHAR:
        unmarked = dict.fromkeys(map(ord, Unit.CHAR.markers), " ")
        found = convert_table(table, Unit.WORD, 1)
        rows = [(word.translate(unmarked), times) for word, times in found.rows()]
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
        "unique": score(Counter(guess.keys()), Counter(truth.keys())),
        "all": score(Counter(guess), Counter(truth)),
    }


def _is_uniform(table: Table) -> bool:
    return all(len(table.unit.symbols(ngram)) == table.n for ngram in table.counts)


def _why_impossible(table: Table, result: Table) -> str | None:
    if not _is_uniform(table):
        return "its n-grams are not all of one length"
    if table.unit is result.unit:
        if result.n > table.n:
            return f"{result.n}-grams do not follow from {table.n}-grams"
    elif Unit.COMMAND in (table.unit, result.unit):
        return f"{result.unit}s do not follow from {table.unit}s"
    elif table.unit is Unit.CHAR and table.n == 1:
        return "words do not follow from single characters"
    return None


def _repaired(table: Table, warn: Warn) -> tuple[Table, int]:
    """The table with a line break wherever its counts do not add up, and the number of breaks."""
    starts, ends = loose_ends(table)
    breaks = max(starts.total(), ends.total())
    if table.n > 1 and breaks <= 1 and not (table.first or table.last):
        warn(f"{table.name}: the first and last n-gram are not marked, and were inferred")
        breaks = 0
    elif breaks:
        repair = f"repaired by assuming {breaks} more line break(s)"
        warn(f"{table.name}: the table is incomplete; {repair}")
    return replace(table, first=table.first + starts, last=table.last + ends), breaks


def _shorter(table: Table, n: int) -> Table:
    """Each n-gram gives the shorter one that it starts with. A line's last gives all it has."""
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
    """Each word n-gram gives the character n-grams that start in its first word.

    The space before that word counts as part of it. The last n-gram of a line also gives those
    that start in its other words.
    """
    counts: Counter[str] = Counter()
    first: Counter[str] = Counter()
    last: Counter[str] = Counter()
    is_incomplete = False
    for ngram, times in table.counts.items():
        starts, ends = table.first[ngram], table.last[ngram]
        text = f" {ngram} "
        first_word_end = text.index(" ", 1)
        for i in range(max(first_word_end, len(text) - n + 1)):
            given = times if i < first_word_end else ends
            # There is no space before a line, or after it.
            if i == 0:
                given -= starts
            if i + n >= len(text):
                given -= ends
            if given > 0 and i + n <= len(text):
                counts[text[i : i + n]] += given
            elif given > 0:
                is_incomplete = True
        if n <= len(ngram) + 1:
            first[text[1 : n + 1]] += starts
            last[text[-n - 1 : -1]] += ends
    if is_incomplete:
        too_long = f"character {n}-grams that span more than {table.n} word(s)"
        warn(f"{table.name}: {too_long} are left out")
    return Table(Unit.CHAR, n, counts, first & counts, last & counts, table.name)


def _words(table: Table, n: int, seed: int, warn: Warn) -> Table:
    """Rebuild a text and count its words."""
    scale = 1
    if table.total > MAX_WALK:
        scale = _divided_up(table.total, _SCALED_WALK)
        warn(f"{table.name}: the counts are large, so they were rounded up to multiples of {scale}")
        table = _scaled(table, lambda times: _divided_up(times, scale))
    whole, breaks = _repaired(table, warn)
    lines = list(rebuild(whole, seed))
    if breaks:
        trimmed = [_without_cut_words(line, table) for line in lines]
        lines = trimmed if any(map(str.split, trimmed)) else lines
    words = Table.of(lines, Unit.WORD, n)
    found = untangled(words.counts, table.n - 1) if n == 1 else words.counts
    words = Table(Unit.WORD, n, found, words.first & found, words.last & found, table.name)
    return _scaled(words, lambda times: times * scale)


def _divided_up(count: int, by: int) -> int:
    return (count + by - 1) // by


def _scaled(table: Table, change: Callable[[int], int]) -> Table:
    def scaled(column: Counter[str]) -> Counter[str]:
        return Counter({ngram: change(times) for ngram, times in column.items()})

    return replace(
        table, counts=scaled(table.counts), first=scaled(table.first), last=scaled(table.last)
    )


def _without_cut_words(line: str, table: Table) -> str:
    """A break that the repair made may fall inside a word."""
    if " " not in line:
        return line
    start = 0 if line[: table.n] in table.first else line.index(" ")
    end = len(line) if line[-table.n :] in table.last else line.rindex(" ")
    return line[start:end]
