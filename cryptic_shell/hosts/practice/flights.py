"""Made-up flights and fares. The same day and route always give the same ones."""

from dataclasses import dataclass
from datetime import date
from random import Random

from cryptic_shell.language.dates import written

_AIRLINES = ("AF", "BA", "IB", "KL", "LH", "LX", "TP")
_FLIGHTS_A_DAY = 6
MOST_SEATS = 9  # a display never shows more
# What a seat costs in each class, as a multiple of the route's cheapest.
_FARE_FACTORS = {"J": 6.0, "C": 5.0, "Y": 3.0, "M": 2.2, "K": 1.8, "L": 1.5, "Q": 1.2, "V": 1.0}
_ALWAYS_FREE = "Y"  # so that the hint's entry never fails
_DAY = 24 * 60  # minutes


@dataclass(frozen=True)
class Flight:
    airline: str
    number: int
    day: date
    origin: str
    destination: str
    departs: int  # minutes after midnight, as is `arrives`
    arrives: int
    free_seats: dict[str, int]  # in each class
    cheapest: int  # euros

    def fare(self, booking_class: str) -> int:
        return round(self.cheapest * _FARE_FACTORS[booking_class])

    def listed(self) -> str:
        """As in an availability display."""
        classes = " ".join(f"{name}{free}" for name, free in self.free_seats.items())
        return f"{self.airline} {self.number}  {classes}  {self.origin} {self.destination}  {self._times()}"

    def booked(self, booking_class: str, seats: int) -> str:
        """As in a booking."""
        when = f"{written(self.day, padded=True)} {self.day.isoweekday()}"
        route = self.origin + self.destination
        return f" {self.airline} {self.number} {booking_class} {when} {route} HK{seats}  {self._times()}"

    def _times(self) -> str:
        departs, arrives = (
            f"{at % _DAY // 60:02}{at % 60:02}" for at in (self.departs, self.arrives)
        )
        return f"{departs} {arrives}" + "+1" * (self.arrives >= _DAY)


def flights(day: date, origin: str, destination: str, airlines: list[str]) -> list[Flight]:
    """In order of departure. With no `airlines`, those of any."""
    route = Random(
        " ".join(sorted((origin, destination)))
    )  # there and back take as long, and cost as much
    minutes, cheapest = route.randrange(70, 240, 5), route.randrange(60, 160)
    random = Random(f"{day} {origin} {destination}")
    departures = sorted(random.sample(range(6 * 60, 22 * 60, 5), _FLIGHTS_A_DAY))
    found = []
    for departs in departures:
        free = {name: random.choice([0, 2, 4, 7] + [MOST_SEATS] * 6) for name in _FARE_FACTORS}
        free[_ALWAYS_FREE] = MOST_SEATS
        airline, number = random.choice(airlines or _AIRLINES), random.randrange(100, 1000)
        found.append(
            Flight(
                airline,
                number,
                day,
                origin,
                destination,
                departs,
                departs + minutes,
                free,
                cheapest,
            )
        )
    return found
