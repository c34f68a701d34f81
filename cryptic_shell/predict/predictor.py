"""The default predictor. It works on lines in normal form; the engine translates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import Proposal, Suggestion
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.situation import Situation, Whereabouts
from cryptic_shell.predict.features.table import INPUTS
from cryptic_shell.predict.mixer import Mixer, read_mixer
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.predict.search.endings import (
    as_finished,
    coins_word,
    finishes_name,
    may_show,
    word_end,
)
from cryptic_shell.predict.search.explore import (
    Branch,
    Effort,
    Hunch,
    branches,
    explore,
    still_followed,
)
from cryptic_shell.predict.search.ghost import ghosts
from cryptic_shell.predict.search.printed import PrintedWords
from cryptic_shell.trees.forest import Forest

if TYPE_CHECKING:
    from cryptic_shell.predict.correct.corrector import Corrector

WINDOW = 1000  # characters at a line's end that are looked at, which bounds the work for a key
# The budget decides how long the slowest keys take. It can be small, because each key builds on the last:
# measured, twice as much saves under 0.3% more keys. A paste or a burst of keys has less to build on, and
# the first search after learning comes before any key.
GHOST_EFFORT = Effort(budget=14, rounds=1, paths=2, least=0.06)
_JUMP_EFFORT = GHOST_EFFORT._replace(budget=22)
_FIRST_EFFORT = Effort(budget=64, rounds=2, paths=4, least=0.04)
_TRIED = 24  # ghosts, before giving up
_NOVEL = (
    0.025  # in the menu, a line that was never typed is only noise if it is less likely than this
)
_RETYPED = 0.85  # how often a rejected line with a sure fix is followed by that fix. Chosen by hand

Refusal = Callable[[str], bool]


@dataclass
class _Prompt:
    """What is remembered of the line that one session is typing."""

    rejected: str  # the session's last line, if the host refused it
    retries: tuple[Whereabouts, list[Hunch]] | None = None  # its fix, as worked out for one place
    proposals: Sequence[Proposal] = ()
    unwanted: Sequence[str] = ()
    searched: Chances | None = None  # what the last search used
    typed: str = ""
    ghost: str | None = None  # what was shown for `typed`
    passed: list[str] = field(default_factory=list)  # ghosts that were typed past, and still fit

    def move_to(self, typed: str) -> None:
        if not typed.startswith(self.typed):
            self.passed = []
        elif (
            self.ghost and len(typed) == len(self.typed) + 1
        ):  # a longer step may have taken a word of it
            self.passed.append(self.ghost)
        self.passed = [
            ghost for ghost in dict.fromkeys(self.passed) if ghost[:-1].startswith(typed)
        ]
        self.typed, self.ghost = typed, None


class Predictor:
    """`mixer` is for the next character, and by default the shipped one."""

    def __init__(
        self, forest: Forest, language: Language = PLAIN, mixer: Mixer | None = None
    ) -> None:
        self.forest = forest
        self._language = language
        self._mixer = mixer or _shipped_mixer()
        self._chances: Chances | None = None
        self._corrected: tuple[tuple[str, Whereabouts, bool], list[tuple[str, float]]] | None = None
        self._prompts: dict[str | None, _Prompt] = {}
        self.is_at_prompt = False  # a ghost has been asked for since the last line was learnt
        self.printed: dict[str | None, PrintedWords] = {}  # by session; None is for all

    @cached_property
    def corrector(self) -> "Corrector":
        """Made when it is first needed: a prompt's first ghost waits neither for it nor for its imports."""
        from cryptic_shell.predict.correct.corrector import Corrector

        return Corrector(self.forest, self._language)

    def learn(self, commands: Sequence[Command]) -> None:
        self.forest.learn(commands)
        self._chances, self._corrected, self.is_at_prompt = None, None, False
        for command in commands:
            self._prompts.pop(command.session, None)

    def witness(self, command: Command) -> None:
        self.forest.witness(command)
        self._chances = self._corrected = None
        self._prompts[command.session] = _Prompt("" if command.ok else command.text)

    def expect(
        self, proposals: Sequence[Proposal], unwanted: Sequence[str], session: str | None
    ) -> None:
        prompt = self._prompt(session)
        prompt.proposals, prompt.unwanted = proposals, unwanted

    def forget(self, digests: set[int]) -> None:
        if self.forest.forget(digests):
            self._chances = self._corrected = None
            self._prompts.clear()
            self.__dict__.pop("corrector", None)

    def observe(self, output: str, session: str | None, is_secret: Callable[[str], bool]) -> None:
        self.printed.setdefault(session, PrintedWords()).see(output, is_secret)

    def end_session(self, session: str | None) -> None:
        self._prompts.pop(session, None)
        self.printed.pop(session, None)
        self.forest.end_session(session)

    def prepare(self, place: Whereabouts) -> None:
        """Do now what the first key of the next line would have to."""
        self._explore("", place, _FIRST_EFFORT)

    def chances(self, place: Whereabouts, judged: str = "") -> Chances:
        """`judged` is a line that is being corrected. A rejected line is no evidence about itself."""
        rejected = self._prompt(place.session).rejected
        rejected = "" if rejected == judged else rejected
        kept = self._chances
        if (
            kept is None
            or kept.is_full
            or (kept.situation.place, kept.situation.rejected) != (place, rejected)
        ):
            kept = self._chances = Chances(Situation(self.forest, place, rejected), self._mixer)
        return kept

    def suggest(self, typed: str, place: Whereabouts, refused: Refusal) -> Suggestion | None:
        head, tail = typed[:-WINDOW], typed[-WINDOW:]
        prompt = self._prompt(place.session)
        effort = self._effort(prompt, tail, place)
        prompt.move_to(tail)
        chances, root = self._explore(tail, place, effort)
        prompt.searched, self.is_at_prompt = chances, True
        may_offer = partial(self._may_offer, typed, chances, refused)
        next_word = partial(word_end, chances, typed=len(tail))
        for worth, branch in ghosts(root, prompt.passed, next_word, self.forest.segmenter.spaced)[
            :_TRIED
        ]:
            if not typed and branch.text in prompt.unwanted:
                continue
            if may_show(chances, root, branch, worth) and may_offer(head + branch.text):
                prompt.ghost = branch.text
                return _suggestion(chances, head, branch.text, branch.chance, len(tail))
        return None

    def complete(
        self, typed: str, place: Whereabouts, refused: Refusal, limit: int
    ) -> list[Suggestion]:
        head, tail = typed[:-WINDOW], typed[-WINDOW:]
        paths = min(
            max(limit, 5), 100
        )  # a menu is asked for, and may take ten times a ghost's work
        effort = Effort(budget=100 * paths, rounds=4, paths=paths, least=0.01 / paths)
        chances, root = self._explore(tail, place, effort)

        found = branches(root)[1:]

        def is_a_line(branch: Branch) -> bool:
            if self.forest.log.uses(head + branch.text).accepted:
                return True
            return branch.stop > _NOVEL and (
                bool(branch.hunches) or not coins_word(chances, branch.text, len(tail))
            )

        # Whole lines, and then the real names that the word at the cursor could be.
        listed = {
            b.text: b.stop for b in sorted(found, key=lambda branch: -branch.stop) if is_a_line(b)
        }
        for branch in (
            sorted(found, key=lambda branch: -branch.chance) if place.surroundings else ()
        ):
            if finishes_name(chances, tail, branch.text):
                listed.setdefault(branch.text, branch.chance)
        texts = (text for text in listed if self._may_offer(typed, chances, refused, head + text))
        return [
            _suggestion(chances, head, text, listed[text], len(tail))
            for text in islice(texts, limit)
        ]

    def correct(self, line: str, place: Whereabouts, finished: bool = True) -> list[Suggestion]:
        # A rejected line is asked about twice: for the next ghost, and for the fix that a host shows.
        if self._corrected is None or self._corrected[0] != (line, place, finished):
            fixes = self.corrector.correct(line, finished, self.chances(place, judged=line))
            self._corrected = (line, place, finished), fixes
        return [Suggestion(text, chance, len(text)) for text, chance in self._corrected[1]]

    def is_slip(self, line: str, place: Whereabouts) -> bool:
        return self.corrector.is_slip(line, self.chances(place, judged=line))

    def _effort(self, prompt: _Prompt, typed: str, place: Whereabouts) -> Effort:
        if self._chances is None:
            return _FIRST_EFFORT
        chances = self.chances(place)
        if (prompt.typed, prompt.searched) == (typed, chances):
            return GHOST_EFFORT._replace(
                budget=0
            )  # asked again: a deeper search could make the ghost flicker
        if (
            not typed and place.surroundings
        ):  # a listing has arrived, and the first search starts again
            return _FIRST_EFFORT
        return GHOST_EFFORT if not typed or typed[:-1] in chances.after else _JUMP_EFFORT

    def _explore(self, typed: str, place: Whereabouts, effort: Effort) -> tuple[Chances, Branch]:
        proposals = self._prompt(place.session).proposals[:1]
        retries = [Hunch(p.text + END, min(p.chance, 0.95)) for p in proposals]
        retries = retries or self._retries(place)
        chances = self.chances(place)
        hunches = still_followed(chances, typed, 0, retries)
        if not hunches and (printed := self.printed.get(place.session) or self.printed.get(None)):
            hunches = printed.hunches(typed, chances)
        return chances, explore(chances, typed, hunches, effort)

    def _prompt(self, session: str | None) -> _Prompt:
        if session not in self._prompts:
            rejected = [
                command.text for command in self.forest.log.latest(session, 1) if not command.ok
            ]
            self._prompts[session] = _Prompt("".join(rejected))
        return self._prompts[session]

    def _retries(self, place: Whereabouts) -> list[Hunch]:
        """After a rejected line, its fix is expected."""
        prompt = self._prompt(place.session)
        if prompt.retries is None or prompt.retries[0] != place:
            fixes = self.correct(prompt.rejected, place)[:1] if prompt.rejected else []
            # The root lifts a weak fix, because the line is now known to have been wrong.
            prompt.retries = (
                place,
                [Hunch(fix.text + END, _RETYPED * fix.confidence**0.5) for fix in fixes],
            )
        return prompt.retries[1]

    def _may_offer(self, typed: str, chances: Chances, refused: Refusal, text: str) -> bool:
        if (
            text[len(typed) :].isspace()
            or self.forest.log.uses(text.rstrip(" ")).is_typo
            or refused(text)
        ):
            return False
        # A missing path among the words already typed is the user's own affair: they may be making it.
        is_dead = chances.situation.is_dead
        return not is_dead(as_finished(text)) or is_dead(typed[: typed.rfind(" ") + 1])


def _suggestion(chances: Chances, head: str, text: str, chance: float, typed: int) -> Suggestion:
    return Suggestion(head + text, min(chance, 1.0), len(head) + word_end(chances, text, typed))


@cache
def _shipped_mixer() -> Mixer:
    return read_mixer("characters", INPUTS)
