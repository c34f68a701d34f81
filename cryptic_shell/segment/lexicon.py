"""Words with scores, and the best path through a piece of text."""

import math
from dataclasses import dataclass
from functools import cached_property

WHOLE_RUN = 1.5  # in favour of a word that is all of a run of letters, or of digits
MIXED_WORD = 3.5  # against each change between letters and digits inside a word
_UNSEEN_LETTER = -7.0
_NEW_WORD = 3.0  # what a new word gains over its spelling, a letter


@dataclass
class Lexicon:
    """Scores are roughly log probabilities. Any other word scores `unseen` plus its `letters`."""

    words: dict[str, float]
    letters: dict[str, float]
    unseen: float
    coded: bool

    @cached_property
    def _beginnings(self) -> dict[str, float]:
        """The score of the best word that begins in each way."""
        ranked = sorted(self.words.items(), key=lambda item: item[1])
        return {word[:n]: score for word, score in ranked for n in range(1, len(word) + 1)}

    def add(self, word: str) -> None:
        """Take in a word, as a rare one."""
        spelled = self.unseen + sum(self.letters.get(letter, _UNSEEN_LETTER) for letter in word)
        score = self.words.setdefault(word, max(spelled + _NEW_WORD, -12.0))
        for n in range(1, len(word) + 1):
            self._beginnings[word[:n]] = max(score, self._beginnings.get(word[:n], score))

    def paths(self, piece: str, bonus: float = 0) -> tuple[list[int], list[int]]:
        """For each beginning of `piece`, where its last word starts.

        The first list is for a word that ends there, the second for one that may go on.
        `bonus` is added for every word, so it makes more cuts.
        """
        words, beginnings, letters = self.words, self._beginnings, self.letters
        digits = [c.isdigit() for c in piece] if self.coded else [False] * len(piece)
        ended, going = [0], [0]
        best = 0.0  # of the best cutting of what came before
        # The starts of words that may be under way, with the score there.
        known: list[tuple[int, float]] = []
        spelled, spelled_from, run_start = -math.inf, 0, 0
        for i, letter in enumerate(piece):
            if i and digits[i] != digits[i - 1]:
                known, run_start = [], i
                spelled -= MIXED_WORD
            if i == run_start or not digits[i]:
                known.append((i, best + bonus))
                if best + bonus + self.unseen > spelled:
                    spelled, spelled_from = best + bonus + self.unseen, i
            spelled += letters.get(letter, _UNSEEN_LETTER)
            run_ends = self.coded and (i + 1 == len(piece) or digits[i + 1] != digits[i])
            whole = WHOLE_RUN if run_ends else 0
            best = spelled + whole if spelled_from == run_start else spelled
            start = open_start = spelled_from
            best_open, alive = spelled, []
            for entry in known:
                first, before = entry
                word = piece[first : i + 1]
                if word in beginnings:
                    alive.append(entry)
                    if before + beginnings[word] > best_open:
                        best_open, open_start = before + beginnings[word], first
                    if word in words:
                        score = before + words[word]
                        if first == run_start:
                            score += whole
                        if score > best:
                            best, start = score, first
            known = alive
            ended.append(start)
            going.append(open_start)
        return ended, going
