"""Listing flights."""

import re
from datetime import timedelta

from cryptic_shell.hosts.practice.area import (
    FlightSearch,
    Refusal,
    WorkArea,
    known_airline,
    known_airport,
    on_line,
)
from cryptic_shell.hosts.practice.world.flights import Flight, flights
from cryptic_shell.language.dates import written

_FLIGHTS_A_PAGE = 6
_FIRST_RETURN_LINE = 11  # when both ways are on one screen


def list_flights(
    area: WorkArea, airline: str, day: str, origin: str, destination: str, options: str, back: str
) -> list[str]:
    if origin == destination:
        raise Refusal("CHECK CITY CODE")
    if airline:
        options += f"/A{airline}"
    search = FlightSearch(area.day(day), known_airport(origin), known_airport(destination), options)
    if not back:
        return _show(area, search)
    return _show_both_ways(area, search, _reversed(area, search, back))


def list_return(area: WorkArea, day: str, options: str) -> list[str]:
    search = _reversed(area, _last_search(area), day)
    return _show(area, search._replace(options=options or search.options))


def change_search(area: WorkArea, day: str, days_later: str, options: str) -> list[str]:
    search = _last_search(area)
    new_day = area.day(day) if day else search.day + timedelta(int(days_later or 0))
    new_day = max(new_day, area.today)
    return _show(area, search._replace(day=new_day, options=options or search.options))


def next_day(area: WorkArea) -> list[str]:
    return change_search(area, "", "1", "")


def previous_day(area: WorkArea) -> list[str]:
    return change_search(area, "", "-1", "")


def flight_details(area: WorkArea, line: str) -> list[str]:
    flight = on_line(area.flights, line, "AVAILABILITY")
    hours, minutes = divmod(flight.duration // timedelta(minutes=1), 60)
    stops = f"VIA {flight.routing.via}" if flight.routing.via else "NON-STOP"
    rows = [
        f" {flight.origin.city} - {flight.destination.city}  {flight.times}  {stops}",
        f" {flight.routing.km:.0f} KM IN {hours}:{minutes:02}",
    ]
    return area.show(f"** FLIGHT ** {flight.airline} {flight.number}  {written(flight.day)}", rows)


def airlines_in(options: str) -> tuple[str, ...]:
    """Those that an option such as /ALH,LX asks for. YY is any."""
    asked = re.search(r"/A\+?(\w\w(?:,\w\w)*)", options)
    codes = asked[1].split(",") if asked else []
    return tuple(known_airline(code) for code in codes if code != "YY")


def _last_search(area: WorkArea) -> FlightSearch:
    if not area.search:
        raise Refusal("NEED AVAILABILITY DISPLAY")
    return area.search


def _reversed(area: WorkArea, out: FlightSearch, day: str) -> FlightSearch:
    without_time = out.options.lstrip("0123456789")
    return FlightSearch(area.day(day, out.day), out.destination, out.origin, without_time)


def _found(search: FlightSearch) -> list[Flight]:
    found = flights(search.day, search.origin, search.destination, airlines_in(search.options))
    if unwanted := re.search(r"/A-([\w,]+)", search.options):
        found = [flight for flight in found if flight.airline not in unwanted[1].split(",")]
    if "/FN" in search.options:
        found = [flight for flight in found if not flight.routing.via]
    if earliest := re.match(r"\d{4}", search.options):
        later = [flight for flight in found if f"{flight.departs:%H%M}" >= earliest[0]]
        found = later or found
    if not found:
        raise Refusal("NO FLIGHT FOR THIS REQUEST")
    return found


def _show(area: WorkArea, search: FlightSearch) -> list[str]:
    listed = dict(enumerate(_found(search), 1))
    area.search, area.flights = search, listed
    return area.show(_title(search), _rows(listed), _FLIGHTS_A_PAGE)


def _show_both_ways(area: WorkArea, out: FlightSearch, back: FlightSearch) -> list[str]:
    going = dict(enumerate(_found(out)[:_FLIGHTS_A_PAGE], 1))
    returning = dict(enumerate(_found(back)[:_FLIGHTS_A_PAGE], _FIRST_RETURN_LINE))
    area.search, area.flights = out, going | returning
    rows = [*_rows(going), _title(back), *_rows(returning)]
    return area.show(_title(out), rows, len(rows))


def _title(search: FlightSearch) -> str:
    place = f"{search.destination.code} {search.destination.city}"
    return f"** SIMULATED AVAILABILITY ** {place}  {written(search.day)}"


def _rows(listed: dict[int, Flight]) -> list[str]:
    return [f"{line:2}  {flight.listed()}" for line, flight in listed.items()]
