import pytest
from prompt_toolkit.utils import get_cwidth

from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.prompt import settings
from cryptic_shell.hosts.prompt.advisor import MarkedSuggestion
from cryptic_shell.hosts.prompt.line_list import LineList, list_height
from cryptic_shell.language.language import Language

AMADEUS = Language.named("amadeus")


def offered(*lines):
    return [MarkedSuggestion(line, 0.2, len(line), AMADEUS.is_destructive(line)) for line in lines]


def drawn(typed, *lines, width=80):
    listed = LineList()
    listed.update(typed, offered(*lines))
    return "".join(text for _, text in listed.drawn(AMADEUS, width)).splitlines()


def test_each_row_has_its_meaning_and_the_typed_line_is_left_out():
    assert drawn("XE", "XE2", "XE", "AN15MARLISZRH") == [
        "  XE2                   ! destructive  cancel lines · line 2",
        "  AN15MARLISZRH         availability · 15 March · LIS Lisbon · ZRH Zurich",
    ]


def test_the_best_row_is_first_and_the_others_keep_their_order():
    listed = LineList()
    listed.update("F", offered("FXP", "FXX", "FQD", "FXB"))
    listed.update("FX", offered("FXB", "FXA", "FXX", "FXP"))
    assert [row.text for row in listed.rows] == ["FXB", "FXP", "FXX", "FXA"]


@pytest.mark.parametrize("width", [20, 40, 80])
def test_a_row_fits_the_screen_and_keeps_its_warning(width):
    (row,) = drawn("", "XI;RM " + "日本\x1b[2J\n" * 30, width=width)
    assert get_cwidth(row) < width and "! destr" in row and "\x1b" not in row


def test_a_long_line_shows_the_part_that_is_not_yet_typed():
    typed = "RM " + "WORD " * 30
    assert "…WORD WORD LAST" in drawn(typed, typed + "LAST")[0]


def test_the_list_leaves_most_of_a_small_screen_free():
    assert [list_height(rows) for rows in (2, 9, 24, 60)] == [1, 2, 5, 5]


@pytest.fixture
def settings_file(monkeypatch, tmp_path):
    monkeypatch.setenv("CRYPTIC_HOME", str(tmp_path))
    return tmp_path / "settings.json"


def test_settings_of_version_1(settings_file):
    settings.remember_list(False)
    assert settings_file.read_text() == '{"version": 1, "list": false}\n'
    assert not settings.shows_list()


@pytest.mark.parametrize("content", [b"", b"[]", b"{", b"\xff\x00\x01"])
def test_damaged_settings_are_ignored_and_replaced(settings_file, content):
    settings_file.write_bytes(content)
    assert settings.shows_list()
    settings.remember_list(False)
    assert not settings.shows_list()


def test_a_newer_releases_settings_are_left_alone(settings_file):
    settings_file.write_text('{"version": 2}')
    with pytest.raises(CrypticError, match="newer"):
        settings.remember_list(False)
    assert settings_file.read_text() == '{"version": 2}'
