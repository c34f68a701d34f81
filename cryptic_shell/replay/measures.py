"""The measures: what each means, and how a replay's counts become it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from cryptic_shell.base.text import shared_start

Tally = defaultdict[str, float]  # sums over commands, by the name of a measure or of a total
Figures = dict[str, float]  # the measures, with the numbers of "commands" and "typos"


class Measure(NamedTuple):
    meaning: str
    per: str = "commands"  # the total that its sum is divided by
    scale: int = 100


KEY_MEASURES = {
    "glance": Measure(
        "keys saved if you look after every third key, and take a ghost that is wholly right",
        "characters",
    ),
    "plain": Measure("the same, if you look after every key", "characters"),
    "saved": Measure("the same, if you also take words and erase as best you can", "characters"),
    "wrong": Measure("wrong ghosts seen in a command; a count, and lower is better", scale=1),
    "withdrawn": Measure("right ghosts that are gone a key later; lower is better", "right ghosts"),
}
THESIS_MEASURES = {
    "acsr": Measure("how much of the command the best whole line has right, averaged over keys"),
    "mcsr": Measure("the most that it has right while the first two thirds are typed"),
    "racsr": Measure("as acsr, for the part after the words already typed"),
    "ghost_acsr": Measure("acsr of the ghost, which stops where it gets unsure"),
    "ghost_mcsr": Measure("mcsr of the ghost"),
    "ghost_racsr": Measure("racsr of the ghost"),
}
LINE_MEASURES = {
    "next1": Measure("lines guessed before any key"),
    "next5": Measure("lines among five such guesses"),
    "fixed": Measure("typos whose first fix is right", "typos"),
    "caught": Measure("typos whose fix is right and sure enough to be shown", "typos"),
    "alarms": Measure("good lines taken for typos; lower is better"),
}
MEASURES = KEY_MEASURES | THESIS_MEASURES | LINE_MEASURES


def figures(tallies: Iterable[Tally]) -> Figures:
    """Of several logs together, so a log weighs as much as it has commands."""
    total: Tally = defaultdict(float)
    for tally in tallies:
        for name, amount in tally.items():
            total[name] += amount
    found: Figures = {"commands": int(total["commands"]), "typos": int(total["typos"])}
    for name, measure in MEASURES.items():
        found[name] = measure.scale * total[name] / max(total[measure.per], 1)
    return found


def common_string_ratios(
    line: str, outputs: Sequence[str], word_starts: Sequence[int]
) -> dict[str, float]:
    """The three measures of the thesis's section 7.2 for one command, from 0 to 1.

    `outputs` has what was offered after each key, from the first to the last.
    """
    right = [shared_start(output, line) for output in outputs]
    two_thirds = max(2 * len(line) // 3, 1)
    of_the_rest = []
    for keys, length in enumerate(right, 1):
        finished = max((start for start in word_starts if start <= keys), default=0)
        of_the_rest.append(max(length - finished, 0) / (len(line) - finished))
    return {
        "acsr": fmean(right) / len(line),
        "mcsr": max(right[:two_thirds]) / len(line),
        "racsr": fmean(of_the_rest),
    }
