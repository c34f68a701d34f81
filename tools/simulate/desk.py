"""A simulated agent at the practice host: the steps that many workflows share.

A step yields entries, with `|` between their words, which gives the true word boundaries. After
each, `Desk.reply` is what the host answered.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from string import digits
from typing import NamedTuple

from cryptic_shell.hosts.practice.area import MORE
from cryptic_shell.hosts.practice.booking import Element
from cryptic_shell.hosts.practice.host import PracticeHost
from cryptic_shell.hosts.practice.world.customers import made_up_booking, tickets_for
from tools.simulate import reading
from tools.simulate.person import Person, Trip

Entries = Iterator[str]
_REMEMBERED = 8  # of the bookings that the agent made, the latest come up again


class Record(NamedTuple):
    """What a booking is asked for by."""

    locator: str
    surname: str


class Desk(Person):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.host = PracticeHost(self.today, seed)
        self.reply = ""
        self.page = ""  # the last reply that was a display
        self.booking = ""  # the last display of the open booking; empty if none is open
        self.made: list[Record] = []

    def read(self, reply: str) -> None:
        self.reply = reply
        if "\n" in reply:
            self.page = reply
        if "RP/" in reply:
            self.booking = reply
        elif reply.startswith(("IGNORED", "END OF TRANSACTION", "SIGNED")) or "OFF QUEUE" in reply:
            self.booking = ""

    def listed_line(self) -> str:
        return self.usual(reading.line_numbers(self.page))

    def scroll(self) -> Entries:
        while self.maybe(0.45 if self.reply.endswith(MORE) else 0.05):
            yield "MD"
            if self.maybe(0.25):
                yield "MU"

    def close(self) -> Entries:
        if self.booking:
            yield "IG"

    def availability(self, trip: Trip) -> Entries:
        code = self.usual(["AN"] * 6 + ["AD", "SN"])
        time = f"|{self.random.randint(6, 19):02}00" if self.maybe(0.1) else ""
        airline = f"|/|A|{trip.airline}" if self.maybe(self.names_airline) else ""
        pair = f"{trip.origin}|{trip.destination}"
        yield f"{code}|{self.date_words(trip.out)}|{pair}{time}{airline}"
        if self.maybe(0.2):
            days, entry = self.usual([(1, "MN"), (-1, "MY"), (2, "AC")])
            trip.out, trip.back = trip.out + timedelta(days), trip.back + timedelta(days)
            yield f"AC|{self.date_words(trip.out)}" if entry == "AC" else entry
        yield from self.scroll()
        flights_page = self.page
        if self.maybe(self.checks_fares):
            day = f"|/|D|{self.date_words(trip.out)}" if self.maybe(0.3) else ""
            yield f"FQD|{pair}{airline}{day}"
            yield from self.scroll()
            if self.maybe(0.3):
                yield f"FQN|{self.listed_line()}" + self.usual(["", "|*|PE"])
                yield from self.scroll()
        self.page = flights_page  # it is still on the screen, above the fares

    def return_availability(self, trip: Trip) -> Entries:
        day = self.date_words(trip.back)
        yield f"ACR|{day}" if self.maybe(0.3) else f"AN|{day}|{trip.destination}|{trip.origin}"
        yield from self.scroll()

    def sell_seats(self, trip: Trip) -> Entries:
        """On a flight in view, in a class that has room."""
        listed = reading.listed_flights(self.page)
        wanted = [flight for flight in listed if flight.airline == trip.airline]
        flight = self.usual(wanted if wanted and self.maybe(0.6) else listed)
        free = [name for name in self.classes if flight.free_seats[name] >= trip.seats]
        trip.airline = flight.airline
        yield f"SS|{trip.seats}|{self.usual(free or ['Y'])}|{flight.line}"

    def phone(self) -> str:
        if self.maybe(self.gives_office_phone):
            return f"AP |{self.home} |{self.office_phone}|-|B"
        if self.maybe(0.5):
            return f"APM|-|{self.code(digits, 10)}"
        return f"AP |{self.home} |{self.code(digits, 8)}|-|H"

    def ticketing_plan(self) -> str:
        if self.maybe(0.5):
            return "TK|OK"
        return f"TK|TL|{self.date_words(self.today + timedelta(self.usual([2, 1, 3])))}"

    def save(self, how: str = "ER") -> Entries:
        """Whatever the host then says is missing is supplied."""
        received = f"RF|{self.initials}"
        if self.maybe(self.forgets / 3):
            yield how
        elif self.maybe(self.chains):
            yield f"{received}|;|{how}"
        else:
            yield from (received, how)
        supplies: dict[str, Callable[[], str]] = {
            "NEED PHONE": self.phone,
            "NEED TICKETING ARRANGEMENT": self.ticketing_plan,
            "NEED RECEIVED FROM": lambda: received,
        }
        while self.reply in supplies:
            yield from (supplies[self.reply](), how)

    def retrieve(self, ticketed: float = 0) -> Entries:
        """The booking just made, an earlier one, or a caller's, which is `ticketed` by chance."""
        if self.made and self.maybe(0.5):
            record = self.usual(self.made[::-1][:_REMEMBERED])
        else:
            record = self._callers_booking(self.maybe(ticketed))
        if self.maybe(0.5):
            yield from self.close()
        yield f"RT|{record.locator}" if self.maybe(0.8) else f"RT|/|{record.surname}"
        if self.reply.startswith("** NAMES"):
            yield f"RT|{reading.line_of(record.locator, self.reply)}"

    def booked_trip(self) -> Trip:
        """That of the open booking."""
        flights = reading.booked_flights(self.booking)
        first = flights[0]
        out, back = (self.host.area.day(flight.day) for flight in (first, flights[-1]))
        if back <= out:
            back = out + timedelta(self.random.randint(1, 7))
        return Trip(first.origin, first.destination, out, back, first.airline, int(first.seats))

    def _callers_booking(self, is_ticketed: bool) -> Record:
        """It is put on the host unseen, as if a colleague had made it."""
        trip = self.new_trip()
        booking = made_up_booking(self.random, self.today, (trip.origin, trip.destination))
        if is_ticketed or self.maybe(0.5):
            booking = replace(booking, stored_fare=booking.fare)
        if is_ticketed:
            issued = self.today - timedelta(self.usual([0, 3, 10, 20]))
            tickets = tickets_for(booking, issued, self.random)
            booking = booking.adding(Element("FP", "FP CASH"), *tickets)
        return Record(self.host.area.file(booking).locator, booking.names[0].split("/")[0])
