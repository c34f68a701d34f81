"""A booking in the simulated host."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cryptic_shell.hosts.practice.flights import Flight

_OFFICE = "LISSIM001"


class Segment(NamedTuple):
    flight: Flight
    booking_class: str
    seats: int


@dataclass
class Booking:
    """`locator` is empty until it is saved. `received_from` is asked for again before each save."""

    segments: list[Segment] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    contacts: list[str] = field(default_factory=list)
    ticketing: str = ""
    received_from: str = ""
    stored_fare: int = 0  # euros, for each passenger
    locator: str = ""

    def fare(self) -> int:
        """Euros, for each passenger."""
        return sum(segment.flight.fare(segment.booking_class) for segment in self.segments)

    def missing(self) -> str | None:
        """The first thing that it must have before it can be saved, in the host's words."""
        needs = {
            "ITINERARY": self.segments,
            "NAME": self.names,
            "PHONE": self.contacts,
            "TICKETING ARRANGEMENT": self.ticketing,
            "RECEIVED FROM": self.received_from,
        }
        return next((need for need, given in needs.items() if not given), None)

    def shown(self) -> list[str]:
        """Its lines are numbered as a real host's are: the names, then the segments, then the rest."""
        rows = ["--- TST ---"] * bool(self.stored_fare) + [
            f"RP/{_OFFICE}/  {self.locator}".rstrip()
        ]
        rows += [f"RF {self.received_from}"] * bool(self.received_from)
        rows += [f"{number:3}.{name}" for number, name in enumerate(self.names, 1)]
        flights = [
            segment.flight.booked(segment.booking_class, segment.seats) for segment in self.segments
        ]
        rest = [*flights, *self.contacts, *[self.ticketing] * bool(self.ticketing)]
        return rows + [
            f"{number:3} {text}" for number, text in enumerate(rest, len(self.names) + 1)
        ]
