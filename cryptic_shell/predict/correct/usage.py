"""What this person has typed lately, arranged for finding what is near a mistyped line or word."""

from collections import Counter, deque
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance import OSA

from cryptic_shell.base.command import Command
from cryptic_shell.predict.correct.mends import Mends
from cryptic_shell.trees.forest import RECENT, Forest

LONGEST_CORRECTED = 250  # characters; longer lines are left alone, which bounds the work for a key
# Chosen by hand, to keep a search near a millisecond.
_SEARCHED = 24_000  # characters of the newest texts of each length
_OVERHEAD = 8  # characters that comparing a text costs besides its own
_NEAREST = 60  # texts that are ranked by their use
_NEWEST_LINES = 3000  # whose beginnings a half-typed line is compared with
_FAR_SHORTER = 5  # characters
_RECENCY_FLOOR = 20  # commands within which all uses are about equally recent


class Tally:
    """How often and how lately each of some texts was used, with a search for near ones."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.total = 0
        self._last: dict[str, int] = {}
        self._by_length: dict[int, dict[str, None]] = {}  # oldest first

    def __contains__(self, text: str) -> bool:
        return text in self.counts

    def add(self, text: str) -> None:
        self.total += 1
        self.counts[text] += 1
        self._last[text] = self.total
        same_length = self._by_length.setdefault(len(text), {})
        same_length.pop(text, None)
        same_length[text] = None

    def take_back(self, text: str) -> None:
        """Undo one `add`."""
        self.counts[text] -= 1
        if self.counts[text] <= 0:
            del self.counts[text]
            self._last.pop(text, None)
            self._by_length.get(len(text), {}).pop(text, None)

    def age(self, text: str) -> int | None:
        """How many texts were added since."""
        return self.total - self._last[text] if text in self._last else None

    def near(self, text: str, edits: int, limit: int) -> list[str]:
        """The nearest other texts; among equals, the most used lately."""
        choices: list[str] = []
        most = _SEARCHED // (len(text) + _OVERHEAD)  # texts of each length
        for length in range(len(text) - edits, len(text) + edits + 1):
            choices += islice(reversed(self._by_length.get(length, {})), most)
        found = process.extract(
            text, choices, scorer=OSA.distance, score_cutoff=edits, limit=_NEAREST
        )
        found.sort(key=lambda match: (match[1], -self._warmth(match[0])))
        return [near for near, distance, _ in found if distance][:limit]

    def _warmth(self, text: str) -> float:
        return float(self.counts[text] / (_RECENCY_FLOOR + self.total - self._last[text]) ** 0.5)


class Usage:
    """Made from the forest's recent commands, so its size is bounded and it is not stored."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self._read = len(forest.log) - RECENT  # the number of the first command not yet counted
        self.lines = Tally()
        self.names = Tally()  # first words
        self.words = Tally()  # counted once for each distinct line
        self._newest_lines: deque[str] = deque(maxlen=_NEWEST_LINES)
        self._beginnings: dict[int, dict[str, None]] = {}  # of those, by length, oldest first
        self.mends = Mends(self.split)
        self._last_lines: dict[str | None, str] = {}  # by session
        self._words_of: dict[str, list[str]] = {}

    def catch_up(self) -> None:
        log = self._forest.log
        if self._read >= len(log):
            return
        commands, self._read = log.commands(self._read), len(log)
        typos = {line for line in {command.text for command in commands} if log.uses(line).is_typo}
        for session in {command.session for command in commands}:
            before = self._last_lines.pop(session, "")
            if before in self.lines and log.uses(before).is_typo:  # as its retry has just shown
                self._take_back(before)
                self.mends.learn(Command(before, False, session=session))
        for command in commands:
            if command.text in typos:
                self._learn(Command(command.text, False, session=command.session))
            else:
                self._learn(command)

    def beginnings(self, length: int) -> list[str]:
        """The distinct first characters of the newest lines, newest first."""
        if length not in self._beginnings:
            # A line that is far shorter is no near miss.
            lines = [line for line in self._newest_lines if len(line) > length - _FAR_SHORTER]
            self._beginnings[length] = dict.fromkeys(line[:length] for line in lines)
        return list(reversed(self._beginnings[length]))

    def split(self, line: str) -> list[str]:
        """Words without their spaces."""
        line, segmenter = line[:LONGEST_CORRECTED], self._forest.segmenter
        if segmenter.spaced:
            return line.split()
        return [word.strip() for word in segmenter.split(line)]

    def _learn(self, command: Command) -> None:
        self.mends.learn(command)
        if not command.ok:
            return
        line = self._last_lines[command.session] = command.text
        if line not in self._words_of:
            self._words_of[line] = self.split(line)
            for word in self._words_of[line]:
                self.words.add(word)
        self.lines.add(line)
        self.names.add("".join(self._words_of[line][:1]))
        self._newest_lines.append(line)
        if self.lines.total % _NEWEST_LINES == 0:
            self._beginnings.clear()  # or they would keep those of older lines for ever
        for length, beginnings in self._beginnings.items():
            beginnings.pop(line[:length], None)
            beginnings[line[:length]] = None

    def _take_back(self, line: str) -> None:
        words = self._words_of.pop(line)
        for word in words:
            self.words.take_back(word)
        self.lines.take_back(line)
        self.names.take_back("".join(words[:1]))
