"""Dates as reservation systems write them: 7JUL or 07JUL, with no year."""

from collections.abc import Iterator
from datetime import date, timedelta

MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]
LEAP_YEAR = 2000  # in which every day that can exist does


def written(day: date, padded: bool = False) -> str:
    number = f"{day.day:02}" if padded else str(day.day)
    return number + MONTHS[day.month - 1][:3].upper()


def all_dates() -> Iterator[str]:
    for days in range(366):
        day = date(LEAP_YEAR, 1, 1) + timedelta(days)
        yield from (written(day), written(day, padded=True))


def month_number(month: str) -> int | None:
    """Of `AUG`, `8` or `08`."""
    spelt = month.lstrip("0").title()
    return next((n for n, name in enumerate(MONTHS, 1) if spelt in (name[:3], str(n))), None)


def day_in(year: int, month: int, day: int) -> date | None:
    """None if there is no such day."""
    try:
        return date(year, month, day)
    except (ValueError, OverflowError):
        return None


def next_day_written(text: str, earliest: date) -> date | None:
    """The day that `7JUL` means: the next such day, within a year of `earliest`."""
    days = (earliest + timedelta(ahead) for ahead in range(366))
    return next((day for day in days if text in (written(day), written(day, padded=True))), None)
