"""A hint is a reason, from outside the trees, to expect a character."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from cryptic_shell.trees.layout import Layout

if TYPE_CHECKING:
    from cryptic_shell.predict.features.situation import Situation

ANY_OTHER = ""  # the option that stands for every character that nothing expects

# How far the search trusts a reason to say how a line goes on. The order was chosen by hand.
HABIT, KNOWN_WORD, WHOLE_WORD, FRAGMENT = 3, 2, 1, 0


class Hint(NamedTuple):
    """`rest` is how the hint's text goes on after `character`. `values` run from 0 to 1."""

    at: int
    character: str
    values: tuple[float, ...]
    rest: str = ""
    trust: int = FRAGMENT


# Gives the hints for some positions of a line. Of two for one character, the later one counts.
HintSource = Callable[["Situation", Layout, range], Iterable[Hint]]
