"""The answers to the engine's two questions, for one prompt in one folder."""

import re
from collections.abc import Hashable, Sequence

from cryptic_shell.base.names import Name, Names, starts_a_name
from cryptic_shell.surroundings import dead
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import ASSIGNMENT, WordPlace, last_word_start, read_line
from cryptic_shell.surroundings.line.quoting import spell, unquote
from cryptic_shell.surroundings.snapshot import DiskSnapshot
from cryptic_shell.surroundings.sources import SOURCES, paths, shell, source_of, starter
from cryptic_shell.surroundings.sources.source import NOTHING, Offer, Question, merged

LONGEST_LINE = (
    1000  # characters; a longer one was pasted, and reading it for every prefix would be felt
)
MOST_ANSWERS = 1000  # kept by one view
_VARIABLE = re.compile(r"(?<!\\)\$(\{?)(?:[A-Za-z_]\w*)?$")


class PromptView:
    """A `base.names.Surroundings`."""

    def __init__(self, snapshot: DiskSnapshot, habits: PathHabits) -> None:
        self.snapshot = snapshot
        self._habits = habits
        self._answers: dict[str, Names] = {}
        self._offers: dict[Hashable, Offer] = {}
        self._verdicts: dict[tuple[WordPlace, str, bool], bool] = {}

    def names(self, typed: str) -> Names:
        if len(typed) > LONGEST_LINE:
            return Names(len(typed))
        if (answer := self._answers.get(typed)) is None:
            for kept in (self._answers, self._offers, self._verdicts):
                if len(kept) > MOST_ANSWERS:
                    kept.clear()
            start, offer = self._offer(typed)
            answer = self._answers[typed] = Names(start, offer.names, offer.required)
        return answer

    def is_dead(self, typed: str) -> bool:
        if len(typed) > LONGEST_LINE:
            return False
        start = last_word_start(typed)
        earlier, place, _ = read_line(typed[:start])
        if any(self._is_dead(*argument, is_finished=True) for argument in earlier):
            return True
        word = typed[start:]
        if assignment := ASSIGNMENT.match(word):
            place, word = place.inside(assignment[0]), word[assignment.end() :]
        return self._is_dead(place, word, is_finished=False)

    def _is_dead(self, place: WordPlace, word: str, *, is_finished: bool) -> bool:
        key = (place, word, is_finished)
        if key not in self._verdicts:
            self._verdicts[key] = dead.is_dead(
                self.snapshot, self._habits, place, word, is_finished=is_finished
            )
        return self._verdicts[key]

    def _offer(self, typed: str) -> tuple[int, Offer]:
        """Where the part begins that is being typed, and what it could be."""
        start = last_word_start(typed)
        place, word = read_line(typed[:start]).end, typed[start:]
        if "$" in word and (variable := _VARIABLE.search(word)) and unquote(word).open_quote != "'":
            # A control character in a name is spelled `$'\x0a'`, and that `$` starts no variable.
            if variable[0] == "$" and not word.endswith("$$"):
                begun, offer = self._offer(typed[:-1])
                if starts_a_name(offer.names, typed[begun:]):
                    return begun, offer
            brace = variable[1]
            if brace not in self._offers:
                self._offers[brace] = shell.expansions(self.snapshot, closing="}" if brace else "")
            return start + variable.end(1), self._offers[brace]
        if assignment := ASSIGNMENT.match(word):
            place, start = place.inside(assignment[0]), start + assignment.end()
        elif place.is_option(word):
            if (key := ("options", place)) not in self._offers:
                question = Question(self.snapshot, place, "")
                self._offers[key] = merged(
                    [source_of("option")(question), starter.options(question)]
                )
            return start, self._offers[key]
        elif "@" in word and "/" not in word and {"host", "host-path"} & set(place.takes.kinds):
            start += word.index("@") + 1
        return self._argument(place, typed[start:], start)

    def _argument(self, place: WordPlace, word: str, start: int) -> tuple[int, Offer]:
        is_path = bool(paths.path_kinds(place.takes, word))
        # What is settled: the folders of a path, and a quote that opens the part after them.
        settled = word[: word.rfind("/") + 1] if is_path else ""
        if word.startswith(("'", '"'), len(settled)) and not unquote(settled).open_quote:
            settled = word[: len(settled) + 1]
        key = (place, settled)
        if (offer := self._offers.get(key)) is None:
            offer = self._offers[key] = self._gather(place, settled, is_path)
        if offer.narrow:
            offer = offer.narrow(unquote(word).text.rpartition("/")[2]) or offer
        return start + len(settled), offer

    def _gather(self, place: WordPlace, settled: str, is_path: bool) -> Offer:
        snapshot = self.snapshot
        before, quote, is_literal = snapshot.expand(settled)
        if not is_literal:
            return NOTHING
        if place.takes.kinds == ("command",) and not place.command and not settled:
            # Thousands of names, which a worker has made ready.
            return shell.first_words(snapshot, is_piped=place.words == ("|",))
        folder = snapshot.folder_at(place)
        question = Question(snapshot, place, folder or "")
        sources = [source_of(kind) for kind in place.takes.kinds if kind in SOURCES]
        offers = [source(question) for source in (*sources, starter.arguments)]
        offers = [offer._replace(names=_spelled(offer.names, before, quote)) for offer in offers]
        offers = [offer for offer in offers if offer.names]
        if not is_path or not (folder or before.startswith("/")):
            return merged(offers)
        # The search tries many lines that differ only in earlier words, and a folder is costly to weigh.
        want = paths.Want.at(place, folder or "", before, quote)
        if want not in self._offers:
            self._offers[want] = paths.offer(snapshot, want)
        entries = self._offers[want]
        if "destination" in place.takes.kinds:
            offers += paths.on_cdpath(snapshot, want)
        entries = entries._replace(required=paths.required(entries.required, place, self._habits))
        return merged([*offers, entries]) if offers else entries


def _spelled(names: Sequence[Name], before: str, quote: str) -> list[Name]:
    """What is left to type of those `names` that begin with `before`."""
    spelled = []
    for text, exists, recent, usual in names:
        if text.startswith(before) and text != before:
            closing = "" if text.endswith(("/", ":")) else quote
            spelled.append(Name(spell(text[len(before) :], quote) + closing, exists, recent, usual))
    return spelled
