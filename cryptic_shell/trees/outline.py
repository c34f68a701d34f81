"""The trees as a person can look at them: their sizes, and the branches under a text."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.keys import END
from cryptic_shell.trees.family import Family
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import LONGEST, NEVER_OFFERED
from cryptic_shell.trees.shapes import LONGEST_CONTEXT, names_key, word_path
from cryptic_shell.trees.tree import MAX_POSITIONS, nodes_of

# So much fits a screen or two.
_WIDTHS = (6, 3)  # the commonest children that are shown, at each level
_LONGEST_RUN = 60  # symbols without a fork that are shown as one branch

Children = Callable[[list[str]], Counter[str]]  # of the node that a path of symbols leads to


class Size(NamedTuple):
    trees: int
    nodes: int  # contexts that something followed
    depth: int  # the most symbols from a root to a child
    bytes: int


class Twig(NamedTuple):
    """`symbols` lead here from the parent without a fork. `others` counts children not shown."""

    symbols: list[str]
    times: int
    children: list["Twig"]
    others: int


def size(forest: Forest, family: Family) -> Size:
    arrays = family.arrays()
    nodes = nodes_of(arrays["cells"])
    longest = int(np.bincount(arrays["sequence"][:, 1]).max(initial=0))  # symbols in one line
    if family is forest.commands:
        reach = len(forest.entries)  # its paths run across lines
    elif family is forest.words:
        reach = longest + 1
    else:
        reach = longest
    trees = family.shape.trees
    deepest = max(longest if tree.depth is None else tree.depth + 1 for tree in trees)
    count = int(np.count_nonzero(nodes[1:] != nodes[:-1])) + 1 if len(nodes) else 0
    stored = sum(array.nbytes for array in arrays.values())
    return Size(len(trees), count, min(reach, deepest), stored)


def characters_under(forest: Forest, text: str) -> Twig:
    """How lines that start with `text` went on."""

    def children(path: list[str]) -> Counter[str]:
        return forest.children(
            forest.characters, forest.after("line", "".join(path), MAX_POSITIONS)
        )

    return _twig(list(text[:LONGEST]), children, _LONGEST_RUN)


def words_under(forest: Forest, text: str) -> Twig:
    """The words that followed those of `text`. Its last may be half typed."""
    words = forest.segmenter.split(text[:LONGEST])
    if forest.segmenter.spaced and words and not words[-1].endswith(" "):
        words[-1] += " "

    def children(path: list[str]) -> Counter[str]:
        length = min(len(path) + 1, LONGEST_CONTEXT)
        return forest.children(
            forest.words, forest.words.under(length, word_path(path, length), MAX_POSITIONS)
        )

    if words and not children(words):
        begun, before = words[-1].rstrip(), words[:-1]

        def fitting(path: list[str]) -> Counter[str]:
            found = children(path).items()
            return Counter(
                {word: n for word, n in found if path != before or word.startswith(begun)}
            )

        return _twig(before, fitting, LONGEST_CONTEXT)
    return _twig(words, children, LONGEST_CONTEXT)


def commands_under(forest: Forest, text: str) -> Twig:
    """The commands that followed one with the name of `text`; with no text, all commands."""
    names = [forest.name(text)] if text.strip() else []

    def children(path: list[str]) -> Counter[str]:
        # The tree goes by names, so what follows one of these lines would mislead.
        if path != names:
            return Counter()
        found = forest.commands.under(
            len(names), "", MAX_POSITIONS, names_key(names) if names else 0
        )
        return forest.children(forest.commands, found)

    return _twig(names, children, 1)


def _twig(path: list[str], children: Children, longest_run: int) -> Twig:
    def grown(
        path: list[str], symbols: list[str], times: int | None, widths: Sequence[int]
    ) -> Twig:
        found = Counter[str]() if path[-1:] == [END] else children(path)
        while times and len(found) == 1 and len(symbols) < longest_run and END not in found:
            path, symbols = [*path, *found], [*symbols, *found]
            found = children(path)
        listed = [item for item in found.most_common() if not item[0].startswith(NEVER_OFFERED)]
        if not widths or (times and set(found) == {END}):
            listed = []
        width = widths[0] if widths else 0
        shown = [grown([*path, symbol], [symbol], n, widths[1:]) for symbol, n in listed[:width]]
        return Twig(symbols, times or found.total(), shown, len(listed) - len(shown))

    return grown(path, path, None, _WIDTHS)
