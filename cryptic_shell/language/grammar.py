"""Following a text through a format, a character at a time.

A regular expression could say whether a whole entry fits. This also says whether a half-typed one
still can, and which field is being typed, and it never takes more than linear time. A `State` holds
all the ways in which the text so far fits. States are made when first reached and then kept, so a
character costs one look-up in a dictionary.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache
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
_FIELD_END = Term("")  # a step that takes no character, and closes the field that is open


class Way(NamedTuple):
    """One way in which the text fits: it ends `typed` into a `term`, and `rest` must follow that.

    Between terms `term` is empty, and `rest` starts with a literal character, or is empty at the
    end. The next character belongs to a field of the kind `field`, or is literal if that is empty.
    """

    term: str
    typed: str
    rest: Steps
    field: str = ""
    starts_field: bool = False

    @property
    def is_within_field(self) -> bool:
        return bool(self.field) and not self.starts_field

    @property
    def awaits_letter(self) -> bool:
        """Whether a certain letter must come next, as within a keyword."""
        return not self.field and any(str(step).isalpha() for step in self.rest[:1])


class Field(NamedTuple):
    """A part of a text that is of one kind, such as a date."""

    kind: str
    start: int
    end: int


_END = Way("", "", ())


class State:
    """Where a text has got to in a format. Without `ways`, nothing that starts with it fits."""

    __slots__ = ("after", "fits", "origins", "takes", "ways")

    def __init__(self, ways: tuple[Way, ...]) -> None:
        self.ways = ways  # in the order of the format's alternatives
        self.fits = _END in ways
        self.after: dict[str, State] = {}
        self.takes: dict[str, bool] = {}  # characters that were only asked about
        # By character too: for each way of the next state, the number of the way that led to it.
        self.origins: dict[str, tuple[int, ...]] = {}

    def best_way(self) -> int:
        """The number of the way that reads the text as most nearly finished."""
        if self.fits:
            return self.ways.index(_END)
        return next((n for n, way in enumerate(self.ways) if not way.is_within_field), 0)


class Grammar:
    """The formats of one language. `terms` are named formats, and `words` named lists of words.

    A field is the outermost term that is one of `kinds`, or else a listed word or one character.
    """

    def __init__(
        self,
        terms: Mapping[str, str],
        words: Mapping[str, Iterable[str]],
        kinds: Collection[str] = (),
    ) -> None:
        self._terms, self._words, self._kinds = terms, words, kinds
        self._parsed: dict[str, Steps] = {}
        self._lists: dict[str, tuple[set[str], set[str]]] = {}
        self._starts: dict[str, State] = {}
        self._states: dict[tuple[Way, ...], State] = {}
        self._openings = cache(self._opened)  # as many as the formats have places

    def follow(self, form: str, text: str) -> State:
        """The state after `text` in the format `form`."""
        state = self._starts.get(form) or self._start(form)
        for character in text:
            if not state.ways:
                break
            state = self.step(state, character)
        return state

    def step(self, state: State, character: str) -> State:
        return state.after.get(character) or self._advance(state, character)

    def takes(self, state: State, character: str) -> bool:
        """Whether `character` can come next. It is quicker than a step, as it makes no state."""
        if character not in state.takes:
            state.takes[character] = any(any(self._fit(way, character)) for way in state.ways)
        return state.takes[character]

    def fields(self, form: str, text: str, way: int) -> list[Field]:
        """The fields of `text`, as the way with this number of its last state reads it."""
        states = [self.follow(form, "")]
        for character in text[:-1]:
            states.append(self.step(states[-1], character))
        fields, end = [], len(text)
        for at in reversed(range(len(text))):
            self.step(states[at], text[at])
            way = states[at].origins[text[at]][way]
            taken = states[at].ways[way]
            if taken.starts_field:
                fields.append(Field(taken.field, at, end))
            if not taken.is_within_field:
                end = at
        return fields[::-1]

    def _start(self, form: str) -> State:
        ways = dict.fromkeys(self._opened(self._parse(form), ""))
        self._starts[form] = state = self._state(tuple(ways))
        return state

    def _advance(self, state: State, character: str) -> State:
        origins: dict[Way, int] = {}
        for number, way in enumerate(state.ways):
            ends, goes_on = self._fit(way, character)
            if goes_on:
                longer = Way(way.term, way.typed + character, way.rest, way.field)
                origins.setdefault(longer, number)
            if ends:
                for opened in self._openings(way.rest if way.term else way.rest[1:], way.field):
                    origins.setdefault(opened, number)
        state.origins[character] = tuple(origins.values())
        state.after[character] = reached = self._state(tuple(origins))
        return reached

    def _fit(self, way: Way, character: str) -> tuple[bool, bool]:
        """Whether `character` finishes the way's step, and whether the step can go on after it."""
        term, typed = way.term, way.typed + character
        if not term:
            return way.rest[:1] == (character,), False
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

    def _opened(self, steps: Steps, field: str) -> list[Way]:
        """The ways to take the next character of `steps`, with choices and named formats opened."""
        ways, seen = [], set()
        pending = [(steps, field, False)]
        while pending:
            if (item := pending.pop()) in seen:
                continue
            seen.add(item)
            steps, field, starts_field = item
            first = steps[0] if steps else ""
            rest = steps[1:]
            if isinstance(first, Choice):
                for option in reversed(first.options):
                    then = steps if first.repeats and option else rest
                    pending.append((option + then, field, starts_field))
            elif isinstance(first, str):
                ways.append(Way("", "", steps, field, starts_field))
            elif first is _FIELD_END:
                pending.append((rest, "", False))
            elif not field and (first.name in self._kinds or first.name not in self._terms):
                pending.append(((first, _FIELD_END, *rest), first.name, True))
            elif first.name in self._terms:
                pending.append((self._parse(self._terms[first.name]) + rest, field, starts_field))
            else:
                ways.append(Way(first.name, "", rest, field, starts_field))
        return ways

    def _state(self, ways: tuple[Way, ...]) -> State:
        if len(self._states) > _MOST_STATES:
            self._starts, self._states = {}, {}
        return self._states.get(ways) or self._states.setdefault(ways, State(ways))

    def _parse(self, form: str) -> Steps:
        return self._parsed.get(form) or self._parsed.setdefault(form, parse(form))
