"""Recording, while processes are killed, race each other, and run out of disk."""

import ctypes
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing, contextmanager

import pytest

from cryptic_shell.session.merge import Merge
from cryptic_shell.storage import history
from cryptic_shell.storage.profile import Profile, profile_folder
from tests.support.killing import is_killed
from tests.support.serving import WORK, Child, Terminal, holding, imported, stored, trained


@contextmanager
def locked():
    with closing(sqlite3.connect(profile_folder("work") / "history.sqlite")) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def full_disk(room):
    import resource  # Windows has none

    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


def verdicts():
    with Profile("work") as profile:
        return [(command.text, command.ok) for command in profile.commands()[len(WORK) :]]


def works_with_one_warning(terminal, knows_history=True):
    for n in range(30):
        terminal.ask("learn", f"new line {n}")
    assert "new line 29" in terminal.lines("new line 2")
    assert ("docker compose up" in terminal.lines("doc")) == knows_history
    [warning] = terminal.warnings
    return warning


def test_a_line_survives_kill_9_while_it_runs():
    with Child() as server:
        assert server.ask("send", "make release")["recorded"]
        server.process.kill()
    assert stored() == ["make release"]
    with Terminal() as terminal:
        assert "make release" in terminal.lines("ma")
    assert stored() == ["make release"]


def test_a_kill_at_any_step_loses_no_acknowledged_command_and_doubles_none(tmp_path, monkeypatch):
    lines = ["before the lock", "under the lock", "after the lock"]
    acknowledged = tmp_path / "acknowledged"

    def record(terminal, line):
        assert terminal.ask("send", line)["recorded"]
        acknowledged.joinpath(line).touch()
        terminal.ask("settle", ok=True)

    def work():
        with Terminal() as terminal:
            record(terminal, lines[0])
            with locked():
                record(terminal, lines[1])
            record(terminal, lines[2])

    monkeypatch.setattr("cryptic_shell.session.source.EngineSource.engine", lambda self: None)
    step, was_killed = 0, True
    while was_killed:
        for folder in (acknowledged, profile_folder("work")):
            shutil.rmtree(folder, ignore_errors=True)
        acknowledged.mkdir()
        imported([])
        was_killed = is_killed(work, step)
        count = len(list(acknowledged.iterdir()))
        assert stored() in (lines[:count], lines[: count + 1])
        step += 3
    assert count == 3 and step > 30


def test_a_locked_history_is_not_waited_for(monkeypatch):
    trained(WORK)
    monkeypatch.setattr(
        "cryptic_shell.session.history_writer._PATIENCE", 3600
    )  # waiting would hang the test
    with locked(), Terminal(language="shell") as terminal:
        assert terminal.ask("send", "mkae")["recorded"]
        terminal.ask("settle", ok=False)
        assert terminal.ask("learn", "make release")["recorded"]
        assert "make release" in terminal.lines("make r")
    assert not terminal.warnings
    assert verdicts() == [("mkae", False), ("make release", True)]
    assert not list(profile_folder("work").glob("waiting*"))


def test_what_was_learnt_under_a_lock_is_not_learnt_again(monkeypatch):
    trained(WORK)
    with Terminal() as terminal:
        terminal.lines("")
        with locked():
            terminal.ask("learn", "make release")
        terminal.ask("learn", "ls")
        assert terminal.source.engine().forest.log.uses("make release").accepted == 1


def test_forgetting_reaches_what_waits_for_a_lock(home):
    trained(WORK)
    with Profile("work") as profile:
        with locked(), Terminal() as terminal:
            terminal.ask("learn", "ssh xyzzy")
        assert holding(home, "xyzzy")
        profile.forget(profile.containing("xyzzy"))
    assert not holding(home, "xyzzy")


def test_processes_that_write_at_once_lose_nothing():
    def write(name):
        with Terminal() as terminal:
            return all(terminal.ask("learn", f"{name} {n}")["recorded"] for n in range(8))

    names, children = ["ant", "bee", "cat", "dog", "elk", "fox"], []
    for name in names:
        if not (child := os.fork()):
            try:
                os._exit(not write(name))
            finally:
                os._exit(2)
        children.append(child)
    assert [os.waitpid(child, 0)[1] for child in children] == [0] * len(names)
    for name in names:
        assert [line for line in stored() if line.startswith(name)] == [
            f"{name} {n}" for n in range(8)
        ]


@pytest.mark.parametrize("room", [0, 40_000])
def test_a_full_disk_is_admitted_and_recording_resumes(room):
    trained(WORK)
    with full_disk(room):
        terminal = Terminal()
        assert "history.sqlite" in works_with_one_warning(terminal)
        assert terminal.ask("learn", "while full")["recorded"] is False
    with terminal:
        assert terminal.ask("learn", "with room")["recorded"] is True
        assert "with room" in terminal.lines("with r")
    assert stored() == [*WORK, *(f"new line {n}" for n in range(30)), "while full", "with room"]


def test_a_disk_that_fills_up_later():
    trained(WORK)
    with Terminal() as terminal:
        assert terminal.ask("learn", "first")["recorded"] is True
        with full_disk(0):
            assert terminal.ask("send", "second")["recorded"] is False
        terminal.ask("settle", ok=False)
    assert verdicts() == [("first", True), ("second", False)]


def test_a_full_disk_is_told_once_though_another_warning_came_first():
    (trained(WORK) / "snapshot.model").write_bytes(b"rubbish")
    with Terminal() as terminal:
        terminal.lines("")
        with full_disk(0):
            for n in range(10):
                terminal.ask("learn", f"echo {n}")
    damaged, full = terminal.warnings
    assert "rebuilding" in damaged and "kept for this run" in full


def test_a_history_that_is_held_exclusively_is_tried_seldom_and_loses_nothing(monkeypatch):
    trained(WORK)
    with Profile("work") as profile:
        profile.store.configure("language", {"name": "amadeus"})
    tries, existing = [], Profile.existing
    monkeypatch.setattr(Profile, "existing", lambda *given: tries.append(1) or existing(*given))
    monkeypatch.setattr("cryptic_shell.session.history_writer._LOCKOUT", 3600)
    with closing(sqlite3.connect(profile_folder("work") / "history.sqlite")) as other:
        other.executescript("PRAGMA locking_mode = EXCLUSIVE; CREATE TABLE t (c)")
        terminal = Terminal(default_language="shell")
        for n in range(5):
            assert terminal.ask("learn", f"RT{n}")["recorded"]
        assert "RT4" in terminal.lines("R")
    assert len(tries) == 1 and len(terminal.warnings) == 1
    terminal.source._writer._locked_until = 0
    with terminal:
        engine = terminal.source.loaded()
        assert engine.was_typed("make test") and engine.language.name == "amadeus"
    assert stored()[-5:] == [f"RT{n}" for n in range(5)]


def obey_permissions():
    """Root gives up its right to ignore them, in this child only."""
    if os.geteuid() == 0:
        drop_from_bounding_set, override_permissions = 24, 1
        ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions, 0, 0, 0)


@pytest.mark.parametrize("files_too", [False, True])
def test_a_read_only_folder(files_too):
    work = trained(WORK)
    before = {path: path.read_bytes() for path in work.iterdir()}
    for path in before if files_too else ():
        path.chmod(0o400)
    work.chmod(0o500)
    try:
        if subprocess.run(["test", "-w", work], preexec_fn=obey_permissions).returncode == 0:
            pytest.skip("this user cannot be kept from writing")
        with Child(before=obey_permissions) as server:
            assert "history.sqlite" in works_with_one_warning(server)
    finally:
        work.chmod(0o700)
    assert {path: path.read_bytes() for path in work.iterdir()} == before


def test_a_home_that_cannot_be_made(home):
    (home / "cryptic").write_text("a file")
    with Terminal() as terminal:
        assert "cannot create" in works_with_one_warning(terminal, knows_history=False)


@pytest.mark.parametrize("kept", [0, 4096])
def test_a_damaged_history_is_never_overwritten(kept):
    path = trained(WORK) / "history.sqlite"
    damaged = path.read_bytes()[:kept] + b"rubbish " * 9000
    path.write_bytes(damaged)
    with Terminal() as terminal:
        assert "history.sqlite" in works_with_one_warning(terminal, knows_history=False)
    assert path.read_bytes() == damaged


def test_a_profile_that_is_removed_starts_afresh():
    folder = trained(WORK)
    with Terminal(language="shell") as terminal:
        assert terminal.lines("doc")
        terminal.ask("send", "rm -r profiles/work")
        shutil.rmtree(folder)
        terminal.ask("settle", ok=True)
        assert not terminal.lines("doc")
        assert terminal.ask("learn", "ls")["recorded"]
    with Profile("work") as profile:
        assert (stored(), profile.language.name) == (["ls"], "shell")


@pytest.mark.parametrize("is_shared", [True, False])
def test_a_long_command_can_still_be_withdrawn(home, monkeypatch, is_shared):
    """Another process cannot know that its terminal is alive, and accepts it."""
    trained(WORK)
    monkeypatch.setattr(history, "_OVERDUE", -1)
    monkeypatch.setattr(Merge, "start", lambda *_, **__: None)
    with Terminal() as slow:
        slow.ask("send", "vim xyzzy")
        with Terminal(slow.source if is_shared else None) as other:
            other.ask("learn", "ls")
        slow.ask("withdraw")
        assert stored() == [*WORK, "ls"]
        assert not holding(home, "xyzzy")
