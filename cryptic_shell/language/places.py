"""IATA's codes for cities and airports: from places.txt, and the rarer from airportsdata."""

import re
from functools import cache
from pathlib import Path


@cache
def big_places() -> dict[str, str]:
    """The city of each code in places.txt, the most asked for first."""
    rows = Path(__file__).with_name("places.txt").read_text("utf-8").splitlines()
    places = (place.strip() for row in rows if not row.startswith("#") for place in row.split(","))
    return {place[:3]: place[4:] for place in places if place}


def is_airport(code: str) -> bool:
    return code in big_places() or code.encode(errors="replace") in _airport_offsets()


@cache
def city_of(code: str) -> str | None:
    if code in big_places():
        return big_places()[code]
    if not is_airport(code):
        return None
    import csv

    with _airports_file().open("rb") as file:
        file.seek(_airport_offsets()[code.encode()])
        _, _, name, city, *_ = next(csv.reader([file.readline().decode()]))
    return city or name


@cache
def _airport_offsets() -> dict[bytes, int]:
    """Where each code's row starts. The package's `load` parses every row: too slow for a key."""
    rows = re.finditer(rb'\n"\w*","([A-Z]{3})"', _airports_file().read_bytes())  # "icao","iata",...
    return {row[1]: row.start() + 1 for row in rows}


def _airports_file() -> Path:
    import airportsdata

    return Path(airportsdata.__file__).with_name("airports.csv")
