"""Which trees there are. They come in three families: over characters, words and commands.

A model file records these tables' names, and its trees are grown again if they differ. After a
change to the character trees, refit the mixer (docs/contributing.md).
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from cryptic_shell.base.text import digest
from cryptic_shell.ngrams.keys import END
from cryptic_shell.trees.layout import Layout

DEPTH = 10  # characters in the longest sliding context, unless `train --depth` says otherwise
LONGEST_CONTEXT = 4  # words or commands: the thesis's trees are 5 deep, with the child
# How far back a word or a command's name is a context by itself, whatever came between.
SKIPS = (2, 3)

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
    name_2_back: int
    name_3_back: int

    @classmethod
    def of(
        cls, cwd: str | None, session: str | None, last_line: str, names: Sequence[str]
    ) -> "Circumstances":
        """`names` are those of the session's last commands, oldest first."""
        after = (names_key(names[-length:]) for length in range(1, LONGEST_CONTEXT + 1))
        earlier = (names_key(names[-back : 1 - back]) for back in SKIPS)
        where = digest(session or ""), digest(cwd or "")
        return cls(0, *where, digest(last_line), *after, *earlier)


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
    # A line as a sequence. A symbol's index is its position.
    symbols: Callable[[Layout], Sequence[str]]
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


def _word_back(words: Sequence[str], back: int) -> str:
    """The word that stands so far from the end of a line's first `words`."""
    return words[-back] if len(words) >= back else END


def word_paths(words: Sequence[str]) -> list[str]:
    """In each of the word trees, the path of the word after a line's first `words`."""
    runs = [word_path(words, length) for length in range(LONGEST_CONTEXT + 1)]
    return runs + [_word_back(words, back) for back in SKIPS]


def _last_words(length: int, layout: Layout, at: int) -> str:
    return word_path(layout.words[max(at - length, 0) : at], length)


def _earlier_word(back: int, layout: Layout, at: int) -> str:
    return _word_back(layout.words[max(at - back, 0) : at], back)


def _no_path(layout: Layout, at: int) -> str:
    return ""


_THESIS_READS = 5000  # enough for steady shares, and a few milliseconds a node

_SKIP_READS = 48  # only the mixer reads these trees, and it takes no more


def _word_trees() -> list[Shape]:
    trees = []
    for length in range(LONGEST_CONTEXT + 1):
        path = partial(_last_words, length)
        name = f"after {length} words"
        trees.append(Shape(name, path, length, _THESIS_READS, lasting=length < 2))
    for back in SKIPS:
        trees.append(Shape(f"word {back} back", partial(_earlier_word, back), 1, _SKIP_READS))
    return trees


def _command_trees() -> list[Shape]:
    trees = []
    runs = "nothing", "last_name", "last_2_names", "last_3_names", "last_4_names"
    for length, given in enumerate(runs):
        name = f"after {length} commands"
        trees.append(Shape(name, _no_path, length, _THESIS_READS, given, lasting=length == 0))
    for back in SKIPS:
        trees.append(Shape(f"command {back} back", _no_path, 1, _SKIP_READS, f"name_{back}_back"))
    return trees


# Tree number n of each family has the contexts of length n, as in the thesis's sliding trees.
WORDS = FamilyShape("words", lambda layout: [*layout.words, END], _word_trees())
COMMANDS = FamilyShape("commands", lambda layout: [layout.whole], _command_trees())
