"""What is known of the line that one session is about to type, from what has just happened."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from cryptic_shell.base.suggestion import Proposal
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.situation import Situation, Whereabouts
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.predict.search.explore import Hunch
from cryptic_shell.predict.search.ghost import BURST

# All chosen by hand.
_MOST_EXPECTED = 0.95  # of all hunches together: the trees always keep a share
_SEQUELS = 12  # of the last command's earlier runs, that show what the person does next
_DOUBT = 1  # runs with no habit that are added to those, so that one run makes none
_OFTEN_REPEATED = 0.25  # the share of a line's runs that it must follow itself, to be a habit


@dataclass
class PromptState:
    rejected: str = ""  # the session's last line, if the host refused it
    rejected_as_typed: str = ""  # the same with its spaces, which a fix may need
    proposals: Sequence[Proposal] = ()
    unwanted: Sequence[str] = ()
    retry: tuple[Whereabouts, list[Proposal]] | None = None  # the fix of `rejected`, for one place
    typed: str = ""
    searched: Chances | None = None  # what the last search for `typed` used
    ghost: str | None = None  # what it found
    typed_along: Counter[str] = field(default_factory=Counter)  # keys, for each ghost that fits

    def move_to(self, typed: str) -> None:
        if not typed.startswith(self.typed):
            self.typed_along.clear()
        elif self.ghost and len(typed) == len(self.typed) + 1:
            # Only a single key counts: a longer step may have taken a word of the ghost.
            self.typed_along[self.ghost] += 1
        self.typed, self.ghost = typed, None

    @property
    def ignored(self) -> list[str]:
        """The ghosts that have stood for a whole burst of keys, and still have something to add."""
        stood = (ghost for ghost, keys in self.typed_along.items() if keys >= BURST)
        return [ghost for ghost in stood if ghost[:-1].startswith(self.typed)]


def hunches(
    proposals: Sequence[Proposal], called_for: Sequence[Hunch], situation: Situation
) -> list[Hunch]:
    """The proposals as hunches, with those that the host calls for, likeliest first.

    Proposals share what the person's own habit leaves.
    """
    best: dict[str, float] = {}
    for proposal in proposals:
        best[proposal.text + END] = max(proposal.chance, best.get(proposal.text + END, 0))
    if best:
        left = 1 - _habit(situation, [proposal.text for proposal in proposals])
        best = {text: chance * left for text, chance in best.items()}
    best |= dict(called_for)
    scale = _MOST_EXPECTED / max(sum(best.values()), _MOST_EXPECTED)
    found = [Hunch(text, chance * scale) for text, chance in best.items() if chance > 0]
    return sorted(found, key=lambda hunch: -hunch.chance)


def is_habitual_repeat(line: str, situation: Situation) -> bool:
    """Whether the person tends to run this line twice in a row, as one does a test or a build."""
    sequels = situation.forest.lines_after(line, _SEQUELS)
    return sequels[line] > 1 and sequels[line] >= _OFTEN_REPEATED * sequels.total()


def _habit(situation: Situation, proposed: Sequence[str]) -> float:
    """How often the last command was followed by its commonest sequel that is not proposed."""
    if situation.rejected or not situation.trail:
        return 0
    last = situation.trail[-1].whole
    sequels = situation.forest.lines_after(last, _SEQUELS)
    others = [times for line, times in sequels.items() if line not in proposed and line != last]
    most = max(others, default=0)
    return most / (sequels.total() + _DOUBT) if most > 1 else 0
