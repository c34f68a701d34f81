"""Fare displays and their rules, pricing, and stored fares."""

import re
from dataclasses import replace

from cryptic_shell.hosts.practice.area import Refusal, WorkArea, known_airport, on_line
from cryptic_shell.hosts.practice.booking import Booking
from cryptic_shell.hosts.practice.entries.availability import airlines_in
from cryptic_shell.hosts.practice.world.flights import FARE_FACTORS, Flight, flights
from cryptic_shell.language.dates import written

_MOST_FARES = 16  # in a display
_FLEXIBLE_CLASSES = "JCY"  # changed and refunded for nothing
_PENALTY_EUROS = 50  # in the other classes
_TAX_SHARE = 0.2  # of a fare


def list_fares(area: WorkArea, origin: str, destination: str, options: str) -> list[str]:
    asked_day = re.search(r"/D?(\d\d?[A-Z]{3})", options)
    day = area.day(asked_day[1] if asked_day else "")
    found = flights(day, known_airport(origin), known_airport(destination), airlines_in(options))
    if not found:
        raise Refusal("NO FARE FOR THIS REQUEST")
    one_of_each_airline = {flight.airline: flight for flight in found}.values()
    fares = [(flight, name) for flight in one_of_each_airline for name in FARE_FACTORS]
    return _show_fares(area, f"** SIMULATED FARES ** {origin}{destination}  {written(day)}", fares)


def fare_rules(area: WorkArea, line: str, topic: str) -> list[str]:
    flight, booking_class = on_line(area.fares, line or "1", "FARE")
    euros = penalty(booking_class)
    charge = f"CHARGE EUR {euros}.00" if euros else "FREE OF CHARGE"
    rows = [" PE.PENALTIES", f"   CHANGES {charge}", f"   REFUNDS {charge}"]
    if topic not in ("PE", "16"):  # the penalties' two names
        rows += [
            " AP.ADVANCE PURCHASE",
            "   TICKET WITHIN 3 DAYS OF BOOKING" if euros else "   NONE",
            " MX.MAXIMUM STAY",
            "   12 MONTHS",
            " SO.STOPOVERS",
            "   NOT PERMITTED" if euros else "   PERMITTED",
            " CD.CHILD DISCOUNTS",
            "   CHILD PAYS 75 PERCENT, INFANT 10 PERCENT",
        ]
    return area.show(f"** SIMULATED RULES ** {_fare_basis(flight, booking_class)}", rows)


def fare_details(area: WorkArea, line: str) -> list[str]:
    flight, booking_class = on_line(area.fares, line or "1", "FARE")
    total = flight.fare(booking_class)
    taxes = round(total * _TAX_SHARE)
    amounts = {"FARE": total - taxes, "TAXES": taxes, "TOTAL": total}
    rows = [f" {name:6} EUR {euros:8.2f}" for name, euros in amounts.items()]
    return area.show(f"** SIMULATED FARE ** {_fare_basis(flight, booking_class)}", rows)


def price(area: WorkArea) -> list[str]:
    booking = _priceable(area)
    area.fares = {
        line: (segment.flight, segment.booking_class)
        for line, segment in enumerate(booking.segments, 1)
    }
    return area.show("** SIMULATED FARE **", _quote(booking))


def price_and_store(area: WorkArea) -> list[str]:
    booking = _priceable(area, needs_names=True)
    area.booking = replace(booking, stored_fare=booking.fare, is_fare_stale=False)
    return [*price(area), "TST STORED"]


def list_cheaper(area: WorkArea) -> list[str]:
    first = _priceable(area).segments[0]
    fares = [(first.flight, name) for name in first.flight.classes_with(first.seats)]
    return _show_fares(area, "** SIMULATED FARES WITH FREE SEATS **", fares)


def rebook_cheapest(area: WorkArea) -> list[str]:
    booking = _priceable(area)
    for segment in booking.segments:
        cheapest = min(segment.flight.classes_with(segment.seats), key=segment.flight.fare)
        booking = booking.changing(segment, replace(segment, booking_class=cheapest))
    area.booking = booking
    return price(area)


def rebook_cheapest_and_store(area: WorkArea) -> list[str]:
    _priceable(area, needs_names=True)
    rebook_cheapest(area)
    return price_and_store(area)


def show_stored(area: WorkArea) -> list[str]:
    booking = _with_stored_fare(area)
    rows = [f"{line:3}.{name}" for line, name in enumerate(booking.names, 1)]
    rows.append(f" EACH              EUR {booking.stored_fare:8.2f}")
    if booking.is_fare_stale:
        rows.append(" THE ITINERARY HAS CHANGED SINCE")
    return area.show("** SIMULATED STORED FARE ** TST00001", rows)


def delete_stored(area: WorkArea) -> list[str]:
    area.booking = replace(_with_stored_fare(area), stored_fare=0, is_fare_stale=False)
    return ["TST DELETED"]


def penalty(booking_class: str) -> int:
    """Euros, for a change or a refund."""
    return 0 if booking_class in _FLEXIBLE_CLASSES else _PENALTY_EUROS


def _priceable(area: WorkArea, needs_names: bool = False) -> Booking:
    if not area.booking.segments:
        raise Refusal("NEED ITINERARY")
    if needs_names and not area.booking.names:
        raise Refusal("NEED NAME")
    return area.booking


def _with_stored_fare(area: WorkArea) -> Booking:
    if not area.open_booking().stored_fare:
        raise Refusal("NO TST RECORD EXISTS")
    return area.booking


def _quote(booking: Booking) -> list[str]:
    rows = []
    for line, segment in enumerate(booking.segments, 1):
        flight = segment.flight
        route = f"{flight.origin.code} {flight.destination.code}"
        sold = f"{flight.airline} {flight.number} {segment.booking_class}"
        rows.append(f"{line:2}  {route}  {sold}  EUR {segment.fare:8.2f}")
    seats = booking.segments[0].seats
    return [*rows, f"    TOTAL FOR {seats}        EUR {booking.fare * seats:8.2f}"]


def _show_fares(area: WorkArea, title: str, fares: list[tuple[Flight, str]]) -> list[str]:
    cheapest_first = sorted(fares, key=lambda fare: fare[0].fare(fare[1]))
    area.fares = dict(enumerate(cheapest_first[:_MOST_FARES], 1))
    rows = [
        f"{line:2}  {_fare_basis(flight, name)}  EUR {flight.fare(name):8.2f}"
        for line, (flight, name) in area.fares.items()
    ]
    return area.show(title, rows)


def _fare_basis(flight: Flight, booking_class: str) -> str:
    kind = "SAVE" if penalty(booking_class) else "FLEX"
    return f"{flight.airline} {booking_class}{kind}"
