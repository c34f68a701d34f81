"""Replaying one log to its contestants, key by key."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from cryptic_shell.base.command import Command
from cryptic_shell.base.parallel import step_done
from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.replay.contestant import Contestant, Occasion
from cryptic_shell.replay.keys import Ghosts, glancing_keys, keys_needed, plain_typing, withdrawals
from cryptic_shell.replay.measures import Tally, common_string_ratios
from cryptic_shell.replay.protocol import Plan
from cryptic_shell.segment.segmenter import Segmenter


def play(
    contestants: Mapping[str, Contestant], plan: Plan, segmenter: Segmenter
) -> dict[str, Tally]:
    """They have had the plan's training. `segmenter` finds the words that RACSR drops."""
    tallies: dict[str, Tally] = {name: defaultdict(float) for name in contestants}
    sessions = {command.session for command in plan.training}
    for command, typed, meant, is_learnt in plan.turns:
        # A new session goes on from the last one, as a prompt that is opened again does.
        session = command.session if command.session in sessions else None
        sessions.add(command.session)
        at = Occasion(command.cwd, session, _day(command))
        for name, contestant in contestants.items():
            scorer = Scorer(tallies[name], contestant, at)
            if meant:
                scorer.typo(command.text, meant)
            if typed:
                scorer.command(command.text, typed, segmenter.cuts(command.text))
            if is_learnt:
                contestant.learn(command)
            else:
                contestant.witness(command)
        if typed:
            step_done()
    return tallies


class Scorer:
    """Adds to `tally` how a contestant does at one prompt."""

    def __init__(self, tally: Tally, contestant: Contestant, at: Occasion) -> None:
        self._tally, self._contestant, self._at = tally, contestant, at

    def typo(self, typed: str, meant: str) -> None:
        fix = self._contestant.correct(typed, self._at)
        self._tally["typos"] += 1
        if fix and fix.text == meant:
            self._tally["fixed"] += 1
            if fix.confidence >= SHOWN:
                self._tally["caught"] += 1

    def command(self, line: str, typed: str, word_starts: Sequence[int]) -> None:
        """`typed` is `line`, perhaps with a simulated typo. Keys are counted without the typo."""
        tally, contestant, at = self._tally, self._contestant, self._at
        tally["commands"] += 1
        ghosts = [contestant.suggest(line[:length], at) for length in range(len(line))]
        self._keys(line, ghosts)
        upcoming = contestant.upcoming(at)
        tally["next1"] += upcoming[:1].count(line)
        tally["next5"] += upcoming.count(line)
        self._common_strings(line, typed, ghosts, word_starts)
        if contestant.fixed(line, at) != line:
            tally["alarms"] += 1
        if typed != line:
            self.typo(typed, line)

    def _keys(self, line: str, ghosts: Ghosts) -> None:
        tally = self._tally
        plain_keys, wrong = plain_typing(line, ghosts)
        right, withdrawn = withdrawals(line, ghosts)
        tally["characters"] += len(line)
        tally["glance"] += len(line) - glancing_keys(line, ghosts)
        tally["saved"] += len(line) - keys_needed(line, ghosts)
        tally["plain"] += len(line) - plain_keys
        tally["wrong"] += wrong
        tally["right ghosts"] += right
        tally["withdrawn"] += withdrawn

    def _common_strings(
        self, line: str, typed: str, ghosts: Ghosts, word_starts: Sequence[int]
    ) -> None:
        contestant, at = self._contestant, self._at
        best_lines, shown = [], []
        for length in range(1, len(typed)):
            start = typed[:length]
            has_typo = not line.startswith(start)
            best_lines.append(contestant.best_line(start, at, has_typo))
            if has_typo or start == line:
                shown.append(contestant.shown(start, at, has_typo))
            else:
                ghost = ghosts[length]
                shown.append(ghost.text if ghost else start)
        # After the last key there is nothing to complete, and only a typo is left to mend.
        last = line if typed == line else contestant.fixed(typed, at)
        for prefix, outputs in (("", best_lines), ("ghost_", shown)):
            for name, ratio in common_string_ratios(line, [*outputs, last], word_starts).items():
                self._tally[prefix + name] += ratio


def _day(command: Command) -> date:
    """When it was typed, which tells the dates that could be booked. Today, if that is unknown."""
    if command.time is None:
        return date.today()
    try:
        return date.fromtimestamp(command.time)
    except (OverflowError, OSError, ValueError):
        return date.today()
