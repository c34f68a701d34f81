"""Windows's rules for files. On other systems they are simulated."""

import os
import time

import psutil
import pytest

from cryptic_shell import Engine
from cryptic_shell.base import system
from cryptic_shell.storage import changes
from cryptic_shell.storage.changes import Change
from cryptic_shell.storage.profile import Profile, profile_folder
from tests.storage.test_forgetting import forget
from tests.support import FIXTURES
from tests.support.running import cryptic_here
from tests.support.serving import WORK, Terminal, holding, trained


@pytest.fixture
def open_files_stay(monkeypatch):
    """No file that this process has open or mapped can be replaced or removed."""

    def guarded(change):
        def call(*paths, **options):
            held = {file.path for file in psutil.Process().open_files()}  # a mapping holds one too
            if held & set(map(str, paths)):
                raise PermissionError(13, "Access is denied")
            change(*paths, **options)

        return call

    monkeypatch.setattr(system, "CAN_REPLACE_OPEN_FILES", False)
    monkeypatch.setattr(os, "replace", guarded(os.replace))
    monkeypatch.setattr(os, "unlink", guarded(os.unlink))


@pytest.mark.parametrize("name", ["v1.model", "v2.model"])
def test_saving_over_a_loaded_model(open_files_stay, tmp_path, name):
    path = tmp_path / name
    path.write_bytes((FIXTURES / name).read_bytes())
    engine, another = Engine.load(path), Engine.load(path)
    engine.learn("RTZZ")
    engine.save(path)
    assert Engine.load(path).was_typed("RTZZ")
    assert another.complete("nm1zaki")


def test_merging_and_forgetting_under_an_open_terminal(open_files_stay, home, monkeypatch):
    monkeypatch.setattr("cryptic_shell.storage.snapshot.REGROWTH", 10)
    trained([*WORK, "ssh xyzzy"])
    with Terminal() as terminal:
        assert "ssh xyzzy" in terminal.lines("ssh")
        trained([*WORK, "ssh xyzzy", *["ping gateway"] * 60])
        with Profile("work") as profile:
            assert profile.snapshot.covered() == profile.store.position()
        forget("xyzzy")
        assert not holding(home, "xyzzy")
        assert "ping gateway" in terminal.lines("pi")
    assert not terminal.warnings


def test_a_reader_of_a_moment_is_waited_for(open_files_stay, tmp_path, monkeypatch):
    Engine.train(["old"]).save(tmp_path / "m")
    with (tmp_path / "m").open("rb") as reader:
        monkeypatch.setattr(time, "sleep", lambda seconds: reader.close())
        Engine.train(["new"]).save(tmp_path / "m")
        assert reader.closed
    assert Engine.load(tmp_path / "m").was_typed("new")


@pytest.mark.parametrize("name", ["con", "NUL", "Com1", "aux.work", "work."])
def test_a_reserved_name_is_refused(monkeypatch, name):
    monkeypatch.setattr(system, "IS_WINDOWS", True)
    assert "choose another" in cryptic_here("train", "-", "-p", name, stdin="ls", status=1).stderr
    assert profile_folder("console").name == "console"


def test_changes_within_one_tick_of_the_clock_all_wait_in_order(tmp_path, monkeypatch):
    monkeypatch.setattr(time, "time_ns", lambda: 0)
    left = [Change("remember", ["key", number]) for number in range(12)]
    for change in left:
        changes.leave(tmp_path, change)
    assert list(changes.waiting(tmp_path).values()) == left
