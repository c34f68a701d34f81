"""Saving a booking, discarding changes, and finding it again."""

from dataclasses import replace

from cryptic_shell.hosts.practice.area import Refusal, WorkArea, on_line
from cryptic_shell.hosts.practice.booking import ITINERARY, Booking
from cryptic_shell.hosts.practice.entries import queues
from cryptic_shell.language.dates import written

# The kinds of line that RT shows with each ending.
PARTS = {
    "N": ("NM",),
    "A": ("AIR",),
    "I": ITINERARY,
    "G": ("SSR", "OSI"),
    "R": ("RM",),
    "F": ("FA", "FE", "FM", "FP", "FV"),
    "TN": ("FA",),
}


def end(area: WorkArea, how: str, accepts_changes: str) -> list[str]:
    booking = area.booking
    if accepts_changes:
        for segment in booking.segments:
            booking = booking.changing(segment, replace(segment, status="HK"))
    booking = save(area, booking)
    if how == "R":
        return area.change(booking)
    area.booking = Booking()
    reply = [f"END OF TRANSACTION COMPLETE - {booking.locator}"]
    return reply + queues.remove_and_go_on(area) if area.queue else reply


def save(area: WorkArea, booking: Booking) -> Booking:
    """File it, if it has all that it needs."""
    before = area.saved.get(booking.locator, Booking())
    if booking.locator and booking == before:
        return booking
    if need := booking.missing():
        raise Refusal(f"NEED {need}")
    if booking.segments and len(booking.names) != booking.segments[0].seats:
        raise Refusal("NUMBER OF NAMES NOT EQUAL TO SEATS")
    history = [f" X {line.text.strip()}" for line in before.lines if line not in booking.lines]
    history += [f" A {line.text.strip()}" for line in booking.lines if line not in before.lines]
    history.append(f" RF-{booking.received_from} {written(area.today, padded=True)}")
    return area.file(replace(booking, history=(*booking.history, *history)))


def place_on_queue(area: WorkArea, number: str, category: str) -> list[str]:
    area.open_booking()
    locator, area.booking = save(area, area.booking).locator, Booking()
    return queues.place(area, locator, number, category)


def ignore(area: WorkArea, how: str) -> list[str]:
    locator, area.booking, area.refund = area.booking.locator, Booking(), None
    if how == "R" and locator:
        return area.change(area.saved[locator])
    reply = [f"IGNORED - {locator}" if locator else "IGNORED"]
    return reply + queues.keep_and_go_on(area) if area.queue else reply


def show(area: WorkArea) -> list[str]:
    return area.change(area.open_booking())


def show_part(area: WorkArea, part: str) -> list[str]:
    return area.open_booking().shown(*PARTS[part])


def show_history(area: WorkArea) -> list[str]:
    booking = area.open_booking()
    if not booking.history:
        raise Refusal("NO HISTORY")
    return area.show(f"** HISTORY ** {booking.locator}", list(booking.history))


def retrieve(area: WorkArea, locator: str) -> list[str]:
    if locator not in area.saved:
        raise Refusal("NO MATCH FOR RECORD LOCATOR")
    if area.has_changes:
        raise Refusal("FINISH OR IGNORE")
    return area.change(area.saved[locator])


def retrieve_by_name(area: WorkArea, start: str) -> list[str]:
    """If several bookings have the name, they are listed, the newest first."""
    found = {}
    for locator, booking in reversed(area.saved.items()):
        for name in booking.names:
            if name.startswith(start):
                found[locator] = name
    if not found:
        raise Refusal("NO NAME")
    if len(found) == 1:
        return retrieve(area, *found)
    area.namesakes = dict(enumerate(found, 1))
    rows = [f"{line:2}  {found[locator]:30} {locator}" for line, locator in area.namesakes.items()]
    return area.show(f"** NAMES ** {start}", rows)


def retrieve_from_list(area: WorkArea, line: str) -> list[str]:
    return retrieve(area, on_line(area.namesakes, line, "NAME LIST"))
