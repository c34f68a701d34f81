"""How a real zsh finds a server, and what it does when that fails."""

import os
import signal

from cryptic_shell.hosts.serve.address import socket_path
from tests.hosts.zsh.terminal import CLEAR, init, learnt
from tests.support.screen import state
from tests.support.serving import Peer, until


def server():
    with Peer(socket_path("zsh")) as peer:
        return peer.ask("hello")["pid"]


def kill(pid):
    os.kill(pid, signal.SIGKILL)
    until(lambda: state(pid) in ("", "Z"))


def test_terminals_share_a_server_and_outlive_it(zsh):
    with zsh(init()) as first, zsh(options="--private") as second:
        old = server()
        kill(old)
        second.run("echo hidden")
        first.run("wait; exec 3>three; echo jobs=$#jobstates")
        first.suggests()
        second.suggests()
        assert server() != old and "jobs=0" in first.text
        assert "cryptic" not in first.text + second.text
        first.send("echo last words; kill -9 $$\r")
        until(lambda: len(learnt()) >= 2)
    assert [command.text[:4] for command in learnt()] == ["wait", "echo"]
    assert learnt()[-1].text == "echo last words; kill -9 $$"


def test_a_frozen_server_blocks_nothing_and_its_successor_gets_what_it_missed(zsh):
    with zsh() as screen:
        screen.send("rm -r")
        screen.wait("destructive")
        frozen = server()
        os.kill(frozen, signal.SIGSTOP)
        try:
            screen.send(CLEAR + "git pu")
            screen.shows("git pu")
            screen.run(CLEAR + ": missed")
            screen.run(
                " repeat 30 _cryptic_request_on_line observe ${(l:15000::x:)}"
            )  # more than a socket holds
            screen.send("git st")
            screen.shows("git st")
            screen.raw = b""
        finally:
            kill(frozen)
        screen.shows("git st", "atus")
        assert b"origin" not in screen.raw
        assert learnt()[0].text == ": missed"


def test_a_command_inherits_no_way_to_the_server(zsh, runtime):
    with zsh() as screen:
        screen.run("sh -c 'for n in /dev/fd/*; do [ -S $n -o -p $n ] && echo open $n; done'")
        assert "\nopen /dev" not in screen.text
        assert {path.suffix for path in runtime.glob("*/*")} == {".sock", ".lock", ""}


def test_a_child_serves_where_no_socket_can_be_made(zsh):
    socket_path("zsh").mkdir()
    with zsh() as screen:
        screen.run("wait; : by a child")
        screen.wait(learnt)
        assert "cryptic" not in screen.text


def test_a_server_that_cannot_start_says_why_once_and_is_tried_again(zsh, home):
    (home / "cryptic/secrets.txt").write_text("(\n")
    with zsh(ready=False) as screen:
        screen.wait(lambda: screen.run("") or b"suggestions are off" in screen.raw)
        assert b"secrets.txt" in screen.raw
        for _ in range(4):
            screen.run("")
        (home / "cryptic/secrets.txt").unlink()
        screen.wait(lambda: screen.run(": mended") or learnt())
        assert screen.raw.count(b"suggestions are off") == 1


def test_a_removed_installation_leaves_a_normal_zsh(zsh):
    with zsh() as screen:
        screen.run(" _cryptic_command=(/no/such/python)")
        kill(server())
        screen.wait(lambda: screen.run("echo $((6 * 7))") or b"suggestions are off" in screen.raw)
        assert "\n42\n" in screen.text


def test_a_command_is_kept_though_the_shell_ends_before_a_server_is_up(zsh):
    with zsh(ready=False) as screen:
        screen.send(": brief; exit\r")
        screen.status()
    assert [command.text for command in until(learnt)] == [": brief; exit"]
