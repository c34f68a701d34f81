import random
import sqlite3
import tracemalloc
from contextlib import closing

import pytest

from cryptic_shell import Command, CrypticError
from cryptic_shell.cli.common.options import open_source
from cryptic_shell.session.session import Session
from cryptic_shell.storage.profile import profile_folder
from tests.support.serving import WORK, imported, stored

RANDOM = random.Random(5)
LOG = [f"{RANDOM.choice(['ls', 'cd', 'vi'])} {RANDOM.randrange(12)}" for _ in range(300)]
UNIQUE = [f"echo {n}" for n in range(100)]


@pytest.mark.parametrize(
    ("first", "second", "source", "new"),
    [
        pytest.param(LOG, LOG, "log", [], id="the same"),
        pytest.param(LOG, LOG, "copy", [], id="a copy"),
        pytest.param(LOG[:200], LOG, "log", LOG[200:], id="grown"),
        pytest.param(LOG[:200], LOG[50:], "log", LOG[200:], id="grown and cut at the start"),
        pytest.param(LOG[:200], LOG[:90] + LOG[91:], "log", LOG[200:], id="grown and edited"),
        pytest.param(LOG[:200], LOG[200:], "log", LOG[200:], id="rotated"),
        pytest.param(["ls", "ls"], ["ls"] * 3, "log", ["ls"], id="one more of the same"),
        pytest.param(
            UNIQUE,
            [*UNIQUE[:95], *UNIQUE[96:], "echo 95", "pwd"],
            "log",
            ["echo 95", "pwd"],
            id="duplicates erased",
        ),
    ],
)
def test_a_second_import_adds_only_what_is_new(first, second, source, new):
    imported(first)
    assert imported(second, source) == len(new)
    assert imported(second, source) == 0
    assert stored() == first + new


@pytest.mark.parametrize("skew", [None, 0, -1])
def test_what_the_prompt_recorded_is_not_imported_from_the_shells_file(skew):
    imported(WORK)
    with closing(Session(open_source(None, "work"))) as session:
        session.learn(Command("make test", time=1000.5))
    log = [*WORK, Command("make test", time=None if skew is None else 1000 + skew), "pwd"]
    assert imported(log) == 1
    assert imported([*log, "make test"]) == 1
    assert stored() == [*WORK, "make test", "pwd", "make test"]


def test_equal_text_in_the_same_second_is_one_command_whatever_the_file():
    imported([Command("ls", time=1.2), Command("ls", time=1.7), Command("pwd", time=9)], "one")
    other = [Command("pwd", time=8), *[Command("ls", time=1)] * 3, Command("pwd", time=9)]
    assert imported(other, "other") == 2
    assert stored() == ["ls", "ls", "pwd", "pwd", "ls"]


def test_a_log_is_not_held_in_memory():
    imported(WORK)
    size, count = 1000, 5000
    tracemalloc.start()
    try:
        assert imported((f"echo {n:0{size}}" for n in range(count)), "big") == count
        assert tracemalloc.get_traced_memory()[1] < size * count / 5
    finally:
        tracemalloc.stop()


def test_the_history_is_not_locked_while_a_log_is_read():
    def slow_log():
        yield "ls"
        with closing(
            sqlite3.connect(profile_folder("work") / "history.sqlite", timeout=0)
        ) as other:
            other.execute("BEGIN IMMEDIATE")
        yield "pwd"

    assert imported(slow_log()) == 2


def test_a_log_that_fails_halfway_adds_nothing():
    def bad_log():
        yield from WORK
        raise CrypticError("log: cut short")

    with pytest.raises(CrypticError, match="cut short"):
        imported(bad_log())
    assert stored() == []
    assert imported(WORK) == len(WORK)
