"""What a person may have meant by a line, and what kind of slip would explain the difference."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance import OSA, Levenshtein

from cryptic_shell.language.keyboard import neighbours, unshifted
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.odds import Odds

MOST_EDITS = 3
SLIPS = (
    "swapped", "shift", "neighbour", "wrong", "missing", "missing double", "missing space",
    "extra", "extra double", "extra neighbour", "extra space", "digit", "mark", "at the start", "at the end",
)  # fmt: skip
_SEARCHED = 3000  # of each length


class Uses:
    """How often and how lately each of some texts was used, with a search for near ones."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        texts = list(texts)
        self.counts = Counter(texts)
        self.now = len(texts)
        self.last = {text: time for time, text in enumerate(texts, 1)}
        self._by_length: dict[int, dict[str, None]] = {}  # oldest first
        for text in sorted(self.last, key=self.last.__getitem__):
            self._by_length.setdefault(len(text), {})[text] = None

    def __contains__(self, text: str) -> bool:
        return text in self.counts

    def add(self, text: str) -> None:
        self.now += 1
        self.counts[text] += 1
        self.last[text] = self.now
        same_length = self._by_length.setdefault(len(text), {})
        same_length.pop(text, None)
        same_length[text] = None

    def near(self, text: str, edits: int, limit: int) -> list[str]:
        """The nearest other texts; among equals, the most used lately."""
        choices: list[str] = []
        for length in range(len(text) - edits, len(text) + edits + 1):
            choices += islice(reversed(self._by_length.get(length, {})), _SEARCHED * 8 // (len(text) + 8))
        found = process.extract(text, choices, scorer=OSA.distance, score_cutoff=edits, limit=60)
        found.sort(key=lambda f: (f[1], -self.counts[f[0]] / (20 + self.now - self.last[f[0]]) ** 0.5))
        return [near for near, distance, _ in found if distance][:limit]


def allowed(text: str) -> int:
    """The edits after which a text is still recognisable."""
    return 1 if len(text) < 2 else 2 if len(text) < 7 else MOST_EDITS


def near_beginnings(typed: str, lines: Iterable[str], limit: int) -> list[str]:
    """Beginnings of `lines` near a half-typed one."""
    size, edits = len(typed), allowed(typed)
    beginnings = list(dict.fromkeys(line[: size + 1] for line in lines))
    found = process.extract(typed, beginnings, scorer=OSA.distance, score_cutoff=edits + 2, limit=3 * limit)
    best = [
        min((text[:size], text, text[: size - 1], text[: size - 2]), key=lambda t: OSA.distance(typed, t))
        for text, _, _ in found
    ]
    return sorted(dict.fromkeys(best), key=lambda text: OSA.distance(typed, text))[:limit]


def at_place(line: str, place: int, odds: Odds) -> Iterator[str]:
    """Single edits that would remove the surprise at `place`."""
    before, after = line[:place], line[place:]
    if after:
        yield before + after[1:]
        yield before + after[1:2] + after[0] + after[2:]
    for character, _ in odds.steps[before].options(0.05)[:2]:
        if character not in (END, after[:1]):
            yield before + character + after
            yield before + character + after[1:]


def slips(typed: str, meant: str) -> Counter[str]:
    """How many of each of SLIPS turn `meant` into `typed`."""
    found: Counter[str] = Counter()
    steps = [(step.tag, step.src_pos, step.dest_pos) for step in Levenshtein.editops(typed, meant)]
    while steps:
        kind, i, j = steps.pop(0)
        got, wanted = typed[i : i + 1], meant[j : j + 1]
        touched = {"insert": wanted, "delete": got, "replace": got + wanted}[kind]
        if steps and steps[0][1] <= i + 2 and got != wanted and typed[i : i + 2] == meant[j : j + 2][::-1]:
            slip = "swapped"
            steps.pop(0)
        elif kind == "replace":
            near = unshifted(got) in neighbours(unshifted(wanted))
            slip = "shift" if unshifted(got) == unshifted(wanted) else "neighbour" if near else "wrong"
        elif kind == "insert":
            slip = "missing" + _beside(meant, j, "")
        else:
            slip = "extra" + _beside(typed, i, neighbours(got))
        found[slip] += 1
        found["digit"] += any(c.isdigit() for c in touched)
        found["mark"] += any(not c.isalnum() and c != " " for c in touched)
        found["at the start"] += i == 0
        found["at the end"] += i >= len(typed) - (kind != "insert")
    return found


def _beside(text: str, i: int, near: str) -> str:
    around = text[max(i - 1, 0) : i] + text[i + 1 : i + 2]
    if text[i] == " ":
        return " space"
    return " double" if text[i] in around else " neighbour" if any(c in near for c in around) else ""
