"""Whether the words that a suggestion adds can stand where it puts them."""

from cryptic_shell.base.kinds import Kinds, PlacedWord
from cryptic_shell.language.language import Language
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.predict.kinds.learnt import LearntKinds
from cryptic_shell.predict.kinds.record import Use, WordRecord, uses_in
from cryptic_shell.trees.classes import WordClasses
from cryptic_shell.trees.forest import Forest

# All chosen by hand.
_RECORDED = 1000  # last commands whose words are recorded at the start, which takes some 30 ms
_LONGEST = 300  # characters of a line that are read; the rest of a longer one was pasted
_RECALLING = 4  # characters of a name or a number, from which a list shows earlier ones like it
_RELEARN_GROWTH = 1.25  # of the words' classes, whenever the commands that were read grow so much


class Judge:
    """Valid until the forest forgets. It catches up with what the forest learns.

    The kinds of places come from the formats of a language that has them, from the shell's lexer
    and tables, or else from the classes of words in the log.
    """

    def __init__(self, forest: Forest, language: Language) -> None:
        self._forest, self._language = forest, language
        self._first = self._read = max(len(forest.log) - _RECORDED, 0)  # numbers of commands
        self._record: WordRecord | None = None
        self._classes: WordClasses | None = None
        self._classified = 0  # commands that had been read when the classes were learnt

    def may_stand(self, typed: str, text: str, situation: Situation) -> bool:
        """Whether `text` is a sound way to go on with `typed`."""
        if self._is_known_typo(text, situation) or _names_missing_path(typed, text, situation):
            return False
        if len(typed) >= _LONGEST:
            return True
        record = self.catch_up(situation)
        line = text if len(text) <= _LONGEST else text[: text.rfind(" ", 0, _LONGEST) + 1]
        kinds = self._kinds(situation)
        # A typed word is the user's own affair, unless the suggestion reads it in another way.
        settled = {_spot(word) for word in kinds.places(typed)}
        new = [use for use in uses_in(line, kinds.judged(line)) if _spot(use.placed) not in settled]
        return all(self._word_may_stand(use, record, line, situation) for use in new)

    def is_recalled(self, typed: str, line: str, situation: Situation) -> bool:
        """Whether `line` is an earlier customer's, and enough of the name is typed to mean it."""
        if not situation.formats or not self._forest.log.uses(line).accepted:
            return False
        personal = [word for word in situation.formats.places(typed) if word.kind.is_personal]
        return sum(word.end - word.start for word in personal) >= _RECALLING

    def catch_up(self, situation: Situation) -> WordRecord:
        log = self._forest.log
        if self._classes and len(log) - self._first > _RELEARN_GROWTH * self._classified:
            self._classes = self._record = None
        if not self._record:
            self._record = WordRecord(self._kinds(situation))
            self._read = max(len(log) - _RECORDED, 0)
        if self._read < len(log):
            commands, self._read = log.commands(self._read), len(log)
            accepted = [c.text for c in commands if c.ok and log.uses(c.text).accepted]
            self._record.learn([line[:_LONGEST] for line in accepted])
        return self._record

    def _is_known_typo(self, text: str, situation: Situation) -> bool:
        """A line that was only ever rejected, unless all that it names has come to exist since."""
        line = text.rstrip(" ")
        if not self._forest.log.uses(line).is_typo:
            return False
        if not self._language.is_shell:
            return True
        words = self._kinds(situation).judged(line)
        is_doubtful = any(word.kind.is_closed and not word.fits for word in words)
        return is_doubtful or not words or not words[0].fits

    def _word_may_stand(
        self, use: Use, record: WordRecord, line: str, situation: Situation
    ) -> bool:
        kind, start, end, fits = use.placed
        if fits is not None:
            return fits
        place = record.of(use)
        if kind.is_personal:
            return place.is_habit(use)
        if place.is_one_time and (kind.is_closed or record.is_spent(use)):
            return place.is_habit(use) or situation.has_in_hand(use.text, line[:start])
        if not kind.is_closed or place.has(use):
            return True
        # The record is of recent lines. An older one may have had the word here too.
        return not situation.formats and self._forest.starts_a_line(line[:end])

    def _kinds(self, situation: Situation) -> Kinds:
        if situation.formats:
            return situation.formats
        if self._language.is_shell:
            from cryptic_shell.predict.kinds.shell import ShellKinds  # other hosts never need it

            return ShellKinds(situation)
        if not self._classes:
            self._classes = WordClasses(self._forest)
            self._classified = len(self._forest.log) - self._first
        return LearntKinds(self._classes, situation)


def _spot(word: PlacedWord) -> tuple[str, int, int]:
    return word.kind.name, word.start, word.end


def _names_missing_path(typed: str, text: str, situation: Situation) -> bool:
    """One among the words already typed is the user's own affair: they may be making it."""
    # A word that stops at a mark may go on. Any other is whole: `cd build` is not `cd builder`.
    whole = text if text.endswith(tuple("/.-_=:@,\"'(")) else text + " "
    return situation.is_dead(whole) and not situation.is_dead(typed[: typed.rfind(" ") + 1])
