"""The chances of the next character after any text, for one prompt."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.carry import Carry, Copy
from cryptic_shell.predict.evidence import Evidence, Span, gather
from cryptic_shell.predict.memory import Memory
from cryptic_shell.predict.mixer import Mixer

_UNEXPECTED = 1 / 30  # one character's part of the chance of "any other"
_TRUSTED_COPY = 0.25
_KEPT = 5000


class Step(NamedTuple):
    """The rows of one place, from `first` ("any other") up to `end`, within the lists of a batch."""

    characters: list[str]
    chances: list[float]
    sources: list[int]
    copies: dict[int, Copy]
    first: int
    end: int

    def chance(self, character: str) -> float:
        try:
            return self.chances[self.characters.index(character, self.first, self.end)]
        except ValueError:
            return self.chances[self.first] * _UNEXPECTED

    def options(self, least: float) -> list[tuple[str, float]]:
        """The expected characters with a chance of `least` or more, likeliest first."""
        found = []
        for row in range(self.first + 1, self.end):
            if self.chances[row] < least:
                break
            found.append((self.characters[row], self.chances[row]))
        return found


class Odds:
    """Answers are kept, so typing along a ghost costs almost nothing. Valid until something is learnt."""

    def __init__(
        self, memory: Memory, carry: Carry, mixer: Mixer, cwd: str | None, session: str | None, rejected: str
    ) -> None:
        self.memory, self._carry, self._mixer = memory, carry, mixer
        self.cwd, self.session, self.rejected = cwd, session, rejected
        self.steps: dict[str, Step] = {}

    @property
    def is_full(self) -> bool:
        return len(self.steps) > _KEPT

    def evidence(self, spans: Sequence[Span]) -> Evidence:
        return gather(self.memory, self._carry, spans, self.cwd, self.session, self.rejected)

    def prepare(self, spans: Iterable[Span]) -> None:
        """Make sure that `steps` holds these places. They cost far less together than one by one."""
        missing: list[Span] = []
        texts: list[str] = []
        known = set[str]()
        for line, first, last in spans:
            while first <= last and (line[:first] in self.steps or line[:first] in known):
                first += 1
            while first <= last and line[:last] in self.steps:
                last -= 1
            if first <= last:
                missing.append(Span(line[:last], first, last))
                texts += [line[:place] for place in range(first, last + 1)]
                known.update(texts[first - last - 1 :])
        if not missing:
            return
        evidence = self.evidence(missing)
        chances = self._mixer.probabilities(evidence.rows, evidence.shared, evidence.groups)
        order = np.argsort(evidence.groups * 4 - chances - 2 * (evidence.symbols == 0))
        alphabet = self.memory.alphabet
        characters = [alphabet[symbol] for symbol in evidence.symbols[order].tolist()]
        rank = order.argsort()
        copies = {int(rank[row]): copy for row, copy in evidence.copies.items() if copy.rate > _TRUSTED_COPY}
        lists = characters, chances[order].tolist(), evidence.sources[order].tolist(), copies
        ends = np.bincount(evidence.groups).cumsum().tolist()
        for text, first, end in zip(texts, [0, *ends], ends, strict=False):
            self.steps[text] = Step(*lists, first, end)

    def guess(self, text: str) -> str:
        """How `text` went on where its last character was seen before: a path worth preparing."""
        step = self.steps[text[:-1]]
        if text[-1] not in step.characters[step.first : step.end]:
            return ""
        row = step.characters.index(text[-1], step.first, step.end)
        if copy := step.copies.get(row):
            return copy.source[copy.at + 1 : -1]
        return self.memory.rest(step.sources[row])[1:] if step.sources[row] >= 0 else ""

    def log_chances(self, span: Span) -> list[float]:
        """Of the characters at some prepared places."""
        line = span.line + END
        places = range(span.first, span.last + 1)
        return [math.log(max(self.steps[line[:i]].chance(line[i]), 1e-9)) for i in places]
