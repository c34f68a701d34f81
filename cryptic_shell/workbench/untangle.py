"""Undoing the mix-ups of a random circuit.

Words that share n - 1 characters can trade endings without changing any character count: with
4-grams, SOLDIER and BALDING look the same as SOLDING and BALDIER. A trade is kept when it makes the
vocabulary more like a real one: small, with counts that follow a power law, and with few very long
words.
"""

from collections import Counter, defaultdict
from itertools import combinations
from math import log

_CROWD = 40  # where more words than this meet, the counts are too weak a clue to repay the time
_ROUNDS = 3  # as a trade can open the way to another
_NOISE = 1e-9  # nats; a smaller gain is rounding


def untangled(words: Counter[str], overlap: int) -> Counter[str]:
    """`words` after such trades, between words that have `overlap` characters in common."""
    words = words.copy()
    for _ in range(_ROUNDS):
        meetings = defaultdict(list)
        for word in sorted(words):
            for i in range(len(word) - overlap + 1):
                meetings[word[i : i + overlap]].append((word, i))
        for meeting in meetings.values():
            if len(meeting) > _CROWD:
                continue
            for (one, i), (other, j) in combinations(meeting, 2):
                _trade(words, (one, other), (one[:i] + other[j:], other[:j] + one[i:]))
        words = +words  # drops those that were traded away
    return words


def _trade(words: Counter[str], old: tuple[str, str], new: tuple[str, str]) -> None:
    times = min(words[word] for word in old)
    if not times or len({*old, *new}) < 4:
        return
    after = {word: words[word] - times for word in old}
    after |= {word: words[word] + times for word in new}
    gain = sum(_cost(word, words[word]) - _cost(word, count) for word, count in after.items())
    if gain > _NOISE:
        for word, count in after.items():
            words[word] = count


def _cost(word: str, count: int) -> float:
    """How unlikely a vocabulary entry is, in nats. The constants were fitted on English."""
    return 0.5 + 1.5 * log(count) + 0.1 * (len(word) - 8) ** 2 if count else 0.0
