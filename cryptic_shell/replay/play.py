"""Replaying one log to its contestants, key by key."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import date

from cryptic_shell.base.command import Command
from cryptic_shell.base.parallel import step_done
from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.replay.contestant import Contestant, Occasion
from cryptic_shell.replay.keys import Ghosts, glancing_keys, keys_needed, plain_typing, withdrawals
from cryptic_shell.replay.measures import Tally, common_string_ratios
from cryptic_shell.replay.protocol import Plan
from cryptic_shell.segment.segmenter import Segmenter

Offer = Callable[[str, Occasion, bool], str]  # as `Contestant.best_line`


class RatioScorer:
    """Adds to `tally` the thesis's three ratios at one prompt. The rest takes longer."""

    def __init__(self, tally: Tally, contestant: Contestant, at: Occasion) -> None:
        self._tally, self._contestant, self._at = tally, contestant, at

    def typo(self, typed: str, meant: str) -> None:
        """A whole line was mistyped."""

    def command(self, line: str, typed: str, word_starts: Sequence[int]) -> None:
        """`typed` is `line`, perhaps with a simulated typo."""
        self._tally["commands"] += 1
        self._add_ratios("", self._contestant.best_line, line, typed, word_starts)

    def _add_ratios(
        self, prefix: str, offer: Offer, line: str, typed: str, word_starts: Sequence[int]
    ) -> None:
        starts = [typed[:length] for length in range(1, len(typed))]
        outputs = [offer(start, self._at, not line.startswith(start)) for start in starts]
        # After the last key there is nothing to complete, and only a typo is left to mend.
        outputs.append(line if typed == line else self._contestant.fixed(typed, self._at))
        for name, ratio in common_string_ratios(line, outputs, word_starts).items():
            self._tally[prefix + name] += ratio


class FullScorer(RatioScorer):
    """Adds every measure. Keys are counted for the line without its simulated typo."""

    def typo(self, typed: str, meant: str) -> None:
        fix = self._contestant.correct(typed, self._at)
        self._tally["typos"] += 1
        if fix and fix.text == meant:
            self._tally["fixed"] += 1
            if fix.confidence >= SHOWN:
                self._tally["caught"] += 1

    def command(self, line: str, typed: str, word_starts: Sequence[int]) -> None:
        tally, contestant, at = self._tally, self._contestant, self._at
        ghosts = [contestant.suggest(line[:length], at) for length in range(len(line))]
        self._add_keys(line, ghosts)
        upcoming = contestant.upcoming(at)
        tally["next1"] += upcoming[:1].count(line)
        tally["next5"] += upcoming.count(line)
        super().command(line, typed, word_starts)

        def shown(start: str, at: Occasion, has_typo: bool) -> str:
            if has_typo or start == line:
                return contestant.shown(start, at, has_typo)
            ghost = ghosts[len(start)]
            return ghost.text if ghost else start

        self._add_ratios("ghost_", shown, line, typed, word_starts)
        if contestant.fixed(line, at) != line:
            tally["alarms"] += 1
        if typed != line:
            self.typo(typed, line)

    def _add_keys(self, line: str, ghosts: Ghosts) -> None:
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


def play(
    contestants: Mapping[str, Contestant],
    plan: Plan,
    segmenter: Segmenter,
    scoring: type[RatioScorer],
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
            scorer = scoring(tallies[name], contestant, at)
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


def _day(command: Command) -> date:
    """When it was typed, which tells the dates that could be booked. Today, if that is unknown."""
    if command.time is None:
        return date.today()
    try:
        return date.fromtimestamp(command.time)
    except (OverflowError, OSError, ValueError):
        return date.today()
