"""Times, as logs and spreadsheets spell them."""

import re
import warnings
from datetime import datetime, timedelta
from functools import cached_property

from cryptic_shell.logs.source import LogFile

_NUMERIC_DATE = re.compile(r"(?<![\d./:-])(\d\d?)([./-])(\d\d?)\2(?:\d{4}|\d\d)(?!\d)")
_DIGITS = re.compile(r"\d{8}(\d{6})?")
# Go's own spelling ends in a zone's name and a clock reading, as in "10:00:00 +0100 CET m=+0.1".
_GO_ZONE = re.compile(r" ([+-]\d{4}) [\w+-]+(?: m=\S+)?$")
_LONGEST_TIME = 100  # characters that are looked at; dateutil is slow on long text
_LAST_SECOND = 10**11  # the year 5138; as milliseconds it is 1973, so more must be a finer unit
_NO_YEAR = datetime(4, 1, 1)  # a leap year that no log has; dateutil fills in gaps from it
_SECONDS_A_DAY = 86_400
_MONTHS = 12
_DAY_FIRST, _MONTH_FIRST = "day first", "month first"
_SPREADSHEET_DAYS = (30_000, 60_000)  # 1982 to 2064, counted from the day below
_SPREADSHEET_START = datetime(1899, 12, 30)


def epoch_seconds(number: float) -> float | None:
    """Seconds since the epoch, from a count in any unit from seconds to nanoseconds."""
    for scale in (1, 10**3, 10**6, 10**9):
        if 0 <= number < _LAST_SECOND * scale:
            return number / scale
    return None


class Clock:
    """Reads the times of one file. One without a zone is local; an unclear one is left out."""

    def __init__(self, source: LogFile) -> None:
        self._source = source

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
                elapsed = timedelta(seconds=round(number * _SECONDS_A_DAY))
                return (_SPREADSHEET_START + elapsed).timestamp()
            return epoch_seconds(number)
        try:
            return datetime.fromisoformat(_GO_ZONE.sub(r"\1", text)).timestamp()
        except ValueError:
            return self._parse_loosely(text)

    def _parse_loosely(self, text: str) -> float | None:
        from dateutil import parser

        day_first = False
        if date := _NUMERIC_DATE.search(text):
            orders = self._possible_orders(date)
            if len(orders) != 1 and int(date[1]) != int(date[3]):
                self._source.note(
                    "dates could be day first or month first, so times are left out;"
                    " give `read` or `train` --dates day-first or --dates month-first"
                )
                return None
            day_first = _DAY_FIRST in orders
        with warnings.catch_warnings(action="ignore"):  # of zone names that it does not know
            moment = parser.parse(text, dayfirst=day_first, default=_NO_YEAR)
        return moment.timestamp() if moment.year > _NO_YEAR.year else None

    def _possible_orders(self, date: re.Match[str]) -> set[str]:
        """As the user says, else as this date shows, else as the file's other dates show."""
        if self._source.day_first is not None:
            return {_DAY_FIRST if self._source.day_first else _MONTH_FIRST}
        return _orders_shown(date) or self._orders_in_file

    @cached_property
    def _orders_in_file(self) -> set[str]:
        orders = set()
        for date in _NUMERIC_DATE.finditer(self._source.sample):
            orders |= _orders_shown(date)
        return orders


def _orders_shown(date: re.Match[str]) -> set[str]:
    """The order that a date must be in, or nothing if it could be in either."""
    first, separator, second = date.groups()
    if int(second) > _MONTHS:
        return {_MONTH_FIRST}
    if int(first) > _MONTHS or separator == ".":
        return {_DAY_FIRST}
    return set()
