"""The answers to the engine's two questions, for one prompt in one folder."""

import re
from collections.abc import Hashable, Sequence

from cryptic_shell.base.names import Name, Names, starts_a_name
from cryptic_shell.shell.quoting import escape
from cryptic_shell.shell.words import unquote
from cryptic_shell.surroundings import dead
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import (
    NAME_AND_EQUALS,
    WordPlace,
    last_word_start,
    read_line,
)
from cryptic_shell.surroundings.snapshot import DiskSnapshot
from cryptic_shell.surroundings.sources import SOURCES, paths, shell, source_of, starter
from cryptic_shell.surroundings.sources.path_weights import PathQuery, path_kinds
from cryptic_shell.surroundings.sources.source import NOTHING, Offer, Question, merged

LONGEST_LINE = 1000  # characters; a longer one was pasted, and reading each prefix would be felt
MOST_ANSWERS = 1000  # kept by one view
_VARIABLE_AT_END = re.compile(r"(?<!\\)\$(?P<brace>\{?)(?:[A-Za-z_]\w*)?$")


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
        if named := NAME_AND_EQUALS.match(word):
            place, word = place.inside(named[0]), word[named.end() :]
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
        variable = _VARIABLE_AT_END.search(word)
        if variable and unquote(word).open_quote != "'":
            # A control character in a name is spelled `$'\x0a'`, and that `$` starts no variable.
            if variable[0] == "$" and not word.endswith("$$"):
                begun, offer = self._offer(typed[:-1])
                if starts_a_name(offer.names, typed[begun:]):
                    return begun, offer
            return start + variable.end("brace"), self._variables(bool(variable["brace"]))
        if named := NAME_AND_EQUALS.match(word):
            place, start = place.inside(named[0]), start + named.end()
        elif place.is_option(word):
            return start, self._options(place)
        elif "@" in word and "/" not in word and {"host", "host-path"} & set(place.takes.kinds):
            start += word.index("@") + 1  # the host comes after the user's name
        return self._argument(place, typed[start:], start)

    def _variables(self, in_braces: bool) -> Offer:
        key = ("variables", in_braces)
        if key not in self._offers:
            self._offers[key] = shell.expansions(self.snapshot, closing="}" if in_braces else "")
        return self._offers[key]

    def _options(self, place: WordPlace) -> Offer:
        key = ("options", place)
        if key not in self._offers:
            question = Question(self.snapshot, place, "")
            self._offers[key] = merged([source_of("option")(question), starter.options(question)])
        return self._offers[key]

    def _argument(self, place: WordPlace, word: str, start: int) -> tuple[int, Offer]:
        is_path = bool(path_kinds(place.takes, word))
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
        offers = []
        for source in (*sources, starter.arguments):
            offer = source(question)
            if names := _left_to_type(offer.names, before, quote):
                offers.append(offer._replace(names=names))
        if not is_path or not (folder or before.startswith("/")):
            return merged(offers)
        query = PathQuery.at(place, folder or "", before, quote)
        entries = self._entries(query, place)
        if "destination" in place.takes.kinds:
            offers += paths.on_cdpath(snapshot, query)
        return merged([*offers, entries]) if offers else entries

    def _entries(self, query: PathQuery, place: WordPlace) -> Offer:
        # The search tries many lines that differ only in earlier words, and weighing is costly.
        if query not in self._offers:
            self._offers[query] = paths.offer(self.snapshot, query)
        entries = self._offers[query]
        return entries._replace(required=paths.required(entries.required, place, self._habits))


def _left_to_type(names: Sequence[Name], before: str, quote: str) -> list[Name]:
    """The rest of those `names` that begin with `before`, as it is typed inside `quote`."""
    rests = []
    for text, exists, recent, usual in names:
        if text.startswith(before) and text != before:
            closing = "" if text.endswith(("/", ":")) else quote
            rests.append(Name(escape(text[len(before) :], quote) + closing, exists, recent, usual))
    return rests
