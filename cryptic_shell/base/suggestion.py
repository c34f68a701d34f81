"""What every predictor answers."""

from dataclasses import dataclass

SHOWN = 0.5  # a correction this confident is put in front of the user


@dataclass(frozen=True, slots=True)
class Suggestion:
    """`text` runs from the line's start. `confidence` is the chance, from 0 to 1, that it is right.
    `word_end` is the index in `text` at which the key that takes one word stops.
    """

    text: str
    confidence: float
    word_end: int


@dataclass(frozen=True, slots=True)
class Proposal:
    """A whole line that what just happened calls for, and the chance that it is typed next."""

    text: str
    chance: float
