"""Classes of words, learnt from the word tree: words of like shape between like neighbours.

In `AN11AUGPARNCE`, AUG stands between a number and three letters, as every month does. PAR has the
same shape, but stands between letters, and so falls into another class.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import sqrt

import numpy as np

from cryptic_shell.ngrams.keys import END
from cryptic_shell.trees.forest import Forest

# All chosen by hand, on simulated agents.
_READ = 8000  # newest occurrences in the word tree
_LIKE = 0.45  # the cosine of two profiles, from which their words are of one class
_LONG = 4  # letters, from which a word's length tells no more
_SHORT_NUMBER = 2  # digits, as a day or a line has
_TELLING_USES = 8  # of a place, from which it shows what classes of word it takes
_MOST_CLASSES = 16  # of one shape; a further word joins the nearest, which bounds the work
_LETTERS, _DIGITS = re.compile(r"[^\W\d_]+"), re.compile(r"\d+")
_LONGEST_SHAPE = 4  # characters of a shape that count

Profile = dict[str, float]  # how much of each kind of neighbour a word has, as a unit vector


@lru_cache(4096)
def shape_of(word: str) -> str:
    """`a` for a run of letters, `9` for one of digits, and marks as they are: `-a9` for `-O2`."""
    return _DIGITS.sub("9", _LETTERS.sub("a", word))[:_LONGEST_SHAPE]


class WordClass:
    def __init__(self) -> None:
        self.words: Counter[str] = Counter()
        self._profile: Profile = defaultdict(float)
        self._norm = 0.0

    def add(self, word: str, uses: int, profile: Profile) -> None:
        self.words[word] = uses
        for neighbour, weight in profile.items():
            self._profile[neighbour] += weight
        self._norm = sqrt(sum(weight**2 for weight in self._profile.values()))

    def likeness(self, profile: Profile) -> float:
        shared = sum(weight * self._profile.get(key, 0) for key, weight in profile.items())
        return shared / self._norm


class WordClasses:
    """`classes` come with the most used first."""

    def __init__(self, forest: Forest) -> None:
        lines = _newest_lines(forest)
        self.classes = _clustered(lines)
        self._class_of = {word: n for n, found in enumerate(self.classes) for word in found.words}
        self._is_spaced = forest.segmenter.spaced
        self._shapes = {"name", *map(self._rough_shape, self._class_of)}
        self._shapes_at: dict[str, Counter[str]] = defaultdict(Counter)
        self._classes_at: dict[str, set[int]] = defaultdict(set)
        for words, times in lines.items():
            for at, word in enumerate(words):
                place = self.place(words, at)
                self._shapes_at[place][self._rough_shape(word)] += times
                self._classes_at[place].add(self._class_of[word])

    def place(self, words: Sequence[str], at: int) -> str:
        """A name for the place of `words[at]`."""
        if at < 2:
            return "".join(words[:at]).strip()
        before = words[at - 1].strip()
        return f"{words[0].strip()} {self._class_of.get(before, shape_of(before))}"

    def is_known_at(self, place: str, word: str) -> bool:
        """Whether such a word has stood there. At a new place, whether one has stood anywhere."""
        shapes = self._shapes_at.get(place) or Counter()
        if shapes.total() < _TELLING_USES:
            return self._rough_shape(word) in self._shapes or word.isalnum()
        if word in self._class_of and not self._is_spaced:
            return self._class_of[word] in self._classes_at[place]
        return self._rough_shape(word) in shapes

    def _rough_shape(self, word: str) -> str:
        """Between spaces, names of all shapes move freely, as a file's does between commands."""
        is_name = self._is_spaced and not word.startswith("-") and not word[:1].isdigit()
        return "name" if is_name else shape_of(word)


def _newest_lines(forest: Forest) -> Counter[tuple[str, ...]]:
    """As words without their spaces. The root of the word tree has every word, in order."""
    family = forest.words
    found = family.under(0, "", _READ)
    symbols = found.symbols.take(np.argsort(found.positions)).tolist()
    texts = {symbol: family.symbols[symbol] for symbol in set(symbols)}
    lines: Counter[tuple[str, ...]] = Counter()
    words: list[str] = []
    for symbol in symbols:
        if texts[symbol] == END:
            lines[tuple(words)] += 1
            words = []
        else:
            words.append(texts[symbol].strip())
    return lines


def _clustered(lines: Counter[tuple[str, ...]]) -> list[WordClass]:
    """Each word, the commonest first, joins the most alike class of its shape or starts one."""
    uses: Counter[str] = Counter()
    neighbours: dict[str, Counter[str]] = defaultdict(Counter)
    for words, times in lines.items():
        seen_as = ["start", *words[:1], *map(_outline, words[1:]), "end"]
        for at, word in enumerate(words):
            uses[word] += times
            neighbours[word].update((f"after {seen_as[at]}", f"before {seen_as[at + 2]}"))
    by_shape: dict[str, list[WordClass]] = defaultdict(list)
    for word, times in uses.most_common():
        profile, alike = _profile(neighbours[word]), by_shape[_outline(word)]
        best = max(alike, key=lambda found: found.likeness(profile), default=None)
        if not best or (best.likeness(profile) < _LIKE and len(alike) < _MOST_CLASSES):
            best = WordClass()
            alike.append(best)
        best.add(word, times, profile)
    classes = [found for alike in by_shape.values() for found in alike]
    return sorted(classes, key=lambda found: -found.words.total())


def _outline(word: str) -> str:
    """The shape, with the length of a word of letters, and whether a number is long."""
    if word.isalpha():
        return "a" * min(len(word), _LONG)
    if word.isdecimal() and len(word) > _SHORT_NUMBER:
        return "999"
    return shape_of(word)


def _profile(neighbours: Counter[str]) -> Profile:
    norm = sqrt(sum(times**2 for times in neighbours.values()))
    return {neighbour: times / norm for neighbour, times in neighbours.items()}
