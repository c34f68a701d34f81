"""A booking and its numbered lines. None is ever altered: a change makes a new one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import ClassVar

from cryptic_shell.hosts.practice.world.flights import Flight
from cryptic_shell.language.dates import written

OFFICE = "LISSIM001"
# The kinds of line, in the order in which a host numbers them.
_ORDER = ("NM", "AIR", "HHL", "CCR", "AP", "TK", "SSR", "OSI", "RM", "FA", "FE", "FM", "FP", "FV")
_ONLY_ONE = ("TK", "FM", "FP", "FV")  # a second of these replaces the first
ITINERARY = ("AIR", "HHL", "CCR")  # flights, hotels and cars


@dataclass(frozen=True)
class Element:
    """A line that is only text, such as a name or a remark."""

    kind: str
    text: str


@dataclass(frozen=True)
class Segment:
    kind: ClassVar[str] = "AIR"
    flight: Flight
    booking_class: str
    seats: int
    status: str = "HK"  # confirmed. TK: the airline has changed the time

    @property
    def text(self) -> str:
        return self.flight.booked(self.booking_class, self.status, self.seats)

    @property
    def fare(self) -> int:
        return self.flight.fare(self.booking_class)


@dataclass(frozen=True)
class Ticket:
    kind: ClassVar[str] = "FA"
    number: str
    passenger: str
    segments: tuple[Segment, ...]
    euros: int
    issued: date
    status: str = "OPEN"  # or VOID, or REFUNDED

    @property
    def text(self) -> str:
        airline, day = self.segments[0].flight.airline, written(self.issued, padded=True)
        state = {"OPEN": "ET", "VOID": "EV", "REFUNDED": "ER"}[self.status]
        return f"FA PAX {self.number}/{state}{airline}/EUR{self.euros}.00/{day}/{OFFICE}"


BookingLine = Element | Segment | Ticket


@dataclass(frozen=True)
class Booking:
    """`locator` is empty until it is saved. `received_from` is asked for again before each save."""

    lines: tuple[BookingLine, ...] = ()
    received_from: str = ""
    stored_fare: int = 0  # euros for each passenger; 0 if there is no stored fare (TST)
    is_fare_stale: bool = False  # the flights have changed since it was stored
    locator: str = ""
    history: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        return [line.text for line in self.of_kind("NM")]

    @property
    def segments(self) -> list[Segment]:
        return [line for line in self.lines if isinstance(line, Segment)]

    @property
    def tickets(self) -> list[Ticket]:
        return [line for line in self.lines if isinstance(line, Ticket)]

    @property
    def fare(self) -> int:
        """Euros, for each passenger."""
        return sum(segment.fare for segment in self.segments)

    def of_kind(self, *kinds: str) -> list[BookingLine]:
        return [line for line in self.lines if line.kind in kinds]

    def adding(self, *new: BookingLine) -> "Booking":
        replaced = [line.kind for line in new if line.kind in _ONLY_ONE]
        kept = [line for line in self.lines if line.kind not in replaced]
        return self._with_lines([*kept, *new])

    def without(self, gone: Iterable[BookingLine]) -> "Booking":
        kept = list(self.lines)
        for line in gone:
            kept.remove(line)
        return self._with_lines(kept)

    def changing(self, old: BookingLine, new: BookingLine) -> "Booking":
        lines = list(self.lines)
        lines[lines.index(old)] = new
        return self._with_lines(lines)

    def missing(self) -> str | None:
        """The first thing that it must have before it can be saved, in the host's words."""
        needs = {
            "ITINERARY": self.of_kind(*ITINERARY) or self.locator,  # a saved one may be cancelled
            "NAME": self.names,
            "PHONE": self.of_kind("AP"),
            "TICKETING ARRANGEMENT": self.of_kind("TK"),
            "RECEIVED FROM": self.received_from,
        }
        return next((need for need, given in needs.items() if not given), None)

    def shown(self, *kinds: str) -> list[str]:
        """The whole display, or only its lines of some kinds."""
        rows = ["--- TST ---"] if self.stored_fare else []
        rows.append(f"RP/{OFFICE}/  {self.locator}".rstrip())
        if self.received_from:
            rows.append(f"RF {self.received_from}")
        for number, line in enumerate(self.lines, 1):
            if not kinds or line.kind in kinds:
                gap = "." if line.kind == "NM" else " "
                rows.append(f"{number:3}{gap}{line.text}")
        return rows

    def _with_lines(self, lines: list[BookingLine]) -> "Booking":
        return replace(self, lines=tuple(sorted(lines, key=_place)))


def _place(line: BookingLine) -> tuple[int, date]:
    day = line.flight.day if isinstance(line, Segment) else date.min
    return _ORDER.index(line.kind), day
