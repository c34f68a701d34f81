"""Looking up places, airlines and the date."""

from cryptic_shell.hosts.practice.area import Refusal, WorkArea, known_airport
from cryptic_shell.hosts.practice.world.airlines import airlines
from cryptic_shell.hosts.practice.world.airports import Airport, airports_named
from cryptic_shell.language.dates import written

_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")


def place_by_name(area: WorkArea, name: str) -> list[str]:
    found = airports_named(name.strip(" *"))
    if not found:
        raise Refusal("NOT IN TABLE")
    return area.show("** PLACES **", [_row(place) for place in found])


def place_by_code(area: WorkArea, code: str) -> list[str]:
    return area.show("** PLACES **", [_row(known_airport(code))])


def airline(area: WorkArea, text: str) -> list[str]:
    """By its code, its ticket prefix or a part of its name."""
    text, known = text.strip(), airlines().values()
    found = [airline for airline in known if text in (airline.code, airline.ticket_prefix)]
    if len(text) > len("LH"):
        found = found or [airline for airline in known if text in airline.name]
    if not found:
        raise Refusal("NOT IN TABLE")
    rows = [f" {airline.code}  {airline.ticket_prefix}  {airline.name}" for airline in found]
    return area.show("** AIRLINES **", rows)


def day(area: WorkArea, asked: str, place: str) -> list[str]:
    found = area.day(asked)
    row = f"{_WEEKDAYS[found.weekday()]} {written(found, padded=True)}{found:%y}"
    if place:
        airport = known_airport(place)
        hours = airport.ahead_of_utc(found).total_seconds() / 3600
        row += f"  {airport.city} IS AT UTC{hours:+g}"
    return [row]


def _row(place: Airport) -> str:
    return f" {place.code}  {place.city}  /{place.country}"
