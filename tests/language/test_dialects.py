import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell.base.text import shared_start
from cryptic_shell.language.checks import check
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import meaning, read_back
from cryptic_shell.language.recognise import implied_name
from cryptic_shell.language.shipped import DIALECTS, SHIPPED, read_shipped
from cryptic_shell.privacy.gate import Gate
from tests.language.valid import displays_and_changes, valid_entries
from tools.simulate.log import commands

each_dialect = pytest.mark.parametrize("dialect", DIALECTS)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_file_passes_the_checks_of_a_users(name):
    data = read_shipped(name)
    check(data)
    assert Language.from_data(data).codes == Language.named(name).codes


@each_dialect
def test_valid_entries_are_well_formed_from_their_first_key_and_are_kept(dialect):
    language = Language.named(dialect)
    for line in valid_entries(dialect):
        assert language.has_known_code(line) and language.is_well_formed(line), line
        assert language.is_well_formed(line.lower()) and not language.is_private(line), line
        assert not any(phrase.impossible for phrase in read_back(line, language)), line
        if len(language.entries(line)) == 1:
            assert all(
                language.is_well_formed(line[:end], finished=False) for end in range(1, len(line))
            ), line


@each_dialect
def test_only_a_display_leaves_the_booking_alone(dialect):
    displays, changes = displays_and_changes(dialect)
    assert list(filter(Language.named(dialect).changes_booking, displays + changes)) == changes


@each_dialect
def test_a_simulated_agents_entries_fit_and_most_slips_do_not(dialect):
    language, log = Language.named(dialect), commands(8, 2500, dialect)
    assert [c.text for c in log if c.ok and not language.is_well_formed(c.text)] == []
    slips = [(wrong.text, right.text) for wrong, right in zip(log, log[1:]) if not wrong.ok]  # noqa: B905, RUF007
    formal = [pair for pair in slips if not language.is_free_text(pair[1], shared_start(*pair))]
    assert len(formal) > 30
    assert sum(language.is_well_formed(wrong) for wrong, _ in formal) < len(formal) / 3


@pytest.mark.parametrize(
    ("dialect", "slips"),
    [
        ("amadeus", "NA15MARLISZRH AN15MRALISZRH AN31NOVLISZRH AN15MARLISZR AN15MARLISQQZ SS1Y "
                    "SSY12 FXPP TKKO FXX/R,UPP/ ERR RFJD;EER RFJD; ;ER XE TQT/ RTABC12"),
        ("sabre", "115MRADFWMIA 01Y WPNCC WP¥ 7TAW9MYA/ *ABC12 ERR 6P§EER FQDFW 4G1/ QP/"),
        ("apollo", "A15MRADENORD 01Y $BBB $B/ T:TAU/9MYA *ABC12 ERR N: 9S/ X1|"),
        ("galileo", "A15MRALHRJFK N1Y FQBBB T.TAU/9MYA *ABC12 ERR N. SA*S X1. .CDLO"),
    ],
)  # fmt: skip
def test_slips_are_not_well_formed(dialect, slips):
    assert list(filter(Language.named(dialect).is_well_formed, slips.split())) == []


def test_an_unfinished_line_is_well_formed_only_while_it_can_still_become_so():
    amadeus = Language.named("amadeus")
    hopeful = ["F", "AN3", "AN15MA", "AN15MARLISZ", "RFJD;", "RFJD;E", "12"]
    hopeless = ["", "Z", "AN32", "AN15MRA", "FXPP", "ANN;E"]
    assert [
        line for line in hopeful + hopeless if amadeus.is_well_formed(line, finished=False)
    ] == hopeful


def test_free_text_is_where_a_format_takes_anything():
    amadeus = Language.named("amadeus")
    assert [i for i in range(10) if amadeus.is_free_text("TKOK;rf jd", i)] == [7, 8, 9]
    assert not Language.named("shell").is_free_text("ls x", 3)


def test_a_language_without_formats_vouches_for_nothing():
    shell = Language.named("shell")
    assert not shell.is_well_formed("ls") and not shell.has_known_code("ls")
    assert shell.changes_booking("rm -rf x") and not shell.changes_booking("ls")


@pytest.mark.parametrize(
    ("dialect", "line", "said"),
    [
        ("amadeus", "FXL", "FXL show the lowest fare, free seats or not"),
        ("amadeus", "8/NEW TEXT/P1", "8/ edit a line"),
        ("amadeus", "FXX/S5,TS", "FXX price; segment 5; global routing TS"),
        ("amadeus", "FQDYMQBUH/R,-JCB", "FQD fares; YMQ Montreal; BUH Bucharest; "
                                        "passenger type JCB (contract bulk adult)"),
        ("amadeus", "FXP/RCH*ZZ,U,VC-AF",
         "FXP price and store; passenger type CH (child); "
         "passenger type ZZ; private fares; validating airline AF"),
        ("amadeus", "FQN2*PE", "FQN fare rules"),
        ("amadeus", "DACDTT", "DAC decode a place; DTT Detroit"),
        ("amadeus", "RTN4X7Q2", "RT retrieve; booking N4X7Q2"),
        ("amadeus", "RTN", "RTN show the names"),
        ("amadeus", "DF50;40", "DF calculator"),
        ("sabre", "115MARDFWTOS‡AA",
         "1 availability; 15 March; DFW Dallas; TOS Tromsø; airline AA"),
        ("sabre", "01Y2\\6P", "0 sell; seats 1, class Y, line 2; 6 received from"),
        ("sabre", "WPPJCB'RQ",
         "WP price; passenger type JCB (contract bulk adult); store the price"),
        ("sabre", "4G12*", "4G12* seat map"),
        ("apollo", "A15MARDENORD|ET",
         "A availability; 15 March; DEN Denver; ORD Chicago; airline ET"),
        ("apollo", "X1|3|R:P|ET",
         "X cancel segments; segment 1+3; R: received from; E save and close"),
        ("apollo", "¤:3VGML", "@:3 special service; VGML (vegan meal)"),
        ("galileo", "N1Y2+R.P+ER",
         "N sell; seats 1, class Y, line 2; R. received from; ER save and show"),
        ("galileo", "FQBB++-BUSNS", "FQBB list the cheapest"),
        ("galileo", "ZZZ", ""),
    ],
)  # fmt: skip
def test_read_back(dialect, line, said):
    assert "; ".join(phrase.text for phrase in read_back(line, Language.named(dialect))) == said


def test_galileos_fqp_is_two_entries():
    galileo = Language.named("galileo")
    assert meaning("FQP1", galileo) == "price and store"
    assert meaning("FQPLONBASIN", galileo) == "price without a booking"


CARD = "4000000000000001"  # fails the check digit, so that it is the language that keeps it out
PRIVATE = {
    "amadeus": [
        "JI1234AB/SU-HUSH", "J-OLD1/NEW2",
        "SR*DOCSYYHK1-P-GBR-123456789-GBR-01JAN80-M-01JAN30-DOE-JO",
        "SRFOID YY HK1-PP123456", "SRCHLD-01JAN20/P2", "NM1DOE/JO(C07/01JAN19)",
        "1/(INFDOE/AL/29AUG24)",
        "7/P/GBR/123456789/GBR/01JAN80/M/01JAN30/DOE/JO", "RM DOB 01JAN80",
        "OS BA PASSPORT NO X1234567",
        f"FPCCVI{CARD}/0130", f"HS1/G-CCVI{CARD}EXP0130", f"RFJD;9/CCVI{CARD}/0130",
    ],
    "sabre": [
        "SI*123456", "si123456", "SIA1234",
        "3DOCS/P/US/123456789/US/01JAN1980/M/01JAN2030/DOE/JO-1.1",
        "4DOCSA/DB/01JAN80/M/DOE/JO-1.1", "3DOCO1//K/987654321-1.1", "3INFT/DOE/AL/29AUG24-1.1",
        "6P§3FOID/PP123456-1.1", "6P\\SI*1234", "-I/DOE/AL*29AUG24", "-DOE/AL*DOB01JAN19",
        "5H-DOB 1980-01-01", f"5-*VI{CARD}¥01/30", f"W‡PQ1‡F*VI{CARD}/0130",
        f"CK*VI{CARD}/0130/100",
        f"0H1¥1/GVI{CARD}EXP 01 30-DOE",
    ],
    "apollo": [
        "SON/Z1234", "son/zab", "STD/ZAB",
        "@:3SSRDOCSYYHK1/N1/P/US/123456789/US/01JAN80/M/01JAN30/DOE/JO",
        "¤:3SSRDOCOUAHK1/N1//K/987654321", "R:P|@:3SSRFOIDUAHK1/N1/PP123456", "N:I/DOE/AL*29AUG24",
        "C:2N:I/DOE/AL*29AUG24", f"F-VI{CARD}/D0130", f"HB:FVI{CARD}/D0130", f"JV{CARD}/T100",
    ],
    "galileo": [
        "SON/ZAB", "SAI/ZAB", "SI.P1/SSRDOCSBAHK1/P/GB/123456789/GB/01JAN80/M/01JAN30/DOE/JO",
        "SI.P1/DOCS*P/GB/123456789/GB/01JAN80/M", "R.P+SI.P1/SSRFOIDBAHK1/PP123456",
        "N.I/DOE/AL*29AUG24",
        "N.DOE/AL*P-C05 DOB25MAY19", f"F.VI{CARD}/D0130", f"TMU1FVI{CARD}*D0130",
        f"N1A1/G-VI{CARD}EXP0130",
    ],
}  # fmt: skip


@each_dialect
def test_sign_ins_passports_birth_dates_and_cards_are_never_kept(dialect):
    gate = Gate(Language.named(dialect))
    assert [line for line in PRIVATE[dialect] if gate.why_not_keep(line) != "private entry"] == []


@pytest.mark.parametrize(
    ("dialect", "destructive", "harmless"),
    [
        ("sabre", "XI X1/3 W¥PQ1 W‡ WV2 WPNCB WPPCNN'NCB 52[ PQD-ALL 6P§I 4GXALL",
         "WPNC WV* 5XI ER PQ 4G1*"),
        ("apollo", "XI X1|3 XT HB: $BB0 C:2@:5 RRVO016 R:P|I R:P|X2 9X",
         "XX1|2 $BB *I @:5XI ER HELP"),
        ("galileo", "XI X1.3 TKP TRV/1 FQBBK NP.2@ MT.1@ @2/M R.P+X1 FXALL",
         "XX1+2 FQBB @LT MT.A@B.ORG ER"),
    ],
)  # fmt: skip
def test_destructive_entries(dialect, destructive, harmless):
    lines = destructive.split() + harmless.split()
    assert list(filter(Language.named(dialect).is_destructive, lines)) == destructive.split()


@pytest.mark.parametrize(
    ("dialect", "refusals", "others"),
    [
        ("sabre", ["¥FORMAT¥", "‡FORMAT‡", "¥ INVALID ACTION CODE ¥", ".FRMT.NOT ENT BGNG WITH"],
         ["IGD"]),
        ("apollo", ["INVLD", "CK ACTN CODE", "INVLD FORMAT/DATA ><"], ["IGND", "OK - KQW4PL-ACME"]),
        ("galileo", ["CHECK FORMAT", "INVALID ENTRY"], ["IGNORED", "EOK - KQW4PL"]),
    ],
)  # fmt: skip
def test_refusals(dialect, refusals, others):
    assert list(filter(Language.named(dialect).is_rejection, refusals + others)) == refusals


@each_dialect
def test_each_dialect_is_recognised_from_its_log(dialect):
    for seed in range(3):
        log = [command.text for command in commands(seed, 60, dialect)]
        assert implied_name(log, is_from_shell=False) == dialect
        assert implied_name([line.lower() for line in log], is_from_shell=False) == dialect
    assert implied_name(valid_entries(dialect), is_from_shell=False) == dialect


@pytest.mark.parametrize(
    "lines",
    [
        ["5+3", "9*2", "1/3", "60*60*24", "-1", "3.14*2", "0.5", "12345"],
        ["n", "n", "s", "i", "x", "f 2", "p x", "bt", "q", "x/4x $sp"],
        ["a = 1", "a", "a + 1", "e", "f(a)", "np.zeros(3)", "r.json()", "t.start()", "sin(a)"],
        ["SELECT 1;", "ALTER USER a PASSWORD 'b';", "SHOW TABLES;", "EXPLAIN t", "ANALYZE t"],
        ["f77 a.f", "a.out", "a.out", "a.out"],
        ["./configure", "./run 15mar", "/bin/ls", "*.txt", "$EDITOR x", "size a.out"],
    ],
)
def test_other_logs_are_no_dialect(lines):
    assert implied_name(lines, is_from_shell=False) == "plain"


typing = st.lists(st.sampled_from([*"NRE:.+| 1/;-5§", "ER", "A"]), max_size=10).map("".join)


@each_dialect
@given(typing, typing)
def test_typing_on_never_changes_the_normal_form_so_far(dialect, start, more):
    language = Language.named(dialect)
    normal = language.normal(start + more)
    assert normal.startswith(language.normal(start))
    assert re.sub(" ", "", normal) == re.sub(" ", "", start + more)
