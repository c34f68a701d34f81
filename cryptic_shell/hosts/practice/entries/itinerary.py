"""Selling, rebooking and cancelling."""

import re
from dataclasses import replace

from cryptic_shell.hosts.practice.area import (
    Refusal,
    WorkArea,
    known_airline,
    known_airport,
    on_line,
)
from cryptic_shell.hosts.practice.booking import ITINERARY, Booking, Segment
from cryptic_shell.hosts.practice.world.flights import Flight, flights


def sell(area: WorkArea, seats: str, choices: str) -> list[str]:
    """`choices` is a class and a line, such as Y2, or one for each way: Y2*M11."""
    segments = [
        segment_on(on_line(area.flights, line, "AVAILABILITY"), booking_class, int(seats))
        for booking_class, line in re.findall(r"([A-Z])[A-Z]*(\d+)", choices)
    ]
    return _add(area, segments)


def sell_by_number(
    area: WorkArea, airline: str, number: str, booking_class: str, day: str, pair: str, seats: str
) -> list[str]:
    origin, destination = known_airport(pair[:3]), known_airport(pair[3:])
    for flight in flights(area.day(day), origin, destination, (known_airline(airline),)):
        if flight.number == int(number):
            return _add(area, [segment_on(flight, booking_class, int(seats))])
    raise Refusal("CHECK FLIGHT NUMBER")


def rebook(area: WorkArea, booking_class: str, day: str, lines: str) -> list[str]:
    booking = area.open_booking()
    if not booking.segments:
        raise Refusal("NEED ITINERARY")
    for old in area.lines(lines) if lines else booking.segments:
        if not isinstance(old, Segment):
            raise Refusal("CHECK SEGMENT NUMBER")
        flight = old.flight.on(area.day(day)) if day else old.flight
        new = segment_on(flight, booking_class or old.booking_class, old.seats)
        booking = booking.changing(old, new)
    return _change(area, booking)


def cancel_lines(area: WorkArea, lines: str) -> list[str]:
    return _change(area, area.booking.without(area.lines(lines)))


def cancel_itinerary(area: WorkArea) -> list[str]:
    booking = area.open_booking()
    if not booking.of_kind(*ITINERARY):
        raise Refusal("NO ITINERARY TO CANCEL")
    return _change(area, booking.without(booking.of_kind(*ITINERARY)))


def segment_on(flight: Flight, booking_class: str, seats: int) -> Segment:
    if booking_class not in flight.free_seats:
        raise Refusal("CHECK CLASS OF SERVICE")
    if flight.free_seats[booking_class] < seats:
        raise Refusal("UNABLE - NOT ENOUGH SEATS IN THIS CLASS")
    return Segment(flight, booking_class, seats)


def _add(area: WorkArea, segments: list[Segment]) -> list[str]:
    booking = area.booking.adding(*segments)
    if len({segment.seats for segment in booking.segments}) > 1:
        raise Refusal("UNABLE - EVERY SEGMENT NEEDS THE SAME NUMBER OF SEATS")
    if len({segment.flight for segment in booking.segments}) < len(booking.segments):
        raise Refusal("UNABLE - THIS FLIGHT IS ALREADY IN THE BOOKING")
    return _change(area, booking)


def _change(area: WorkArea, booking: Booking) -> list[str]:
    """A stored fare stays, as on a real host, but is no good for tickets on other flights."""
    if booking.stored_fare and booking.segments != area.booking.segments:
        booking = replace(booking, is_fare_stale=True)
    return area.change(booking)
