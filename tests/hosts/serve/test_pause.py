import os
from contextlib import closing

import pytest

from cryptic_shell.hosts.serve import pause
from cryptic_shell.hosts.serve.client import Client
from tests.support.running import cryptic_here
from tests.support.serving import PATIENCE, stored


@pytest.fixture
def on_tty(runtime, monkeypatch):
    monkeypatch.delenv(pause.VARIABLE, raising=False)
    return lambda name: monkeypatch.setattr(pause, "terminal_name", lambda: name)


def test_a_client_records_nothing_while_paused(on_tty, runtime):
    on_tty("/dev/pts/1")
    with pause.pausable(), closing(Client("work")) as client:
        for line, action in [("one", "pause"), ("xyzzy", "resume"), ("two", "pause")]:
            client.call("learn", PATIENCE, text=line)
            assert cryptic_here(action).stdout.count("\n") == 1
    assert stored() == ["one", "two"]
    assert not list(runtime.rglob("paused*"))


def test_a_pause_holds_on_a_wrappers_pty_and_not_in_a_new_pane(on_tty, monkeypatch):
    on_tty("/dev/pts/1")
    with pause.pausable(), monkeypatch.context() as child:
        pause.pause()
        child.setenv(pause.VARIABLE, pause.variables_for("/dev/pts/2")[pause.VARIABLE])
        on_tty("/dev/pts/2")
        with pause.pausable():
            assert pause.is_paused()
        assert pause.is_paused()
        on_tty("/dev/pts/3")
        assert not pause.is_paused()
    assert pause.VARIABLE not in os.environ


@pytest.mark.parametrize("action", ["pause", "resume"])
def test_where_nothing_records_it_says_so(on_tty, action):
    on_tty("/dev/pts/1")
    [line] = cryptic_here(action, status=1).stderr.splitlines()
    assert f"nothing to {action}" in line
