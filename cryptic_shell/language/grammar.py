"""Following a text through a format, a character at a time.

A regular expression could say whether a whole entry fits. This also says whether a half-typed one still
can, and which word is being typed, and it never takes more than linear time. A `State` is the set of all
the ways in which the text so far fits. States are made when first reached and then kept, so a character
costs one look-up in a dictionary.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from cryptic_shell.language.dates import all_dates
from cryptic_shell.language.notation import Choice, Steps, Term, parse
from cryptic_shell.language.places import big_places, is_airport

_MOST_STATES = 20_000  # then all are dropped and made again. Chosen: some 10 MB
CHARACTERS: dict[str, Callable[[str], bool]] = {
    "letter": lambda character: "A" <= character.upper() <= "Z",
    "digit": lambda character: "0" <= character <= "9",
    "space": str.isspace,
    "any": lambda character: True,
}
# The lists of words that every language has, besides those in terms.toml.
BUILT_IN_WORDS: dict[str, Callable[[], Iterable[str]]] = {
    "date": all_dates,
    "big-place": big_places,
}
AIRPORT = "airport"  # a term of its own kind, as the list is too long to hold
BUILT_IN = {*CHARACTERS, *BUILT_IN_WORDS, AIRPORT}


class Way(NamedTuple):
    """One way in which the text fits: it ends `typed` into a `term`, and `rest` must follow that.

    Between terms `term` is empty, and `rest` starts with a literal character, or is empty at the end.
    """

    term: str
    typed: str
    rest: Steps


_END = Way("", "", ())


class State:
    """Where a text has got to in a format. Without `ways`, nothing that starts with it fits."""

    __slots__ = ("after", "fits", "ways")

    def __init__(self, ways: frozenset[Way]) -> None:
        self.ways = ways
        self.fits = _END in ways
        self.after: dict[str, State] = {}


class Grammar:
    """The formats of one language. `terms` are named formats, and `words` named lists of words."""

    def __init__(self, terms: Mapping[str, str], words: Mapping[str, Iterable[str]]) -> None:
        self._terms, self._words = terms, words
        self._parsed: dict[str, Steps] = {}
        self._lists: dict[str, tuple[set[str], set[str]]] = {}
        self._starts: dict[str, State] = {}
        self._states: dict[frozenset[Way], State] = {}

    def follow(self, form: str, text: str) -> State:
        """The state after `text` in the format `form`."""
        state = self._starts.get(form) or self._start(form)
        for character in text:
            if not state.ways:
                break
            state = state.after.get(character) or self._advance(state, character)
        return state

    def _start(self, form: str) -> State:
        self._starts[form] = state = self._state([self._parse(form)], set())
        return state

    def _advance(self, state: State, character: str) -> State:
        passed: list[
            Steps
        ] = []  # what must follow, for each way in which the character ends a step
        within: set[Way] = set()
        for term, typed, rest in state.ways:
            if not term:
                ends, goes_on, rest = rest[:1] == (character,), False, rest[1:]
            else:
                ends, goes_on = self._fit(term, typed + character)
            if ends:
                passed.append(rest)
            if goes_on:
                within.add(Way(term, typed + character, rest))
        state.after[character] = reached = self._state(passed, within)
        return reached

    def _fit(self, term: str, typed: str) -> tuple[bool, bool]:
        """Whether `typed` is the whole of such a term, and whether it starts a longer one."""
        if term in self._words or term in BUILT_IN_WORDS:
            words, starts = self._lists.get(term) or self._list(term)
            return typed in words, typed in starts
        if term == AIRPORT:
            if len(typed) < 3:
                return False, typed.isalpha()
            return typed.isalpha() and is_airport(typed), False
        return CHARACTERS[term](typed), False

    def _list(self, term: str) -> tuple[set[str], set[str]]:
        words = set(self._words[term] if term in self._words else BUILT_IN_WORDS[term]())
        self._lists[term] = words, {word[:end] for word in words for end in range(1, len(word))}
        return self._lists[term]

    def _state(self, pending: list[Steps], ways: set[Way]) -> State:
        """The state of `ways` and of `pending`, whose choices and named formats are opened first."""
        seen = set()
        while pending:
            steps = pending.pop()
            if steps in seen:
                continue
            seen.add(steps)
            first, rest = steps[0] if steps else "", steps[1:]
            if isinstance(first, Choice):
                pending += [
                    option + (steps if first.repeats and option else rest)
                    for option in first.options
                ]
            elif isinstance(first, Term) and first.name in self._terms:
                pending.append(self._parse(self._terms[first.name]) + rest)
            elif isinstance(first, Term):
                ways.add(Way(first.name, "", rest))
            else:
                ways.add(Way("", "", steps))
        if len(self._states) > _MOST_STATES:
            self._starts, self._states = {}, {}
        key = frozenset(ways)
        return self._states.get(key) or self._states.setdefault(key, State(key))

    def _parse(self, form: str) -> Steps:
        return self._parsed.get(form) or self._parsed.setdefault(form, parse(form))
