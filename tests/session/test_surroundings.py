"""What each terminal's engine is shown. The predictor's tests have what it makes of that."""

import pytest

from cryptic_shell import Engine
from cryptic_shell.cli.common.options import open_engine_at
from cryptic_shell.session.profile_source import ProfileSource
from cryptic_shell.storage.profile import Profile
from tests.support.serving import WORK, Terminal, holding, trained, until


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "project").mkdir()
    (tmp_path / "project/README.md").touch()
    return tmp_path / "project"


@pytest.fixture
def shown(monkeypatch, folder):
    """Asks for a ghost, and gives what the engine was asked with."""
    asked = []
    monkeypatch.setattr(
        Engine, "suggest", lambda self, typed, cwd, **context: asked.append(context)
    )

    def ask(terminal):
        terminal.ask("suggest", cwd=str(folder))
        return asked.pop()

    return ask


def names(surroundings, typed):
    return [name.text for name in surroundings.names(typed).names] if surroundings else []


def test_a_shell_sees_its_folder_and_its_own_aliases(shown, folder):
    with Terminal(language="shell") as one, Terminal(one.source) as two:
        one.ask("shell", aliases=["quirky"], path=str(folder))
        until(lambda: "README.md" in names(shown(one)["surroundings"], "cat R"))
        until(lambda: "quirky" in names(shown(one)["surroundings"], "q"))
        assert "quirky" not in until(lambda: names(shown(two)["surroundings"], "q"))
        one.ask("send", " touch REPORT", cwd=str(folder))
        (folder / "REPORT").touch()
        one.ask("settle", ok=True)
        until(lambda: "REPORT" in names(shown(one)["surroundings"], "cat R"))


@pytest.mark.parametrize(
    "hello",
    [
        {"language": "plain"},
        {"language": "shell", "remote": True},
        {"language": "shell", "surroundings": False},
    ],
)
def test_where_the_disk_is_not_looked_at(shown, hello):
    with Terminal(**hello) as terminal:
        assert shown(terminal)["surroundings"] is None


def test_a_language_with_codes_offers_them_before_anything_is_learnt():
    with Terminal(language="amadeus", remote=True) as terminal:
        assert terminal.ask("suggest", "TKO")["suggestions"][0]["text"] == "TKOK"


def test_each_terminal_has_its_method(shown):
    with Terminal(method="thesis") as one, Terminal(one.source) as two:
        assert (shown(one)["method"], shown(two)["method"]) == ("thesis", "mixed")


@pytest.mark.parametrize("is_slip", [False, True])
@pytest.mark.parametrize("private", [False, True])
def test_the_engine_judges_a_failure(monkeypatch, is_slip, private):
    trained([])
    monkeypatch.setattr(Engine, "is_slip", lambda self, line, *_: line == "git stauts" and is_slip)
    with Terminal(private=private) as terminal:
        terminal.ask("send", "git stauts")
        assert terminal.ask("settle", ok=True, failed=True)["rejected"] is is_slip
    with Profile("work") as profile:
        assert [command.ok for command in profile.commands()] == ([] if private else [not is_slip])


def test_habits_outlast_the_run_and_hold_no_name(home, folder, shown):
    with Terminal(language="shell") as terminal:
        until(lambda: "README.md" in names(shown(terminal)["surroundings"], "cat R"))
        terminal.ask("send", "cat README.md", cwd=str(folder))
        terminal.ask("settle", ok=True, failed=False)
        learnt = terminal.source.habits.to_data()
    with Profile("work") as profile:
        profile.forget(profile.containing("README"))
    with Terminal(ProfileSource("work")) as later:
        assert learnt["runs"] and later.source.habits.to_data() == learnt
    assert not holding(home, "README")


def test_a_single_answer_waits_for_the_disk(folder):
    with Profile("work") as profile:
        profile.store.configure("language", {"name": "shell"})
    trained(WORK)
    _, surroundings = open_engine_at(None, "work", None, str(folder))
    assert "README.md" in names(surroundings, "cat R")
