"""Real airlines, and a guess from their hubs at which of them would fly between two places."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.hosts.practice.world.airports import Airport, airport

_LONGEST_LEG_KM = {"short": 4_500, "long": 14_000, "world": 14_000}
SAME_CITY_KM = 80  # airports this near one another serve one city
_STOP_KM = 900  # what a stop costs a traveller, as the distance flown in that time
_SMALL_NETWORK_FACTOR = 1.25  # makes a change of planes on a small airline less likely to be listed
_REFUELLING_STOPS = ("SIN", "LAX")  # for a home airline's route that is too long to fly at once


@dataclass(frozen=True)
class Airline:
    code: str
    ticket_prefix: str
    hubs: tuple[Airport, ...]
    reach: str
    name: str


class Routing(NamedTuple):
    """How an airline gets there. `via` is where it stops, or empty."""

    airline: str
    km: float
    via: str

    @property
    def effort(self) -> float:
        """The less it is, the sooner the routing is listed."""
        if not self.via:
            return self.km
        if airlines()[self.airline].reach == "world":
            return self.km + _STOP_KM
        return (self.km + _STOP_KM) * _SMALL_NETWORK_FACTOR


@cache
def airlines() -> dict[str, Airline]:
    found = {}
    for row in Path(__file__).with_name("airlines.txt").read_text("utf-8").splitlines():
        if row.startswith("#"):
            continue
        code, prefix, hub_codes, reach, name = row.split(maxsplit=4)
        hubs = tuple(filter(None, map(airport, hub_codes.split(","))))
        found[code] = Airline(code, prefix, hubs, reach, name)
    return found


def routings(origin: Airport, destination: Airport) -> list[Routing]:
    """One for each airline that could do it, the most direct first."""
    possible = (_routing(airline, origin, destination) for airline in airlines().values())
    return sorted(filter(None, possible), key=lambda routing: routing.effort)


def _routing(airline: Airline, origin: Airport, destination: Airport) -> Routing | None:
    direct_km, longest_leg_km = origin.km_to(destination), _LONGEST_LEG_KM[airline.reach]
    is_at_home = origin.country == destination.country == airline.hubs[0].country
    if is_at_home:
        return Routing(airline.code, direct_km, "")
    ways = []
    stops = list(airline.hubs)
    is_home_airline = airline.hubs[0].country in (origin.country, destination.country)
    if is_home_airline and airline.reach == "world" and direct_km > longest_leg_km:
        stops += filter(None, map(airport, _REFUELLING_STOPS))
    for stop in stops:
        legs = origin.km_to(stop), stop.km_to(destination)
        if max(legs) > longest_leg_km:
            continue
        if min(legs) < SAME_CITY_KM:
            return Routing(airline.code, direct_km, "")
        ways.append(Routing(airline.code, sum(legs), stop.code))
    return min(ways, key=lambda routing: routing.km, default=None)
