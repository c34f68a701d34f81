"""Bookings that somebody else made: those on the queues, and those that callers ask about."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from cryptic_shell.hosts.practice.booking import Booking, Element, Segment, Ticket
from cryptic_shell.hosts.practice.world.airlines import airlines
from cryptic_shell.hosts.practice.world.airports import airport
from cryptic_shell.hosts.practice.world.flights import Flight, flights
from cryptic_shell.hosts.practice.world.people import made_up_party, made_up_phone
from cryptic_shell.language.dates import written
from cryptic_shell.language.places import big_places

_BUSIEST_PLACES = 40
_PARTY_SIZES = (1, 1, 1, 1, 2, 2, 3)  # each is as likely
_RETURN_SHARE = 0.65  # of trips


def made_up_booking(random: Random, today: date, route: tuple[str, str] | None = None) -> Booking:
    """It is complete, but not yet priced or filed. If nothing flies `route`, it is on another."""
    day = today + timedelta(random.randint(3, 90))
    found = _flights(day, *route) if route else []
    while not found:
        found = _flights(day, *random.sample(list(big_places())[:_BUSIEST_PLACES], 2))
    out = random.choice(found)
    taken = [out]
    if random.random() < _RETURN_SHARE:
        day_back = day + timedelta(random.randint(2, 14))
        taken.append(random.choice(flights(day_back, out.destination, out.origin)))

    seats = random.choice(_PARTY_SIZES)
    surname, people = made_up_party(random, seats)
    booking = Booking().adding(
        *(Element("NM", f"{surname}/{name} {title}") for name, title in people),
        *(Segment(flight, random.choice(flight.classes_with(seats)), seats) for flight in taken),
        Element("AP", f"AP {out.origin.code} {made_up_phone(random)}"),
        Element("TK", f"TK TL{written(today + timedelta(2), padded=True)}"),
    )
    return replace(booking, history=tuple(f" A {line.text.strip()}" for line in booking.lines))


def tickets_for(booking: Booking, day: date, random: Random) -> list[Ticket]:
    """One for each passenger, at the stored fare."""
    segments = tuple(booking.segments)
    prefix = airlines()[segments[0].flight.airline].ticket_prefix
    first_number = random.randrange(2 * 10**9, 3 * 10**9)
    return [
        Ticket(f"{prefix}-{number}", name, segments, booking.stored_fare, day)
        for number, name in enumerate(booking.names, first_number)
    ]


def _flights(day: date, origin: str, destination: str) -> list[Flight]:
    start, end = airport(origin), airport(destination)
    return flights(day, start, end) if start and end else []
