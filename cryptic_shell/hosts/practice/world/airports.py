"""Where places are and what time it is there, from airportsdata."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from math import asin, cos, radians, sin, sqrt
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import airportsdata

from cryptic_shell.language.places import big_places, city_of

_EARTH_RADIUS_KM = 6371
_DEGREES_AN_HOUR = 15  # of longitude


@dataclass(frozen=True)
class Airport:
    """`code` may be a city's, such as LON. It then lies where the city's main airport does."""

    code: str
    city: str
    country: str
    latitude: float
    longitude: float
    time_zone: str

    def km_to(self, other: "Airport") -> float:
        """Along the great circle, by the haversine formula."""
        here, there = radians(self.latitude), radians(other.latitude)
        across = radians(other.longitude - self.longitude)
        haversine = sin((there - here) / 2) ** 2 + cos(here) * cos(there) * sin(across / 2) ** 2
        return 2 * _EARTH_RADIUS_KM * asin(sqrt(haversine))

    def ahead_of_utc(self, day: date) -> timedelta:
        try:
            noon = datetime.combine(day, time(12), ZoneInfo(self.time_zone))
        except (ZoneInfoNotFoundError, ValueError):  # a system may have no table of time zones
            return timedelta(hours=round(self.longitude / _DEGREES_AN_HOUR))
        return noon.utcoffset() or timedelta()


@cache
def airport(code: str) -> Airport | None:
    """None for an unknown code, and for a place without an airport, such as a railway station."""
    city = city_of(code)
    if not city:
        return None
    row = _rows().get(code) or _main_airport(code, city)
    if not row:
        return None
    return Airport(code, city.upper(), row["country"], row["lat"], row["lon"], row["tz"])


def airports_named(start: str) -> list[Airport]:
    """Those of the cities whose name begins so. Small places count only if no big one fits."""
    codes = [code for code, city in big_places().items() if city.upper().startswith(start)]
    if not codes:
        codes = [code for code, row in _rows().items() if row["city"].upper().startswith(start)]
    return [found for code in codes if (found := airport(code))]


def _main_airport(code: str, city: str) -> Mapping[str, Any] | None:
    same_city = [other for other, name in big_places().items() if name == city]
    if code in _cities_with_several():
        same_city += _cities_with_several()[code]["airports"]
    same_city += [other for other, row in _rows().items() if row["city"] == city]
    return next((_rows()[other] for other in same_city if other in _rows()), None)


@cache
def _rows() -> Mapping[str, Mapping[str, Any]]:
    return airportsdata.load("IATA")


@cache
def _cities_with_several() -> Mapping[str, Mapping[str, Any]]:
    return airportsdata.load_iata_macs()
