"""A simulated travel agent: personal habits, and the workflows that turn a trip into entries.

An entry is written with `|` between its words, which gives the true word boundaries.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from random import Random
from string import ascii_uppercase, digits

CITIES = (  # noqa: SIM905
    "PAR NCE LON FRA MUC MAD BCN ROM MIL AMS BRU ZRH GVA VIE LIS CPH OSL STO HEL DUB ATH IST PRG WAW BUD "
    "BEG LYS MRS TLS BOD HAM BER NYC BOS MIA LAX SFO CHI YUL YTO MEX SAO BUE DXB DOH CAI TUN JNB NBO DEL "
    "BOM BKK SIN HKG TYO SEL SYD LHR CDG JFK"
).split()
AIRLINES = "AF LH BA IB AZ KL LX OS TP SK AY EI TK EK QR UA DL AA AC SQ U2 A3".split()  # noqa: SIM905
MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()  # noqa: SIM905
GIVEN = "ANNA JOHN MARIE PAUL LUCA SOFIA OMAR INES PETER EVA HUGO LENA IVAN NORA".split()  # noqa: SIM905
PLACES = {"PARIS": "PAR", "VIENNA": "VIE", "LISBON": "LIS", "BANGKOK": "BKK", "TORONTO": "YTO"}
REMARKS = (
    "CLIENT |WILL |CALL |BACK",
    "FARE |RULES |ADVISED",
    "VISA |NEEDED",
    "SEND |INVOICE",
    "VIP",
)
PRICING = ("", "", "/|R|,|UP", "/|R|,|U", "/|K|Y")


@dataclass
class Trip:
    origin: str
    destination: str
    out: date
    back: date
    airline: str
    seats: int
    surname: str
    locator: str
    pricing: str


class Agent:
    """The same seed gives the same person, and the same work."""

    def __init__(self, seed: int) -> None:
        random = self.random = Random(seed)
        self.today = date(2025, 1, 1) + timedelta(random.randrange(365))
        self.home = random.choice(CITIES[:12])
        self.cities = sorted(CITIES, key=lambda city: (CITIES.index(city) + 8) * random.random())
        self.cities.remove(self.home)
        self.airlines = random.sample(AIRLINES, 8)
        self.classes = random.sample("YMKLCQV", 4)
        self.initials = self._code(ascii_uppercase, 2)
        self.phone = f"AP |{self.home} |{self._code(digits, 8)}|-|B"
        self.queues = [f"{random.randrange(1, 98)}|C|{random.randrange(4)}" for _ in range(3)]
        self.pricings = random.sample(PRICING, 3)
        self.commission = random.choice("0015")
        self.pads_days = random.random() < 0.4
        self.chains = random.choice([0.05, 0.5, 0.95])
        self.names_airline = random.random() * 0.6
        self.checks_fares = 0.3 + random.random() * 0.5
        self.trips: list[Trip] = []
        shares = {
            self._shop: 4, self._sell: 4, self._price: 2, self._ticket: 2, self._change: 1,
            self._cancel: 0.7, self._queue: 0.7, self._hotel: 0.7, self._car: 0.4, self._look_up: 1,
        }  # fmt: skip
        self.workflows = {work: share * random.uniform(0.4, 1.6) for work, share in shares.items()}

    def day(self) -> Iterator[str]:
        """The entries of the next working day."""
        self.today += timedelta(1)
        jobs = self.random.randint(8, 16)
        for work in self.random.choices(
            list(self.workflows), list(self.workflows.values()), k=jobs
        ):
            yield from work()
        yield "JO"

    def _maybe(self, chance: float) -> bool:
        return self.random.random() < chance

    def _usual(self, options: Sequence[str]) -> str:
        return self.random.choices(options, [1 / (rank + 1) for rank in range(len(options))])[0]

    def _code(self, alphabet: str, length: int) -> str:
        return "".join(self.random.choices(alphabet, k=length))

    def _line(self) -> str:
        return self._usual("123456")

    def _date(self, day: date) -> str:
        return f"{day.day:0{1 + self.pads_days}}|{MONTHS[day.month - 1]}"

    def _scroll(self) -> Iterator[str]:
        while self._maybe(0.4):
            yield "MU" if self._maybe(0.12) else "MD"

    def _save(self, how: str = "ER") -> list[str]:
        received = f"RF|{self.initials}"
        return [f"{received}|;|{how}"] if self._maybe(self.chains) else [received, how]

    def _new_trip(self) -> Trip:
        random = self.random
        origin = self.home if self._maybe(0.65) else random.choice(CITIES)
        destination = self._usual([city for city in self.cities if city != origin])
        out = self.today + timedelta(3 + int(random.expovariate(1 / 45)) % 300)
        syllables = range(random.randint(2, 4))
        surname = "".join(
            random.choice("BCDFGHKLMNPRSTVZ") + random.choice("AEIOU") for _ in syllables
        )
        return Trip(
            origin, destination, out, out + timedelta(random.randint(1, 14)), self._usual(self.airlines),
            int(self._usual("11123")), surname, self._code(ascii_uppercase + digits[2:], 6),
            self._usual(self.pricings),
        )  # fmt: skip

    def _retrieve(self) -> tuple[Trip, str]:
        trip = (
            self.random.choice(self.trips[-8:])
            if self.trips and self._maybe(0.5)
            else self._new_trip()
        )
        return trip, f"RT|{trip.locator}" if self._maybe(0.8) else f"RT|/|{trip.surname}"

    def _availability(self, trip: Trip) -> Iterator[str]:
        pair = f"{trip.origin}|{trip.destination}"
        airline = f"|/|A|{trip.airline}" if self._maybe(self.names_airline) else ""
        time = f"|{self.random.randint(6, 19):02}00" if self._maybe(0.1) else ""
        yield f"{self._usual(['AN'] * 6 + ['AD', 'SN'])}|{self._date(trip.out)}|{pair}{time}{airline}"
        yield from self._scroll()
        if self._maybe(0.2):
            yield self._usual(["MN", "MY", f"AC|{self._date(trip.out + timedelta(2))}"])
        if self._maybe(self.checks_fares):
            yield f"FQD|{pair}{airline}" + (
                f"|/|D|{self._date(trip.out)}" if self._maybe(0.3) else ""
            )
            if self._maybe(0.3):
                yield f"FQN|{self._line()}" + self._usual(["", "|*|PE"])
                yield from self._scroll()

    def _return(self, trip: Trip) -> str:
        if self._maybe(0.3):
            return f"ACR|{self._date(trip.back)}"
        return f"AN|{self._date(trip.back)}|{trip.destination}|{trip.origin}"

    def _shop(self) -> Iterator[str]:
        trip = self._new_trip()
        yield from self._availability(trip)
        if self._maybe(0.4):
            yield self._return(trip)
            yield from self._scroll()

    def _sell(self) -> Iterator[str]:
        trip = self._new_trip()
        self.trips.append(trip)
        sell = f"SS|{trip.seats}|{self._usual(self.classes)}|"
        yield from self._availability(trip)
        yield sell + self._line()
        if self._maybe(0.65):
            yield self._return(trip)
            yield sell + self._line()
        given = self.random.sample(GIVEN, trip.seats)
        people = "".join(f"|/|{name} |{self._usual(['MR', 'MS', 'MRS'])}" for name in given)
        yield f"NM|{trip.seats}|{trip.surname}{people}"
        yield self.phone if self._maybe(0.8) else f"APM|-|{self._code(digits, 10)}"
        if self._maybe(0.4):
            yield f"APE|-|{given[0]}|.|{trip.surname}|@|EXAMPLE|.|COM"
        if self._maybe(0.25):
            yield f"SR|{self._usual(['VGML', 'WCHR', 'XBAG'])}|/|P|{self.random.randint(1, trip.seats)}"
        if self._maybe(0.15):
            yield f"FFN|{trip.airline}|-|{self._code(digits, 9)}"
        if self._maybe(0.25):
            yield f"RM |{self._usual(REMARKS)}"
        yield "TK|OK" if self._maybe(0.5) else f"TK|TL|{self._date(self.today + timedelta(2))}"
        yield from self._save()
        yield self._usual(["IG", "ER", "RT"])

    def _price(self) -> Iterator[str]:
        trip, retrieve = self._retrieve()
        options = f"|{trip.pricing}" if trip.pricing else ""
        yield retrieve
        yield self._usual(["FXX", "FXA", "FXR"]) + options
        if self._maybe(0.3):
            yield f"FQQ|{self._line()}"
            yield from self._scroll()
        if self._maybe(0.2):
            yield "TTE|/|ALL"
        yield self._usual(["FXP", "FXP", "FXB"]) + options
        if self._maybe(0.4):
            yield "TQT"
        yield from self._save()

    def _ticket(self) -> Iterator[str]:
        trip, retrieve = self._retrieve()
        yield from (retrieve, "TQT", f"FP|{self._usual(['CASH', 'INV'])}", f"FM|{self.commission}")
        if self._maybe(0.3):
            yield f"FV|{trip.airline}"
        yield from self._save()
        yield "TTP|/|RT"
        if self._maybe(0.4):
            yield from ("RTTN", f"TWD|/|L|{self.random.randint(6, 14)}")
        yield "IG"

    def _change(self) -> Iterator[str]:
        trip, retrieve = self._retrieve()
        yield retrieve
        if self._maybe(0.5):
            yield f"SB|{self._date(trip.back)}|{trip.seats + 1}"
        else:
            yield f"XE|{trip.seats + 1}"
            yield from self._availability(trip)
            yield f"SS|{trip.seats}|{self._usual(self.classes)}|{self._line()}"
        yield from ("TTE|/|ALL", "FXP", *self._save())

    def _cancel(self) -> Iterator[str]:
        yield self._retrieve()[1]
        if self._maybe(0.4):
            line = f"|/|L|{self.random.randint(6, 14)}"
            yield from ("RTTN", "TWD" + line)
            yield from ["TRDC" + line] if self._maybe(0.5) else ["TRF" + line, "TRFP"]
        yield from ("XI", *self._save("ET"))

    def _queue(self) -> Iterator[str]:
        yield from ("QT", f"QS|{self._usual(self.queues)}")
        for _ in range(self.random.randint(1, 5)):
            if self._maybe(0.3):
                yield "RH"
            yield from self._save("ERK") if self._maybe(0.4) else [self._usual(["QN", "QD", "IG"])]
        yield "QI"

    def _hotel(self) -> Iterator[str]:
        trip = self.trips[-1] if self.trips else self._new_trip()
        yield f"HA|{trip.destination}|{self._date(trip.out)}|-|{self._date(trip.back)}"
        yield from self._scroll()
        yield from (f"HA|{self._line()}", f"HP|{self._line()}")
        yield from ["HS|1", *self._save()] if self._maybe(0.5) else ["IG"]

    def _car(self) -> Iterator[str]:
        trip = self.trips[-1] if self.trips else self._new_trip()
        yield f"CA|{trip.destination}|{self._date(trip.out)}|-|{self._date(trip.back)}|/|ARR|-|1000|-|1200"
        line = self._line()
        yield from (f"CT|{line}", f"CS|{line}", *self._save())

    def _look_up(self) -> Iterator[str]:
        if self._maybe(0.5):
            yield self._usual(
                [f"DAC|{self.random.choice(CITIES)}", f"DNA|{self._usual(AIRLINES)}", "DD"]
            )
            return
        place, trip = self.random.choice(list(PLACES)), self._new_trip()
        trip.destination = PLACES[place]
        yield f"DAN |{place}"
        yield from self._availability(trip)
