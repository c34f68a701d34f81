"""The client, with real servers in the background."""

import os
import select
import signal
import socket
import stat
import subprocess
import sys
from contextlib import ExitStack, closing

import pytest

from cryptic_shell import CrypticError
from cryptic_shell.hosts.serve.address import socket_path
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.serve.messages import MAX_REQUEST
from tests.support.running import cryptic_here
from tests.support.serving import PATIENCE, WORK, stored, trained, until


@pytest.fixture(autouse=True)
def brief_servers(runtime, monkeypatch):
    monkeypatch.setenv("CRYPTIC_IDLE_SECONDS", "2")


def server_of(client):
    return client.call("hello", PATIENCE)["pid"]


def test_terminals_opened_at_once_share_one_server_in_the_place_of_a_stale_one():
    trained(WORK)
    path = socket_path("work")
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind(str(path))
    with ExitStack() as stack:
        clients = [stack.enter_context(closing(Client("work"))) for _ in range(4)]
        [server] = set(map(server_of, clients))
        assert stat.S_IMODE(path.stat().st_mode) == 0o600
        assert os.getsid(server) != os.getsid(0)
        number = clients[0].request("complete", text="doc")
        replies = until(
            lambda: select.select([clients[0]], [], [], PATIENCE) and clients[0].replies()
        )
        assert [(reply["id"], reply["suggestions"][0]["text"]) for reply in replies] == [
            (number, WORK[2])
        ]
        assert "limit" in clients[1].call("observe", PATIENCE, text="x" * MAX_REQUEST)["error"]
    os.kill(server, signal.SIGTERM)
    until(lambda: not list(path.parent.iterdir()))


def test_a_killed_server_is_replaced_and_loses_no_acknowledged_command():
    lines = [f"echo {n}" for n in range(40)]
    with closing(Client("work")) as client, closing(Client("work", private=True)) as private:
        server = server_of(client)
        assert server_of(private) == server
        assert all(client.call("learn", PATIENCE, text=line)["recorded"] for line in lines[:20])
        for line in lines[20:]:
            client.request("learn", text=line)
        os.kill(server, signal.SIGKILL)
        assert private.call("learn", PATIENCE, text="echo xyzzy")["recorded"] is False
        assert server_of(client) != server
        assert [reply["recorded"] for reply in client.replies()] == [True] * 20
        assert not client.warnings()
    # The one that was under way may have been stored without a reply, and then comes twice.
    assert sorted(set(stored())) == sorted(lines) and len(stored()) <= len(lines) + 1


def test_where_no_socket_can_be_made_a_child_serves():
    socket_path("work").mkdir()
    with closing(Client("work", default_language="shell")) as client:
        assert client.call("language", PATIENCE)["language"]["name"] == "shell"
        child = server_of(client)
        assert os.waitpid(child, os.WNOHANG) == (0, 0)  # it is ours
        client.request("send", text="exit")
    assert stored() == ["exit"]


def test_a_server_that_cannot_start_says_why(tmp_path):
    with closing(Client(model=tmp_path / "lost.model")) as client:
        number = client.request("suggest", text="")
        with pytest.raises(CrypticError, match=r"lost\.model"):
            client.wait_ready(PATIENCE)
        assert [reply["id"] for reply in client.replies() if "error" in reply] == [number]
        assert "lost.model" in client.call("suggest", text="")["error"]


@pytest.mark.parametrize("flags", [(), ("-p", "work", "--private"), ("-p", "work", "-l", "shell")])
def test_listen_takes_only_a_profile(flags):
    assert "hello" in cryptic_here("serve", "--listen", *flags, status=2).stderr


def test_a_client_is_thin():
    check = "import sys, cryptic_shell.hosts.serve.client\n"
    check += "sys.exit(bool({'numpy', 'sqlite3'} & {*sys.modules}))"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
