"""Reading a line back in plain words."""

import calendar
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from cryptic_shell.language.language import PLACEHOLDER, Language

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_LEAP_YEAR = 2000
_LONGEST = 200  # more than a toolbar can show


@dataclass(frozen=True)
class Phrase:
    text: str
    impossible: bool = False


def read_back(line: str, language: Language) -> list[Phrase]:
    """What the language knows of each part of the line, in order."""
    return [phrase for entry in language.entries(line[:_LONGEST]) for phrase in _phrases(entry, language)]


def meaning(line: str, language: Language) -> str:
    """What the line's first code means, if anything."""
    return language.codes.get(_code(language.normal(line[:_LONGEST]).strip(), language), "")


def _code(entry: str, language: Language) -> str:
    return max((code for code in language.codes if _begins(entry, code, language)), key=len, default="")


def _phrases(entry: str, language: Language) -> Iterator[Phrase]:
    code = _code(entry, language)
    if not code:
        return
    yield Phrase(f"{code} {language.codes[code]}")
    fields = [(re.compile(f["pattern"]), f) for f in language.fields if re.match(f.get("after", ""), code)]
    at = len(code)
    while at < len(entry):
        for pattern, field in fields:
            found = pattern.match(entry, at)
            if found and found[0] and (phrase := _phrase(found, field)):
                if phrase.text:
                    yield phrase
                at = found.end()
                break
        else:
            at += 1


def _begins(entry: str, code: str, language: Language) -> bool:
    return (entry + " ").startswith(code + " " if language.spaces == "separate" else code)


def _phrase(found: re.Match[str], field: dict[str, str]) -> Phrase | None:
    groups = found.groupdict("")
    if field.get("kind") == "place":
        place = places().get(found[0].upper())
        return Phrase(f"{found[0]} {place}" if place else "")
    if field.get("kind") == "date":
        return _date(found[0], groups["day"], groups["month"])
    return Phrase(PLACEHOLDER.sub(lambda name: groups[name[1]], field.get("says", "")))


def _date(text: str, day: str, month: str) -> Phrase | None:
    for number, name in enumerate(_MONTHS, 1):
        if day.isdecimal() and month.lstrip("0").title() in (name[:3], str(number)):
            if 1 <= int(day) <= calendar.monthrange(_LEAP_YEAR, number)[1]:
                return Phrase(f"{int(day)} {name}")
            return Phrase(f"{text}: no such date", impossible=True)
    return None


@cache
def places() -> dict[str, str]:
    """The city of each IATA airport and city code."""
    import airportsdata

    airports = {code: a["city"] or a["name"] for code, a in airportsdata.load("IATA").items()}
    return airports | {code: city["name"] for code, city in airportsdata.load_iata_macs().items()}
