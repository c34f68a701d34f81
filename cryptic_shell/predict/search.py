"""Exploring the likely continuations of what was typed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.evidence import Span
from cryptic_shell.predict.odds import Odds


class Lead(NamedTuple):
    """Text from the line's start that is expected for a reason outside the trees, and its chance."""

    text: str
    chance: float


class Effort(NamedTuple):
    """The bounds of a search: batches, paths a batch, places in all, and the least chance followed."""

    rounds: int
    paths: int
    places: int
    least: float
    later: float = 0  # only a branch likelier than this is worth a batch after the first


@dataclass(slots=True)
class Branch:
    """`chance` is that the line starts with `text`, and `stop` that it is exactly `text`."""

    text: str
    chance: float
    leads: Sequence[Lead] = ()
    stop: float = 0
    children: list["Branch"] = field(default_factory=list)


def updated(odds: Odds, typed: str, since: int, leads: Sequence[Lead]) -> list[Lead]:
    """The leads that `typed` still follows, with chances that held at `since` updated by Bayes' rule."""
    alive = [lead for lead in leads if lead.text.startswith(typed) and lead.text != typed]
    if not alive:
        return []
    span = Span(typed, since, len(typed) - 1)
    odds.prepare([span])
    by_trees = (1 - sum(lead.chance for lead in leads)) * math.exp(sum(odds.log_chances(span)))
    total = by_trees + sum(lead.chance for lead in alive)
    return [Lead(lead.text, lead.chance / total) for lead in alive]


def explore(odds: Odds, typed: str, leads: Sequence[Lead], effort: Effort) -> Branch:
    """The tree of continuations, grown best first.

    Asking the mixer costs mostly by the batch. So each round guesses whole paths from the likeliest
    open branches, prepares them together, and grows the tree as far as the guesses went.
    """
    root = Branch(typed, 1.0, leads)
    odds.prepare([Span(typed, len(typed), len(typed))])
    frontier = _grow(odds, root, typed, effort.least)
    places = effort.places
    for done in range(effort.rounds):
        frontier.sort(key=lambda branch: -branch.chance)
        paths: list[tuple[Branch, str]] = []
        while frontier and places > 0 and len(paths) < effort.paths:
            if done and frontier[0].chance <= effort.later:
                break
            branch = frontier.pop(0)
            text = branch.text
            rest = branch.leads[0].text[len(text) :].rstrip(END) if branch.leads else odds.guess(text)
            rest = rest.partition("\n")[0][: min(places, 12 + int(effort.places * branch.chance))]
            places -= len(rest) + 1
            paths.append((branch, text + rest))
        odds.prepare(Span(path, len(branch.text), len(path)) for branch, path in paths)
        for branch, path in paths:
            frontier += _grow(odds, branch, path, effort.least)
    return root


def _grow(odds: Odds, branch: Branch, path: str, least: float) -> list[Branch]:
    """Give children to `branch` and on along `path`. Returns the children that are off the path."""
    opened = []
    while True:
        text, at = branch.text, len(branch.text)
        leads = [lead for lead in branch.leads if len(lead.text) > at]
        own = max(branch.chance - sum(lead.chance for lead in leads), 1e-9)
        step = odds.steps[text]
        chances = {character: own * chance for character, chance in step.options(least / own)}
        chances[END] = own * step.chance(END)
        for lead in leads:
            character = lead.text[at]
            chances[character] = chances.get(character, own * step.chance(character)) + lead.chance
        branch.stop = chances.pop(END)
        chances.pop("\n", None)  # one line is offered at a time
        onward = None
        for character, chance in chances.items():
            child = Branch(text + character, chance, leads and [x for x in leads if x.text[at] == character])
            branch.children.append(child)
            if character == path[at : at + 1]:
                onward = child
            else:
                opened.append(child)
        if onward is None:
            return opened
        branch = onward


def branches(root: Branch) -> list[Branch]:
    found = [root]
    for branch in found:
        found += branch.children
    return found
