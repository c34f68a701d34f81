"""The default predictor. It works on lines in normal form; the engine translates."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import cache, cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import Proposal, Suggestion
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.predict.features.situation import Situation, Whereabouts
from cryptic_shell.predict.features.table import INPUTS
from cryptic_shell.predict.kinds.judge import Judge
from cryptic_shell.predict.mixer import Mixer, read_mixer
from cryptic_shell.predict.prompt import PromptState, hunches, is_habitual_repeat
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.predict.search.endings import may_show, word_end
from cryptic_shell.predict.search.explore import Branch, Effort, Hunch, explore, still_followed
from cryptic_shell.predict.search.ghost import ghosts
from cryptic_shell.predict.search.lines import whole_lines
from cryptic_shell.predict.shown import Shown
from cryptic_shell.trees.forest import Forest

if TYPE_CHECKING:
    from cryptic_shell.language.formats import Formats
    from cryptic_shell.predict.correct.corrector import Corrector

WINDOW = 1000  # characters at a line's end that are looked at, which bounds the work for a key
# The budget decides how long the slowest keys take. It can be small, because each key builds on the
# last: measured, twice as much saves under 0.3% more keys. A paste or a burst of keys has less to
# build on, and the first search after learning comes before any key.
GHOST_EFFORT = Effort(budget=14, rounds=1, paths=2, least=0.06)
_JUMP_EFFORT = GHOST_EFFORT._replace(budget=22)
_FIRST_EFFORT = Effort(budget=160, rounds=3, paths=6, least=0.02)
_NO_EFFORT = GHOST_EFFORT._replace(budget=0)
# For each line of a list. The next key's list builds on it, and needs less.
_LIST_EFFORT = Effort(budget=100, rounds=4, paths=1, least=0.01)
_NEXT_LIST_EFFORT = _LIST_EFFORT._replace(budget=20, rounds=2)
_FEWEST_LISTED, _MOST_LISTED = 5, 100  # lines that are searched for, however many were asked for
_TRIED = 24  # ghosts, before giving up
# Chosen by hand.
_RETYPED = 0.85  # how often a rejected line with a sure fix is followed by that fix
_OBEYED = 0.9  # how often the entry that a host asks for is the next one
_INVITED = 0.08  # how often one that a screen invites is: it shows once its code is typed

Refusal = Callable[[str], bool]


class Predictor:
    """`mixer` is for the next character, and by default the shipped one."""

    def __init__(
        self, forest: Forest, language: Language = PLAIN, mixer: Mixer | None = None
    ) -> None:
        self.forest = forest
        self._language = language
        self._mixer = mixer or _shipped_mixer()
        self._judge = Judge(forest, language)
        self._chances: Chances | None = None
        self._corrected: tuple[tuple[str, Whereabouts, bool], list[Suggestion]] | None = None
        self._listed: tuple[str, Chances] | None = None  # the text of the last list, and its search
        self._prompts: dict[str | None, PromptState] = {}
        self.is_at_prompt = False  # a ghost has been asked for since the last line was learnt
        self.shown: dict[str | None, Shown] = {}  # by session; None is for all

    @cached_property
    def corrector(self) -> "Corrector":
        """Made when first needed: a prompt's first ghost waits neither for it nor its imports."""
        from cryptic_shell.predict.correct.corrector import Corrector

        return Corrector(self.forest, self._language)

    # What happens between prompts

    def learn(self, commands: Sequence[Command]) -> None:
        self.forest.learn(commands)
        for command in commands:
            self._move_past(command)

    def witness(self, command: Command) -> None:
        self.forest.witness(command)
        self._move_past(command)

    def note_spelling(self, rejected: Command) -> None:
        """Keep the last line as typed. The normal form of a typo can lose a name's spaces."""
        prompt = self._prompt(rejected.session)
        if prompt.rejected == self._language.normal(rejected.text):  # it was not kept out
            prompt.rejected_as_typed = rejected.text

    def expect(
        self, proposals: Sequence[Proposal], unwanted: Sequence[str], session: str | None
    ) -> None:
        prompt = self._prompt(session)
        prompt.proposals, prompt.unwanted, prompt.searched = proposals, unwanted, None

    def observe(self, output: str, session: str | None, is_secret: Callable[[str], bool]) -> None:
        self.shown.setdefault(session, Shown(self._language)).read(output, is_secret)
        self._chances = self._corrected = None

    def forget(self, digests: set[int]) -> None:
        if self.forest.forget(digests):
            self._chances = self._corrected = None
            self._prompts.clear()
            self._judge = Judge(self.forest, self._language)
            self.__dict__.pop("corrector", None)
            for shown in self.shown.values():
                shown.drop_words()  # a forgotten line may have printed its own

    def end_session(self, session: str | None) -> None:
        self._prompts.pop(session, None)
        self.shown.pop(session, None)
        self.forest.end_session(session)

    def prepare(self, where: Whereabouts) -> None:
        """Do now what the first key of the next line would have to."""
        chances, _ = self._explore("", where, _FIRST_EFFORT)
        self._judge.catch_up(chances.situation)

    # Questions

    def chances(self, where: Whereabouts, judged: str = "") -> Chances:
        """`judged` is a line being corrected. A rejected line is no evidence about itself."""
        rejected = self._prompt(where.session).rejected
        if rejected == judged:
            rejected = ""
        kept = self._chances
        if kept and not kept.is_full and kept.situation.is_for(where, rejected):
            return kept
        shown = self._shown_in(where.session)
        situation = Situation(
            self.forest, where, rejected, shown.words, self._formats(where, shown)
        )
        self._chances = Chances(situation, self._mixer)
        return self._chances

    def suggest(self, typed: str, where: Whereabouts, refused: Refusal) -> Suggestion | None:
        head, tail = typed[:-WINDOW], typed[-WINDOW:]
        prompt = self._prompt(where.session)
        chances, root = self._explore(tail, where, self._effort(prompt, tail, where))
        prompt.move_to(tail)
        prompt.searched, self.is_at_prompt = chances, True
        next_word = partial(word_end, chances, typed=len(tail))
        for worth, branch in ghosts(root, prompt.ignored, next_word)[:_TRIED]:
            text = head + branch.text
            if not typed and self._is_unwanted(text, prompt, chances.situation):
                continue
            if not may_show(chances, root, branch, worth):
                continue
            if self._may_offer(typed, text, chances, refused):
                prompt.ghost = branch.text
                return _suggestion(chances, head, branch.text, branch.chance, len(tail))
        return None

    def complete(
        self, typed: str, where: Whereabouts, refused: Refusal, limit: int
    ) -> list[Suggestion]:
        head, tail = typed[:-WINDOW], typed[-WINDOW:]
        follows_a_list = self._listed == (tail[:-1], self._chances) and tail != ""
        chances, root = self._explore(tail, where, _list_effort(limit, follows_a_list))
        self._listed = tail, chances

        def may_offer(text: str) -> bool:
            line = head + text
            if self._judge.is_recalled(typed, line, chances.situation):
                return not refused(line)
            return self._may_offer(typed, line, chances, refused)

        lines = islice(whole_lines(chances, root, head, may_offer), limit)
        return [_suggestion(chances, head, text, chance, len(tail)) for text, chance in lines]

    def correct(self, line: str, where: Whereabouts, finished: bool = True) -> list[Suggestion]:
        # A rejected line is asked about twice: for the next ghost, and for the fix that is shown.
        question = line, where, finished
        if self._corrected is None or self._corrected[0] != question:
            fixes = self.corrector.correct(line, finished, self.chances(where, judged=line))
            self._corrected = question, [Suggestion(text, p, len(text)) for text, p in fixes]
        return self._corrected[1]

    def is_slip(self, line: str, where: Whereabouts) -> bool:
        return self.corrector.is_slip(line, self.chances(where, judged=line))

    def _move_past(self, command: Command) -> None:
        self._chances, self._corrected, self.is_at_prompt = None, None, False
        self._prompts[command.session] = PromptState("" if command.ok else command.text)
        if self._language.screens and command.ok:
            self._shown_in(command.session).booking.note_entry(command.text)

    def _prompt(self, session: str | None) -> PromptState:
        if session not in self._prompts:
            rejected = [c.text for c in self.forest.log.latest(session, 1) if not c.ok]
            self._prompts[session] = PromptState("".join(rejected))
        return self._prompts[session]

    def _shown_in(self, session: str | None) -> Shown:
        return self.shown.get(session) or self.shown.get(None) or Shown(self._language)

    def _formats(self, where: Whereabouts, shown: Shown) -> "Formats | None":
        """For the booking in hand. A replay gives formats as the surroundings, to set the day."""
        if not self._language.codes:
            return None
        from cryptic_shell.language.formats import Formats  # a shell's prompt never needs it

        given = where.surroundings
        today = given.today if isinstance(given, Formats) else date.today()
        return Formats(self._language, today, shown.booking.facts(self.forest.trail(where.session)))

    def _effort(self, prompt: PromptState, typed: str, where: Whereabouts) -> Effort:
        if self._chances is None:
            return _FIRST_EFFORT
        chances = self.chances(where)
        if (prompt.typed, prompt.searched) == (typed, chances):
            return _NO_EFFORT  # asked again: a deeper search could make the ghost flicker
        if not typed:  # if a listing or a proposal has arrived, the first search starts again
            return _FIRST_EFFORT if where.surroundings or prompt.proposals else GHOST_EFFORT
        return GHOST_EFFORT if typed[:-1] in chances.after else _JUMP_EFFORT

    def _explore(self, typed: str, where: Whereabouts, effort: Effort) -> tuple[Chances, Branch]:
        proposals = [*self._prompt(where.session).proposals, *self._retry(where)]
        chances = self.chances(where)
        expected = hunches(proposals, self._called_for(where.session), chances.situation)
        return chances, explore(chances, typed, still_followed(chances, typed, expected), effort)

    def _called_for(self, session: str | None) -> list[Hunch]:
        """By the host's last screen: the code of what it needs, and an entry that it invites."""
        if not self._language.screens:
            return []
        booking = self._shown_in(session).booking
        found = [Hunch(booking.needed_code, _OBEYED), Hunch(booking.invited_entry, _INVITED)]
        return [hunch for hunch in found if hunch.text]

    def _retry(self, where: Whereabouts) -> list[Proposal]:
        """After a rejected line, its fix is expected."""
        prompt = self._prompt(where.session)
        if prompt.retry is None or prompt.retry[0] != where:
            fixes = self.correct(prompt.rejected, where)[:1] if prompt.rejected else []
            as_typed = prompt.rejected_as_typed or prompt.rejected
            proposals = []
            for fix in fixes:
                text = self._language.with_spaces_of(as_typed, fix.text)
                # The root lifts a weak fix, because the line is now known to have been wrong.
                proposals.append(Proposal(text, _RETYPED * fix.confidence**0.5))
            prompt.retry = where, proposals
        return prompt.retry[1]

    def _is_unwanted(self, line: str, prompt: PromptState, situation: Situation) -> bool:
        """On the empty prompt, what has just been run is not offered again without a reason."""
        just_run = [layout.whole for layout in situation.trail[-1:] if not prompt.rejected]
        if line.rstrip() not in (*prompt.unwanted, *just_run):
            return False
        is_proposed = any(proposal.text == line for proposal in prompt.proposals)
        return not is_proposed and not is_habitual_repeat(line, situation)

    def _may_offer(self, typed: str, text: str, chances: Chances, refused: Refusal) -> bool:
        if text[len(typed) :].isspace() or refused(text):
            return False
        prompt = self._prompt(chances.situation.where.session)
        retries = prompt.retry[1] if prompt.retry else []
        if any(proposal.text == text for proposal in (*prompt.proposals, *retries)):
            return True  # whatever proposed it has looked at it whole
        return self._judge.may_stand(typed, text, chances.situation)


def _list_effort(lines: int, follows_a_list: bool) -> Effort:
    paths = min(max(lines, _FEWEST_LISTED), _MOST_LISTED)
    each = _NEXT_LIST_EFFORT if follows_a_list else _LIST_EFFORT
    return Effort(each.budget * paths, each.rounds, paths, each.least / paths)


def _suggestion(chances: Chances, head: str, text: str, chance: float, typed: int) -> Suggestion:
    return Suggestion(head + text, min(chance, 1.0), len(head) + word_end(chances, text, typed))


@cache
def _shipped_mixer() -> Mixer:
    return read_mixer("characters", INPUTS)
