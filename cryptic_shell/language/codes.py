"""A language's transaction codes: which one an entry starts with, and whether the rest fits it."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from cryptic_shell.language.grammar import Field, Grammar, State
from cryptic_shell.language.shipped import read_shipped

# In a code it stands for digits: <number>/ is Amadeus's line edit, as in 8/TEXT.
NUMBER = "<number>"
_PARSES_KEPT = 4096  # a session's last entries are read again at every prompt
_DIGITS = re.compile("[0-9]+")


class Code(NamedTuple):
    """A code as it starts an entry. `form` is the format of the rest, if the language has one."""

    text: str
    meaning: str
    form: str | None = None
    changes: bool = False


class EntryParse(NamedTuple):
    """An entry, whole or half typed, as its format reads it."""

    code: Code | None
    can_fit: bool = False  # it has the format of that code, or can still come to
    fields: Sequence[Field] = ()
    stops_short: bool = False  # it ends within a field or a keyword


class FieldKind(NamedTuple):
    """A row of `kinds`: what is offered in a field, and what the booking says of it."""

    sources: tuple[str, ...] = ()  # the facts of the booking that may stand there
    offers: str = ""  # a list of words
    after: str = ""  # a fact that dates follow
    before: str = ""  # a fact that dates precede
    only: bool = False  # when those facts are known, nothing else may stand there
    shown: bool = False  # only a screen can tell its facts: that one was typed proves nothing
    counts_down: bool = False  # the fact is a count, of which each such field uses up a part
    lasts: bool = False  # its facts outlive their booking
    personal: bool = False  # it is one customer's, so another's is never offered

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> "FieldKind":
        keys = dict(row)
        return cls(tuple(keys.pop("from", ())), **keys)


@cache
def common_terms() -> dict[str, Any]:
    """The `terms`, `kinds` and `words` that every language has."""
    return read_shipped("terms")


class Codes:
    """Built from the keys of a language file. Every entry given to it is in normal form."""

    def __init__(
        self,
        codes: Mapping[str, Any],
        terms: Mapping[str, str],
        words: Mapping[str, Mapping[str, str]],
        kinds: Mapping[str, Mapping[str, Any]],
        spaces: str,
    ) -> None:
        self._codes = {text: _code(text, value) for text, value in codes.items()}
        self._starts = {text[:end] for text in codes for end in range(1, len(text) + 1)}
        self._numbers_at = {text.index(NUMBER) for text in codes if NUMBER in text}
        self._spaces = spaces
        self.texts = list(codes)
        self.read = lru_cache(_PARSES_KEPT)(self._read)
        self.words: dict[str, Mapping[str, str]] = common_terms()["words"] | dict(words)
        common = {name: form for name, form in common_terms()["terms"].items() if name not in words}
        # A term that a language defines anew keeps nothing of the common kind of that name.
        own = {*terms, *words}
        common_kinds = {
            name: row for name, row in common_terms()["kinds"].items() if name not in own
        }
        self.kinds = {name: FieldKind.of(row) for name, row in (common_kinds | dict(kinds)).items()}
        self._ranks = {name: rank for rank, name in enumerate(self.kinds)}
        self.grammar = Grammar(common | dict(terms), self.words, self.kinds)

    def starting(self, entry: str) -> list[Code]:
        """Every code that `entry` starts with, longest first: RTN and RT for RTN4X7Q."""
        found = self._prefixes(entry)
        for general, digits in self._with_number(entry):
            numbered = (code for code in self._prefixes(general) if NUMBER in code.text)
            found = [
                *(code._replace(text=code.text.replace(NUMBER, digits)) for code in numbered),
                *found,
            ]
        if self._spaces == "separate":
            return [code for code in found if not entry[len(code.text) :][:1].strip()]
        return found

    def of(self, entry: str) -> Code | None:
        """The longest code whose format the entry fits, else could come to fit, else departs from.

        A code that takes nothing is not the code of a longer entry: FXL is no form of F.
        """
        codes = self.starting(entry)
        states = [(code, self.state(code, entry)) for code in codes]
        for code, state in states:
            rest = entry[len(code.text) :]
            # A mark ends a code, so APE-JO is half an e-mail address and no whole phone number.
            is_marked = bool(state.ways) and not rest[:1].isalnum()
            if state.fits or is_marked or code.form is None or not rest:
                return code
        unfinished = [code for code, state in states if state.ways]
        return next(iter(unfinished or [code for code in codes if code.form]), None)

    def fits(self, entry: str, finished: bool) -> bool:
        """Whether the entry has a format of one of its codes or, unless `finished`, still can."""
        for code in self.starting(entry):
            if code.form is not None:
                state = self.state(code, entry)
                fits = state.fits if finished else bool(state.ways)
                if fits:
                    return True
        return not finished and self.is_start(entry)

    def takes_anything_after(self, entry: str) -> bool:
        return any(
            way.term == "any"
            for code in self.starting(entry)
            for way in self.state(code, entry).ways
        )

    def warm_up(self) -> None:
        """Read the dates, and both lists of places."""
        self.grammar.follow("<date> <airport>", "1JANZZZ")

    def is_start(self, entry: str) -> bool:
        """Whether some code starts with `entry`."""
        return entry in self._starts or any(
            general in self._starts for general, _ in self._with_number(entry)
        )

    def state(self, code: Code, entry: str) -> State:
        """How far the rest of `entry` gets in the format of `code`."""
        return self.grammar.follow(code.form or "", self.arguments(code, entry))

    def arguments(self, code: Code, entry: str) -> str:
        """The rest of `entry`, as the format of `code` sees it."""
        rest = entry[len(code.text) :]
        if self._spaces == "ignore":
            return rest.replace(" ", "")  # those of free text, which the normal form keeps
        return rest.lstrip()

    def fields(self, code: Code, entry: str, way: int) -> list[Field]:
        """The fields of `entry`, as one way of its state reads them."""
        arguments = self.arguments(code, entry)
        fields = self.grammar.fields(code.form or "", arguments, way)
        if entry.endswith(arguments):
            indexes: Sequence[int] = range(len(entry) - len(arguments), len(entry))
        else:
            indexes = [at for at in range(len(code.text), len(entry)) if entry[at] != " "]
        return [Field(kind, indexes[start], indexes[end - 1] + 1) for kind, start, end in fields]

    def rank(self, field: str) -> int:
        """Where a field's kind is in `kinds`. Lists of words come after them all."""
        return self._ranks.get(field, len(self._ranks))

    def _read(self, entry: str) -> EntryParse:
        code = self.of(entry)
        if not code or code.form is None or not (state := self.state(code, entry)).ways:
            return EntryParse(code)
        way = state.best_way()
        fields = self.fields(code, entry, way)
        ends_in_field = bool(fields) and fields[-1].end == len(entry)
        ends_in_keyword = entry != code.text and not ends_in_field and entry[-1].isalpha()
        if ends_in_keyword:
            stops_short = all(way.awaits_letter for way in state.ways)
        else:
            stops_short = state.ways[way].is_within_field
        return EntryParse(code, True, fields, stops_short)

    def _prefixes(self, entry: str) -> list[Code]:
        found: list[Code] = []
        for end in range(1, len(entry) + 1):
            if entry[:end] not in self._starts:
                break
            if code := self._codes.get(entry[:end]):
                found.insert(0, code)
        return found

    def _with_number(self, entry: str) -> list[tuple[str, str]]:
        """Wherever a code has NUMBER: the entry with NUMBER for its digits, and those digits."""
        runs = filter(None, (_DIGITS.match(entry, at) for at in self._numbers_at))
        return [(entry[: run.start()] + NUMBER + entry[run.end() :], run[0]) for run in runs]


def _code(text: str, value: str | Mapping[str, Any]) -> Code:
    if isinstance(value, str):
        return Code(text, value)
    return Code(text, value["says"], value.get("takes", ""), value.get("changes", False))
