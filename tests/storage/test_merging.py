import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.storage import envelope, snapshot
from cryptic_shell.storage.model import Model
from cryptic_shell.storage.profile import Profile
from tests.support.serving import WORK, holding, stored, trained

OLD = [*WORK * 10, "ssh xyzzy"]


@pytest.fixture
def profile(monkeypatch):
    """Its trees are grown afresh after 150 new commands."""
    monkeypatch.setattr(snapshot, "REGROWTH", 0.5)
    trained(OLD)
    with Profile("work") as opened:
        yield opened


def merge(profile, name):
    """Add 60 commands, and return how many the trees were last grown from."""
    profile.store.add_log(name, (Command(f"{name} {number}") for number in range(60)))
    profile.tidy()
    model = Model.load(profile.snapshot.path)
    assert [command.text for command in model.commands] == stored()
    assert profile.snapshot.covered() == profile.store.position()
    return model.segmented


def test_the_trees_are_extended_and_only_now_and_then_grown_afresh(profile):
    assert merge(profile, "alpha") == merge(profile, "bravo") == len(OLD)
    engine = Engine.load(profile.snapshot.path)
    assert engine.lines_starting("alpha 59", 5) == ["alpha 59"]
    assert engine.suggest("docker c").text == "docker compose up"
    assert merge(profile, "charlie") == len(OLD) + 180


def test_forgotten_text_is_not_carried_over(profile, home):
    profile.store.note_forgotten(profile.containing("xyzzy"))
    merge(profile, "alpha")
    assert not holding(home, "xyzzy")


def test_damage_is_not_carried_over(profile, monkeypatch):
    monkeypatch.setattr(envelope, "_QUICK_TO_CHECK", 0)
    path = profile.snapshot.path
    path.write_bytes(path.read_bytes().replace(b"ssh xyzzy", b"ssh xyzzz"))
    assert merge(profile, "alpha") == len(OLD) + 60


def test_a_snapshot_with_other_trees_is_due_at_once(profile, monkeypatch):
    monkeypatch.setattr("cryptic_shell.storage.model.tree_names", dict)
    assert snapshot.is_due(profile.snapshot.covered(), profile.store.position())
