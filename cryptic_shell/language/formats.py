"""What can stand at each place of an entry, by its language's formats and the booking in hand."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache, lru_cache

from cryptic_shell.base.kinds import Kind, PlacedWord
from cryptic_shell.base.names import Name, Names, first_from, is_a_name
from cryptic_shell.language.booking import Facts
from cryptic_shell.language.codes import Code, EntryParse
from cryptic_shell.language.language import Language
from cryptic_shell.language.offers import WORD, FieldWords, code_names, field_words
from cryptic_shell.language.outlook import Outlook, outlook

_NOTHING = Names()
_NO_FACTS = Facts({}, {})
_RUN = re.compile(r"[^\W\d_]+|\d+")  # where no format tells the words, they are taken to be these
_LAST_WORD = re.compile(r"[^\W_]*$")
_JOINING_MARKS = "/-.,"  # within a name or a number, something follows each
_REMEMBERED = 4096  # answers; a search asks about the same few starts again and again


class Formats:
    """The `Surroundings` and the `Kinds` of a language with codes, on one day, for one booking.

    Lines are given in normal form.
    """

    def __init__(self, language: Language, today: date, facts: Facts = _NO_FACTS) -> None:
        self.language, self.today, self._facts = language, today, facts
        self._answer = lru_cache(_REMEMBERED)(self._find_names)
        self._last_entry = lru_cache(_REMEMBERED)(self._find_last_entry)
        self._words_for = cache(self._find_words)

    def names(self, typed: str) -> Names:
        """The words that the field at the cursor could be. At an entry's start, those are codes."""
        return self._answer(typed)

    def is_dead(self, typed: str) -> bool:
        return False  # an entry names no path

    def outlook(self, typed: str) -> Outlook | None:
        """None if no format fits `typed` as it is."""
        return outlook(self.language.code_table, self._last_entry(typed))

    def places(self, line: str) -> list[PlacedWord]:
        return [word for word, _ in self._read(line)]

    def judged(self, line: str) -> list[PlacedWord]:
        words = []
        for word, field in self._read(line):
            if word.fits is None and field:
                word = word._replace(fits=self._fits(field, line[word.start : word.end]))
            words.append(word)
        return words

    def _fits(self, field: str, text: str) -> bool | None:
        names, is_complete = self._words_for(field)
        if is_a_name(names, text):
            return True
        return False if is_complete else None

    def _read(self, line: str) -> Iterator[tuple[PlacedWord, str]]:
        """Each word, and the name of the field that it is in if a format tells that."""
        line, start = self.language.standard(line), 0
        for entry in self.language.entries(line):
            start = line.find(entry, start)
            if start < 0:  # it has a space where none counts
                yield _unfinished(line), ""
                return
            for word, field in self._read_entry(entry):
                yield word._replace(start=start + word.start, end=start + word.end), field
            start += len(entry)
        if line.endswith(" "):
            yield _unfinished(line), ""

    def _read_entry(self, entry: str) -> Iterator[tuple[PlacedWord, str]]:
        table = self.language.code_table
        parse = table.read(entry)
        if not parse.can_fit:
            yield from ((word, "") for word in _outside_formats(entry, parse))
            return
        assert parse.code
        for field in parse.fields:
            is_personal = field.kind in table.kinds and table.kinds[field.kind].personal
            is_phrase = not entry[field.start : field.end].isalnum()
            kind = Kind(f"{field.kind} of {parse.code.text}", True, is_personal, is_phrase)
            for word in WORD.finditer(entry, field.start, field.end):
                yield PlacedWord(kind, *word.span()), field.kind
        ends_in_field = any(field.end == len(entry) for field in parse.fields[-1:])
        if parse.stops_short or (ends_in_field and entry[-1] in _JOINING_MARKS):
            yield _unfinished(entry), ""

    def _find_last_entry(self, typed: str) -> str:
        return self.language.parts(typed)[-1].lstrip()

    def _find_words(self, field: str) -> FieldWords:
        return field_words(self.language.code_table, field, self._facts, self.today)

    def _find_names(self, typed: str) -> Names:
        if not self.language.codes:
            return _NOTHING
        table, entry = self.language.code_table, self._last_entry(typed)
        lists = []  # their starts are in the entry
        for code in table.starting(entry):
            lists += self._lists_at(code, entry)
            if code.text == entry:
                break  # FQN is a code, and not FQ with the start of a place
        if not entry or table.is_start(entry):
            lists.append(Names(0, code_names(table, tuple(self.language.usual))))
        going_on = [found for found in lists if _goes_on(found.names, entry[found.start :])]
        best = next(iter(going_on or lists), None)
        return best._replace(start=best.start + len(typed) - len(entry)) if best else _NOTHING

    def _lists_at(self, code: Code, entry: str) -> list[Names]:
        """What is offered in each field that `entry` may end in, those furthest begun first."""
        table = self.language.code_table
        ways = table.state(code, entry).ways
        readings = {(way.field, way.starts_field): number for number, way in enumerate(ways)}
        lists = []
        for field, starts_field in sorted(readings, key=lambda reading: table.rank(reading[0])):
            names, is_complete = self._words_for(field)
            if not names:
                continue
            start = len(entry)
            if not starts_field:
                begun = table.fields(code, entry, readings[field, starts_field])[-1]
                start -= len(_LAST_WORD.findall(entry, begun.start)[0])
            is_listed = any(name.usual for name in names[:1])  # and not only words of the booking
            is_required = is_complete or (is_listed and len(readings) == 1)
            lists.append(Names(start, names, float(is_required)))
        return sorted(lists, key=lambda found: found.start)


def _unfinished(text: str) -> PlacedWord:
    """Stands for the end of a text that no suggestion may end with."""
    return PlacedWord(Kind("part of a field"), len(text) - 1, len(text), fits=False)


def _outside_formats(entry: str, parse: EntryParse) -> list[PlacedWord]:
    """Formats are incomplete, so what the host has accepted may stand again where it stood."""
    code = parse.code.text if parse.code else ""
    has_no_format = parse.code is not None and parse.code.form is None
    kind = Kind(f"other text of {code}", is_closed=not has_no_format, is_phrase=True)
    words = [PlacedWord(kind, *run.span()) for run in _RUN.finditer(entry, len(code))]
    if not entry[-1].isalnum():  # a mark can leave a format too
        words.append(PlacedWord(kind, len(entry) - 1, len(entry)))
    return words


def _goes_on(names: Sequence[Name], begun: str) -> bool:
    """Whether some name starts with `begun`, and is longer."""
    following = first_from(names, begun + "\0")
    return bool(following) and following.startswith(begun)
