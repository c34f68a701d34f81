"""A history that cannot be used is told by its cause, and soon."""

import errno
import os
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from cryptic_shell import CrypticError
from cryptic_shell.storage import database
from cryptic_shell.storage.failures import explained
from cryptic_shell.storage.profile import Profile, profile_folder
from tests.storage.test_forgetting import forget
from tests.support.running import cryptic_here
from tests.support.serving import WORK, Terminal, holding, imported, stored, trained


@pytest.mark.parametrize("closed", ["", "profiles", "profiles/work"])
def test_forget_fails_where_it_may_not_look(home, monkeypatch, closed):
    """Simulated, as root may look anywhere."""

    def refusing(method, is_refused):
        def call(path, *args, **options):
            if is_refused(path):
                raise PermissionError(errno.EACCES, "Permission denied")
            return method(path, *args, **options)

        return call

    imported(["ssh xyzzy"])
    folder = home / "cryptic" / closed
    with monkeypatch.context() as patch:
        patch.setattr(Path, "stat", refusing(Path.stat, lambda path: folder in path.parents))
        patch.setattr(
            Path, "iterdir", refusing(Path.iterdir, lambda path: path.is_relative_to(folder))
        )
        for which in ((), ("-p", "work")):
            done = cryptic_here("forget", "--yes", "xyzzy", *which, status=1)
            assert "not look" in done.stderr and "Permission denied" in done.stderr
            assert not done.stdout


@pytest.mark.parametrize(
    "code", [sqlite3.SQLITE_IOERR_SHMSIZE, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY]
)
def test_a_full_disk_is_named_whatever_sqlite_says(tmp_path, monkeypatch, code):
    error = sqlite3.OperationalError("something else")
    error.sqlite_errorcode = code
    assert "something else" in str(explained(tmp_path / "history", error))
    monkeypatch.setattr(os, "fsync", no_space)
    assert "cannot write: No space left" in str(explained(tmp_path / "history", error))


def no_space(descriptor):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_trial_write_leaves_nothing_and_notices_a_full_disk(monkeypatch):
    trained(WORK)
    with Profile.existing("work") as profile:
        before = profile.store.position()
        profile.try_write()
        assert profile.store.position() == before
        monkeypatch.setattr(os, "fsync", no_space)
        with pytest.raises(CrypticError, match="No space left"):
            profile.try_write()


@contextmanager
def held_exclusively():
    script = """
import sqlite3, sys
history = sqlite3.connect(sys.argv[1], isolation_level=None)
history.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
print(flush=True)
sys.stdin.read()
"""
    command = [sys.executable, "-c", script, profile_folder("work") / "history.sqlite"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        yield


def test_a_history_that_is_held_exclusively_is_read_but_not_written(monkeypatch):
    monkeypatch.setattr(database, "_OPENING_PATIENCE", 0.1)
    trained(WORK)
    with held_exclusively():
        assert cryptic_here("suggest", "docker c", "-p", "work").stdout == "docker compose up\n"
        assert "has it locked" in cryptic_here("forget", "--yes", "git", status=1).stderr
        reader = Profile.existing("work")
    with reader:
        assert not reader.store.database.is_replaced()
        imported(["pwd"], "another")
        assert reader.store.database.is_replaced()


@pytest.mark.parametrize("was_local", [False, True])
def test_on_a_network_there_is_no_write_ahead_log(home, monkeypatch, was_local):
    if was_local:
        imported(WORK)
    monkeypatch.setattr(database, "is_on_network", lambda folder: True)
    folder = trained([*WORK, "ssh xyzzy"])
    with Terminal() as one, Terminal() as other:
        assert one.ask("learn", "one")["recorded"] and other.ask("learn", "other")["recorded"]
        forget("xyzzy")
        assert not list(folder.glob("*-shm")) and not holding(home, "xyzzy")
    assert stored() == [*WORK, "one", "other"]
    with closing(sqlite3.connect(folder / "history.sqlite")) as history:
        assert history.execute("PRAGMA journal_mode").fetchone() == ("delete",)
