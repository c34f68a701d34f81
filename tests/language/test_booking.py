"""The facts of a booking, from entries and from screens. The screens here are made up."""

from datetime import date

import pytest

from cryptic_shell import CrypticError
from cryptic_shell.language.booking import ScreenReader
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import Language
from tests.support import ROOT

TODAY = date(2027, 1, 11)
SCREENS = {
    "amadeus": [
        "RP/LIS1A0900/LIS1A0900   AA/SU  11JAN27/0915Z   K7QZ2P",
        "  1.OKAFOR/CHIDI MR   2.OKAFOR/ADA MS",
        "  3  TP 930 Y 15MAR 1 LISZRH HK2  0800 1150",
    ],
    "sabre": [
        " 1.1OKAFOR/CHIDI MR",
        " 3 TP 930Y 15MAR M LISZRH HK2   800A 1150A",
        "A0B1.A0B1*AJS 0915/11JAN27 KWQZRP H",
    ],
    "apollo": [
        "K7QZ2P/WS QSBYC DPBVWS  AG 01234567 11JAN",
        " 1.1OKAFOR/CHIDI MR",
        " 3 TP 930Y 15MAR LISZRH HK2   800A 1150A",
    ],
    "galileo": [
        "K7QZ2P/WS QSBYC DPBVWS  AG 01234567 11JAN",
        "  1.1OKAFOR/CHIDI MR",
        " 3. TP  930 Y  15MAR LISZRH HK2  0800   1150",
    ],
}


def offered(language, typed, entries=(), rows=()):
    """The words of the booking that are offered after `typed`."""
    reader = ScreenReader(language)
    reader.read(rows)
    found = Formats(language, TODAY, reader.facts(entries)).names(typed)
    return [name.text for name in found.names if name.recent]


@pytest.mark.parametrize(
    ("dialect", "names", "cancel", "by_name"),
    [("amadeus", "NM", "SBY", "RT/"), ("sabre", "-", "X", "*-"), ("apollo", "N:", "X", "**-"),
     ("galileo", "N.", "X", "*-")],
)  # fmt: skip
def test_a_bookings_screen_gives_its_seats_lines_and_names(dialect, names, cancel, by_name):
    language, rows = Language.named(dialect), SCREENS[dialect]
    found = [offered(language, typed, rows=rows) for typed in (names, cancel, by_name)]
    assert found == [["2"], ["3"], ["OKAFOR"]]
    assert len(offered(language, "RT" if dialect == "amadeus" else "*", rows=rows)[0]) == 6


@pytest.mark.parametrize(
    ("dialect", "entries", "names"),
    [
        ("amadeus", ["SS3Y1", "IG"], "NM"),
        ("sabre", ["03Y1", "I"], "-"),
        ("apollo", ["03Y1", "I"], "N:"),
        ("galileo", ["N3Y1", "I"], "N."),
    ],
)
def test_entries_alone_give_the_seats_until_the_booking_ends(dialect, entries, names):
    language = Language.named(dialect)
    assert offered(language, names, entries[:1]) == ["3"]
    assert offered(language, names, entries) == []


def test_a_new_list_replaces_the_last_but_the_way_back_adds_to_it():
    language, title = Language.named("amadeus"), "** AMADEUS AVAILABILITY - AN ** ZRH ZURICH 15MAR"
    reader = ScreenReader(language)
    reader.read([title, " 9   TP 930  J4 C0 Y9"])
    reader.read([title, " 1   LX2085  J4 C0 Y9", title, "11   LX2084  M2"])
    facts = reader.facts([]).current
    assert (facts["flight-line"], facts["free-class"]) == (["1", "11"], ["J", "Y", "M"])


def test_a_need_lasts_until_it_is_met_whichever_is_reported_first():
    reader = ScreenReader(Language.named("sabre"))
    reader.read(["NEED PHONE FIELD - USE 9"])
    reader.note_entry("ER")
    assert reader.needed_code == "9"
    reader.note_entry("9LIS 5550100")
    assert reader.needed_code == ""


def test_a_version_3_file():
    rail = Language.named(ROOT / "tests" / "fixtures" / "language-v3.toml")
    rail = Language.from_data(rail.to_data())
    rows = ["TRAINS", " 41 0900", " 57 1030"]
    assert offered(rail, "BOOK ", rows=rows) == ["41", "57"]
    assert offered(rail, "BOOK ", rows=[*rows, "BOOKED AS X17"]) == []
    reader = ScreenReader(rail)
    reader.read(["BOOKED AS X17"])
    assert reader.invited_entry == "SHOW X17"
    reader.read(["WHO?"])
    assert reader.needed_code == "NAME"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[kinds]\nnowhere = {}", "kind 'nowhere' is in neither"),
        ("[kinds]\nline = { offers = 'x' }", "offers 'x'"),
        ("[kinds]\nline = { from = [1] }", "must be a list of strings"),
        ("[[screens]]\nrows = []", "must be a table with a title"),
        ("[[screens]]\ntitle = '('", "bad pattern"),
        ("ends = ['(']", "bad pattern"),
        ("a = " + "[" * 5000 + "]" * 5000, "nested more than"),
        ("[terms]\nx = '" + "(" * 3000 + "A" + ")" * 3000 + "'", "nested more than"),
        (
            "[terms]\nt0 = 'A'\n" + "".join(f"t{n + 1} = '<t{n}>'\n" for n in range(3000)),
            "nested more than",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(CrypticError, match=cause):
        Language.named(tmp_path / "bad.toml")
