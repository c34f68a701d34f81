"""Whether a line was rejected, and whether a fix is shown: the one policy of every host."""

import pytest

from cryptic_shell.storage.profile import Profile
from tests.support.serving import WORK, Terminal, trained, until


@pytest.fixture
def terminal():
    trained([*WORK, *["rm -rf build"] * 10])
    with Terminal(language="shell") as terminal:
        yield terminal


def recorded():
    with Profile("work") as profile:
        return [(command.text, command.ok) for command in profile.commands()[len(WORK) + 10 :]]


def texts(reply):
    return [row["text"] for row in reply["suggestions"]]


NOT_FOUND = "bash: frob: command not found"


@pytest.mark.parametrize(
    ("line", "ending", "is_rejected"),
    [
        ("frob", {"status": 127}, True),
        ("frob | cat", {"status": 0, "pipeline": [127, 0]}, True),
        ("frob; true", {"status": 0, "output": NOT_FOUND}, True),
        ("git stauts", {"status": 1}, True),
        ("git stauts", {"status": 130}, False),
        ("git frob", {"status": 1, "output": "git: 'frob' is not a git command."}, True),
        ("make test", {"status": 2, "output": "FAIL: expected command not found"}, False),
        ("make test", {"status": 2, "output": f"ok 1\n{NOT_FOUND}"}, False),
        ("make test", {"status": 2, "output": NOT_FOUND, "cut": True}, False),
        ("frob", {"output": f"1\n2\n3\n4\n{NOT_FOUND}"}, True),
        ("frob", {"output": f"1\n2\n3\n{NOT_FOUND}\n5"}, False),
        ("frob", {"output": "Pardon?", "rejections": ["^Pardon"]}, True),
        ("frob", {"output": ""}, False),
    ],
)
def test_the_verdict(terminal, line, ending, is_rejected):
    terminal.ask("send", line)
    assert terminal.ask("settle", **ending)["rejected"] is is_rejected
    assert recorded() == [(line, not is_rejected)]


@pytest.mark.parametrize(
    ("line", "ending", "is_rejected"),
    [
        (
            "./deploy.sh",
            {"status": 127, "output": "./deploy.sh: line 2: frob: command not found"},
            False,
        ),
        ("./deploy.sh", {"status": 2, "output": "./deploy.sh: line 2: syntax error near x"}, False),
        ("./deploy.sh", {"status": 126}, False),
        ("./deploy.sh && frob", {"status": 127}, True),
    ],
)
def test_a_script_that_fails_is_no_typo(terminal, tmp_path, line, ending, is_rejected):
    (tmp_path / "deploy.sh").touch(0o755)
    until(lambda: "./deploy.sh" in terminal.lines("./dep", cwd=str(tmp_path)))
    terminal.ask("send", line, cwd=str(tmp_path))
    assert terminal.ask("settle", **ending)["rejected"] is is_rejected


def test_a_rejected_lines_fix_is_the_ghost_until_another_line_runs(terminal):
    terminal.ask("send", "mkae test")
    terminal.ask("settle", status=127)
    terminal.ask("settle", status=127)  # Enter on an empty line
    fix = terminal.ask("fix")
    assert (texts(fix), fix["of"]) == (["make test"], "mkae test")
    assert texts(terminal.ask("suggest")) == ["make test"]
    terminal.ask("send", "")
    assert not texts(terminal.ask("fix"))


def test_a_destructive_fix_is_never_the_ghost(terminal):
    terminal.ask("send", "mr -rf build")
    terminal.ask("settle", status=127)
    assert texts(terminal.ask("fix")) == ["rm -rf build"]
    assert not texts(terminal.ask("suggest"))


def test_a_hidden_line_gets_no_fix(terminal):
    terminal.ask("send", " mkae test")
    terminal.ask("settle", status=127)
    assert not texts(terminal.ask("fix"))


def test_a_command_that_exists_now_is_no_typo(terminal, home):
    terminal.ask("learn", "gti status", ok=False)
    assert texts(terminal.ask("fix", "gti status", cwd=str(home))) == ["git status"]
    terminal.ask("shell", aliases=["gti"])
    until(lambda: not texts(terminal.ask("fix", "gti status", cwd=str(home))))


def test_withheld_lines_are_recorded_only_if_the_host_takes_them(terminal):
    terminal.ask("settle", status=127, lines=["mkae test"])
    assert texts(terminal.ask("fix")) == ["make test"]
    terminal.ask("settle", status=127, lines=["mkae test", "ls"])
    assert not texts(terminal.ask("fix"))
    terminal.ask("settle", status=0, lines=["if true", "  then ls; fi"])
    assert recorded() == [("if true", True), ("  then ls; fi", True)]


def test_a_private_line_gets_its_fix_and_is_not_recorded(terminal):
    assert not terminal.ask("send", "mkae test", private=True)["recorded"]
    terminal.ask("settle", status=127)
    assert texts(terminal.ask("fix")) == ["make test"]
    terminal.ask("send", "cryptic pause; echo xyzzy")
    terminal.ask("settle", status=0, private=True)
    assert recorded() == []
