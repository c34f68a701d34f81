import re
from datetime import date

import pytest

from cryptic_shell.hosts.practice.hints import hint
from cryptic_shell.hosts.practice.host import PracticeHost
from cryptic_shell.language.language import Language
from tests.language.valid import valid_entries

AMADEUS = Language.named("amadeus")
BOOKING = ["AN15MARLISZRH", "SS1Y2", "NM1SILVA/ANA MS", "AP MAD 5550100", "TKOK", "RFANA"]


@pytest.fixture
def host():
    return PracticeHost(date(2025, 12, 30), seed=1)


def say(host, *lines):
    """The reply to the last line."""
    return ["\n".join(host.answer(line)) for line in lines][-1]


def test_a_booking_is_made_from_the_list_and_found_again(host):
    listed = host.answer(BOOKING[0])
    assert "SIMULATED" in listed[0] and [row.split()[0] for row in listed[1:]] == list("123456")
    flight = " ".join(listed[2].split()[1:3])
    shown = say(host, *BOOKING[1:], "ER")
    (locator,) = host.saved
    assert re.fullmatch(r"[A-Z\d]{6}", locator) and locator in shown
    for row in (
        "1.SILVA/ANA MS",
        f"2  {flight} Y 15MAR 7 LISZRH HK1",
        "3 AP MAD 5550100",
        "4 TK OK30DEC",
    ):
        assert row in shown
    assert say(host, "IG", "RT") == "NO TRANSACTION PRESENT"
    assert say(host, f"rt {locator.lower()}") == say(host, "RT/SIL") == shown


@pytest.mark.parametrize(
    ("left_out", "need"),
    [(1, "ITINERARY"), (2, "NAME"), (3, "PHONE"), (4, "TICKETING"), (5, "RECEIVED")],
)
def test_saving_needs_every_part(host, left_out, need):
    assert say(host, *BOOKING[:left_out], *BOOKING[left_out + 1 :], "ER").startswith(f"NEED {need}")
    assert not host.saved


def test_a_price_is_stored_until_the_changes_are_discarded(host):
    saved = say(host, *BOOKING, "ER")
    assert "TST" not in say(host, "FXX") + say(host, "RT")
    assert re.search(r"TOTAL FOR 1 +EUR +\d+\.00", say(host, "FXP")) and "TST" in say(host, "RT")
    assert say(host, "RT/SILVA") == "FINISH OR IGNORE"
    assert say(host, "IR") == saved


def test_two_people_there_and_back_on_one_line(host):
    line = "an15marliszrh/alx;ss2y1;acr2apr;ss2y3;nm2silva/ana ms/rui mr;ape-a@example.com;tktl1mar;rfa;er"
    shown = say(host, line)
    assert "2.SILVA/RUI MR" in shown and "02APR 4 ZRHLIS HK2" in shown and shown.count(" LX ") == 2


def test_a_chain_stops_at_its_first_error(host):
    assert say(host, "AN15MARLISZRH;SS1Y9;NM1SILVA/ANA") == "CHECK LINE NUMBER"
    assert not host.booking.names


@pytest.mark.parametrize(
    "line", ["NA15MARLISZRH", "AN31NOVLISZRH", "AN15MARLISQQZ", "TKKO", "SS1Y", "é\x1b"]
)
def test_a_bad_entry_is_refused_in_words_that_mark_a_typo(host, line):
    assert say(host, line) == "CHECK FORMAT" and AMADEUS.is_rejection("CHECK FORMAT")


def test_a_valid_entry_is_never_called_a_bad_format(host):
    for line in valid_entries("amadeus"):
        assert say(host, line) not in ("", "CHECK FORMAT"), line
    assert not AMADEUS.is_rejection(say(host, "FQDLISZRH"))


def test_following_the_hints_makes_a_booking(host):
    for line in [*BOOKING, "ER"]:
        assert line.split()[0] in hint(host)
        assert not AMADEUS.is_rejection(say(host, line) + "\n" + hint(host))
    assert f"RT{host.booking.locator}" in hint(host)
