"""The shared server's loop, on a thread of this process."""

import json
import socket
import subprocess
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from cryptic_shell import Command
from cryptic_shell.hosts.serve import server
from cryptic_shell.hosts.serve.protocol import Conversation
from cryptic_shell.session import loading
from cryptic_shell.session.profile_source import ProfileSource
from tests.support.serving import PATIENCE, WORK, Peer, stored, trained, until


@contextmanager
def serving(path, idle=3600):
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        thread = threading.Thread(
            target=server.Server(listener, ProfileSource("work"), idle).run, daemon=True
        )
        thread.start()
        try:
            yield thread
        finally:
            # A server ends when it finds that its socket has moved.
            with suppress(ConnectionError):
                Peer(path.rename(path.with_name("moved"))).close()
            thread.join(PATIENCE)
            assert not thread.is_alive()


@pytest.fixture
def path(runtime):
    return runtime / "socket"


def test_each_terminal_has_its_own_sequence_and_screen(path):
    pairs = [("make build", "make test"), ("git add .", "git commit")] * 15
    trained([Command(line, session=str(n)) for n, pair in enumerate(pairs) for line in pair])
    with serving(path), Peer(path) as one, Peer(path) as two:
        one.ask("learn", "make build")
        two.ask("learn", "git add .")
        assert (one.lines("")[0], two.lines("")[0]) == ("make test", "git commit")
        one.ask("observe", "created quirkyturing")
        assert "quirkyturing" in str(one.lines("make quirk"))
        assert "quirkyturing" not in str(two.lines("make quirk"))


def test_a_client_that_never_reads_is_held_back_and_delays_nobody(path):
    trained(WORK)
    with serving(path), Peer(path) as stuck, Peer(path) as halfway, Peer(path) as other:
        halfway.socket.sendall(b'{"op": "sugg')
        stuck.socket.setblocking(False)
        request, sent, refusals = (
            b'{"op": "hello", "id": "%s", "protocol": 2}\n' % (b"x" * 5000),
            0,
            0,
        )
        while refusals < 100:  # in a row, though the server has had its turn in between
            try:
                sent += stuck.socket.send(request[sent % len(request) :])
                refusals = 0
            except BlockingIOError:
                refusals += 1
                other.ask("state")
            assert sent < 2**24
        assert "make test" in other.lines("ma")


def test_a_flood_does_not_queue_ahead_of_a_key(path, monkeypatch):
    served, has_begun, is_typed = [], threading.Event(), threading.Event()

    def observe(self, request):
        served.append(request["text"])
        has_begun.set()
        assert is_typed.wait(PATIENCE)
        return {}

    monkeypatch.setattr(Conversation, "observe", observe)
    with serving(path), Peer(path) as flood, Peer(path) as typist:
        assert "protocol" in json.loads(typist.replies.readline())
        flood.socket.sendall(b'{"op": "observe", "text": "flood"}\n' * 500)
        assert has_begun.wait(PATIENCE)
        typist.tell("observe", "key")
        is_typed.set()
        typist.hear()
    assert served.index("key") == 1


def test_commands_are_recorded_while_another_terminal_waits_for_the_model(path, monkeypatch):
    trained(WORK)
    may_load, load = threading.Event(), loading._ProfileLoad.run
    monkeypatch.setattr(
        loading._ProfileLoad, "run", lambda *a, **k: may_load.wait(PATIENCE) and load(*a, **k)
    )
    with serving(path), Peer(path) as asking, Peer(path) as working:
        asking.tell("complete", "make r")
        assert working.ask("learn", "make release")["recorded"]
        assert working.ask("state")["state"] == ""
        may_load.set()
        assert asking.hear()["suggestions"][0]["text"] == "make release"


def test_the_commands_of_a_client_that_has_gone_are_kept(path):
    trained(WORK)
    with serving(path):
        with Peer(path) as gone:
            gone.tell("suggest", "ex")
            gone.socket.sendall(b'{"op": "send", "text": "exit"}')
        until(lambda: stored()[-1] == "exit")


def test_it_ends_when_idle_and_not_before(path):
    with serving(path, idle=0.5) as thread:
        with Peer(path) as terminal:
            terminal.ask("state")
            thread.join(0.7)
            assert terminal.ask("learn", "ls")["recorded"]
        thread.join(PATIENCE)
        assert not thread.is_alive()


def test_it_hangs_up_on_a_socket_that_has_outlived_its_shell(path):
    with serving(path), Peer(path) as inherited:
        with subprocess.Popen("cat", stdin=subprocess.PIPE) as shell:
            inherited.ask("hello", pid=shell.pid)
        with Peer(path) as unseen:
            unseen.ask("hello", pid=shell.pid)
            assert inherited.replies.readline() == b""
            Peer(path).close()
            assert unseen.ask("learn", "ls")["recorded"]


def test_a_client_that_moves_to_pipes_leaves_a_socket_of_no_use(path):
    with serving(path), Peer(path) as first:
        first.socket.sendall(b'{"op": "pipes"}\n{"op": "recall"}\n')
        names = first.hear()
        assert first.replies.readline() == b""
        with (
            Path(names["replies"]).open() as replies,
            Path(names["requests"]).open("w") as requests,
        ):
            print('{"op": "learn", "text": "ls"}', file=requests, flush=True)
            assert "protocol" in replies.readline()
            assert json.loads(replies.readline())["recorded"]
        assert list(path.parent.iterdir()) == [path]


def test_it_hangs_up_after_an_upgrade(path, tmp_path, monkeypatch):
    (module := tmp_path / "package/inner/module.py").parent.mkdir(parents=True)
    module.write_text("old")
    monkeypatch.setattr(server, "PACKAGE", str(tmp_path / "package"))
    with serving(path), Peer(path) as old:
        old.ask("send", "pip install -U cryptic-shell")
        (tmp_path / "new").write_text("new")
        (tmp_path / "new").replace(module)
        with Peer(path) as new, suppress(ConnectionResetError):
            assert new.replies.readline() == b""
        assert old.replies.readline() == b""
    assert stored() == ["pip install -U cryptic-shell"]
