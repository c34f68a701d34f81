import pytest
from click.testing import CliRunner

from cryptic_shell.cli.explain import command
from cryptic_shell.errors import CrypticError


def explain(*arguments, stdin=None):
    return CliRunner().invoke(command, arguments, input=stdin, catch_exceptions=False).stdout


def test_an_entry_is_read_back_in_amadeus_unless_another_language_is_named():
    assert explain("an 15mar lis zrh") == "AN availability · 15 March · LIS Lisbon · ZRH Zurich\n"
    assert (
        explain("-l", "sabre", "-SILVA/ANA")
        == explain("-l", "sabre", "--", "-silva/ana")
        == "- names\n"
    )


def test_stdin_gets_a_line_for_each_line():
    stdin = b"\xef\xbb\xbfFXP\r\nZZZ\n\n\xff\x1b[2J\nRM" + b"x" * 300_000 + b"\nRFJD;ER"
    assert explain("-", stdin=stdin).split("\n") == [
        "FXP price and store", "", "", "", "RM remark", "RF received from; ER save and show", "",
    ]  # fmt: skip


def test_a_language_without_codes_is_refused():
    with pytest.raises(CrypticError, match="shell has no codes"):
        explain("-l", "shell", "ls")
