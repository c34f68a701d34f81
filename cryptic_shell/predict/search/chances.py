"""The chances of the next character after any text, at one prompt."""

import math
from collections.abc import Iterable
from functools import cached_property

from cryptic_shell.ngrams.keys import END, Floats
from cryptic_shell.predict.features.evidence import TREES, Evidence, Span
from cryptic_shell.predict.features.hints import FRAGMENT, KNOWN_WORD, WHOLE_WORD, Hint
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.predict.features.table import gather, mixer_input
from cryptic_shell.predict.mixer import Mixer
from cryptic_shell.trees.layout import NEVER_OFFERED

# One character's part of "any other": about so many keys could come. Not measured.
_UNEXPECTED = 1 / 30
_IMPOSSIBLE = 1e-9  # the least chance, so that its logarithm is a number
_KEPT = 3000  # positions: some ten megabytes
_LAST_WORD_TREE = TREES.index("word")  # the trees up to this one have seen the whole word so far


class _Batch:
    """What the search needs of one batch of evidence, by option."""

    def __init__(self, evidence: Evidence, chances: Floats) -> None:
        self.characters = evidence.characters
        self.chances: list[float] = chances.tolist()
        self._is_seen, self._newest = evidence.is_seen, evidence.newest
        self._hints = evidence.hints, evidence.hint_options

    def source(self, option: int) -> tuple[int, int] | None:
        """The surest tree that saw an option, and the position in the forest where it last did."""
        tree = self._is_seen[option].tobytes().find(1)
        return (tree, int(self._newest[option, tree])) if tree >= 0 else None

    @cached_property
    def hints(self) -> dict[int, list[Hint]]:
        by_option: dict[int, list[Hint]] = {}
        for hint, option in zip(self._hints[0], self._hints[1].tolist(), strict=True):
            by_option.setdefault(option, []).append(hint)
        return by_option


class NextCharacter:
    """The answer for one position."""

    __slots__ = ("_batch", "_end", "_first", "followed")

    def __init__(self, batch: _Batch, first: int, end: int) -> None:
        self._batch = batch
        self._first, self._end = first, end  # its options; the first is "any other"
        self.followed = ""  # the characters whose next position has been answered too, oldest first

    def chance(self, character: str) -> float:
        option = self._option(character)
        return self._batch.chances[option] * (_UNEXPECTED if option == self._first else 1)

    def likely(self, least: float) -> dict[str, float]:
        """The expected characters with a chance of `least` or more."""
        characters, chances = self._batch.characters, self._batch.chances
        return {
            characters[i]: chances[i]
            for i in range(self._first + 1, self._end)
            if chances[i] >= least
        }

    def is_attested(self, character: str) -> bool:
        """Whether some real word goes on so: one learnt, at hand, or in the surroundings."""
        source = self._batch.source(self._option(character))
        return bool(source and source[0] <= _LAST_WORD_TREE) or self.is_hinted(character)

    def is_hinted(self, character: str) -> bool:
        """The same, for the words that come from outside the trees."""
        return any(
            hint.trust >= WHOLE_WORD for hint in self._batch.hints.get(self._option(character), ())
        )

    def rests(self, character: str, situation: Situation) -> list[str]:
        """How the texts that expect `character` go on after it, the most trusted first."""
        batch, option = self._batch, self._option(character)
        found = [(hint.trust, hint.rest) for hint in reversed(batch.hints.get(option, ()))]
        if source := batch.source(option):
            tree, position = source
            trust = KNOWN_WORD if tree <= _LAST_WORD_TREE else FRAGMENT
            found.insert(0, (trust, situation.forest.rest(position)[1:]))
        return [rest for _, rest in sorted(found, key=lambda item: -item[0])]

    def _option(self, character: str) -> int:
        try:
            return self._batch.characters.index(character, self._first, self._end)
        except ValueError:
            return self._first


class Chances:
    """Keeps its answers, so typing along a ghost is almost free. Valid for one situation."""

    def __init__(self, situation: Situation, mixer: Mixer) -> None:
        self.situation = situation
        self._mixer = mixer
        self.after: dict[str, NextCharacter] = {}  # by the text before the position

    @property
    def is_full(self) -> bool:
        return len(self.after) > _KEPT

    def prepare(self, spans: Iterable[Span]) -> int:
        """Make sure that `after` holds these positions, and say how many were new.

        They cost far less together than one by one.
        """
        missing: list[Span] = []
        texts: list[str] = []
        asked = set[str]()
        for line, first, last in spans:
            while first <= last and (line[:first] in self.after or line[:first] in asked):
                first += 1
            while first <= last and line[:last] in self.after:
                last -= 1
            if first <= last:
                missing.append(Span(line[:last], first, last))
                new = [line[:at] for at in range(first, last + 1)]
                texts += new
                asked.update(new)
        if not missing:
            return 0
        evidence = gather(self.situation, missing)
        probabilities = self._mixer.probabilities(*mixer_input(evidence), evidence.position_of)
        batch = _Batch(evidence, probabilities)
        firsts = evidence.first_options.tolist()
        for text, first, end in zip(texts, firsts, [*firsts[1:], len(batch.chances)], strict=True):
            self.after[text] = NextCharacter(batch, first, end)
            if text and (before := self.after.get(text[:-1])):
                before.followed += text[-1]
        return len(texts)

    def count_new(self, span: Span) -> int:
        """How many of its positions `prepare` would have to ask about."""
        line, first, last = span
        return len([at for at in range(first, last + 1) if line[:at] not in self.after])

    def guess(self, text: str) -> str:
        """How `text` may go on, by whatever expected its last character: a path worth preparing."""
        rests = self.after[text[:-1]].rests(text[-1], self.situation)
        rests = [rest.partition(NEVER_OFFERED)[0] for rest in rests]
        for rest in rests[:-1]:
            if not self.situation.is_dead(text + rest):
                return rest
        return rests[-1] if rests else ""

    def log_chances(self, span: Span) -> list[float]:
        """Of the characters at some prepared positions."""
        line = span.line + END
        positions = range(span.first, span.last + 1)
        return [
            math.log(max(self.after[line[:at]].chance(line[at]), _IMPOSSIBLE)) for at in positions
        ]
