"""Made-up flights and fares. A route has the same timetable every day; its free seats vary."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from random import Random

from cryptic_shell.hosts.practice.world.airlines import SAME_CITY_KM, Routing, routings
from cryptic_shell.hosts.practice.world.airports import Airport
from cryptic_shell.language.dates import written

# What a seat costs in each class, as a multiple of the cheapest.
FARE_FACTORS = {"J": 6.0, "C": 5.0, "Y": 3.0, "M": 2.2, "K": 1.8, "L": 1.5, "Q": 1.2, "V": 1.0}
_MOST_SEATS = 9  # a display never shows more
_FREE_SEATS = (0, 0, 1, 2, 4, 7, *[_MOST_SEATS] * 9)  # each is as likely
_ALWAYS_FREE = "Y"  # so that the hint's entry never fails

_KM_A_MINUTE = 14
_GROUND_MINUTES = 35  # taxiing, climbing and landing
_STOP_MINUTES = 110
_BASE_EUROS, _EUROS_A_KM = 45, 0.035  # of the cheapest fare
_DEPARTURE_MINUTES = range(6 * 60, 22 * 60, 5)  # after midnight
_DIRECT_A_DAY, _STOPPING_A_DAY = 4, 2  # flights of one airline
_USUAL_AIRLINES = 4  # listed when none is asked for
# An airline is listed unasked if its way takes at most this many times the best one's effort.
_USUAL_DETOUR, _LONGEST_DETOUR = 1.7, 3.0
_ROUTES_REMEMBERED = 4096


@dataclass(frozen=True)
class Flight:
    routing: Routing
    number: int
    origin: Airport
    destination: Airport
    departs: datetime  # local time, as is `arrives`

    @property
    def airline(self) -> str:
        return self.routing.airline

    @property
    def day(self) -> date:
        return self.departs.date()

    @property
    def duration(self) -> timedelta:
        minutes = _GROUND_MINUTES + self.routing.km / _KM_A_MINUTE
        if self.routing.via:
            minutes += _STOP_MINUTES
        return timedelta(minutes=5 * round(minutes / 5))

    @property
    def arrives(self) -> datetime:
        clock_change = self.destination.ahead_of_utc(self.day) - self.origin.ahead_of_utc(self.day)
        return self.departs + self.duration + clock_change

    @cached_property
    def free_seats(self) -> dict[str, int]:
        """In each class."""
        random = Random(f"{self.airline} {self.number} {self.day}")
        counts = random.choices(_FREE_SEATS, k=len(FARE_FACTORS))
        return dict(zip(FARE_FACTORS, counts, strict=True)) | {_ALWAYS_FREE: _MOST_SEATS}

    @cached_property
    def times(self) -> str:
        """`2130 0615+1`: it lands on the next day."""
        arrives = self.arrives
        times = f"{self.departs:%H%M} {arrives:%H%M}"
        if days_later := (arrives.date() - self.day).days:
            times += f"{days_later:+}"
        return times

    def on(self, day: date) -> "Flight":
        """The same flight on another day."""
        return replace(self, departs=datetime.combine(day, self.departs.time()))

    def classes_with(self, seats: int) -> list[str]:
        return [name for name, free in self.free_seats.items() if free >= seats]

    def fare(self, booking_class: str) -> int:
        """Euros, one way."""
        cheapest = _BASE_EUROS + _EUROS_A_KM * self.origin.km_to(self.destination)
        return round(cheapest * _price_level(self.airline) * FARE_FACTORS[booking_class])

    def listed(self) -> str:
        """As in an availability display."""
        classes = " ".join(f"{name}{free}" for name, free in self.free_seats.items())
        route = f"{self.origin.code} {self.destination.code}"
        row = f"{self.airline} {self.number}  {classes}  {route}  {self.times}"
        return f"{row}  VIA {self.routing.via}" if self.routing.via else row

    def booked(self, booking_class: str, status: str, seats: int) -> str:
        """As in a booking."""
        when = f"{written(self.day, padded=True)} {self.day.isoweekday()}"
        route = self.origin.code + self.destination.code
        flight = f"{self.airline} {self.number} {booking_class}"
        return f" {flight} {when} {route} {status}{seats}  {self.times}"


def flights(
    day: date, origin: Airport, destination: Airport, airlines: tuple[str, ...] = ()
) -> list[Flight]:
    """The direct ones first, each kind by departure. With no `airlines`, the usual ones'."""
    midnight = datetime.combine(day, time())
    found = [
        Flight(routing, number, origin, destination, midnight + timedelta(minutes=minute))
        for routing in _serving(origin, destination, airlines)
        for number, minute in _timetable(routing, origin.code, destination.code)
    ]
    return sorted(found, key=lambda flight: (bool(flight.routing.via), flight.departs))


@lru_cache(_ROUTES_REMEMBERED)
def _serving(origin: Airport, destination: Airport, airlines: tuple[str, ...]) -> list[Routing]:
    possible = routings(origin, destination)
    if not possible or origin.km_to(destination) < SAME_CITY_KM:
        return []
    least = possible[0].effort
    if airlines:
        asked_for = [routing for routing in possible if routing.airline in airlines]
        return [routing for routing in asked_for if routing.effort <= least * _LONGEST_DETOUR]
    usual = possible[:_USUAL_AIRLINES]
    return [routing for routing in usual if routing.effort <= least * _USUAL_DETOUR]


@lru_cache(_ROUTES_REMEMBERED)
def _timetable(routing: Routing, origin: str, destination: str) -> list[tuple[int, int]]:
    """Each flight's number, and the minute of the day at which it leaves."""
    random = Random(f"{routing.airline} {origin} {destination}")
    count = _STOPPING_A_DAY if routing.via else _DIRECT_A_DAY
    first_number = random.randrange(100, 990)
    minutes = sorted(random.sample(_DEPARTURE_MINUTES, count))
    return [(first_number + 2 * place, minute) for place, minute in enumerate(minutes)]


@lru_cache(_ROUTES_REMEMBERED)
def _price_level(airline: str) -> float:
    return Random(airline).uniform(0.85, 1.2)
