import shutil

import pytest

from cryptic_shell import Command
from cryptic_shell.session import profile_source
from cryptic_shell.session.merge import Merge
from cryptic_shell.storage.profile import Profile
from cryptic_shell.storage.snapshot import ProfileSnapshot
from tests.support.killing import is_killed
from tests.support.running import cryptic_here
from tests.support.serving import WORK, Terminal, holding, imported, stored, trained, until

SECRET = ["ssh xyzzy"] * 3


def forget(text):
    with Profile("work") as profile:
        profile.forget(profile.containing(text))


def offers_it(terminal):
    return any(
        "xyzzy" in line for typed in ("ssh x", "scp", "tel") for line in terminal.lines(typed)
    )


@pytest.fixture
def no_merge(monkeypatch):
    monkeypatch.setattr(Merge, "start", lambda *_, **__: None)


def test_forget_reaches_every_byte_and_an_open_prompt(home, no_merge):
    log = [*WORK, "ssh xyzzy", Command("ls", cwd="/srv/xyzzy"), "echo " + "long " * 2000 + "xyzzy"]
    trained(log)
    with Profile("other") as other:
        other.store.set_starter([Command("ping xyzzy")], {"xyzzy": 3})
        other.tidy()
    with Terminal() as terminal:
        terminal.ask("learn", "scp a xyzzy:")
        terminal.ask("send", "telnet xyzzy")
        assert "ssh xyzzy" in terminal.lines("ss")
        assert len(holding(home, "xyzzy")) >= 4
        assert "work: ssh xyzzy" in cryptic_here("forget", "xyzzy", stdin="y\n").stdout
        assert not holding(home, "xyzzy")
        terminal.ask("settle", ok=True)
        assert not offers_it(terminal)
        assert "make test" in terminal.lines("ma")
    assert imported(log) == 0
    assert not holding(home, "xyzzy")
    assert stored() == [*WORK, "ls"]


def test_suggestions_go_on_while_another_process_forgets(monkeypatch, no_merge):
    """The terminal is asked before the text is erased, and while the snapshot is made again."""
    trained([*WORK, *SECRET])
    asked = []

    def asking_first(step):
        def run(*args):
            assert terminal.source.engine() is engine
            assert not offers_it(terminal) and "make test" in terminal.lines("ma")
            with Terminal() as newcomer:
                assert not offers_it(newcomer) and "make test" in newcomer.lines("ma")
            asked.append(step)
            return step(*args)

        return run

    with Terminal() as terminal, Profile("work") as profile:
        assert offers_it(terminal)
        engine = terminal.source.engine()
        monkeypatch.setattr(profile.store, "erase", asking_first(profile.store.erase))
        monkeypatch.setattr(profile.snapshot, "build", asking_first(profile.snapshot.build))
        profile.forget(profile.containing("xyzzy"))
    assert len(asked) == 2


@pytest.mark.parametrize("is_large", [False, True])
def test_a_terminal_forgets_at_once_and_goes_on(home, monkeypatch, is_large):
    trained([*WORK, *SECRET])
    if is_large:
        monkeypatch.setattr(profile_source, "SMALL", 0)
    with Terminal() as terminal, Terminal(terminal.source) as other:
        assert terminal.ask("forget", "ssh x")["message"] == "forgotten: ssh xyzzy"
        assert is_large or not holding(home, "xyzzy")
        first = terminal.source.engine()

        def is_replaced():
            assert other.source.engine() and not offers_it(other)
            return other.source.engine() is not first

        until(is_replaced)
        assert not holding(home, "xyzzy") and not offers_it(terminal)
    assert stored() == WORK and not terminal.warnings


def test_a_forgotten_line_stays_out_of_imports_until_it_is_typed_again(home):
    imported([*WORK, "ssh xyzzy "])
    forget("xyzzy")
    with Profile("work") as profile:
        assert profile.store.add_log("other", map(Command, ["ssh xyzzy", "pwd", "ssh  xyzzy"])) == 1
        assert profile.store.still_forgotten == 2
        profile.store.set_starter([Command("ssh xyzzy"), Command("ls")], {})
    with Terminal() as terminal:
        terminal.ask("send", "ssh xyzzy")
        terminal.ask("withdraw")
        assert imported(["ssh xyzzy"], "third") == 0
        assert not holding(home, "xyzzy")
        terminal.ask("learn", "ssh xyzzy")
        assert offers_it(terminal)
    assert imported(["cd", Command("ssh xyzzy", time=5)], "fourth") == 2


def test_a_line_is_forgotten_in_every_spelling_of_its_language():
    with Terminal(language="amadeus") as terminal:
        terminal.ask("learn", "fqd par nce")
    forget("FQDPAR")
    assert imported(["FQDPARNCE", "Fqd PARNCE", "FQDPARLON"]) == 1


def test_a_line_that_is_typed_again_is_offered_again(no_merge):
    trained([*WORK, *SECRET])
    with Terminal() as terminal:
        terminal.ask("forget", "ssh xyzzy")
        terminal.ask("learn", "ssh xyzzy")
        assert "ssh xyzzy" in terminal.lines("ssh")
    assert stored() == [*WORK, "ssh xyzzy"]


def test_forgetting_that_is_killed_happens_whole_or_not_at_all(home, tmp_path):
    folder = trained([*WORK, *SECRET])
    shutil.copytree(folder, tmp_path / "before")
    step, outcomes = 0, set()
    while is_killed(lambda: forget("xyzzy"), step):
        with Profile("work") as profile:
            profile.tidy()  # as the next terminal will have done
            is_noted = profile.store.position().forgettings > 0
        assert stored() == (WORK if is_noted else [*WORK, *SECRET])
        assert bool(holding(home, "xyzzy")) != is_noted
        outcomes.add(is_noted)
        shutil.rmtree(folder)
        shutil.copytree(tmp_path / "before", folder)
        step += 3
    assert outcomes == {False, True}


def test_a_snapshot_that_cannot_be_made_again_is_removed(home, monkeypatch):
    def no_memory(self):
        raise MemoryError

    trained([*WORK, *SECRET])
    monkeypatch.setattr(ProfileSnapshot, "build", no_memory)
    forget("xyzzy")
    assert not holding(home, "xyzzy")


@pytest.mark.parametrize("answer", ["n\n", "\n", ""])
def test_forget_needs_a_yes(answer):
    imported(WORK)
    assert "--yes" in cryptic_here("forget", "git", stdin=answer, status=1).stderr
    assert stored() == WORK


def test_forget_goes_on_past_a_damaged_profile(home):
    imported(["ssh xyzzy"])
    (home / "cryptic/profiles/bad").mkdir()
    (home / "cryptic/profiles/bad/history.sqlite").write_text("rubbish " * 99)
    said = cryptic_here("forget", "--yes", "xyzzy", status=1).stderr
    assert str(home / "cryptic/profiles/bad/history.sqlite") in said
    assert not holding(home, "xyzzy")
