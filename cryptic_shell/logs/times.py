"""Times, as logs and spreadsheets spell them."""

import re
import warnings
from datetime import datetime, timedelta

from cryptic_shell.logs.source import LogFile

_NUMERIC_DATE = re.compile(r"(?<![\d./:-])(\d\d?)([./-])(\d\d?)\2(?:\d{4}|\d\d)(?!\d)")
_DIGITS = re.compile(r"\d{8}(\d{6})?")
# Go's own spelling ends in a zone's name and a clock reading, as in "10:00:00 +0100 CET m=+0.1".
_GO_ZONE = re.compile(r" ([+-]\d{4}) [\w+-]+(?: m=\S+)?$")
_LONGEST_TIME = 100  # characters that are looked at; dateutil is slow on long text
_LAST_SECOND = (
    10**11
)  # the year 5138. As milliseconds it is 1973, so a larger count is in a finer unit.
_NO_YEAR = datetime(
    4, 1, 1
)  # a leap year that no log has, from which dateutil fills in what is missing
_SPREADSHEET_DAYS = (30_000, 60_000)  # 1982 to 2064, counted from the day below
_SPREADSHEET_START = datetime(1899, 12, 30)


def epoch_seconds(number: float) -> float | None:
    """Seconds, from a count of seconds, milliseconds, microseconds or nanoseconds since the epoch."""
    for scale in (1, 10**3, 10**6, 10**9):
        if 0 <= number < _LAST_SECOND * scale:
            return number / scale
    return None


class Clock:
    """Reads the times of one file. A time without a zone is local; one that is unclear is left out."""

    def __init__(self, source: LogFile) -> None:
        self._source = source
        self._day_first: set[bool] | None = None

    def seconds(self, value: object) -> float | None:
        if isinstance(value, int | float) and not isinstance(value, bool):
            return epoch_seconds(value)
        if not isinstance(value, str) or not (text := value.strip()):
            return None
        try:
            return self._parse(text[:_LONGEST_TIME])
        except (ValueError, ArithmeticError, OSError):
            self._source.note(
                "some times were not understood and are left out; write YYYY-MM-DD HH:MM:SS"
            )
            return None

    def _parse(self, text: str) -> float | None:
        if _DIGITS.fullmatch(text) and text.startswith(("19", "20")):
            return datetime.fromisoformat(f"{text[:8]}T{text[8:] or '00'}").timestamp()
        try:
            number = float(text.replace(",", "."))
        except ValueError:
            pass
        else:
            if _SPREADSHEET_DAYS[0] < number < _SPREADSHEET_DAYS[1]:
                return (_SPREADSHEET_START + timedelta(seconds=round(number * 86400))).timestamp()
            return epoch_seconds(number)
        try:
            return datetime.fromisoformat(_GO_ZONE.sub(r"\1", text)).timestamp()
        except ValueError:
            return self._parse_loosely(text)

    def _parse_loosely(self, text: str) -> float | None:
        from dateutil import parser

        day_first = False
        if date := _NUMERIC_DATE.search(text):
            given = self._source.day_first
            orders = (_orders(date) or self._orders_in_file()) if given is None else {given}
            if len(orders) != 1 and int(date[1]) != int(date[3]):
                self._source.note(
                    "dates could be day first or month first, so times are left out;"
                    " give `read` or `train` --dates day-first or --dates month-first"
                )
                return None
            day_first = True in orders
        with warnings.catch_warnings(action="ignore"):  # of zone names that it does not know
            moment = parser.parse(text, dayfirst=day_first, default=_NO_YEAR)
        return moment.timestamp() if moment.year > _NO_YEAR.year else None

    def _orders_in_file(self) -> set[bool]:
        if self._day_first is None:
            self._day_first = set().union(
                *map(_orders, _NUMERIC_DATE.finditer(self._source.sample))
            )
        return self._day_first


def _orders(date: re.Match[str]) -> set[bool]:
    """{True} if the day must come first, {False} if the month must, and nothing if either may."""
    if int(date[3]) > 12:
        return {False}
    return {True} if int(date[1]) > 12 or date[2] == "." else set()
