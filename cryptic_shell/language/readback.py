"""Reading a line back in plain words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cryptic_shell.base.patterns import SlowPatternError
from cryptic_shell.language.dates import LEAP_YEAR, MONTHS, day_in, month_number
from cryptic_shell.language.language import Language
from cryptic_shell.language.notation import PLACEHOLDER
from cryptic_shell.language.places import city_of

_LONGEST = 200  # characters of a line that are read: more than a toolbar can show


@dataclass(frozen=True)
class Phrase:
    text: str
    impossible: bool = False


def read_back(line: str, language: Language) -> list[Phrase]:
    """What the language knows of each part of the line, in order."""
    return [
        phrase
        for entry in language.entries(line[:_LONGEST])
        for phrase in read_entry(entry, language)
    ]


def read_entry(entry: str, language: Language) -> list[Phrase]:
    """The same for one of `language.entries`. Nothing if its code is unknown."""
    code = language.code_of(entry)
    if not code:
        return []
    try:
        fields = list(_fields(entry[:_LONGEST], code.text, language))
    except SlowPatternError as error:
        fields = [Phrase(str(error), impossible=True)]
    return [Phrase(f"{code.text} {code.meaning}"), *fields]


def meaning(line: str, language: Language) -> str:
    """What the line's first code means, if anything."""
    entries = language.entries(line[:_LONGEST])
    code = language.code_of(entries[0]) if entries else None
    return code.meaning if code else ""


def _fields(entry: str, code: str, language: Language) -> Iterator[Phrase]:
    fields = [
        (language.patterns.one("fields", field["pattern"]), field)
        for field in language.fields
        if language.patterns.one("fields", field.get("after", "")).match(code)
    ]
    at = len(code)
    while at < len(entry):
        for pattern, field in fields:
            found = pattern.match(entry, at)
            if found and found[0] and (phrase := _phrase(found, field, language)):
                if phrase.text:
                    yield phrase
                at = found.end()
                break
        else:
            at += 1


def _phrase(found: re.Match[str], field: dict[str, str], language: Language) -> Phrase | None:
    """None if the match is not such a field after all, and an empty phrase if it is passed over."""
    groups = found.groupdict("")
    if field.get("kind") == "place":
        city = city_of(found[0].upper())
        return Phrase(f"{found[0]} {city}" if city else "")
    if field.get("kind") == "date":
        return _date(found[0], groups["day"], groups["month"])

    def filled(placeholder: re.Match[str]) -> str:
        """A group's text, with its meaning if the list of words of the group's name has it."""
        text = groups[placeholder[1]]
        said = language.code_table.words.get(placeholder[1], {}).get(text)
        return f"{text} ({said})" if said else text

    return Phrase(PLACEHOLDER.sub(filled, field.get("says", "")))


def _date(text: str, day: str, month: str) -> Phrase | None:
    number = month_number(month)
    if not number or not day.isdecimal():
        return None
    if day_in(LEAP_YEAR, number, int(day)):
        return Phrase(f"{int(day)} {MONTHS[number - 1]}")
    return Phrase(f"{text}: no such date", impossible=True)
