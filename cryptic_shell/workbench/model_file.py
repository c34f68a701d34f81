"""Character models as text files: on each line an n-gram, a tab and its probability."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, product
from pathlib import Path

import numpy as np

from cryptic_shell.errors import CrypticError
from cryptic_shell.logs.source import glance, read_text
from cryptic_shell.ngrams.keys import END, Floats
from cryptic_shell.workbench.cells import escape, spelt, unescape
from cryptic_shell.workbench.charmodel import CharModel
from cryptic_shell.workbench.smoothing import CountedModel

MARK = "#"  # END, in a file
_FULL_UP_TO = 30**3  # rows: the paper's trigrams of 30 symbols
_MAX_ROWS = 10_000_000  # some 200 MB
_ROUNDING = 0.02  # by which a history's probabilities may miss 1
_SAMPLE_LINES, _SAMPLE_LINE_LENGTH = 20, 1000  # enough to tell a model by
_PROBABILITY = re.compile(r'^[^\t]+\t *[01][.,]\d+\s*$|(?:^|[\t,;"])\d[.,]\d{3,}[eE]-\d\d\b')
_ROW = re.compile(r"([^\t]+)\t\s*(\d*[.,]?\d+(?:[eE][-+]?\d+)?)\s*")


class ListedModel(CharModel):
    """A history that is not listed falls back on its longest listed ending, or on equal shares."""

    def __init__(self, rows: dict[str, float]) -> None:
        super().__init__(max(map(len, rows)), "".join(sorted({END}.union(*rows))))
        self._rows = rows
        self._histories = {ngram[:-1] for ngram in rows}

    def probabilities(self, ngrams: Sequence[str]) -> Floats:
        return np.array([self._probability(ngram) for ngram in ngrams])

    def _probability(self, ngram: str) -> float:
        for i in range(len(ngram)):
            if ngram[i:-1] in self._histories:
                return self._rows.get(ngram[i:], 0.0)
        return 1 / len(self.alphabet)


def model_lines(model: CountedModel) -> Iterator[str]:
    """All possible histories while they are few, as in the paper; or else those that were seen."""
    histories = sorted(model.histories)
    if len(model.alphabet) ** model.order <= _FULL_UP_TO:
        every = map("".join, product(model.alphabet, repeat=model.order - 1))
        histories = [history for history in every if END not in history.lstrip(END)]
    if len(histories) * len(model.alphabet) > _MAX_ROWS:
        raise CrypticError(f"the model would take over {_MAX_ROWS:,} lines; choose a lower order")
    for history in histories:
        ngrams = [history + character for character in model.alphabet]
        for ngram, probability in zip(ngrams, model.probabilities(ngrams), strict=True):
            if probability:
                parts = (escape(part).replace(MARK, spelt(MARK)) for part in ngram.split(END))
                yield f"{MARK.join(parts)}\t{probability:.6e}"


def is_model(path: Path, encoding: str | None = None) -> bool:
    """Whether `path` is a regular file that starts like a model, if only a damaged one."""
    if str(path) == "-" or not path.is_file():
        return False
    top = islice(glance(path, encoding), _SAMPLE_LINES)
    lines = [line[:_SAMPLE_LINE_LENGTH] for line in top if line.strip()]
    rows = [line for line in lines if _PROBABILITY.search(line)]
    return 2 * len(rows) > len(lines)


def read_model(path: Path | str, encoding: str | None = None) -> ListedModel:
    rows = {}
    for number, line in enumerate(read_text(Path(path), encoding), 1):
        if row := _ROW.fullmatch(line):
            rows[unescape(row[1].replace(MARK, END))] = _number(row[2])
        elif line.strip():
            raise CrypticError(
                f"{path}: line {number}: expected an n-gram, a tab and a probability"
            )
    if not rows:
        raise CrypticError(f"{path}: not a character model: it is empty")
    sums: defaultdict[str, float] = defaultdict(float)
    for ngram, probability in rows.items():
        sums[ngram[:-1]] += probability
    for history, total in sums.items():
        if abs(total - 1) > _ROUNDING:
            shown = history.replace(END, MARK)
            raise CrypticError(
                f"{path}: the probabilities after {shown!r} add up to {total:.3g}, not 1"
            )
    return ListedModel(rows)


def _number(text: str) -> float:
    return float(text.replace(",", "."))
