"""What every character model can do: score lines, and make up new ones."""

import re
import string
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from random import Random

import numpy as np

from cryptic_shell.errors import CrypticError
from cryptic_shell.ngrams.keys import END, Floats
from cryptic_shell.workbench.corpus import Corpus
from cryptic_shell.workbench.units import Unit

UNKNOWN = "\ufffd"  # stands for every character that a model's alphabet lacks
LETTERS = f"{END} .0{string.ascii_lowercase}"


def prepared(lines: Iterable[str], letters: bool) -> list[str]:
    """The lines that are not empty. With `letters`, in the alphabet LETTERS, where 0 is a digit."""
    if letters:
        lines = (re.sub("[^A-Za-z .0]", _letter, line).lower() for line in lines)
    return [line.replace(END, UNKNOWN) for line in lines if line]


def events(lines: Sequence[str], order: int) -> Counter[str]:
    """Each character and line's END behind its history, which END fills out at the line's start."""
    return Corpus([END * (order - 1) + line + END for line in lines], Unit.CHAR).ngrams(order)


class CharModel(ABC):
    """The probability of each character of `alphabet` after the `order - 1` before it."""

    def __init__(self, order: int, alphabet: str) -> None:
        self.order = order
        self.alphabet = alphabet
        self.letters = set(alphabet) == set(LETTERS)

    @abstractmethod
    def probabilities(self, ngrams: Sequence[str]) -> Floats:
        """Of each n-gram's last character, given the others."""

    def perplexity(self, lines: Iterable[str]) -> float:
        """Per character, with each line's end as one. Unknown characters share one probability."""
        lines = prepared(lines, self.letters)
        if not lines:
            raise CrypticError("there is no text to score")
        unknown = set().union(*lines) - set(self.alphabet)
        to_unknown = dict.fromkeys(map(ord, unknown), UNKNOWN)
        counts = events([line.translate(to_unknown) for line in lines], self.order)
        shares = [max(len(unknown), 1) if ngram[-1] == UNKNOWN else 1 for ngram in counts]
        probabilities = self.probabilities(list(counts)) / shares
        if not probabilities.all():
            raise CrypticError("the model gives some of the text no probability at all")
        mean_log = np.average(np.log(probabilities), weights=list(counts.values()))
        return float(np.exp(-mean_log))

    def generate(self, size: int, seed: int = 0) -> list[str]:
        """Random lines of `size` characters in all, counting each line's end as one."""
        choices = self.alphabet.replace(UNKNOWN, "")

        @cache
        def running_sums(history: str) -> list[float]:
            sums = self.probabilities([history + choice for choice in choices]).cumsum()
            if not sums.any():
                raise CrypticError("the model has no character to go on with")
            return list(sums)

        random, text = Random(seed), []
        history = start = END * (self.order - 1)
        for _ in range(size):
            text += random.choices(choices, cum_weights=running_sums(history))
            history = start if text[-1] == END else (history + text[-1])[1:]
        return "".join(text).removesuffix(END).split(END)


def _letter(found: re.Match[str]) -> str:
    """What stands for a character outside LETTERS."""
    if found[0].isspace():
        return " "
    return "0" if found[0].isdigit() else ""
