import json
import shutil
import sqlite3
import sys
from contextlib import closing

import pytest

from cryptic_shell.cli.common.options import check_source
from cryptic_shell.storage.profile import Profile, profile_folder
from cryptic_shell.storage.schema import VERSION
from tests.support import FIXTURES
from tests.support.killing import is_killed
from tests.support.running import cryptic_here
from tests.support.serving import WORK, Terminal, imported, stored


def test_listing():
    assert "No profiles" in cryptic_here("profiles").stdout
    imported(WORK)
    assert cryptic_here("profiles").stdout.splitlines()[-1].split()[:2] == ["work", "30"]
    assert cryptic_here("history").stdout.splitlines() == WORK
    assert "no such profile" in cryptic_here("history", "-p", "play", status=1).stderr
    assert not profile_folder("play").exists()


@pytest.mark.parametrize("name", ["../out", "", ".", "a/b"])
@pytest.mark.parametrize("command", [("train", "-"), ("serve",)])
def test_a_name_cannot_leave_the_folder(home, command, name):
    assert "name" in cryptic_here(*command, "-p", name, stdin="ls\n", status=1).stderr
    assert not list(home.iterdir())


def test_nor_can_that_of_a_shared_server(home):
    assert "name" in cryptic_here("serve", "--listen", "-p", "../out", status=1).stderr
    assert not list(home.iterdir())


@pytest.mark.parametrize(("name", "is_told"), [("wrok", True), ("work", False), ("sql", False)])
def test_a_misspelt_profile_is_pointed_out(capsys, monkeypatch, name, is_told):
    imported([])
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    check_source(None, name)
    assert ("one named work" in capsys.readouterr().err) == is_told


def test_a_newer_history_is_refused_and_left_alone():
    imported(WORK)
    path = profile_folder("work") / "history.sqlite"
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    assert "newer" in cryptic_here("history", status=1).stderr
    with Terminal() as terminal:
        assert terminal.ask("learn", "ls")["recorded"] is False
    assert "newer" in terminal.warnings[0]
    assert path.read_bytes() == before


def released(version):
    """A copy of a profile as that version of the format left it, under the name "work"."""
    shutil.rmtree(profile_folder("work"), ignore_errors=True)
    shutil.copytree(FIXTURES / "profiles" / version, profile_folder("work"))


def test_reading_a_version_1_history_does_not_change_it():
    released("v1")
    assert len(cryptic_here("history", "--json").stdout.splitlines()) == 120
    path = profile_folder("work") / "history.sqlite"
    assert path.read_bytes() == (FIXTURES / "profiles/v1/history.sqlite").read_bytes()


def test_migration_survives_a_kill_at_any_step():
    def migrate():
        with Profile("work") as profile:
            profile.store.apply([])
            profile.tidy()

    released("v1")
    whole = cryptic_here("history", "--json").stdout
    step = 0
    while is_killed(migrate, step):
        with Terminal() as terminal:
            assert "ap bcn 39353108-b" in terminal.lines("ap bcn 39")
        assert not terminal.warnings
        assert cryptic_here("history", "--json").stdout == whole
        files = {path.name for path in profile_folder("work").iterdir()}
        assert files <= {"history.sqlite", "snapshot.model", "snapshot.lock"}
        released("v1")
        step += 3
    assert step > 10
    with Profile("work") as profile:
        assert profile.store.database.version() == VERSION
        assert profile.snapshot.covered() == profile.store.position()


def test_a_version_2_profile():
    """It has WORK, `ssh xyzzy` forgotten, and `make release` waiting in a file."""
    released("v2")
    assert json.loads(next(profile_folder("work").glob("waiting-*")).read_text())["version"] == 1
    assert imported(["ssh xyzzy"], "another") == 0
    assert stored() == [*WORK, "make release"]
    with Terminal() as terminal:
        assert {"make test", "make release"} <= set(terminal.lines("make "))
    assert not terminal.warnings


def test_a_version_3_profile():
    """It has WORK and `ssh plugh`, whose forgetting waits in a file. `ssh xyzzy` is kept out."""
    released("v3")
    assert json.loads(next(profile_folder("work").glob("waiting-*")).read_text())["version"] == 2
    assert imported(["ssh xyzzy", "ssh plugh"], "another") == 0
    assert imported([*WORK, "ssh xyzzy", "ssh plugh", "pwd"]) == 1
    with Terminal() as terminal:
        assert "make test" in terminal.lines("make ")
        assert "ssh plugh" not in terminal.lines("ssh ")
    assert not terminal.warnings
