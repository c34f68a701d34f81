"""Who a simulated agent is: the habits, and the trips that the customers ask for.

Every chance here and in the workflows is a guess, since no real agent's log is public.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from random import Random
from string import ascii_uppercase, digits
from typing import TypeVar

from cryptic_shell.hosts.practice.area import known_airport
from cryptic_shell.hosts.practice.world.flights import flights
from cryptic_shell.language.dates import written

CITIES = (  # noqa: SIM905
    "PAR NCE LON FRA MUC MAD BCN ROM MIL AMS BRU ZRH GVA VIE LIS CPH OSL STO HEL DUB ATH IST PRG "
    "WAW BUD BEG LYS MRS TLS BOD HAM BER NYC BOS MIA LAX SFO CHI YUL YTO MEX SAO BUE DXB DOH CAI "
    "TUN JNB NBO DEL BOM BKK SIN HKG TYO SEL SYD LHR CDG JFK"
).split()
AIRLINES = "AF LH BA IB AZ KL LX OS TP SK AY EI TK EK QR UA DL AA AC SQ U2 A3".split()  # noqa: SIM905
_HOME_CITIES = CITIES[:12]
_PRICING_OPTIONS = ("", "", "|/|R|,|UP", "|/|R|,|U", "|/|K|Y")

T = TypeVar("T")


@dataclass
class Trip:
    origin: str
    destination: str
    out: date
    back: date
    airline: str
    seats: int


class Person:
    """The same seed gives the same person, who makes the same choices."""

    def __init__(self, seed: int) -> None:
        random = self.random = Random(seed)
        self.today = date(2025, 1, 1) + timedelta(random.randrange(365))
        self.home = random.choice(_HOME_CITIES)
        self.cities = sorted(CITIES, key=lambda city: (CITIES.index(city) + 8) * random.random())
        self.cities.remove(self.home)
        self.airlines = random.sample(AIRLINES, 8)
        self.classes = random.sample("YMKLCQV", 4)
        self.initials = self.code(ascii_uppercase, 2)
        self.office_phone = self.code(digits, 8)
        self.pricing_options = random.sample(_PRICING_OPTIONS, 3)
        self.commission = random.choice("0015")
        self.pads_days = random.random() < 0.4
        # The chance that, given the occasion, this person...
        self.chains = random.choice([0.05, 0.5, 0.95])
        self.names_airline = random.uniform(0, 0.6)
        self.checks_fares = random.uniform(0.3, 0.8)
        self.gives_office_phone = random.uniform(0.4, 0.9)
        self.prices_at_once = random.uniform(0.1, 0.5)
        self.forgets = random.uniform(0.05, 0.2)

    def maybe(self, chance: float) -> bool:
        return self.random.random() < chance

    def usual(self, options: Sequence[T]) -> T:
        """One of them, the first most often (Zipf's law)."""
        return self.random.choices(options, [1 / (rank + 1) for rank in range(len(options))])[0]

    def code(self, alphabet: str, length: int) -> str:
        return "".join(self.random.choices(alphabet, k=length))

    def date_words(self, day: date) -> str:
        text = written(day, self.pads_days)
        return f"{text[:-3]}|{text[-3:]}"

    def new_trip(self, destination: str = "") -> Trip:
        """One that can be flown, on an airline that flies there."""
        random = self.random
        out = self.today + timedelta(3 + int(random.expovariate(1 / 45)) % 300)
        back = out + timedelta(random.randint(1, 14))
        while True:
            origin = self.home if self.maybe(0.65) else random.choice(CITIES)
            goal = destination or self.usual(self.cities)
            route = known_airport(origin), known_airport(goal)
            if usual_flights := flights(out, *route):
                break
        airline = self.usual(self.airlines)
        if not flights(out, *route, (airline,)):
            airline = usual_flights[0].airline
        return Trip(origin, goal, out, back, airline, self.usual([1, 1, 1, 2, 3]))
