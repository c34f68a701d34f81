"""Exploring the likely continuations of what was typed."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cryptic_shell.base.text import shared_start
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.evidence import Span
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import LONGEST, NEVER_OFFERED

_SPACE = re.compile(r"(?<!\\) ")  # one that ends a word
_BATCH = 7  # positions that cost as much as a batch does by itself. Measured
# Chosen by hand.
_HOPELESS = 0.001  # the chance below which not even a guess is followed
_LEAST_LEFT = 1e-9  # the chance that hunches leave to the mixer, so that it can be divided by
_FIRST_GUESS = 6  # characters that are asked about together with the typed text
_WORTH_ASSUMING = 0.15  # the least chance of an open branch that is taken on without the mixer
_GUESSED = 0.7  # how often a word goes on as guessed, where no known lines agree on it
_LIKELY, _LONG = 0.5, 30  # a chance, and characters: from where a habit is offered whole
_AGREEING = 4  # newest lines that must go on alike for text to be assumed beyond the search
_STRAYS = 0.4  # how often a line leaves a long text that was assumed
_SETTLES = 20  # characters of assumed text that are left half as often


class Hunch(NamedTuple):
    """A line's start that is expected for a reason unknown to the mixer, and its chance."""

    text: str
    chance: float


class Effort(NamedTuple):
    """The bounds of a search."""

    budget: int  # for asking the mixer, in positions; each batch costs _BATCH more
    rounds: int  # batches of guesses, at most
    paths: int  # guesses in a batch
    least: float  # the chance below which a branch is dropped


@dataclass(slots=True)
class Branch:
    """`chance` is that the line starts with `text`, and `stop` that it is exactly `text`."""

    text: str
    chance: float
    hunches: Sequence[Hunch] = ()
    stop: float = 0
    children: list["Branch"] = field(default_factory=list)
    is_assumed: bool = False  # it lies beyond what the mixer has weighed, at the end of a word


def still_followed(chances: Chances, typed: str, hunches: Sequence[Hunch]) -> list[Hunch]:
    """The hunches that `typed` agrees with, with their chances updated by Bayes' rule."""
    alive = [hunch for hunch in hunches if hunch.text.startswith(typed) and hunch.text != typed]
    if not alive:
        return []
    chances.prepare([Span(typed, 0, len(typed))])
    by_mixer = math.exp(sum(chances.log_chances(Span(typed, 0, len(typed) - 1))))
    left_to_mixer = 1 - sum(hunch.chance for hunch in hunches)
    total = by_mixer * left_to_mixer + sum(hunch.chance for hunch in alive)
    return [Hunch(hunch.text, hunch.chance / total) for hunch in alive]


def explore(chances: Chances, typed: str, hunches: Sequence[Hunch], effort: Effort) -> Branch:
    """The tree of continuations, grown best first.

    What the mixer has answered at earlier keys is free, so the tree deepens as the line is typed.
    Asking it costs mostly by the batch: each round guesses whole paths from the likeliest open
    branches, and asks about them together.
    """
    budget = effort.budget
    if typed not in chances.after:
        # Whatever expected the last character also tells a path, which can go in the same batch.
        guess = chances.guess(typed)[:_FIRST_GUESS] if typed and typed[:-1] in chances.after else ""
        budget -= _BATCH + chances.prepare([Span(typed + guess, len(typed), len(typed + guess))])
    root = Branch(typed, 1.0, hunches)
    frontier = _grow(chances, root, effort.least)
    for _ in range(effort.rounds):
        if budget <= _BATCH or not frontier:
            break
        frontier.sort(key=lambda branch: -branch.chance)
        chosen, frontier = frontier[: effort.paths], frontier[effort.paths :]
        room, total = budget - _BATCH, sum(branch.chance for branch in chosen)
        spans = []
        for branch in reversed(chosen):  # the likeliest last, so that it gets what the others leave
            share = room if branch is chosen[0] else int(room * branch.chance / total)
            longest = min(len(branch.text) + share - 1, LONGEST)
            path = (branch.text + _guess(chances, branch))[:longest]
            if len(path) >= len(branch.text):
                spans.append(Span(path, len(branch.text), len(path)))
                room -= len(path) - len(branch.text) + 1
            total -= branch.chance
        budget -= _BATCH + chances.prepare(spans)
        for branch in chosen:
            frontier += _grow(chances, branch, effort.least)
    _assume_long_habit(chances, root)
    for branch in sorted(frontier, key=lambda branch: -branch.chance)[: effort.paths]:
        if branch.chance > _WORTH_ASSUMING:
            _assume(chances, branch)
    return root


def branches(root: Branch) -> list[Branch]:
    found = [root]
    for branch in found:
        found += branch.children
    return found


def _guess(chances: Chances, branch: Branch) -> str:
    rest = branch.hunches[0].text[len(branch.text) :] if branch.hunches else ""
    return (rest or chances.guess(branch.text)).partition(NEVER_OFFERED)[0].rstrip(END)


def _grow(chances: Chances, start: Branch, least: float) -> list[Branch]:
    """Grow from `start` wherever the mixer has answered. Returns the branches left open."""
    opened, waiting = [], [start]
    while waiting:
        branch = waiting.pop()
        text, at = branch.text, len(branch.text)
        answer = chances.after.get(text)
        if answer is None:
            if branch.chance >= least or branch.hunches:
                opened.append(branch)
            continue
        hunches = branch.hunches and [hunch for hunch in branch.hunches if len(hunch.text) > at]
        # The hunches keep their own chances, and the mixer shares out the rest.
        rest = branch.chance
        if hunches:
            rest = max(rest - sum(hunch.chance for hunch in hunches), _LEAST_LEFT)
        onward = answer.likely(least / rest)
        # The first guess is followed below `least` too, as far as that is free: it may end in a
        # real name.
        first_guess = answer.followed[:1] if rest > _HOPELESS else ""
        for character in (END, *first_guess):
            if character not in onward:
                onward[character] = answer.chance(character)
        if hunches:
            for character in {hunch.text[at] for hunch in hunches}:
                own = sum(hunch.chance for hunch in hunches if hunch.text[at] == character)
                onward[character] = answer.chance(character) + own / rest
        branch.stop = rest * onward.pop(END)
        onward.pop(NEVER_OFFERED, None)
        branch.children = [
            Branch(
                text + character,
                rest * chance,
                hunches and [h for h in hunches if h.text[at] == character],
            )
            for character, chance in sorted(onward.items())
        ]
        waiting += branch.children
    return opened


def _known_rests(forest: Forest, text: str) -> list[str]:
    """How the newest lines that start with `text` go on, each up to its END."""
    positions = forest.after("line", text, _AGREEING).positions.tolist()
    return [forest.rest(position).partition(NEVER_OFFERED)[0] + END for position in positions]


def _kept(length: int) -> float:
    """The chance that a line keeps to so many characters on which known lines agree."""
    return 1 - _STRAYS * length / (length + _SETTLES)


def _assume_long_habit(chances: Chances, root: Branch) -> None:
    """Offer whole a long line that has been typed alike each time.

    The mixer doubts a little at every number and name in it, and over a long line that adds up to
    too much.
    """
    branch = root
    while likely := [child for child in branch.children if child.chance > _LIKELY]:
        branch = likely[0]
    if branch is root or not branch.children or len(chances.guess(branch.text)) < _LONG:
        return
    rests = _known_rests(chances.situation.forest, branch.text)
    if len(rests) > 1 and len(set(rests)) == 1:
        chance = branch.chance * _kept(len(rests[0]))
        branch.children.append(
            Branch(branch.text + rests[0][:-1], chance, stop=chance, is_assumed=True)
        )


def _assume(chances: Chances, branch: Branch) -> None:
    """Extend an open branch without the mixer: to its word's end, and while known lines agree."""
    forest, text, chance = chances.situation.forest, branch.text, branch.chance
    known = [] if branch.hunches else _known_rests(forest, text)
    guessed = _guess(chances, branch) + END
    if known:
        agreed = known[0][: shared_start(min(known), max(known))]
    elif branch.hunches:
        agreed = guessed
    else:
        agreed = ""
    if not agreed.endswith(END):  # they part, so stop at the last word that they share
        agreed = agreed[: max((space.end() for space in _SPACE.finditer(agreed)), default=0)]
    word = _SPACE.split(guessed, 1)[0]
    if not forest.segmenter.spaced:
        cuts = forest.segmenter.cuts(text + word.rstrip(END))
        word = word[: next((cut - len(text) for cut in cuts if cut > len(text)), None)]
    steps = {word, agreed} if agreed.startswith(word) else {agreed or word}
    trust = 1 if agreed else _GUESSED
    for more in sorted(steps):
        child = Branch(text + more.rstrip(END), chance * _kept(len(more)) * trust)
        if child.text != branch.text:
            child.hunches = branch.hunches
            branch.children.append(child)
            branch = child
        branch.is_assumed = True
        branch.stop = child.chance if more == agreed and more.endswith(END) else 0
