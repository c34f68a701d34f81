"""What the simulated host answers to each entry. It knows one booking's workflow, and no more."""

import re
from collections.abc import Callable
from copy import deepcopy
from datetime import date, timedelta
from random import Random

from cryptic_shell.hosts.practice.booking import Booking, Segment
from cryptic_shell.hosts.practice.flights import Flight, flights
from cryptic_shell.language.dates import next_day_written, written
from cryptic_shell.language.language import Language
from cryptic_shell.language.places import city_of

_LOCATOR_CHARACTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"  # without those that look alike
_DATE = r"\d\d?[A-Z]{3}"
_PLACE = "[A-Z]{3}"
HELP = [
    "THIS HOST IS SIMULATED, AND KNOWS THESE ENTRIES",
    "  AN15MARLISZRH     FLIGHTS. MN NEXT DAY, MY DAY BEFORE, ACR22MAR RETURN",
    "  SS1Y2             SELL 1 SEAT IN CLASS Y FROM LINE 2",
    "  NM1SILVA/ANA MS   NAME",
    "  AP LIS 5550100    PHONE. APE-ANA@EXAMPLE.COM E-MAIL",
    "  TKOK              TICKET NOW. TKTL10MAR TICKET BY THEN",
    "  RFANA             WHO ASKED",
    "  ER                SAVE AND SHOW. ET SAVE AND CLOSE",
    "  RT                SHOW. RT AND A LOCATOR, OR RT/SILVA, FINDS IT AGAIN",
    "  FXP               PRICE AND STORE. FXX ONLY PRICE",
    "  IG                DISCARD CHANGES. IR DISCARD AND SHOW",
    "  JO                LEAVE",
]


class Refusal(Exception):
    """The host's reply to an entry that it does not carry out. It ends a chain."""


class PracticeHost:
    """One work area. Its bookings last as long as it does."""

    def __init__(self, today: date, seed: int | None = None) -> None:
        self.today = today
        self.booking = Booking()  # the one in the work area
        self.saved: dict[str, Booking] = {}
        self.listed: list[Flight] = []
        self.is_signed_in = True
        self._airlines: list[str] = []  # that the list was narrowed to
        self._language = Language.named("amadeus")
        self._random = Random(seed)
        # Each is given the groups of its pattern, which sees the entry in normal form.
        self._entries: dict[str, Callable[..., list[str]]] = {
            rf"(?:A[NDA]|SN)({_DATE})?({_PLACE})({_PLACE})\w*(?:/A([\w,]+))?(?:/.*)?": self._availability,
            rf"ACR({_DATE})?": self._return,
            "MN": lambda: self._another_day(1),
            "MY": lambda: self._another_day(-1),
            "M[DUTB]": lambda: ["THE WHOLE DISPLAY IS SHOWN"],
            r"SS(\d)([A-Z])(\d+)": self._sell,
            r"NM(\d+)([^/]+)/(.*)": self._name,
            "(AP[EM]?)-?(.+)": self._contact,
            f"TK(OK|TL)({_DATE})?": self._ticketing,
            "RF(.+)": self._received_from,
            "E([RT])K?": self._end,
            "I([GR])": self._ignore,
            r"RT(?:(\w{6})|/(.+))?": self._retrieve,
            "FX([PX])(?:/.*)?": self._price,
            "HE.*": lambda: HELP,
            r"JO\*?": self._sign_out,
        }

    @property
    def has_changes(self) -> bool:
        return self.booking != self.saved.get(self.booking.locator, Booking())

    def answer(self, line: str) -> list[str]:
        """The rows of the reply. Of a chain only the last entry's are shown, as on a real host."""
        rows: list[str] = []
        try:
            for entry in self._language.entries(line):
                rows = self._carry_out(entry)
        except Refusal as refusal:
            return [str(refusal)]
        return rows

    def _carry_out(self, entry: str) -> list[str]:
        if not self._language.is_well_formed(entry):
            raise Refusal("CHECK FORMAT")
        for pattern, action in self._entries.items():
            if found := re.fullmatch(pattern, entry):
                return action(*found.groups(""))
        # Not worded as a rejection: the entry is right, and must not be learnt as a typo.
        raise Refusal("NOT SIMULATED HERE - HE LISTS WHAT IS")

    def _availability(self, day: str, origin: str, destination: str, airlines: str) -> list[str]:
        if origin == destination or not city_of(origin) or not city_of(destination):
            raise Refusal("CHECK CITY CODE")
        self._airlines = [airline[:2] for airline in airlines.split(",") if airline]
        return self._list(self._day(day, self.today), origin, destination)

    def _return(self, day: str) -> list[str]:
        out = self._first_listed()
        return self._list(self._day(day, out.day), out.destination, out.origin)

    def _another_day(self, days: int) -> list[str]:
        shown = self._first_listed()
        return self._list(
            max(shown.day + timedelta(days), self.today), shown.origin, shown.destination
        )

    def _first_listed(self) -> Flight:
        if not self.listed:
            raise Refusal("NEED AVAILABILITY DISPLAY")
        return self.listed[0]

    def _day(self, text: str, earliest: date) -> date:
        day = next_day_written(text, earliest) if text else earliest
        if not day:
            raise Refusal("CHECK DATE")
        return day

    def _list(self, day: date, origin: str, destination: str) -> list[str]:
        self.listed = flights(day, origin, destination, self._airlines)
        title = f"** SIMULATED AVAILABILITY ** {destination} {city_of(destination)}  {written(day)}".upper()
        return [
            title,
            *(f"{line:2}  {flight.listed()}" for line, flight in enumerate(self.listed, 1)),
        ]

    def _sell(self, seats: str, booking_class: str, line: str) -> list[str]:
        self._first_listed()
        if not 1 <= int(line) <= len(self.listed):
            raise Refusal("CHECK LINE NUMBER")
        flight = self.listed[int(line) - 1]
        if booking_class not in flight.free_seats:
            raise Refusal("CHECK CLASS OF SERVICE")
        if flight.free_seats[booking_class] < int(seats):
            raise Refusal("UNABLE - NOT ENOUGH SEATS IN THIS CLASS")
        if self.booking.segments and self.booking.segments[0].seats != int(seats):
            raise Refusal("UNABLE - EVERY SEGMENT NEEDS THE SAME NUMBER OF SEATS")
        self.booking.segments.append(Segment(flight, booking_class, int(seats)))
        self.booking.stored_fare = 0
        return self.booking.shown()

    def _name(self, count: str, surname: str, given: str) -> list[str]:
        # A slash inside brackets, as in (CHD/01JAN20), parts no names.
        people = [name.strip() for name in re.split(r"/(?![^(]*\))", given)]
        if len(people) != int(count) or not all(people):
            raise Refusal("CHECK NUMBER IN PARTY")
        self.booking.names += [f"{surname.strip()}/{name}" for name in people]
        return self.booking.shown()

    def _contact(self, code: str, text: str) -> list[str]:
        if text[0].isalpha() and "@" not in text:  # in AP MAD 5550100 the M is no part of the code
            code, text = "AP", code[2:] + text
        self.booking.contacts.append(f"{code} {text.strip()}")
        return self.booking.shown()

    def _ticketing(self, kind: str, day: str) -> list[str]:
        self.booking.ticketing = f"TK {kind}{written(self._day(day, self.today), padded=True)}"
        return self.booking.shown()

    def _received_from(self, who: str) -> list[str]:
        self.booking.received_from = who
        return self.booking.shown()

    def _end(self, how: str) -> list[str]:
        booking = self.booking
        if self.has_changes or not booking.locator:
            if need := booking.missing():
                raise Refusal(f"NEED {need}")
            if len(booking.names) != booking.segments[0].seats:
                raise Refusal("NUMBER OF NAMES NOT EQUAL TO SEATS")
            booking.locator = booking.locator or "".join(
                self._random.choices(_LOCATOR_CHARACTERS, k=6)
            )
            booking.received_from = ""
            self.saved[booking.locator] = deepcopy(booking)
        if how == "R":
            return booking.shown()
        self.booking = Booking()
        return [f"END OF TRANSACTION COMPLETE - {booking.locator}"]

    def _ignore(self, how: str) -> list[str]:
        locator, self.booking = self.booking.locator, Booking()
        if how == "R" and locator:
            return self._retrieve(locator, "")
        return [f"IGNORED - {locator}" if locator else "IGNORED"]

    def _retrieve(self, locator: str, name: str) -> list[str]:
        if locator or name:
            if self.has_changes:
                raise Refusal("FINISH OR IGNORE")
            self.booking = deepcopy(self._find(locator, name))
        elif self.booking == Booking():
            raise Refusal("NO TRANSACTION PRESENT")
        return self.booking.shown()

    def _find(self, locator: str, name: str) -> Booking:
        """Of several with the name, the newest."""
        for booking in reversed(self.saved.values()):
            if booking.locator == locator or (
                name and any(n.startswith(name) for n in booking.names)
            ):
                return booking
        raise Refusal("NO NAME" if name else "NO MATCH FOR RECORD LOCATOR")

    def _price(self, how: str) -> list[str]:
        booking = self.booking
        if not booking.segments:
            raise Refusal("NEED ITINERARY")
        if how == "P":
            if not booking.names:
                raise Refusal("NEED NAME")
            booking.stored_fare = booking.fare()
        rows = [
            f" {flight.origin} {flight.destination}  {flight.airline} {flight.number} {booking_class}"
            f"  EUR {flight.fare(booking_class):8.2f}"
            for flight, booking_class, _ in booking.segments
        ]
        seats = booking.segments[0].seats
        total = f" TOTAL FOR {seats}       EUR {booking.fare() * seats:8.2f}"
        return ["** SIMULATED FARE **", *rows, total, *["TST STORED"] * (how == "P")]

    def _sign_out(self) -> list[str]:
        self.is_signed_in = False
        return ["SIGNED OUT"]
