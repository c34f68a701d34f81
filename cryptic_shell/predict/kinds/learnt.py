"""The kinds of places for a host that nobody has described, by the classes of words in its log."""

from cryptic_shell.base.kinds import Kind, PlacedWord
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.trees.classes import WordClasses


class LearntKinds:
    """A place is known by the line's first word and the class of the word before it."""

    def __init__(self, classes: WordClasses, situation: Situation) -> None:
        self._classes, self._situation = classes, situation

    def places(self, line: str) -> list[PlacedWord]:
        words = self._situation.forest.segmenter.split(line)
        placed, start = [], 0
        for at, word in enumerate(words):
            kind = Kind(self._classes.place(words, at))
            placed.append(PlacedWord(kind, start, start + len(word.rstrip())))
            start += len(word)
        return placed

    def judged(self, line: str) -> list[PlacedWord]:
        words = []
        for word in self.places(line):
            text = line[word.start : word.end]
            is_in_hand = self._situation.has_in_hand(text, line[: word.start])
            if not is_in_hand and not self._classes.is_known_at(word.kind.name, text):
                word = word._replace(kind=word.kind._replace(is_closed=True))
            words.append(word)
        return words
