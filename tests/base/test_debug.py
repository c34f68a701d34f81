import pytest

from cryptic_shell.base import system
from cryptic_shell.base.debug import log_fault


def fail(command):
    try:
        {}[command]
    except KeyError as error:
        log_fault("predicting", error)


def test_a_fault_is_logged_with_its_place_and_without_the_command(home, monkeypatch):
    monkeypatch.setenv("CRYPTIC_DEBUG", "1")
    command = "ssh payroll"
    fail(command)
    log = home / "cryptic" / "debug.log"
    assert "KeyError while predicting" in log.read_text()
    assert "in fail" in log.read_text()
    assert command not in log.read_text()
    assert system.IS_WINDOWS or log.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("value", ["", "0"])
def test_nothing_is_logged_unasked(home, monkeypatch, value):
    monkeypatch.setenv("CRYPTIC_DEBUG", value)
    fail("ls")
    assert not (home / "cryptic").exists()
