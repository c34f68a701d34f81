from datetime import date

import airportsdata
import pytest

from cryptic_shell.language.formats import Formats
from cryptic_shell.language.grammar import Grammar
from cryptic_shell.language.language import Language
from cryptic_shell.language.places import big_places, city_of

TODAY = date(2025, 12, 30)


def best(dialect, typed):
    """The line as the likeliest name would go on with it."""
    found = Formats(Language.named(dialect), TODAY).names(typed)
    fitting = [name for name in found.names if name.text.startswith(typed[found.start :])]
    return (
        fitting
        and typed[: found.start] + max(fitting, key=lambda name: name.recent + name.usual).text
    )


@pytest.mark.parametrize(
    ("dialect", "typed", "offered"),
    [
        ("amadeus", "", "AN"),
        ("amadeus", "FX", "FXP"),
        ("amadeus", "AN", "AN30DEC"),
        ("amadeus", "AN2", "AN2JAN"),
        ("amadeus", "AN0", "AN01JAN"),
        ("amadeus", "AN15MARLI", "AN15MARLIS"),
        ("amadeus", "AN15MARLISZ", "AN15MARLISZRH"),
        ("amadeus", "AN15MARLISZRH/AL", "AN15MARLISZRH/ALH"),
        ("amadeus", "HAPAR", "HAPAR30DEC"),
        ("amadeus", "SRW", "SRWCHR"),
        ("amadeus", "RFJO DOE;TKT", "RFJO DOE;TKTL"),
        ("amadeus", "RMCALL", []),
        ("amadeus", "SS1Y", []),
        ("amadeus", "ZZ", []),
        ("sabre", "1", "130DEC"),
        ("sabre", "115MARDF", "115MARDFW"),
        ("sabre", "115MARDFWMIA‡U", "115MARDFWMIA‡UA"),
        ("apollo", "$D15MARDEN", "$D15MARDENLON"),
        ("galileo", "R.P+T.TAU/", "R.P+T.TAU/30DEC"),
    ],
)
def test_what_is_offered(dialect, typed, offered):
    assert best(dialect, typed) == offered


def test_one_sorted_list_serves_a_whole_word():
    formats = Formats(Language.named("amadeus"), TODAY)
    for start, word in [("", "F"), ("AN", "15MA"), ("AN15MAR", "LI")]:
        found = [formats.names(start + word[:end]) for end in range(len(word) + 1)]
        assert all(each.names is found[0].names and each.start == len(start) for each in found)
        texts = [name.text for name in found[0].names]
        assert texts == sorted(set(texts))


@pytest.mark.parametrize("today", [TODAY, date(2024, 2, 27), date(2023, 3, 2)])
def test_dates_are_distinct_and_nearer_ones_are_more_usual(today):
    dates = Formats(Language.named("amadeus"), today).names("AN").names
    usual = {name.text: name.usual for name in dates}
    assert len(usual) == len(dates)
    assert max(usual, key=usual.get).lstrip("0") == f"{today.day}{today:%b}".upper()
    assert usual["15APR"] > usual["15JUL"] > 0


def test_a_language_without_codes_offers_nothing():
    formats = Formats(Language.named("shell"), TODAY)
    assert not formats.names("gi").names and not formats.is_dead("cat x")


@pytest.mark.parametrize(
    ("form", "fits", "could", "cannot"),
    [
        ("A [B] C", ["AC", "ABC"], ["", "A", "AB"], ["B", "ABB", "ACC"]),
        ("(A|BC) {, <digit>}", ["A", "BC,1,2"], ["B", "A,"], ["A1", "A,,"]),
        ("{[A]} {{B}}", ["", "AAB"], [], ["BA"]),
        (r"\( <meal> \| * \)", ["(VG|*)", "(VGML|*)"], ["(VGM"], ["(VM"]),
    ],
)
def test_the_notation(form, fits, could, cannot):
    grammar = Grammar({}, {"meal": ["VG", "VGML"]})
    states = {text: grammar.follow(form, text) for text in fits + could + cannot}
    assert [text for text, state in states.items() if state.fits] == fits
    assert [text for text, state in states.items() if not state.ways] == cannot


def test_the_quick_reading_of_airportsdata_agrees_with_its_own():
    airports = airportsdata.load("IATA")
    assert all(map(city_of, [*airports, *airportsdata.load_iata_macs()]))
    small = [code for code in airports if code not in big_places()][::40]
    assert [city_of(code) for code in small] == [
        airports[c]["city"] or airports[c]["name"] for c in small
    ]
    assert city_of("QQZ") is None and city_of("É\udcff1") is None
