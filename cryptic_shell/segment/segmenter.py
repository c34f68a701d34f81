"""Splitting a line into words, with or without spaces."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from cryptic_shell.segment.bootstrap import learn_lexicon
from cryptic_shell.segment.lexicon import Lexicon

SAMPLE = 120_000  # characters of distinct text that a lexicon is learnt from
TEXT_SAMPLE = 400_000  # the same where no prompt is waiting
FINE = 3.0  # the bonus for a word that misses few boundaries, at the price of false ones
_MARKS = r"!-/:-@\[-`{-~\u2010-\u2027\u3001-\u303f\uff01-\uff0f\uff1a-\uff20"
_CODED_PIECE = re.compile(rf"[^\s{_MARKS}]+|\S")
_PIECE = re.compile(r"\S+")
_REMEMBERED = 50_000  # pieces whose best paths are kept


@dataclass
class Segmenter:
    """With no lexicon, spaces alone separate words. A word keeps the spaces that follow it."""

    lexicon: Lexicon | None = None
    _strangers: set[str] = field(default_factory=set, compare=False, repr=False)
    _paths: dict[str, tuple[list[int], list[int]]] = field(
        default_factory=dict, compare=False, repr=False
    )

    @property
    def spaced(self) -> bool:
        return self.lexicon is None

    @classmethod
    def learn(
        cls,
        lines: Sequence[str],
        spaced: bool | None = None,
        vote: str = "ranked",
        given: Mapping[str, int] | None = None,
        sample: int = SAMPLE,
    ) -> "Segmenter":
        """Learn from `lines` alone, oldest first, and from any `given` words with their counts."""
        if spaced is None:
            spaced = spaces_separate(lines)
        if spaced:
            return cls()
        counts = Counter(reversed(lines))
        coded = _is_coded("\n".join(_first(counts, sample)))
        pieces: Counter[str] = Counter()
        for line in _first(counts, 4 * sample):
            for piece in (_CODED_PIECE if coded else _PIECE).findall(line[: 4 * sample]):
                pieces[piece[:sample]] += counts[line]
        common = dict(Counter(given).most_common(sample // 10))
        sampled = {piece: pieces[piece] for piece in _first(pieces, sample)}
        return cls(learn_lexicon(sampled, common, coded, vote))

    def split(self, line: str, finished: bool = True, bonus: float = 0) -> list[str]:
        """The words, which join back to `line`. Unless `finished`, the last may be half typed."""
        cuts = [0, *self.cuts(line, finished, bonus), len(line)]
        return [line[start:end] for start, end in pairwise(cuts) if start < end]

    def cuts(self, line: str, finished: bool = True, bonus: float = 0) -> list[int]:
        """Where each word but the first starts."""
        cuts = []
        for found in self._pieces(line):
            inner = [0]
            if self.lexicon:
                ended, going = (
                    self.lexicon.paths(found[0], bonus) if bonus else self._path(found[0])
                )
                is_whole = finished or found.end() < len(line)
                inner = [ended[-1] if is_whole else going[-1]]
                while inner[-1]:
                    inner.append(ended[inner[-1]])
            cuts += [found.start() + cut for cut in reversed(inner)]
        return cuts[1:]

    def word_starts(self, line: str) -> list[int]:
        """For each beginning of `line`, the empty one too: where the word being typed starts."""
        starts = list(range(len(line) + 1))
        for found in self._pieces(line):
            first, last = found.span()
            _, going = self._path(found[0])
            starts[first + 1 : last + 1] = [first + cut for cut in going[1:]]
        return starts

    def notice(self, line: str) -> bool:
        """Take in the unknown words of `line` that were noticed before. Says if there were any."""
        if not self.lexicon:
            return False
        unknown = {word.strip() for word in self.split(line)} - self.lexicon.words.keys()
        again = sorted(unknown & self._strangers)
        for word in again:
            self.lexicon.add(word)
            self._paths.clear()
        self._strangers |= unknown
        return bool(again)

    def only(self, may_keep: Callable[[str], bool]) -> "Segmenter":
        """A copy that holds no trace of the other words, not even their letters."""
        if not self.lexicon:
            return Segmenter()
        words = {
            word: score for word, score in sorted(self.lexicon.words.items()) if may_keep(word)
        }
        used = set("".join(words))
        letters = {
            letter: score
            for letter, score in sorted(self.lexicon.letters.items())
            if letter in used
        }
        return Segmenter(replace(self.lexicon, words=words, letters=letters))

    def _pieces(self, line: str) -> Iterator[re.Match[str]]:
        return (_CODED_PIECE if self.lexicon and self.lexicon.coded else _PIECE).finditer(line)

    def _path(self, piece: str) -> tuple[list[int], list[int]]:
        assert self.lexicon
        if piece not in self._paths:
            if len(self._paths) > _REMEMBERED:
                self._paths.clear()
            self._paths[piece] = self.lexicon.paths(piece)
        return self._paths[piece]


def spaces_separate(lines: Iterable[str]) -> bool:
    """Whether most distinct text is in lines with spaces. In Cryptic, few lines have any."""
    sizes = [(min(len(line), 12), " " in line.strip()) for line in set(lines)]
    return 2 * sum(size for size, spaced in sizes if spaced) >= sum(size for size, _ in sizes)


def _is_coded(text: str) -> bool:
    """Whether digits form numbers: they follow each other clearly more often than by chance.

    In a phonetic alphabet they are letters, and so are the marks. A few digits are taken for
    numbers.
    """
    digits, pairs = len(re.findall(r"\d", text)), len(re.findall(r"\d(?=\d)", text))
    return pairs + 10 >= digits * min(digits / max(len(text), 1) + 0.12, 0.5)


def _first(texts: Iterable[str], characters: int) -> Iterator[str]:
    for text in texts:
        if characters <= 0:
            return
        yield text
        characters -= len(text)
