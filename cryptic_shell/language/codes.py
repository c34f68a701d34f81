"""A language's transaction codes: which one an entry starts with, and whether the rest fits it."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from cryptic_shell.language.grammar import Grammar, State
from cryptic_shell.language.shipped import read_shipped

NUMBER = (
    "<number>"  # in a code it stands for digits: <number>/ is Amadeus's line edit, as in 8/TEXT
)
_DIGITS = re.compile("[0-9]+")


class Code(NamedTuple):
    """A code as it stands at the start of an entry. `form` is that of the rest, if the language gives it."""

    text: str
    meaning: str
    form: str | None = None
    changes: bool = False


@cache
def common_terms() -> dict[str, Any]:
    """The `terms` and `words` that every language has."""
    return read_shipped("terms")


class Codes:
    """Built from the keys of a language file. Every entry given to it is in normal form."""

    def __init__(
        self,
        codes: Mapping[str, Any],
        terms: Mapping[str, str],
        words: Mapping[str, Mapping[str, str]],
        spaces: str,
    ) -> None:
        self._codes = {text: _code(text, value) for text, value in codes.items()}
        self._starts = {text[:end] for text in codes for end in range(1, len(text) + 1)}
        self._numbers_at = {text.index(NUMBER) for text in codes if NUMBER in text}
        self._spaces = spaces
        self.words: dict[str, Mapping[str, str]] = common_terms()["words"] | dict(words)
        common = {name: form for name, form in common_terms()["terms"].items() if name not in words}
        self._grammar = Grammar(common | dict(terms), self.words)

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
        best_first = (
            *(
                code
                for code, state in states
                if state.fits or code.form is None or code.text == entry
            ),
            *(code for code, state in states if state.ways),
            *(code for code in codes if code.form),
        )
        return best_first[0] if best_first else None

    def fits(self, entry: str, finished: bool) -> bool:
        """Whether the entry has the format of one of its codes; unless `finished`, whether it still can."""
        for code in self.starting(entry):
            if code.form is not None:
                state = self.state(code, entry)
                if state.fits if finished else state.ways:
                    return True
        return not finished and self.is_start(entry)

    def takes_anything_after(self, entry: str) -> bool:
        return any(
            way.term == "any"
            for code in self.starting(entry)
            for way in self.state(code, entry).ways
        )

    def warm_up(self) -> None:
        self._grammar.follow(
            "<date> <airport>", "1JANZZZ"
        )  # reads the dates, and both lists of places

    def is_start(self, entry: str) -> bool:
        """Whether some code starts with `entry`."""
        return entry in self._starts or any(
            general in self._starts for general, _ in self._with_number(entry)
        )

    def state(self, code: Code, entry: str) -> State:
        """How far the rest of `entry` gets in the format of `code`."""
        rest = entry[len(code.text) :]
        if self._spaces == "ignore":
            rest = rest.replace(" ", "")  # those of free text, which the normal form keeps
        return self._grammar.follow(code.form or "", rest.lstrip())

    def _prefixes(self, entry: str) -> list[Code]:
        found: list[Code] = []
        for end in range(1, len(entry) + 1):
            if entry[:end] not in self._starts:
                break
            if code := self._codes.get(entry[:end]):
                found.insert(0, code)
        return found

    def _with_number(self, entry: str) -> list[tuple[str, str]]:
        """The entry with NUMBER for its digits, and those digits, at each place where a code has NUMBER."""
        runs = filter(None, (_DIGITS.match(entry, at) for at in self._numbers_at))
        return [(entry[: run.start()] + NUMBER + entry[run.end() :], run[0]) for run in runs]


def _code(text: str, value: str | Mapping[str, Any]) -> Code:
    if isinstance(value, str):
        return Code(text, value)
    return Code(text, value["says"], value.get("takes", ""), value.get("changes", False))
