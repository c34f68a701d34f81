"""Issuing tickets, looking at them, voiding them and refunding them."""

from dataclasses import replace
from datetime import date
from random import Random

from cryptic_shell.hosts.practice.area import Refusal, WorkArea
from cryptic_shell.hosts.practice.booking import Booking, Ticket
from cryptic_shell.hosts.practice.entries.fares import penalty
from cryptic_shell.hosts.practice.entries.records import save
from cryptic_shell.hosts.practice.world.customers import tickets_for
from cryptic_shell.language.dates import written


def issue(area: WorkArea, options: str) -> list[str]:
    """It saves the booking and closes it, unless /RT asks to see it again."""
    booking = area.open_booking()
    if not booking.segments:
        raise Refusal("NEED ITINERARY")
    if any(ticket.status == "OPEN" for ticket in booking.tickets):
        raise Refusal("ALREADY TICKETED")
    if not booking.stored_fare:
        raise Refusal("NEED TST")
    if booking.is_fare_stale:
        raise Refusal("ITINERARY/NAME CHANGE-VERIFY TST")
    if not booking.of_kind("FP"):
        raise Refusal("NEED FORM OF PAYMENT")
    booking = save(area, booking)
    tickets = tickets_for(booking, area.today, Random(f"{booking.locator} {len(booking.lines)}"))
    booking = area.file(booking.adding(*tickets))
    area.sales += tuple(tickets)
    if "/RT" in options:
        return ["OK ETICKET", *area.change(booking)]
    area.booking = Booking()
    return [f"OK ETICKET - {booking.locator}"]


def show(area: WorkArea, line: str) -> list[str]:
    ticket = _ticket(area, line)
    rows = [f"  1.{ticket.passenger}"]
    for coupon, segment in enumerate(ticket.segments, 1):
        flight = segment.flight
        route = f"{flight.origin.code} {flight.destination.code}"
        sold = f"{flight.airline} {flight.number} {segment.booking_class}"
        rows.append(f" COUPON {coupon}  {route}  {sold} {_day(flight.day)}  {ticket.status}")
    rows.append(f" TOTAL EUR {ticket.euros:.2f}")
    return area.show(f"TKT-{ticket.number}  ISSUED {_day(ticket.issued)}", rows)


def void(area: WorkArea, line: str) -> list[str]:
    """With no line, all that are open."""
    tickets = [_open_ticket(area, line)] if line else _open_tickets(area)
    if any(ticket.issued != area.today for ticket in tickets):
        raise Refusal("UNABLE - A TICKET IS VOIDED ONLY ON ITS DAY OF ISSUE")
    for ticket in tickets:
        _set_status(area, ticket, "VOID")
    return [f"OK - DOCUMENT CANCELLED {ticket.number}" for ticket in tickets]


def open_refund(area: WorkArea, line: str) -> list[str]:
    area.refund = _open_ticket(area, line)
    return show_refund(area)


def show_refund(area: WorkArea) -> list[str]:
    ticket = _refund(area)
    fee = min(ticket.euros, max(penalty(segment.booking_class) for segment in ticket.segments))
    amounts = {"FARE PAID": ticket.euros, "PENALTY": fee, "REFUND TOTAL": ticket.euros - fee}
    rows = [f" {name:13} EUR {euros:8.2f}" for name, euros in amounts.items()]
    return area.show(f"** SIMULATED REFUND ** {ticket.number}", rows)


def pay_refund(area: WorkArea) -> list[str]:
    _set_status(area, _refund(area), "REFUNDED")
    area.refund = None
    return ["OK - REFUND PROCESSED"]


def drop_refund(area: WorkArea) -> list[str]:
    _refund(area)
    area.refund = None
    return ["REFUND IGNORED"]


def sales_report(area: WorkArea) -> list[str]:
    rows = [
        f"{line:2}  {ticket.number}  EUR {ticket.euros:8.2f}  {ticket.status:8} {ticket.passenger}"
        for line, ticket in enumerate(area.sales, 1)
    ]
    return area.show(f"** SIMULATED SALES ** {_day(area.today)}", rows or [" NO SALES TODAY"])


def _ticket(area: WorkArea, line: str) -> Ticket:
    """With no line, the booking's first."""
    if not area.open_booking().tickets:
        raise Refusal("NO TICKET IN THIS BOOKING")
    found = area.lines(line)[0] if line else area.booking.tickets[0]
    if not isinstance(found, Ticket):
        raise Refusal("CHECK LINE NUMBER")
    return found


def _open_ticket(area: WorkArea, line: str) -> Ticket:
    ticket = _ticket(area, line)
    if ticket.status != "OPEN":
        raise Refusal(f"TICKET IS ALREADY {ticket.status}")
    return ticket


def _open_tickets(area: WorkArea) -> list[Ticket]:
    tickets = [ticket for ticket in area.open_booking().tickets if ticket.status == "OPEN"]
    if not tickets:
        raise Refusal("NO OPEN TICKET IN THIS BOOKING")
    return tickets


def _refund(area: WorkArea) -> Ticket:
    if not area.refund or area.refund not in area.booking.tickets:
        raise Refusal("NEED REFUND DISPLAY")
    return area.refund


def _set_status(area: WorkArea, ticket: Ticket, status: str) -> None:
    """This takes effect at once: IG does not undo it."""
    changed = replace(ticket, status=status)
    area.file(area.saved[area.booking.locator].changing(ticket, changed))
    area.booking = area.booking.changing(ticket, changed)
    area.sales = tuple(changed if sale == ticket else sale for sale in area.sales)


def _day(day: date) -> str:
    return written(day, padded=True)
