"""Hints from the word and command trees: whole words and lines that followed the same context.

The character trees look back over one word and one command. These look back over four.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from cryptic_shell.ngrams.keys import END, Keys
from cryptic_shell.predict.features.hints import HABIT, KNOWN_WORD, Hint
from cryptic_shell.trees import shapes
from cryptic_shell.trees.family import Family
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import LONGEST, NEVER_OFFERED, Layout

if TYPE_CHECKING:
    from cryptic_shell.predict.features.situation import Situation

_SHORTEST_CONTEXT = 2  # words or commands; the character trees have the shorter ones
_TREES = range(_SHORTEST_CONTEXT, len(shapes.WORDS.trees))  # the same numbers in both families
_READS = 24  # of a node's newest occurrences, which bounds the work for a key
_PRIOR = 0.1  # occurrences added to every total, so that a share of almost nothing is small
_HALF_SURE = 3  # occurrences, for which "times" is a half
_NEARLY_ALL = 0.9  # of a node's occurrences
_HABITUAL = 0.5  # the firmness from which the search follows these trees rather than the others


def _parts(family: shapes.FamilyShape) -> list[str]:
    trees = [family.trees[tree].name for tree in _TREES]
    by_tree = [f"{measure}, {tree}" for measure in ("share", "times") for tree in trees]
    return [*by_tree, "always so", "never so"]


WORD_PARTS, COMMAND_PARTS = _parts(shapes.WORDS), _parts(shapes.COMMANDS)

Counts = Sequence[int]  # by tree
Onward = Mapping[str, tuple[Counts, str]]  # by character: its counts, and the likeliest rest


class Sequels:
    """The texts that followed one context, with how often each did in each tree."""

    def __init__(self, counts: Mapping[str, Counts]) -> None:
        self._counts = counts
        self._starting: dict[str, list[str]] = {"": list(counts)}
        self._onward: dict[str, Onward] = {}

    def onward(self, begun: str) -> Onward:
        """How the texts that start with `begun` go on."""
        if begun not in self._onward:
            self._onward[begun] = self._grouped(begun)
        return self._onward[begun]

    def _grouped(self, begun: str) -> Onward:
        known = self._starting.get(begun[:-1], self._starting[""])
        texts = self._starting[begun] = [text for text in known if text.startswith(begun)]
        groups: dict[str, list[str]] = {}
        for text in texts:
            if len(text) > len(begun):
                groups.setdefault(text[len(begun)], []).append(text)
        onward = {}
        for character, group in groups.items():
            counts = [self._counts[text] for text in group]
            likeliest = max(group, key=lambda text: sum(self._counts[text]))
            onward[character] = _added(counts), likeliest[len(begun) + 1 :].removesuffix(END)
        return onward


def next_commands(forest: Forest, circumstances: Keys) -> Sequels:
    family = forest.commands
    keys = family.keys_of([""] * len(_TREES), _TREES, circumstances)
    (counts,) = _children(family, keys, 1)
    return Sequels({line + END: times for line, times in counts.items() if len(line) <= LONGEST})


def command_hints(situation: "Situation", layout: Layout, positions: range) -> Iterator[Hint]:
    for at in positions:
        onward = situation.next_commands.onward(layout.line[:at])
        if not onward:
            return
        yield from _hints(at, onward)


def word_hints(situation: "Situation", layout: Layout, positions: range) -> Iterator[Hint]:
    """Without spaces, a word may also have just ended. Then the next one's start counts too."""
    lexicon = situation.forest.segmenter.lexicon
    readings = []  # a position, the words before the one being typed, and what is begun of that
    for at in positions:
        begun = layout.word(at)
        before = layout.words_before(at - len(begun), shapes.LONGEST_CONTEXT)
        readings.append((at, before, begun))
        if lexicon and begun and (begun in lexicon.words or not begun.isalpha()):
            readings.append((at, (*before, begun)[-shapes.LONGEST_CONTEXT :], ""))
    readings = [reading for reading in readings if len(reading[1]) >= _SHORTEST_CONTEXT]
    _look_up(situation, {before for _, before, _ in readings})

    by_position: dict[int, Onward] = {}
    for at, before, begun in readings:
        onward = situation.next_words[before].onward(begun)
        by_position[at] = _merged(by_position[at], onward) if at in by_position else onward
    for at, onward in by_position.items():
        yield from _hints(at, onward)


def _look_up(situation: "Situation", contexts: set[tuple[str, ...]]) -> None:
    """Put the contexts that are new into `situation.next_words`, with one search of the trees."""
    new = [words for words in contexts if words not in situation.next_words]
    if not new:
        return
    family, is_spaced = situation.forest.words, situation.forest.segmenter.spaced
    paths = [path for words in new for path in shapes.word_paths(words)[_SHORTEST_CONTEXT:]]
    keys = family.keys_of(paths, [*_TREES] * len(new), situation.circumstances)
    for words, counts in zip(new, _children(family, keys, len(new)), strict=True):
        if is_spaced:
            counts = {_with_ending(word): times for word, times in counts.items()}
        situation.next_words[words] = Sequels(counts)


def _with_ending(word: str) -> str:
    """A word keeps the space after it, so one that has none ended its line."""
    return word if word.endswith((" ", END)) else word + END


def _children(family: Family, keys: Keys, contexts: int) -> list[dict[str, Counts]]:
    """For each context, whose keys stand together: what followed it, and how often in each tree."""
    found = family.find(keys, _READS)
    by_symbol: list[dict[int, list[int]]] = [{} for _ in range(contexts)]
    context_of, tree_of = np.divmod(found.nodes, len(_TREES))
    rows = zip(context_of.tolist(), tree_of.tolist(), found.symbols.tolist(), strict=True)
    for context, tree, symbol in rows:
        if symbol not in by_symbol[context]:
            by_symbol[context][symbol] = [0] * len(_TREES)
        by_symbol[context][symbol][tree] += 1
    return [
        {family.symbols[symbol]: times for symbol, times in counts.items()} for counts in by_symbol
    ]


def _hints(at: int, onward: Onward) -> Iterator[Hint]:
    totals = _added([counts for counts, _ in onward.values()])
    for character, (counts, rest) in onward.items():
        shares, times = [], []
        always = never = 0.0  # how firmly some tree has seen only this character, or only others
        for count, total in zip(counts, totals, strict=True):
            shares.append(count / (total + _PRIOR))
            times.append(count / (count + _HALF_SURE))
            firmness = total / (total + _HALF_SURE)
            if count >= _NEARLY_ALL * total:
                always = max(always, firmness)
            elif total - count >= _NEARLY_ALL * total:
                never = max(never, firmness)
        if len(onward) == 1:  # no tree disagrees, so the far context settles nothing
            always = 0.0
        trust = HABIT if always > _HABITUAL else KNOWN_WORD
        values = (*shares, *times, always, never)
        yield Hint(at, character, values, rest.partition(NEVER_OFFERED)[0], trust)


def _merged(one: Onward, other: Onward) -> Onward:
    merged = {**other, **one}
    for character in one.keys() & other.keys():
        merged[character] = _added([one[character][0], other[character][0]]), one[character][1]
    return merged


def _added(rows: Sequence[Counts]) -> Counts:
    return rows[0] if len(rows) == 1 else list(map(sum, zip(*rows, strict=True)))
