"""An engine in step with its profile: the snapshot, what came after it, and the merge."""

import pytest

from cryptic_shell import CrypticError, Engine
from cryptic_shell.session import follower, loading
from cryptic_shell.session.merge import Merge
from cryptic_shell.storage.history import Position
from cryptic_shell.storage.profile import Profile
from cryptic_shell.storage.snapshot import ProfileSnapshot, is_due
from tests.support.serving import WORK, Terminal, imported, stored, trained, until


def is_merged():
    with Profile("work") as profile:
        return profile.snapshot.covered() == profile.store.position()


@pytest.fixture
def no_building(monkeypatch):
    """In this process. A child may."""
    return lambda: monkeypatch.setattr(
        ProfileSnapshot, "build", lambda self: pytest.fail("a model was built")
    )


def test_a_start_builds_nothing(no_building):
    trained(WORK)
    imported(["one more"], "small")
    no_building()
    with Terminal() as terminal:
        assert "one more" in terminal.lines("one") and "make test" in terminal.lines("ma")


def test_terminals_see_one_another_at_once():
    with Terminal() as one, Terminal(one.source) as two, Terminal() as apart:
        terminals = {"one": one, "two": two, "apart": apart}
        for name, terminal in terminals.items():
            terminal.lines("")
            terminal.ask("learn", f"last of {name}")
        for terminal in terminals.values():
            assert {f"last of {name}" for name in terminals} <= set(terminal.lines("last of "))


def test_a_child_merges_while_the_old_engine_answers(no_building):
    trained(WORK)
    no_building()
    with Terminal() as terminal:
        terminal.ask("observe", "created container quirkyturing")
        first = terminal.source.loaded()
        for n in range(50):
            terminal.ask("learn", f"echo {n}")
        until(lambda: (terminal.source.engine() or pytest.fail("it stopped")) is not first)
        assert is_merged()
        assert {"echo 40", "echo 49"} <= set(terminal.lines("echo 4"))
        assert any("quirkyturing" in line for line in terminal.lines("echo quirk"))
    assert not terminal.warnings


def test_a_large_history_with_no_snapshot_is_built_by_a_child(monkeypatch, no_building):
    imported(WORK)
    no_building()
    monkeypatch.setattr(loading, "SMALL", 10)
    with Terminal() as terminal:
        assert "make test" in terminal.lines("ma")
    assert is_merged() and not terminal.warnings


def test_a_child_that_fails_costs_one_warning(monkeypatch):
    imported(WORK)
    monkeypatch.setattr(loading, "SMALL", 10)
    monkeypatch.setattr("sys.executable", "false")
    with Terminal() as terminal:
        assert "make test" in terminal.lines("ma")
    assert "cut short" in terminal.warnings[0]


def test_a_large_import_is_known_as_soon_as_it_has_ended(monkeypatch):
    trained(WORK)
    monkeypatch.setattr(follower, "_MOST_AT_ONCE", 5)
    with Terminal() as terminal:
        terminal.lines("")
        trained([*WORK, "the first of many", *WORK])
        assert "the first of many" in terminal.lines("the f")


def test_another_language_is_followed():
    trained(["AN11AUGPARNCE"] * 3)
    with Terminal() as first:
        assert "an 11augparnce" not in first.lines("an 11")
        with Terminal(language="amadeus"), Terminal(default_language="shell") as third:
            assert "an 11augparnce" in first.lines("an 11")
            assert third.ask("language")["language"]["name"] == "amadeus"


@pytest.mark.parametrize(
    ("covered", "now", "due"),
    [
        (None, (1, 0, 0), True),
        ((1, 0, 0), (1, 49, 0), False),
        ((1, 0, 0), (1, 50, 0), True),
        ((1, 10**6, 0), (1, 10**6 + 199, 0), False),
        ((1, 10**6, 0), (1, 10**6 + 200, 0), True),
        ((1, 9, 0), (2, 9, 0), True),
        ((1, 9, 0), (1, 9, 1), True),
        ((1, 9, 0), (1, 5, 0), True),
    ],
)
def test_when_a_merge_is_due(covered, now, due):
    assert is_due(covered and Position(*covered), Position(*now)) == due


DAMAGES = [
    lambda data: data[:-40],
    lambda data: b"",
    lambda data: data[:-1] + b"?",
    lambda data: b"x" + data,
]


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("is_in_use", [False, True])
def test_a_damaged_snapshot_costs_one_warning_and_is_rebuilt(damage, is_in_use):
    snapshot = trained(WORK) / "snapshot.model"
    terminal = is_in_use and Terminal()
    if terminal:
        terminal.lines("")
    snapshot.write_bytes(damage(snapshot.read_bytes()))
    with terminal or Terminal() as terminal:
        assert "docker compose up" in terminal.lines("doc")
    [warning] = terminal.warnings
    assert "snapshot.model" in warning and "rebuilding" in warning
    assert Engine.load(snapshot).was_typed("make test") and stored() == WORK


def test_damage_that_is_found_in_the_background(monkeypatch):
    """As in a file that is too large to be checked before the first answer."""
    snapshot = trained(WORK) / "snapshot.model"
    failures = [CrypticError(f"{snapshot}: the model is damaged")]

    def verify(self):
        if failures:
            raise failures.pop()

    monkeypatch.setattr(Engine, "verify", verify)
    monkeypatch.setattr(Merge, "start", lambda *_, **__: pytest.fail("it is small"))
    with (
        snapshot.open("rb"),
        Terminal() as terminal,
    ):  # held open, so that its inode is not used again
        before = snapshot.stat().st_ino
        until(lambda: terminal.lines("doc") and terminal.warnings)
        assert snapshot.stat().st_ino != before
