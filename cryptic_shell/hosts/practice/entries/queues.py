"""Queues: lists of bookings that wait for an agent. Each day brings made-up ones."""

from dataclasses import replace
from random import Random

from cryptic_shell.hosts.practice.area import Refusal, WorkArea
from cryptic_shell.hosts.practice.booking import Booking
from cryptic_shell.hosts.practice.world.customers import made_up_booking

_TIME_CHANGES = "7C1"
_QUEUES = {
    "0C0": "GENERAL",
    "1C1": "CONFIRMATIONS",
    "2C0": "WAITLISTS CLEARED",
    _TIME_CHANGES: "SCHEDULE CHANGES",
    "8C1": "TICKETING DEADLINES",
    "12C1": "EXPIRED DEADLINES",
    "23C0": "AIRLINE REQUESTS",
    "87C2": "GROUPS",
}
_NEW_BOOKINGS = (0, 0, 1, 2, 3, 4, 6)  # on a queue in a day; each is as likely


def totals(area: WorkArea) -> list[str]:
    names = [name for name in _QUEUES | area.queues if _count(area, name)]
    return area.show("** SIMULATED QUEUES **", [_row(area, name) for name in names])


def count(area: WorkArea, number: str, category: str) -> list[str]:
    return [_row(area, _name(number, category))]


def start(area: WorkArea, number: str, category: str) -> list[str]:
    if area.has_changes:
        raise Refusal("FINISH OR IGNORE")
    name = _name(number, category)
    if not _waiting(area, name):
        raise Refusal(f"QUEUE {name} IS EMPTY")
    area.queue, area.unseen_on_queue = name, area.queues[name]
    return _show_next(area)


def place(area: WorkArea, locator: str, number: str, category: str) -> list[str]:
    name = _name(number, category)
    if locator not in _waiting(area, name):
        area.queues[name] += (locator,)
    return [f"ON QUEUE {name} - {locator}"]


def remove_and_go_on(area: WorkArea) -> list[str]:
    _check_started(area)
    done = area.unseen_on_queue[0]
    area.queues[area.queue] = tuple(other for other in area.queues[area.queue] if other != done)
    return keep_and_go_on(area)


def keep_and_go_on(area: WorkArea) -> list[str]:
    _check_started(area)
    area.unseen_on_queue = area.unseen_on_queue[1:]
    return _show_next(area)


def leave(area: WorkArea) -> list[str]:
    area.queue, area.booking = "", Booking()
    return ["OFF QUEUE"]


def _show_next(area: WorkArea) -> list[str]:
    if not area.unseen_on_queue:
        return ["QUEUE CYCLE COMPLETE", *leave(area)]
    title = f"** QUEUE {area.queue} ** {len(area.unseen_on_queue)} TO GO"
    return [title, *area.change(area.saved[area.unseen_on_queue[0]])]


def _check_started(area: WorkArea) -> None:
    if not area.queue:
        raise Refusal("NOT IN A QUEUE")


def _name(number: str, category: str) -> str:
    """With no category, the one that the office uses."""
    start = f"{int(number)}C"
    if category:
        return f"{start}{int(category)}"
    return next((name for name in _QUEUES if name.startswith(start)), f"{start}0")


def _row(area: WorkArea, name: str) -> str:
    return f" Q{name:6} {_QUEUES.get(name, ''):20} {_count(area, name):3}"


def _count(area: WorkArea, name: str) -> int:
    if name in area.queues:
        return len(area.queues[name])
    if name not in _QUEUES:
        return 0
    return Random(f"{area.seed} {area.today} {name}").choice(_NEW_BOOKINGS)


def _waiting(area: WorkArea, name: str) -> tuple[str, ...]:
    """The locators on a queue. Its bookings are made up when they are first needed."""
    if name not in area.queues:
        random = Random(f"{area.seed} {area.today} {name} bookings")
        bookings = [made_up_booking(random, area.today) for _ in range(_count(area, name))]
        if name == _TIME_CHANGES:
            bookings = [_with_time_change(booking) for booking in bookings]
        area.queues[name] = tuple(area.file(booking).locator for booking in bookings)
    return area.queues[name]


def _with_time_change(booking: Booking) -> Booking:
    first = booking.segments[0]
    return booking.changing(first, replace(first, status="TK"))
