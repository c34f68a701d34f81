"""The words that are offered in a field: those of the booking, of a list, or of the calendar."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple, TypeVar

from cryptic_shell.base.names import Name
from cryptic_shell.language.booking import Facts
from cryptic_shell.language.codes import NUMBER, Codes, FieldKind
from cryptic_shell.language.dates import written
from cryptic_shell.language.places import big_places

# Chosen, all of them: no real agent's log is public to measure them on.
_BOOKABLE_DAYS = range(-3, 362)  # from today: the flights that a host shows
_HALF_LIFE = 30  # days ahead of today over which a date becomes half as usual
_HALF_STAY = 7  # the same, ahead of a date that it follows
_LONGEST_STAY = 60  # days after the way out, beyond which no return is offered
_UNLIKELY_DAY = 0.05  # how usual a day is that has gone, or lies before the one that it follows
_PADDED = 0.5  # how usual 07JUL is, beside 7JUL
_HALF_RANK = 10  # the place in a list at which a word is half as usual as the first
_RARE_CODE = 0.02  # how usual a code is that the language does not list as usual
_KEPT = 64  # lists; a booking's facts change little from one entry to the next

WORD = re.compile(r"[^\W_]+")  # of a field that holds several, as a name or a remark does
_Item = TypeVar("_Item")


class FieldWords(NamedTuple):
    names: Sequence[Name] = ()  # sorted
    is_complete: bool = False  # nothing else may stand there


def field_words(table: Codes, kind_name: str, facts: Facts, today: date) -> FieldWords:
    kind = table.kinds.get(kind_name) or FieldKind(offers=kind_name)
    in_hand = _in_hand(kind_name, kind, facts)
    if kind.offers != "date":
        return FieldWords(_listed(table, kind.offers, in_hand), kind.only and bool(in_hand))
    calendar = _calendar(today)

    def days_of(fact: str) -> list[int]:
        return [calendar[text] for text in facts.current.get(fact, ()) if text in calendar]

    after, before = days_of(kind.after), days_of(kind.before)
    # A return follows the day that was asked for last. Otherwise, all flights count.
    first = max(after[:1] if kind.only else after, default=None)
    last = min(before, default=None)
    if kind.only and first is not None and last is None:
        last = first + _LONGEST_STAY
    is_bounded = kind.only and bool(after or before)
    return FieldWords(_dates(today, in_hand, first, last, is_bounded), is_bounded)


@lru_cache(_KEPT)
def code_names(table: Codes, usual: tuple[str, ...]) -> list[Name]:
    weights = dict.fromkeys(table.texts, _RARE_CODE) | _by_rank(usual)
    return sorted(
        Name(code, usual=weight) for code, weight in weights.items() if NUMBER not in code
    )


def _in_hand(kind_name: str, kind: FieldKind, facts: Facts) -> tuple[str, ...]:
    """The booking's words for a field, newest first."""
    known = [facts.current, facts.earlier] if kind.lasts else [facts.current]
    texts = [text for by_kind in known for fact in kind.sources for text in by_kind.get(fact, ())]
    if kind.counts_down:
        used = sum(map(_count, facts.current.get(kind_name, ())))
        texts = [str(_count(total) - used) for total in texts[:1] if _count(total) > used]
    return tuple(dict.fromkeys(word for text in texts for word in WORD.findall(text)))


def _count(text: str) -> int:
    return int(text) if text.isdecimal() else 0


@lru_cache(_KEPT)
def _listed(table: Codes, list_name: str, in_hand: tuple[str, ...]) -> list[Name]:
    usual = _by_rank(big_places() if list_name == "big-place" else table.words.get(list_name, ()))
    recent = _by_recency(in_hand)
    return sorted(
        Name(word, 1.0, recent.get(word, 0), usual.get(word, 0)) for word in usual | recent
    )


@lru_cache(_KEPT)
def _dates(
    today: date, in_hand: tuple[str, ...], first: int | None, last: int | None, is_bounded: bool
) -> list[Name]:
    """`first` and `last` are the days, counted from today, that the date should lie between."""
    calendar = _calendar(today)
    recent = _by_recency(calendar[text] for text in in_hand if text in calendar)
    names = []
    for text, day in calendar.items():
        is_within = (first is None or day > first) and (last is None or day <= last)
        if is_bounded and not is_within:
            continue
        if not is_within or day < 0:
            usual = _UNLIKELY_DAY
        elif first is None:
            usual = 0.5 ** (day / _HALF_LIFE)
        else:
            usual = 0.5 ** ((day - first) / _HALF_STAY)
        if text.startswith("0"):
            usual *= _PADDED
        names.append(Name(text, 1.0, recent.get(day, 0), usual))
    return sorted(names)


@lru_cache(2)
def _calendar(today: date) -> Mapping[str, int]:
    """Each way to write a day that can be booked, and how many days ahead it is."""
    return {
        written(today + timedelta(ahead), padded): ahead
        for ahead in _BOOKABLE_DAYS
        for padded in (False, True)
    }


def _by_rank(words: Iterable[str]) -> dict[str, float]:
    return {word: _HALF_RANK / (_HALF_RANK + rank) for rank, word in enumerate(words)}


def _by_recency(newest_first: Iterable[_Item]) -> dict[_Item, float]:
    return {item: 1 / (1 + rank) for rank, item in enumerate(dict.fromkeys(newest_first))}
