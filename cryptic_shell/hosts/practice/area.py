"""All that the host remembers between entries, and the checks that many entries share."""

from dataclasses import dataclass, field, replace
from datetime import date
from random import Random
from typing import NamedTuple, TypeVar

from cryptic_shell.hosts.practice.booking import Booking, BookingLine, Ticket
from cryptic_shell.hosts.practice.world.airlines import airlines
from cryptic_shell.hosts.practice.world.airports import Airport, airport
from cryptic_shell.hosts.practice.world.flights import Flight
from cryptic_shell.language.dates import next_day_written
from cryptic_shell.language.places import city_of

_LOCATOR_CHARACTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"  # without those that look alike
PAGE_ROWS = 8  # of a list, under its title
MORE = ")>"  # ends a page that is not the last

T = TypeVar("T")


class Refusal(Exception):
    """The host's reply to an entry that it does not carry out. It ends a chain.

    Only the refusal of a likely typo may be worded as amadeus.toml's `rejections` are (CHECK ...),
    since such an entry is not learnt.
    """


class FlightSearch(NamedTuple):
    day: date
    origin: Airport
    destination: Airport
    options: str = ""  # as typed, such as 1400/ALH


class Rate(NamedTuple):
    """A line of a list of hotels, rooms or cars."""

    name: str
    city: str
    first_day: date
    last_day: date
    euros: int  # for a day


@dataclass
class WorkArea:
    today: date
    seed: int
    is_signed_in: bool = True
    booking: Booking = field(default_factory=Booking)  # the open one
    saved: dict[str, Booking] = field(default_factory=dict)  # by locator
    sales: tuple[Ticket, ...] = ()  # the tickets issued here today
    refund: Ticket | None = None  # opened, and not yet paid
    queues: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the locators on each
    queue: str = ""  # the one being worked through
    unseen_on_queue: tuple[str, ...] = ()  # its locators from the open booking's on

    # What the last display of each kind listed, by line number.
    search: FlightSearch | None = None
    flights: dict[int, Flight] = field(default_factory=dict)
    fares: dict[int, tuple[Flight, str]] = field(default_factory=dict)  # with a class
    namesakes: dict[int, str] = field(default_factory=dict)  # locators
    hotels: dict[int, Rate] = field(default_factory=dict)
    rooms: dict[int, Rate] = field(default_factory=dict)
    cars: dict[int, Rate] = field(default_factory=dict)
    room_line: str = "1"  # the last one looked at
    pages: tuple[list[str], ...] = ()
    page: int = 0

    @property
    def has_changes(self) -> bool:
        return self.booking != self.saved.get(self.booking.locator, Booking())

    def open_booking(self) -> Booking:
        if self.booking == Booking():
            raise Refusal("NO TRANSACTION PRESENT")
        return self.booking

    def change(self, booking: Booking) -> list[str]:
        """Make it the open booking, and show it."""
        self.booking = booking
        self.pages, self.page = (booking.shown(),), 0
        return self.pages[0]

    def file(self, booking: Booking) -> Booking:
        """Keep it among the saved ones, under a new locator if it has none."""
        locator = booking.locator or self._new_locator()
        self.saved[locator] = replace(booking, locator=locator, received_from="")
        return self.saved[locator]

    def show(self, title: str, rows: list[str], page_rows: int = PAGE_ROWS) -> list[str]:
        """The first page of a list. MD shows the next."""
        starts = range(0, max(len(rows), 1), page_rows)
        self.pages, self.page = tuple([title, *rows[at : at + page_rows]] for at in starts), 0
        for page in self.pages[:-1]:
            page.append(MORE)
        return self.pages[0]

    def day(self, text: str, earliest: date | None = None) -> date:
        """The next such day from `earliest` or today, which is also what no text means."""
        earliest = earliest or self.today
        day = next_day_written(text, earliest) if text else earliest
        if not day:
            raise Refusal("CHECK DATE")
        return day

    def lines(self, numbers: str) -> list[BookingLine]:
        """Those of the open booking that a list such as 3,5-7 names."""
        numbered = dict(enumerate(self.open_booking().lines, 1))
        return [on_line(numbered, str(number), "") for number in numbers_in(numbers)]

    def _new_locator(self) -> str:
        random = Random(f"{self.seed} {len(self.saved)}")
        while True:
            locator = "".join(random.choices(_LOCATOR_CHARACTERS, k=6))
            if locator not in self.saved:
                return locator


def numbers_in(text: str) -> list[int]:
    """3,5-7 is 3, 5, 6 and 7."""
    numbers: set[int] = set()
    for part in text.split(","):
        ends = [int(end) for end in part.split("-")]
        numbers.update(range(min(ends), max(ends) + 1))
    return sorted(numbers)


def on_line(listed: dict[int, T], line: str, display: str) -> T:
    """What a display, named as the host would ask for it, has on that line."""
    if display and not listed:
        raise Refusal(f"NEED {display} DISPLAY")
    if int(line) not in listed:
        raise Refusal("CHECK LINE NUMBER")
    return listed[int(line)]


def known_airport(code: str) -> Airport:
    if found := airport(code):
        return found
    raise Refusal("NO AIRPORT AT THIS PLACE" if city_of(code) else "CHECK CITY CODE")


def known_airline(code: str) -> str:
    if code not in airlines():
        raise Refusal("CHECK AIRLINE CODE")
    return code
