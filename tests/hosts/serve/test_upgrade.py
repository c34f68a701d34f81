"""While an installer is at work, no server can start."""

import os
import signal
from contextlib import closing

import pytest

from cryptic_shell.hosts.serve import client as client_module
from cryptic_shell.hosts.serve import link
from cryptic_shell.hosts.serve.client import Client
from tests.support.serving import PATIENCE, stored, until


@pytest.fixture
def client(runtime, monkeypatch, request):
    monkeypatch.setenv("CRYPTIC_IDLE_SECONDS", "1")
    monkeypatch.setattr(client_module, "_RETRY_DELAYS", request.param)
    with closing(Client("work")) as client:
        yield client


def uninstall(client, patch, tries):
    """End the client's server. Each try to start another fails, and adds a line to `tries`."""
    server = client.call("hello", PATIENCE)["pid"]
    client.call("state", PATIENCE)
    patch.setattr(
        link, "SERVE", ("sh", "-c", 'echo >>"$0"; echo no such module >&2; exit 1', str(tries))
    )
    os.kill(server, signal.SIGKILL)


@pytest.mark.parametrize("client", [[0.05] * 2000], indirect=True, ids=["patient"])
def test_a_client_outlasts_an_upgrade_and_loses_no_command(client, tmp_path):
    tries = tmp_path / "tries"
    with pytest.MonkeyPatch.context() as patch:
        uninstall(client, patch, tries)
        client.request("learn", text="echo during")
        until(lambda: tries.exists() and len(tries.read_text()) > 4)
    assert client.call("learn", PATIENCE, text="echo after")["recorded"]
    assert (stored(), client.warnings()) == (["echo during", "echo after"], [])


@pytest.mark.parametrize("client", [[0.01] * 2], indirect=True, ids=["brief"])
def test_a_client_says_why_when_no_server_comes_back(client, tmp_path, monkeypatch):
    uninstall(client, monkeypatch, tmp_path / "tries")
    assert client.call("state", PATIENCE)["error"] == "no such module"
    assert client.warnings() == ["no such module; suggestions are off"]
