"""Which trees there are. They come in three families: over characters, over words and over commands.

A model file records these tables' names, and its trees are grown again if they differ. After a change to
the character trees, refit the mixer (docs/contributing.md).
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from cryptic_shell.base.text import digest
from cryptic_shell.ngrams.keys import END
from cryptic_shell.trees.layout import Layout

DEPTH = 10  # characters in the longest sliding context, unless `train --depth` says otherwise
LONGEST_CONTEXT = 4  # words or commands: the thesis's trees are 5 deep, with the child

Path = Callable[[Layout, int], str]  # gives the text that leads to the node of a line's position


def names_key(names: Sequence[str]) -> int:
    """The digest of a run of commands' names."""
    return digest(END.join(names))


class Circumstances(NamedTuple):
    """What a command is typed in and after, each as a digest."""

    nothing: int
    session: int
    directory: int
    last_line: int
    last_name: int
    last_2_names: int
    last_3_names: int
    last_4_names: int

    @classmethod
    def of(
        cls, cwd: str | None, session: str | None, last_line: str, names: Sequence[str]
    ) -> "Circumstances":
        """`names` are those of the session's last commands, oldest first."""
        after = (names_key(names[-length:]) for length in range(1, LONGEST_CONTEXT + 1))
        return cls(0, digest(session or ""), digest(cwd or ""), digest(last_line), *after)


class Shape(NamedTuple):
    """What one tree looks back at."""

    name: str
    path: Path
    depth: int | None  # the most symbols on that path, if there is a limit
    reads: int  # how many of a node's newest positions are used, which bounds the work for a key
    given: str = "nothing"  # the field of Circumstances that must be the same too
    lasting: bool = False  # it holds all commands, where the others hold only recent ones


class FamilyShape(NamedTuple):
    name: str
    symbols: Callable[
        [Layout], Sequence[str]
    ]  # a line as a sequence; a symbol's index is its position
    trees: Sequence[Shape]


def _line(layout: Layout, at: int) -> str:
    return layout.line[:at]


def _sliding(length: int) -> Path:
    return lambda layout, at: layout.line[at - length if at > length else 0 : at]


def _named_word(layout: Layout, at: int) -> str:
    return layout.names[at] + END + layout.word(at)


def _slot(layout: Layout, at: int) -> str:
    return str(layout.slots[at])


def characters(depth: int = DEPTH) -> FamilyShape:
    """Surest first: the search follows the first tree that expects a character.

    The `reads` were chosen by hand, and the mixer is fitted to them.
    """

    def sliding(name: str, length: int, reads: int) -> Shape:
        return Shape(name, _sliding(min(length, depth)), min(length, depth), reads)

    trees = [
        Shape("line, after this command", _line, None, 24, given="last_line"),
        Shape("line, after this name", _line, None, 48, given="last_name"),
        Shape("line, in this directory", _line, None, 32, given="directory"),
        Shape("line", _line, None, 128, lasting=True),
        sliding("long context", depth, 16),
        Shape("word, after this word", Layout.two_words, None, 24),
        Shape("word, with this name", _named_word, None, 32),
        Shape("word", Layout.word, None, 48, lasting=True),
        sliding("5 characters", 5, 16),
        Shape("letters or digits", Layout.run, None, 32),
        sliding("3 characters", 3, 24),
        Shape("slot", _slot, None, 24),
        sliding("2 characters", 2, 16),
        sliding("1 character", 1, 16),
    ]
    return FamilyShape("characters", lambda layout: layout.line + END, trees)


def word_path(words: Sequence[str], length: int) -> str:
    """The last `length` of a line's first `words`. END stands for the line's start."""
    return END.join([END, *words][-length:]) if length else ""


def _last_words(length: int, layout: Layout, at: int) -> str:
    return word_path(layout.words[max(at - length, 0) : at], length)


def _no_path(layout: Layout, at: int) -> str:
    return ""


_THESIS_READS = 5000  # enough for steady shares, and a few milliseconds a node

# Tree number n of each family has the contexts of length n, as in the thesis's sliding trees.
WORDS = FamilyShape(
    "words",
    lambda layout: [*layout.words, END],
    [
        Shape(
            f"after {length} words",
            partial(_last_words, length),
            length,
            _THESIS_READS,
            lasting=length < 2,
        )
        for length in range(LONGEST_CONTEXT + 1)
    ],
)
COMMANDS = FamilyShape(
    "commands",
    lambda layout: [layout.whole],
    [
        Shape(
            f"after {length} commands", _no_path, length, _THESIS_READS, given, lasting=length == 0
        )
        for length, given in enumerate(
            ["nothing", "last_name", "last_2_names", "last_3_names", "last_4_names"]
        )
    ],
)
