"""What the commands do otherwise on Windows. Other systems pretend to be it."""

from io import TextIOWrapper
from unittest.mock import patch

import pytest

from cryptic_shell.base import system
from cryptic_shell.hosts.startup.script import quick_script
from cryptic_shell.hosts.wrap.programs.names import program_name
from tests.support.serving import stored
from tests.support.unix_only import UNIX_ONLY


class Keyboard(TextIOWrapper):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    monkeypatch.setattr(system, "IS_WINDOWS", True)
    monkeypatch.setattr(system, "HAS_PTY", False)
    monkeypatch.setattr(system, "HAS_UNIX_SOCKETS", False)


@pytest.mark.parametrize(
    ("arguments", "instead"),
    [
        *[(each, "cryptic wrap") for each in ("setup", "setup powershell", "init", "doctor")],
        ("pause", "--private"),
        ("serve -p work --listen", "stdin"),
    ],
)
def test_what_is_not_offered_says_so_in_one_line(cryptic, arguments, instead):
    [line] = cryptic(*arguments.split(), status=1).stderr.splitlines()
    assert "not offered on Windows" in line and instead in line


def test_init_has_help_and_no_script(cryptic):
    assert "Examples" in cryptic("init", "--help").stdout
    assert quick_script(["bash"]) is None


def test_wildcards_stand_for_logs_but_not_in_an_entry(cryptic, tmp_path):
    (tmp_path / "a.log").write_bytes(b"*R\r\n*R\r\n")
    (tmp_path / "b.log").write_bytes(b"*R\r\n")
    cryptic("train", "*.log", "-p", "work", "-l", "sabre")
    assert stored() == ["*R"] * 3
    assert cryptic("suggest", "-p", "work", "*").stdout == "*R\n"
    assert "*.txt" in cryptic("read", "*.txt", status=1).stderr


def test_powershells_history_is_found_and_read(cryptic, home):
    history = home / "AppData/Roaming/Microsoft/Windows/PowerShell/PSReadLine"
    history.mkdir(parents=True)
    (history / "ConsoleHost_history.txt").write_bytes("Get-Date\r\ncd C:\\Zürich\r\n".encode())
    with patch("io.TextIOWrapper", Keyboard):
        cryptic("train", "-p", "work", stdin="y\n")
    assert stored() == ["Get-Date", "cd C:\\Zürich"]


def test_piped_lines_reach_the_profile_with_no_server(cryptic):
    cryptic("shell", "-p", "work", stdin="\ufeffRM ÉTÉ\r\nRM 東京\r\n")
    assert stored() == ["RM ÉTÉ", "RM 東京"]


def test_a_program_goes_by_its_bare_name():
    assert program_name(r"C:\Windows\System32\OpenSSH\SSH.EXE") == "ssh"


def test_all_that_is_listed_as_unix_only_exists():
    for path, test in UNIX_ONLY:
        assert path.exists()
        assert not test or f"def {test}(" in path.read_text(encoding="utf-8")
