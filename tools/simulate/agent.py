"""A simulated travel agent's day: the workflows, each a series of entries as in desk.py."""

from collections.abc import Callable, Generator
from datetime import timedelta
from string import digits

from cryptic_shell.hosts.practice.area import known_airport
from cryptic_shell.hosts.practice.world.people import Party, made_up_party
from cryptic_shell.language.dates import written
from tools.simulate import reading
from tools.simulate.desk import Desk, Entries, Record
from tools.simulate.person import AIRLINES, CITIES, Trip

_REMARKS = (
    "CLIENT |WILL |CALL |BACK",
    "FARE |RULES |ADVISED",
    "VISA |NEEDED",
    "SEND |INVOICE",
    "VIP",
)
_MAIL_DOMAINS = ("EXAMPLE|.|COM", "EXAMPLE|.|ORG", "EXAMPLE|.|NET")


class Agent(Desk):
    """The same seed gives the same person, and the same work."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        shares: dict[Callable[[], Entries], float] = {
            self._shop: 4,
            self._sell: 4,
            self._price: 2,
            self._ticket: 2,
            self._change: 1,
            self._cancel: 0.7,
            self._queue: 0.7,
            self._hotel: 0.7,
            self._car: 0.4,
            self._look_up: 1,
        }
        self._workflows = list(shares)
        self._shares = [share * self.random.uniform(0.4, 1.6) for share in shares.values()]

    def day(self) -> Entries:
        """The entries of the next working day. `read` must be given the reply to each."""
        self.today += timedelta(1)
        self.host.start_day(self.today)
        jobs = self.random.randint(8, 16)
        for workflow in self.random.choices(self._workflows, self._shares, k=jobs):
            yield from workflow()
        yield "JO"

    def _shop(self) -> Entries:
        trip = self.new_trip()
        yield from self.availability(trip)
        if self.maybe(0.4):
            yield from self.return_availability(trip)

    def _sell(self) -> Entries:
        trip = self.new_trip()
        party = made_up_party(self.random, trip.seats)
        yield from self.close()
        yield from self.availability(trip)
        yield from self.sell_seats(trip)
        if self.maybe(0.65):
            yield from self.return_availability(trip)
            yield from self.sell_seats(trip)
        people = "".join(f"|/|{name} |{title}" for name, title in party.people)
        yield f"NM|{trip.seats}|{party.surname}{people}"
        if not self.maybe(self.forgets / 2):
            yield self.phone()
        yield from self._extras(trip, party)
        if not self.maybe(self.forgets):
            yield self.ticketing_plan()
        prices_now = self.maybe(self.prices_at_once)
        yield from self.save("ER" if prices_now else self.usual(["ER", "ER", "ET"]))
        self.made.append(Record(reading.locator(self.reply), party.surname))
        if prices_now:
            yield from self._store_fare()
            yield from self._issue() if self.maybe(0.5) else self.save()
        elif self.booking:
            yield self.usual(["IG", "ER", "RT"])
        elif self.maybe(0.4):
            yield f"RT|{self.made[-1].locator}"

    def _extras(self, trip: Trip, party: Party) -> Entries:
        if self.maybe(0.4):
            given = party.people[0][0]
            user = self.usual([f"{given}|.|", given[0] + "|", ""]) + party.surname
            yield f"APE|-|{user}|@|{self.usual(_MAIL_DOMAINS)}"
        if self.maybe(0.25):
            service = self.usual(["VGML", "WCHR", "XBAG"])
            yield f"SR|{service}|/|P|{self.random.randint(1, trip.seats)}"
        if self.maybe(0.15):
            yield f"FFN|{trip.airline}|-|{self.code(digits, 9)}"
        if self.maybe(0.25):
            yield f"RM |{self.usual(_REMARKS)}"

    def _price(self) -> Entries:
        options = self.usual(self.pricing_options)
        yield from self.retrieve()
        yield self.usual(["FXX", "FXA", "FXR"]) + options
        if self.maybe(0.3):
            yield f"FQQ|{self.listed_line()}"
        if self._has_stored_fare() and self.maybe(0.5):
            yield "TTE|/|ALL"
        yield self.usual(["FXP", "FXP", "FXB"]) + options
        if self.maybe(0.4):
            yield "TQT"
        yield from self.save()

    def _has_stored_fare(self) -> bool:
        return "--- TST ---" in self.booking

    def _store_fare(self) -> Entries:
        yield "FXP" + self.usual(self.pricing_options)

    def _ticket(self) -> Entries:
        yield from self.retrieve()
        if reading.open_tickets(self.booking):
            yield from self._look_at_ticket()
            yield "IG"
            return
        yield from ["TQT"] if self._has_stored_fare() else self._store_fare()
        yield from self._issue()

    def _issue(self) -> Entries:
        payment = f"FP|{self.usual(['CASH', 'INV'])}"
        if not self.maybe(self.forgets):
            yield payment
        yield f"FM|{self.commission}"
        if self.maybe(0.3):
            yield f"FV|{self.booked_trip().airline}"
        yield from self.save()
        yield "TTP|/|RT"
        if self.reply == "NEED FORM OF PAYMENT":
            yield payment
            yield from self.save()
            yield "TTP|/|RT"
        if self.maybe(0.4):
            yield from self._look_at_ticket()
        yield "IG"

    def _look_at_ticket(self) -> Entries:
        if self.maybe(0.6):
            yield "RTTN"
        line, _ = self.usual(reading.open_tickets(self.booking))
        yield f"TWD|/|L|{line}"

    def _change(self) -> Entries:
        yield from self.retrieve()
        trip, old = self.booked_trip(), reading.booked_flights(self.booking)[-1]
        day = self.host.area.day(old.day) + timedelta(self.random.randint(1, 6))
        rebooks = self.maybe(0.5)
        if rebooks:
            yield f"SB|{self.date_words(day)}|{old.line}"
        if not rebooks or self.reply.startswith("UNABLE"):
            leg = Trip(old.origin, old.destination, day, day, old.airline, trip.seats)
            yield f"XE|{old.line}"
            yield from self.availability(leg)
            yield from self.sell_seats(leg)
        if self._has_stored_fare():
            yield "TTE|/|ALL"
        yield from self._store_fare()
        yield from self.save()

    def _cancel(self) -> Entries:
        yield from self.retrieve(ticketed=0.5)
        locator, tickets = reading.locator(self.booking), reading.open_tickets(self.booking)
        if tickets:
            yield from self._look_at_ticket()
        for line, issued in tickets:
            if issued == written(self.today, padded=True):
                yield f"TRDC|/|L|{line}"
            else:
                yield from (f"TRF|/|L|{line}", "TRFP")
        yield "XI"
        yield from self.save("ET")
        self.made = [record for record in self.made if record.locator != locator]

    def _queue(self) -> Entries:
        yield from self.close()
        yield "QT"
        waiting = reading.queues(self.reply)
        if not waiting:
            return
        yield "QS|" + self.usual(waiting).replace("C", "|C|")
        while self.booking:
            has_new_time = reading.booked_flights(self.booking)[0].status == "TK"
            if self.maybe(0.3):
                yield "RH"
            if self.maybe(0.9 if has_new_time else 0.2):
                yield from self.save("ERK")
                yield "QN"
            else:
                yield "QI" if self.maybe(0.2) else self.usual(["QN", "QD", "IG"])

    def _hotel(self) -> Entries:
        stay = yield from self._stay()
        yield f"HA|{stay}"
        yield from self.scroll()
        yield f"HA|{self.listed_line()}"
        room = self.listed_line()
        yield f"HP|{room}"
        if self.maybe(0.5):
            yield f"HS|{room}"
            yield from self.save()
        else:
            yield "IG"

    def _car(self) -> Entries:
        stay = yield from self._stay()
        yield f"CA|{stay}|/|ARR|-|1000|-|1200"
        car = self.listed_line()
        yield from (f"CT|{car}", f"CS|{car}")
        yield from self.save()

    def _stay(self) -> Generator[str, None, str]:
        """Opens a booking, and returns the place and dates of its stay."""
        if not self.booking or self.maybe(0.4):
            yield from self.retrieve()
        trip = self.booked_trip()
        return f"{trip.destination}|{self.date_words(trip.out)}|-|{self.date_words(trip.back)}"

    def _look_up(self) -> Entries:
        city = self.random.choice(CITIES)
        if self.maybe(0.5):
            yield self.usual([f"DAC|{city}", f"DNA|{self.usual(AIRLINES)}", "DD"])
            return
        yield "DAN |" + known_airport(city).city.replace(" ", " |")
        yield from self.availability(self.new_trip(reading.place_codes(self.reply)[0]))
