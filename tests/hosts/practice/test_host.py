import re
from datetime import date
from random import Random

import pytest

from cryptic_shell.hosts.practice.entries.table import TRANSACTIONS
from cryptic_shell.hosts.practice.host import NOT_SIMULATED
from cryptic_shell.language.language import Language
from tests.hosts.practice.conftest import BOOKING, TICKETED
from tests.language.valid import valid_entries

AMADEUS = Language.named("amadeus")


def test_a_booking_is_made_from_the_list_and_found_again(host, say):
    title, *listed, more = host.answer(BOOKING[0])
    assert "SIMULATED" in title and [row.split()[0] for row in listed] == list("123456")
    assert more == ")>"
    flight = " ".join(listed[1].split()[1:3])
    shown = say(*BOOKING[1:], "ER")
    (locator,) = host.area.saved
    assert re.fullmatch(r"[A-Z\d]{6}", locator) and locator in shown
    assert "1.SILVA/ANA MS" in shown and f"2  {flight} Y 15MAR 7 LISZRH HK1" in shown
    assert "3 AP MAD 5550100" in shown and "4 TK OK30DEC" in shown
    assert say("IG", "RT") == "NO TRANSACTION PRESENT"
    assert say(f"rt {locator.lower()}") == say("RT/SIL") == shown


@pytest.mark.parametrize(
    ("left_out", "need"),
    [(1, "ITINERARY"), (2, "NAME"), (3, "PHONE"), (4, "TICKETING"), (5, "RECEIVED")],
)
def test_saving_needs_every_part(host, say, left_out, need):
    assert say(*BOOKING[:left_out], *BOOKING[left_out + 1 :], "ER").startswith(f"NEED {need}")
    assert not host.area.saved


def test_namesakes_are_listed_to_choose_from(say):
    first = say(*BOOKING, "ET")[-6:]
    assert re.search(rf"^ 2  SILVA/ANA MS +{first}$", say(*BOOKING, "ET", "RT/SILVA"), re.M)
    assert first in say("RT2")


def test_a_price_is_stored_until_the_changes_are_discarded(say):
    saved = say(*BOOKING, "ER")
    assert "TST" not in say("FXX") + say("RT")
    assert re.search(r"TOTAL FOR 1 +EUR +\d+\.00", say("FXP")) and "TST" in say("RT")
    assert say("RT/SILVA") == "FINISH OR IGNORE"
    assert say("IR") == saved


def test_two_people_there_and_back_on_one_line(say):
    flights = "an15marliszrh/alx;ss2y1;acr2apr;ss2y3"
    shown = say(f"{flights};nm2silva/ana ms/rui mr;ape-a@example.com;tktl1mar;rfa;er")
    assert "2.SILVA/RUI MR" in shown and "02APR 4 ZRHLIS HK2" in shown and shown.count(" LX ") == 2


def test_both_ways_on_one_screen(say):
    assert "\n11  " in say("AN15MARLISZRH*22MAR")
    assert re.search("15MAR 7 LISZRH.*\n.*22MAR 7 ZRHLIS", say("SS1Y1*Y11"))


def test_a_chain_stops_at_its_first_error(host, say):
    assert say("AN15MARLISZRH;SS1Y39;NM1SILVA/ANA") == "CHECK LINE NUMBER"
    assert not host.area.booking.names


def test_a_flight_is_not_sold_twice(say):
    assert say(*BOOKING, "SS1Y2").startswith("UNABLE")


def test_lines_are_numbered_again_after_each_change(say):
    assert "5 SSR VGML" in say(*BOOKING, "RM CALL BACK", "SRVGML/P1")
    assert say("XE3-5").endswith("3 RM CALL BACK")
    assert say("XI").endswith("2 RM CALL BACK")


def test_ticketing_needs_a_fresh_fare_and_a_payment(say):
    assert say(*BOOKING, "ER", "TTP") == "NEED TST"
    assert say("FXP", "TTP") == "NEED FORM OF PAYMENT"
    assert "Y 18MAR" in say("FPCASH", "SB18MAR2")
    assert say("TTP") == "ITINERARY/NAME CHANGE-VERIFY TST"
    assert say("FXP", "TTP") == "NEED RECEIVED FROM"
    assert re.search(r"^OK ETICKET.*  5 FA PAX \d{3}-\d{10}/ET", say("RFANA", "TTP/RT"), re.S)
    assert say("TTP") == "ALREADY TICKETED"


def test_voiding_takes_effect_at_once(say):
    assert say(*TICKETED, "TRDC/L5").startswith("OK - DOCUMENT CANCELLED")
    assert "VOID" in say("IR", "TWD/L5") and "VOID" in say("TJQ")


def test_yesterdays_ticket_can_only_be_refunded(host, say):
    say(*TICKETED)
    host.start_day(date(2025, 12, 31))
    assert say("RT/SILVA", "TRDC/L5").startswith("UNABLE")
    assert "REFUND TOTAL" in say("TRF/L5")
    assert say("TRFP") == "OK - REFUND PROCESSED"
    assert say("TRF/L5") == "TICKET IS ALREADY REFUNDED"
    assert say("XI", "RFANA;ET").startswith("END OF TRANSACTION COMPLETE")


def test_a_card_is_shown_by_its_last_digits_only(say):
    assert "FP CCVIXXXXXXXXXXXX1111/1229" in say(*BOOKING, "FPCCVI4111111111111111/1229")


def test_a_queue_is_worked_through(say):
    assert say(*BOOKING, "QE50C1").startswith("ON QUEUE 50C1")
    say(*BOOKING, "QE50C1")
    assert re.search(r"Q50C1 +2", say("QT", "MB"))
    assert "2 TO GO" in say("QS50C1") and "1 TO GO" in say("QN")
    assert say("QD") == "QUEUE CYCLE COMPLETE\nOFF QUEUE"
    assert say("QC50C1").endswith(" 1")


def test_a_hotel_and_a_car_join_the_itinerary(say):
    shown = say(*BOOKING, "CAZRH15MAR-18MAR", "CS2", "HAZRH15MAR-3", "HA2", "HP3", "HS")
    assert re.search("3 HHL HK1 ZRH 15MAR-18MAR .* TWIN .*\n  4 CCR HK1 ZRH 15MAR-18MAR", shown)


def test_a_list_scrolls(say):
    first = say("AN15MARLISZRH")
    assert "\n 7  " in say("MD") and say("MD") == "END OF DISPLAY"
    assert say("MU") == first


@pytest.mark.parametrize(
    ("line", "answer"),
    [("DAN LISB", "LIS  LISBON"), ("DACZRH", "ZURICH  /CH"), ("DNA SWISS", "LX"), ("DD", "30DEC")],
)
def test_look_ups(say, line, answer):
    assert answer in say(line)


@pytest.mark.parametrize(
    "line",
    ["NA15MARLISZRH", "AN31NOVLISZRH", "AN15MARLISQQZ", "TKKO", "SS1Y", "é\x1b", "SS1Z1", "XE9",
     "AN15MARLISZRH/AQZ", "FVQZ", "RTABC234", "DAN LISBXN", "SRVGML/P2", "TWD/L2"],
)  # fmt: skip
def test_a_likely_typo_is_refused_in_words_that_mark_it(say, line):
    assert AMADEUS.is_rejection(say(*TICKETED, line))


@pytest.mark.parametrize(
    "line",
    ["ER", "SS1Y1", "TTP", "TQT", "QN", "QS99", "MD", "TRFP", "HP1", "FQN1", "AN15MARLISZRH/AQF",
     "AN15MARLHRLGW", "AN15MARQKLFRA", "SM"],
)  # fmt: skip
def test_other_refusals_are_not(say, line):
    reply = say(line)
    assert reply and "\n" not in reply and not AMADEUS.is_rejection(reply)


def test_no_valid_entry_is_called_a_bad_format_in_any_order(say):
    lines = [*valid_entries("amadeus"), *(row.example for row in TRANSACTIONS)]
    for seed in range(5):
        say("QI", *TICKETED)
        for line in Random(seed).sample(lines, len(lines)):
            assert say(line) not in ("", "CHECK FORMAT"), line


def test_each_example_of_the_help_is_carried_out_by_its_own_row(say):
    for row in TRANSACTIONS:
        (entry,) = AMADEUS.entries(row.example)
        assert next(other for other in TRANSACTIONS if re.fullmatch(other.pattern, entry)) == row
        assert say(row.example) != NOT_SIMULATED


@pytest.mark.parametrize(
    ("line", "example"),
    [("HE", "TRDC"), ("HELP", "QT"), ("HE TICKETS", "TTP/RT"), ("he ss", "SS1Y2"),
     ("HE ET", "ET: SAVE AND CLOSE"), ("HE VOID", "TRDC/L5"), ("HE hotel", "HA2")],
)  # fmt: skip
def test_help_by_topic_code_or_word(say, line, example):
    assert example in say(line)
