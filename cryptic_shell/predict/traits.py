"""What kind of character a candidate is, and what kind of place it would come at."""

import numpy as np

from cryptic_shell.ngrams.keys import END, Floats, Ints
from cryptic_shell.predict.layout import Layout

_ASCII = [chr(point) for point in range(128)] + ["é"]  # the last stands for all beyond
_TRAITS = np.array(
    [
        [c == END, c == " ", c.isalpha(), c.isupper(), c.isdigit(), c == ".", c == "/", c == "-"]
        for c in _ASCII
    ],
    np.float32,
).T


def of_characters(points: Ints) -> Floats:
    """A column for each code point. The first two rows are for the ways to end a word."""
    return _TRAITS.take(points, axis=1, mode="clip")


def of_places(layout: Layout, asked: Ints) -> Floats:
    """How far each place is into its line, word and run, and what kind of character came last."""
    into = asked - np.array([layout.line_start[asked], layout.word_start[asked], layout.run_start[asked]])
    in_name = into[0] == into[1]
    last = of_characters(layout.symbols[asked - 1])
    return np.concatenate(
        [1 / (1 + into), np.minimum(into / 12, 1), last, [in_name, np.full(len(asked), layout.spaced)]]
    )
