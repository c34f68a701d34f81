from datetime import date, timedelta

import pytest

from cryptic_shell.hosts.practice.world.airlines import airlines
from cryptic_shell.hosts.practice.world.airports import airport
from cryptic_shell.hosts.practice.world.flights import flights

DAY = date(2026, 1, 15)


def between(origin, destination):
    return flights(DAY, airport(origin), airport(destination))


@pytest.mark.parametrize(
    ("route", "least_hours", "most_hours"),
    [("LIS MAD", 1, 1.5), ("LIS ZRH", 2.3, 3.2), ("LON NYC", 6.5, 8.5), ("LON SYD", 21, 25)],
)
def test_a_flight_takes_about_as_long_as_a_real_one(route, least_hours, most_hours):
    assert least_hours <= between(*route.split())[0].duration / timedelta(hours=1) <= most_hours


def test_times_are_local():
    flight = between("LON", "NYC")[0]
    assert flight.arrives == flight.departs + flight.duration - timedelta(hours=5)


def test_airlines_fly_from_their_hubs_and_stop_there_otherwise():
    direct = {flight.airline for flight in between("LIS", "ZRH") if not flight.routing.via}
    assert direct == {"TP", "LX"}
    assert all(flight.routing.via for flight in between("LON", "SYD"))
    assert {"BA", "QF"} <= {flight.airline for flight in between("LON", "SYD")}


def test_further_is_dearer():
    near, far = between("LON", "PAR")[0], between("LON", "SYD")[0]
    assert 40 < near.fare("V") < 100 < 500 < far.fare("V") < far.fare("J")


def test_every_airline_has_a_hub():
    assert all(airline.hubs for airline in airlines().values())
