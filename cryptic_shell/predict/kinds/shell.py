"""The kinds of places in a shell's line: a program, its subcommand, its options, its arguments."""

from collections.abc import Sequence

from cryptic_shell.base.kinds import Kind, PlacedWord
from cryptic_shell.base.names import Name, is_a_name, starts_a_name
from cryptic_shell.predict.features.situation import Situation
from cryptic_shell.shell.lexer import Word, tokenize
from cryptic_shell.surroundings.line.places import WordPlace, read_line

_MOST_WORDS = 24  # of a line that are placed, as each costs a reading of all before it
_LAST_POSITION = 2  # arguments from this one on are of one kind
_LISTED_WHOLE = 0.5  # the chance of being listed by the surroundings, from which a place is closed


class ShellKinds:
    def __init__(self, situation: Situation) -> None:
        self._situation = situation

    def places(self, line: str) -> list[PlacedWord]:
        words = [token for token in tokenize(line) if isinstance(token, Word)]
        placed = []
        for word in words[:_MOST_WORDS]:
            place = read_line(line[: word.start]).end
            if not place.is_option(word.typed):
                placed.append(
                    PlacedWord(_kind_of_argument(place, word.typed), word.start, word.end)
                )
                continue
            name = word.typed.partition("=")[0]  # a value may come from anywhere
            option = Kind(f"option of {place.command}", is_closed=True)
            placed.append(PlacedWord(option, word.start, word.start + len(name)))
        return placed

    def judged(self, line: str) -> list[PlacedWord]:
        words = []
        for word in self.places(line):
            start, names, required = self._situation.names(line[: word.end])
            if _is_listed(line[start : word.end], names):
                word = word._replace(fits=True)
            elif required >= _LISTED_WHOLE:
                word = word._replace(kind=word.kind._replace(is_closed=True))
            words.append(word)
        return words


def _is_listed(text: str, names: Sequence[Name]) -> bool:
    """Whether it is one of the names, or a part of one up to a mark."""
    if not text[-1:].isalnum():
        return starts_a_name(names, text)
    return any(is_a_name(names, text + ending) for ending in ("", "/", "="))


def _kind_of_argument(place: WordPlace, word: str) -> Kind:
    if place.value:
        return Kind(f"value of {place.command} {place.option}")
    if place.takes.kinds == ("command",):
        is_plain_name = "/" not in word and "=" not in word
        return Kind("program", is_closed=is_plain_name)
    if place.takes.kinds == ("subcommand",):
        return Kind(f"subcommand of {place.command}", is_closed=True)
    return Kind(f"argument {min(place.position, _LAST_POSITION)} of {place.command}")
