"""Language files of each version, the copies that models and profiles hold, and slow patterns."""

import pickle
from dataclasses import asdict
from pathlib import Path

import pytest

from cryptic_shell import Engine
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import SHIPPED, Language
from cryptic_shell.language.readback import read_back
from cryptic_shell.privacy.gate import Gate

FIXTURES = Path(__file__).parents[1] / "fixtures"
# What a version 1 model or profile holds for `plain`.
RELEASED_PLAIN = {
    "version": 1, "name": "plain", "case": "exact", "spaces": "learn", "free_text": [], "chain": "",
    "destructive": [r"(sudo +)?rm +-\w*[rR]", r"(?i:(DROP|TRUNCATE)\s+[^\s=]|DELETE\s+FROM\b)"],
    "private": [],
    "rejections": [
        r"^(SyntaxError|IndentationError|NameError)\b",
        r"^(Parse error|Error: (unknown command|near |in prepare))",
        r"^ERROR\b.*\bsyntax\b",
        r"(?i:^\W*(unknown|undefined|invalid) command\b)",
        r": (command )?not found$",
    ],
    "codes": {}, "fields": [],
}  # fmt: skip


def test_a_released_copy_of_a_shipped_language_gains_todays_knowledge():
    assert Language.from_data(RELEASED_PLAIN).is_rejection(
        "Uncaught ReferenceError: consol is not defined"
    )
    amadeus = Engine.load(FIXTURES / "v1.model").language
    assert amadeus.is_well_formed("FXL") and amadeus.is_private("SRCHLD-01JAN20")


def test_a_users_own_copy_keeps_its_edits_whatever_its_name():
    edited = Language.from_data(RELEASED_PLAIN | {"private": ["hush"]})
    for again in (edited, Language.from_data(edited.to_data()), pickle.loads(pickle.dumps(edited))):
        assert again == edited and again.is_private("hush now") and not again.shipped


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_language_is_stored_by_name(name):
    language = Language.named(name)
    assert set(language.to_data()) == {"version", "name", "shipped"}
    assert Language.from_data(language.to_data()) is language
    assert Language.from_data(asdict(language)) is language
    assert pickle.loads(pickle.dumps(language)) is language


def test_a_later_releases_language_asks_for_that_release():
    with pytest.raises(ValueError, match="needs a newer"):
        Language.from_data({"version": 2, "name": "worldspan", "shipped": True})


def test_a_version_2_file():
    rail = Language.named(FIXTURES / "language-v2.toml")
    assert rail.is_well_formed("find 7jul lis opo & book 2 first")
    assert not rail.is_well_formed("find 31jun lis opo") and not rail.is_well_formed("book 2 third")
    assert not rail.is_well_formed("help") and rail.has_known_code("help me")
    assert not rail.has_known_code("finder")
    assert list(
        filter(rail.changes_booking, ["book 2 first", "find 7jul lis opo hold", "help"])
    ) == [
        "book 2 first",
        "find 7jul lis opo hold",
    ]
    assert [phrase.text for phrase in read_back("book 2 first", rail)] == [
        "BOOK sell",
        "FIRST (wide seats)",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("shipped = true", "unknown key 'shipped'"),
        ("changes = ['(']", "bad pattern '(' in 'changes'"),
        ("stand_ins = { ab = 'c' }", "stand-in 'ab' must be one character"),
        ("usual = ['AN']", "'AN' in 'usual' is not one of the codes"),
        ("[codes]\nAN = { takes = 'A' }", "code 'AN' must be a string, or a table with 'says'"),
        ("[codes]\nAN = { says = 'x', take = 'A' }", "unknown key 'take' in code 'AN'"),
        ("[codes]\nAN = { says = 'x', changes = 1 }", "must be true or false"),
        ("[codes]\nAN = { says = 'x', takes = '[A' }", "bad format of code 'AN': ']' is missing"),
        ("[codes]\nAN = { says = 'x', takes = 'A)' }", "stray ')'"),
        ("[codes]\nAN = { says = 'x', takes = '<dtae>' }", "code 'AN' names <dtae>"),
        ("[terms]\na = 1", "term 'a' must be a string"),
        ("[terms]\na = '<b>'\nb = 'X <a>'", "contains itself"),
        ("[terms]\ndigit = '<number>'", "contains itself"),
        ("[words]\nmeal = ['VGML']", "words 'meal' must be a table"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, text, cause):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(CrypticError) as raised:
        Language.named(tmp_path / "bad.toml")
    assert "bad.toml: " in str(raised.value) and cause in str(raised.value)


SLOW = "(a|aa)+$"
STUBBORN = "a" * 80 + "! b"


@pytest.mark.parametrize("key", ["private", "destructive", "changes", "free_text", "chain"])
def test_a_slow_pattern_is_named_and_its_line_kept_out(key):
    language = Language.from_data(
        {"name": "mine", "spaces": "ignore", key: SLOW if key == "chain" else [SLOW]}
    )
    warnings = []
    gate = Gate(language, warnings.append)
    assert gate.why_not_keep(STUBBORN) and gate.why_not_keep("b c") is None
    assert len(warnings) == 1 and f"'{key}' of language mine: '{SLOW}'" in warnings[0]
    assert language.normal(STUBBORN).endswith("b") and language.entries(STUBBORN)
    assert language.changes_booking(STUBBORN) == (key != "private")


def test_a_slow_field_or_rejection_gives_up():
    language = Language.from_data(
        {"codes": {"x": "go"}, "fields": [{"pattern": SLOW}], "rejections": [SLOW]}
    )
    assert "takes too long" in read_back("x" + STUBBORN, language)[-1].text
    assert not language.is_rejection(STUBBORN)
    assert any("'rejections'" in overrun for overrun in language.overruns)
