"""Hotels and cars. The firms are made up."""

from datetime import date, timedelta
from random import Random

from cryptic_shell.hosts.practice.area import Rate, Refusal, WorkArea, known_airport, on_line
from cryptic_shell.hosts.practice.booking import Element
from cryptic_shell.language.dates import written

_HOTELS = (
    "GRAND CENTRAL", "PARK VIEW", "OLD TOWN INN", "RIVERSIDE", "AIRPORT LODGE", "THE MERIDIAN",
    "CITY SUITES", "STATION HOUSE", "GARDEN COURT", "THE BELVEDERE", "MARKET SQUARE", "SKYLINE",
)  # fmt: skip
_HOTEL_EUROS = range(70, 260)  # a night, for the cheapest room
# Prices, as multiples of the cheapest.
_ROOMS = {"SINGLE": 1.0, "DOUBLE": 1.2, "TWIN": 1.25, "DOUBLE WITH BREAKFAST": 1.4, "SUITE": 2.5}
_CARS = {
    "MBMR MINI": 1.0,
    "ECMR ECONOMY": 1.15,
    "CDMR COMPACT": 1.35,
    "CDAR COMPACT AUTOMATIC": 1.6,
    "IWMR ESTATE": 1.9,
    "FVMR VAN": 2.8,
}
_CAR_EUROS = range(22, 48)  # a day, for the smallest


def list_hotels(area: WorkArea, city: str, first_day: str, last_day: str) -> list[str]:
    known_airport(city)
    days, random = _days(area, first_day, last_day), Random(f"hotels {city}")
    names = random.sample(_HOTELS, len(_HOTELS))
    rates = [Rate(name, city, *days, random.choice(_HOTEL_EUROS)) for name in names]
    area.hotels, area.rooms = dict(enumerate(rates, 1)), {}
    return _show(area, "HOTELS", area.hotels)


def list_rooms(area: WorkArea, line: str) -> list[str]:
    hotel = on_line(area.hotels, line, "HOTEL")
    rates = [
        hotel._replace(name=f"{hotel.name} {room}", euros=round(hotel.euros * factor))
        for room, factor in _ROOMS.items()
    ]
    area.rooms, area.room_line = dict(enumerate(rates, 1)), "1"
    return _show(area, "ROOMS", area.rooms)


def room_terms(area: WorkArea, line: str) -> list[str]:
    room = on_line(area.rooms, line or area.room_line, "ROOM")
    area.room_line = line or area.room_line
    return _terms(area, room, "FREE CANCELLATION UNTIL 1800 ON THE DAY OF ARRIVAL")


def sell_room(area: WorkArea, line: str) -> list[str]:
    return _sell(area, "HHL", on_line(area.rooms, line or area.room_line, "ROOM"))


def list_cars(area: WorkArea, city: str, first_day: str, last_day: str) -> list[str]:
    known_airport(city)
    days, cheapest = _days(area, first_day, last_day), Random(f"cars {city}").choice(_CAR_EUROS)
    rates = [Rate(name, city, *days, round(cheapest * factor)) for name, factor in _CARS.items()]
    area.cars = dict(enumerate(rates, 1))
    return _show(area, "CARS", area.cars)


def car_terms(area: WorkArea, line: str) -> list[str]:
    return _terms(area, on_line(area.cars, line, "CAR"), "UNLIMITED DISTANCE. DRIVER 21 OR OLDER")


def sell_car(area: WorkArea, line: str) -> list[str]:
    return _sell(area, "CCR", on_line(area.cars, line, "CAR"))


def _days(area: WorkArea, first: str, last: str) -> tuple[date, date]:
    """`last` is a date, a number of nights, or empty for one night."""
    first_day = area.day(first)
    if not last or last.isdigit():
        return first_day, first_day + timedelta(int(last or 1))
    last_day = area.day(last, first_day)
    if last_day == first_day:
        raise Refusal("CHECK DATE")
    return first_day, last_day


def _when(rate: Rate) -> str:
    days = (written(day, padded=True) for day in (rate.first_day, rate.last_day))
    return f"{rate.city} {'-'.join(days)}"


def _show(area: WorkArea, what: str, rates: dict[int, Rate]) -> list[str]:
    rows = [f"{line:2}  {rate.name:36} EUR {rate.euros:7.2f}" for line, rate in rates.items()]
    return area.show(f"** SIMULATED {what} ** {_when(rates[1])}", rows)


def _terms(area: WorkArea, rate: Rate, terms: str) -> list[str]:
    total = rate.euros * (rate.last_day - rate.first_day).days
    rows = [f" {rate.name}", f" EUR {rate.euros:.2f} A DAY, {total:.2f} IN ALL", f" {terms}"]
    return area.show(f"** SIMULATED RATE ** {_when(rate)}", rows)


def _sell(area: WorkArea, kind: str, rate: Rate) -> list[str]:
    text = f"{kind} HK1 {_when(rate)} {rate.name} EUR{rate.euros:.2f}"
    return area.change(area.booking.adding(Element(kind, text)))
