"""What stays of a forgotten line must keep it out of imports, and must not give it away."""

import hashlib

import pytest

from cryptic_shell.base.text import digest
from cryptic_shell.storage import kept_out
from cryptic_shell.storage.overlap import fingerprint
from cryptic_shell.storage.profile import Profile
from tests.storage.test_forgetting import forget
from tests.storage.test_profiles import released
from tests.support.killing import is_killed
from tests.support.running import cryptic_here
from tests.support.serving import WORK, Terminal, imported, stored, trained

SECRET = "ssh xyzzy"
UNIQUE = [f"echo {number}" for number in range(60)]


def has_quick_digest(home):
    """In any file's bytes: as SQLite stores a number, or as a mark in a log's fingerprint."""
    content = b"".join(path.read_bytes() for path in home.rglob("history.sqlite*"))
    with Profile("work") as profile:
        logs = profile.store.database.rows("SELECT fingerprint FROM imports")
    return digest(SECRET).to_bytes(8) in content or fingerprint(SECRET) in str(logs)


def slow_digests():
    with Profile("work") as profile:
        return profile.store.database.rows("SELECT digest, cost FROM kept_out")


def test_only_a_slow_digest_stays(home):
    trained([*WORK, SECRET, "ls"])
    with Profile("work") as profile:
        profile.store.note_forgotten(profile.containing("xyzzy"))
    assert has_quick_digest(home)
    forget("xyzzy")
    assert not has_quick_digest(home)
    assert [cost for _, cost in slow_digests()] == [2**13]
    assert imported(["ssh  xyzzy", "pwd"], "another") == 1


def test_each_profile_has_its_own_salt():
    digests = set()
    for _ in range(2):
        released("v1")
        imported([SECRET])
        forget("xyzzy")
        digests.update(slow_digests())
    assert len(digests) == 2


def test_an_import_seldom_pays_for_the_slow_digest(monkeypatch):
    imported([SECRET])
    forget("xyzzy")
    calls = []
    monkeypatch.setattr(hashlib, "scrypt", lambda *_, **__: calls.append(1))
    assert imported((f"ssh {number:05}" for number in range(2000)), "another") == 2000
    assert len(calls) < 2000 / 16


def test_many_lines_share_the_cost(monkeypatch):
    monkeypatch.setattr(kept_out, "_COST_OF_A_BATCH", 64 * 16)
    imported(UNIQUE)
    forget("echo")
    assert {cost for _, cost in slow_digests()} == {16}
    assert imported(UNIQUE, "another") == 0


@pytest.mark.parametrize("at", [0, 20, 40])
def test_a_log_with_a_forgotten_line_is_still_recognised(home, at):
    log = [*UNIQUE[:at], SECRET, *UNIQUE[at:40]]
    imported(log)
    forget("xyzzy")
    assert imported(log, "a copy") == 0
    assert imported([*log, *UNIQUE[40:50]]) == 10
    assert imported([*log[5:], *UNIQUE[40:], SECRET]) == 10
    assert stored() == UNIQUE
    assert not has_quick_digest(home)


def test_a_log_that_was_forgotten_whole_hides_no_other():
    imported([SECRET] * 3)
    forget("xyzzy")
    assert imported(UNIQUE) == len(UNIQUE)


def test_a_terminal_that_missed_the_quick_digest_drops_the_line_too():
    trained([*WORK, *[SECRET] * 3])
    with Terminal() as terminal:
        assert SECRET in terminal.lines("ssh")
        forget("xyzzy")
        assert SECRET not in terminal.lines("ssh")


@pytest.mark.parametrize("command", [("forget", "--yes", "nothing"), ("train", "-", "-p", "work")])
def test_the_quick_digests_of_version_2_are_retired(home, command):
    released("v2")
    assert has_quick_digest(home)
    cryptic_here(*command, stdin="make test\n")
    assert not has_quick_digest(home)
    assert imported([SECRET], "another") == 0
    with Terminal() as terminal:
        terminal.ask("learn", SECRET)
    assert not slow_digests()


def test_retiring_them_survives_a_kill_at_any_step(home):
    def tidy():
        with Profile("work") as profile:
            profile.tidy()

    released("v2")
    step = 0
    while is_killed(tidy, step):
        assert imported([SECRET], "another") == 0
        tidy()
        assert not has_quick_digest(home)
        assert stored() == [*WORK, "make release"]
        released("v2")
        step += 7
    assert step > 30
