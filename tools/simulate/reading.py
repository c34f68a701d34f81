"""What a simulated agent reads off the practice host's replies."""

import re
from typing import NamedTuple

_FLIGHT = re.compile(r"^ ?(\d+)  (\w\w) \d+  ((?:[A-Z]\d )+)", re.MULTILINE)
_SEGMENT = re.compile(
    r"^ +(\d+)  (\w\w) \d+ [A-Z] (\d\d[A-Z]{3}) \d (\w{3})(\w{3}) (\w\w)(\d)", re.MULTILINE
)
_LOCATOR = re.compile(r"(?:^RP/\w+/  |COMPLETE - )(\w{6})$", re.MULTILINE)


class ListedFlight(NamedTuple):
    line: str
    airline: str
    free_seats: dict[str, int]


class BookedFlight(NamedTuple):
    line: str
    airline: str
    day: str
    origin: str
    destination: str
    status: str
    seats: str


def listed_flights(reply: str) -> list[ListedFlight]:
    return [
        ListedFlight(line, airline, {name: int(free) for name, free in classes.split()})
        for line, airline, classes in _FLIGHT.findall(reply)
    ]


def booked_flights(reply: str) -> list[BookedFlight]:
    return [BookedFlight(*fields) for fields in _SEGMENT.findall(reply)]


def locator(reply: str) -> str:
    found = _LOCATOR.search(reply)
    return found[1] if found else ""


def line_numbers(reply: str) -> list[str]:
    """Of a list of fares, hotels, cars or names."""
    return re.findall(r"^ ?(\d+)  ", reply, re.MULTILINE)


def line_of(text: str, reply: str) -> str:
    """The number of the first line of a list that holds `text`, or else of its first line."""
    rows = [row for row in reply.splitlines() if text in row]
    return line_numbers("\n".join([*rows, reply]))[0]


def open_tickets(reply: str) -> list[tuple[str, str]]:
    """The line of each, and its day of issue."""
    return re.findall(r"^ +(\d+) FA PAX [\d-]+/ET\w\w/[^/]+/(\w+)", reply, re.MULTILINE)


def queues(reply: str) -> list[str]:
    return re.findall(r"^ Q(\d+C\d+)", reply, re.MULTILINE)


def place_codes(reply: str) -> list[str]:
    return re.findall(r"^ ([A-Z]{3})  ", reply, re.MULTILINE)
