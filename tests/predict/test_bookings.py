"""What can stand in an entry, by the formats and the booking in hand, on the demo's model."""

from datetime import date
from random import Random

import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.base.files import shipped
from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.hosts.practice.hints import WELCOME
from cryptic_shell.hosts.practice.host import PracticeHost
from cryptic_shell.language.dates import next_day_written
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import meaning

TODAY = date(2027, 1, 11)
AMADEUS = Language.named("amadeus")
SOLD = ("AN15MARLISZRH", "SS2Y2")
NAMED = (*SOLD, "NM2GARCIA/ANA MS/JOSE MR")
COMPLETE = (*NAMED, "AP LIS 5550100", "TKOK", "RFJOSE")


class Desk:
    """A newcomer at `cryptic practice`."""

    def __init__(self, *lines):
        self.engine, self.host = Engine.load(shipped("demo.model")), PracticeHost(TODAY, 1)
        self.context = {"session": "desk", "surroundings": Formats(AMADEUS, TODAY)}
        self.engine.observe("\n".join(WELCOME), session="desk")
        self.send(*lines)

    def send(self, *lines):
        for line in lines:
            reply = "\n".join(self.host.answer(line))
            self.engine.observe(reply, session="desk")
            self.engine.learn(Command(line, not AMADEUS.is_rejection(reply), session="desk"))
        return self

    def ghost(self, typed):
        """Typed key by key."""
        for length in range(len(typed) + 1):
            found = self.engine.suggest(typed[:length], **self.context)
        return found.text if found else typed

    def offers(self, typed):
        listed = self.engine.complete(typed, **self.context)
        return {self.ghost(typed), *(found.text for found in listed)} - {typed}

    def fix(self, line, finished=True):
        fixes = self.engine.correct(line, finished=finished, **self.context)
        return fixes[0].text if fixes and fixes[0].confidence >= SHOWN else None


@pytest.fixture(scope="module")
def sold():
    return Desk(*SOLD)


@pytest.mark.parametrize("seats", [1, 2, 3])
def test_the_seats_give_the_count_of_names(seats):
    assert Desk("AN15MARLISZRH", f"SS{seats}Y2").ghost("NM") == f"NM{seats}"


def test_names_that_are_in_count_against_the_seats():
    assert Desk("AN15MARLISZRH", "SS3Y2", "NM1GARCIA/ANA MS").ghost("NM") == "NM2"


@pytest.mark.parametrize(
    "typed", ["NM2SI", "NM2", "NM2GARCIA/", "NM2GARCIA/A", "APE-", "APM-", "RT/"]
)
def test_nobody_elses_name_or_number_is_offered_nor_a_word_of_the_banner(sold, typed):
    assert not sold.offers(typed)


def test_the_passengers_own_name_is():
    desk = Desk(*NAMED)
    assert desk.ghost("APE-ANA.G").startswith("APE-ANA.GARCIA")
    assert desk.send("AP LIS 5550100", "TKOK", "RFJOSE", "ET").ghost("RT/G") == "RT/GARCIA"
    assert not desk.offers("NM1G")


def test_an_earlier_customer_is_listed_once_enough_is_typed_and_is_never_the_ghost():
    engine = Engine.train(["NM1OKAFOR/CHIDI MR", "IG", "RT"], "amadeus")
    assert engine.complete("NM1OK") == []
    assert engine.complete("NM1OKAF")[0].text == "NM1OKAFOR/CHIDI MR"
    assert engine.suggest("NM1OKAF") is None


def test_the_offices_number_is_a_habit_and_stays_with_its_city(sold):
    assert sold.ghost("AP LI") == "AP LIS"
    assert sold.ghost("AP BC").startswith("AP BCN 6")


def test_only_lines_that_exist_are_offered():
    desk = Desk(*NAMED)
    assert desk.offers("XE") <= {"XE1", "XE2", "XE3"}
    assert not desk.offers("XE2") - {"XE2-3", "XE2,3"}
    assert desk.offers("SRVGML/P") <= {"SRVGML/P1", "SRVGML/P2"}
    assert Desk("AN15MARLISZRH").offers("SS1Y") <= {f"SS1Y{line}" for line in range(1, 7)}


@pytest.mark.parametrize("saving", ["ER", "ET"])
def test_the_locator_that_was_just_printed_is_offered(saving):
    desk = Desk(*COMPLETE, saving)
    (locator,) = desk.host.area.saved
    assert desk.ghost("RT") == f"RT{locator}"


@pytest.mark.parametrize(("given", "code"), [(2, "NM"), (3, "AP"), (4, "TK"), (5, "RF")])
def test_what_the_host_says_is_missing_is_the_ghost(given, code):
    desk = Desk(*COMPLETE[:given], "ER")
    assert desk.ghost("").startswith(code)
    assert not desk.send(COMPLETE[given], "RT").ghost("").startswith(code)


@pytest.mark.parametrize("typed", ["ACR", "ACR1", "ACR2", "ACR5"])
def test_a_return_follows_the_departure(sold, typed):
    days = [next_day_written(text[3:8].rstrip("/"), TODAY) for text in sold.offers(typed)]
    assert days
    assert all(day is None or day > date(2027, 3, 15) for day in days)


def test_a_ticketing_deadline_precedes_it(sold):
    days = [next_day_written(text[4:], TODAY) for text in sold.offers("TKTL")]
    assert days
    assert all(day <= date(2027, 3, 15) for day in days)


@pytest.mark.parametrize("typed", ["NA20JUN", "anparnce", "AN20JUNMADJFK", "TKOKX", "XE21"])
def test_no_letters_are_added_where_none_can_stand(sold, typed):
    assert not any(text[len(typed)].isalnum() for text in sold.offers(typed))


def test_every_ghost_of_a_booking_can_become_an_entry_and_ends_with_a_field():
    desk, seen = Desk(), 0
    for line in ("AN3OCTOSLBKK", "SS1Y1", "ACR17OCT", "SS1Y3", "NM1OKAFOR/CHIDI MR", "TKTL1SEP"):
        for length in range(len(line)):
            if ghost := desk.engine.suggest(line[:length], **desk.context):
                parse = AMADEUS.code_table.read(AMADEUS.entries(ghost.text)[-1])
                assert parse.can_fit and not parse.stops_short, ghost.text
                seen += 1
        desk.send(line)
    assert seen > 20


def test_what_the_host_has_accepted_may_stand_though_no_format_has_it():
    odd = ["ZZTOP/9", "AN15MARLISZRH/QQ"]
    assert not any(map(AMADEUS.is_well_formed, odd))
    engine = Engine.train([*Random(0).choices([*odd, "RT", "IG"], k=40)], "amadeus")
    assert [engine.suggest(line[:2]).text for line in odd] == odd


def test_a_typo_is_corrected_and_then_completed(sold):
    assert sold.engine.best_lines("NA20JUN", **sold.context)[0].text.startswith("AN20JUN")


@pytest.mark.parametrize("finished", [True, False])
def test_a_swap_is_mended_whole(sold, finished):
    assert sold.fix("TKKO", finished) == "TKOK"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("MN2GARCIA/ANA MS", "NM2GARCIA/ANA MS"),
        ("MN1DE LA CRUZ/JUAN MR", "NM1DE LA CRUZ/JUAN MR"),
        ("FRJOSE", "RFJOSE"),
        ("MR CALL BACK", "RMCALL BACK"),
    ],
)
def test_a_refused_line_is_mended_and_keeps_its_words(typed, meant):
    desk = Desk(*SOLD, typed)
    assert AMADEUS.normal(desk.fix(typed)) == meant
    assert desk.ghost("") == meant


def test_a_destructive_fix_waits_for_the_hosts_refusal_and_is_never_the_ghost():
    desk = Desk(*SOLD)
    assert desk.fix("TPP") is None
    assert desk.send("TPP").fix("TPP") == "TTP"
    assert not desk.ghost("").startswith("TTP")


def test_a_name_is_never_respelt():
    engine = Engine.train(["NM1SILVA/ANNA MS", "RT", "IG", *["RT", "IG"] * 9], "amadeus")
    assert "NM1SILVA/ANNA MS" not in [fix.text for fix in engine.correct("NM1SILVA/ANA MS")]


@pytest.mark.parametrize(
    ("line", "says"), [("APE-JOSE", "e-mail"), ("AP MAD 5550100", "phone"), ("AP EDI 555", "phone")]
)
def test_a_contact_is_read_back_as_what_it_is(line, says):
    assert meaning(line, AMADEUS) == says


def test_no_title_is_guessed_in_the_middle_of_a_new_name():
    desk = Desk(*SOLD)
    for name in ("GIULIA", "KENJI", "LEILA"):
        for end in range(3, len(name)):
            typed = f"NM2TANAKA/{name[:end]}"
            assert not desk.ghost(typed).startswith(typed + " ")
