"""What comes after an answer: the next step, and a listing that was late."""

import threading

import pytest

from cryptic_shell import Engine
from cryptic_shell.next_step import finder
from cryptic_shell.surroundings.disk import reader
from tests.support.serving import PATIENCE, WORK, Terminal, holding, trained, until


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "project/docs").mkdir(parents=True)
    return tmp_path / "project"


@pytest.fixture
def terminal(folder):
    trained(WORK)
    with Terminal(language="shell", program="bash", news=True) as terminal:
        yield terminal


def run(terminal, line, folder, **ending):
    terminal.ask("send", line, cwd=str(folder))
    terminal.ask("settle", **ending)


def shown(terminal, folder, typed=""):
    """The ghost and the fix, as a host has them once no more news will come."""
    while True:
        replies = [terminal.ask(op, typed, cwd=str(folder)) for op in ("suggest", "fix")]
        if not terminal.awaited_news():
            return ["".join(row["text"] for row in reply["suggestions"]) for reply in replies]


def test_a_sequel_is_the_ghost(terminal, folder):
    run(terminal, "mkdir docs", folder, status=0)
    assert shown(terminal, folder) == ["cd docs", ""]
    run(terminal, "", folder, status=0)
    assert "cd docs" not in shown(terminal, folder)


def test_a_destructive_mend_is_only_a_fix(terminal, folder):
    run(terminal, "rm docs", folder, status=1)
    assert shown(terminal, folder) == ["", "rm -r docs"]
    assert terminal.ask("fix", cwd=str(folder))["of"] == "rm docs"


def test_a_step_that_is_always_ignored_stops_and_stays_away(terminal, folder):
    def offers_it(terminal):
        run(terminal, "rm docs", folder, status=1)
        return "rm -r docs" in shown(terminal, folder)

    assert offers_it(terminal)
    assert not [offers_it(terminal) for _ in range(12)][-1]
    with Terminal() as later:
        assert not offers_it(later)


def test_the_output_is_not_stored(terminal, folder, home):
    run(terminal, "frob sync", folder, status=1, output="Run `frob login xyzzy` first.")
    assert shown(terminal, folder)[0] == "frob login xyzzy"
    run(terminal, "ls", folder, status=0)
    assert not holding(home, "xyzzy")


def test_a_slow_step_delays_no_answer_and_comes_as_news(terminal, folder, monkeypatch):
    may_end, find = threading.Event(), finder.find_step
    monkeypatch.setattr(finder, "find_step", lambda *given: may_end.wait(PATIENCE) and find(*given))
    run(terminal, "mkdir docs", folder, status=0)
    assert "cd docs" not in str(terminal.ask("suggest", cwd=str(folder)))
    may_end.set()
    assert terminal.awaited_news()
    assert shown(terminal, folder)[0] == "cd docs"


@pytest.mark.parametrize("is_taken_in_by_the_fix", [False, True])
def test_a_late_listing_comes_as_news(terminal, folder, monkeypatch, is_taken_in_by_the_fix):
    (folder / "quixotic.txt").touch()
    terminal.lines("")
    may_read, read = threading.Event(), reader.Reader._run
    monkeypatch.setattr(
        reader.Reader, "_run", lambda *given: may_read.wait(PATIENCE) and read(*given)
    )
    assert "quixotic" not in str(terminal.ask("suggest", "cat quix", cwd=str(folder)))
    may_read.set()
    if is_taken_in_by_the_fix:
        until(lambda: "quixotic" in str(terminal.lines("cat quix", cwd=str(folder))))
    assert terminal.awaited_news()
    assert shown(terminal, folder, "cat quix")[0] == "cat quixotic.txt"


def test_a_client_that_did_not_ask_for_news_gets_none(folder):
    with Terminal(language="shell") as terminal:
        terminal.ask("suggest", "cat d", cwd=str(folder))
        assert not terminal.awaited_news()


def test_the_next_line_is_searched_once_and_with_surroundings(terminal, folder, monkeypatch):
    prepared = []
    monkeypatch.setattr(Engine, "prepare", lambda _, cwd, **where: prepared.append(where))
    for asks_itself in (True, False):
        terminal.ask("suggest", "l", cwd=str(folder))
        run(terminal, "ls", folder, status=0)
        if asks_itself:
            terminal.ask("suggest", cwd=str(folder))
        terminal.conversation.use_idle_time()
        terminal.conversation.use_idle_time()
    [where] = prepared
    assert where["surroundings"]
