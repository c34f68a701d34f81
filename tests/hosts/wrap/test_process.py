"""The wrapper as a process: exit statuses, signals, faults and bad input."""

import os
import select
import shlex
import signal
import sys
import termios

import pytest

from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.storage.profile import profile_names
from tests.hosts.wrap.host import digest
from tests.hosts.wrap.wrapped import HOST, PYTHON, Wrapped
from tests.support.screen import CRYPTIC, Screen

MAIN = "from cryptic_shell.__main__ import main; main()"


@pytest.mark.parametrize(
    ("script", "status"),
    [("exit 42", 42), ("stty raw -echo; kill -9 $$", 137), ("kill $PPID", 129)],
)
def test_the_exit_status_is_the_program_s(script, status):
    with Wrapped("sh", "-c", f"seq 3000; {script}", options=["--private"]) as screen:
        screen.wait(lambda: not screen.read())
        assert termios.tcgetattr(screen.child.child_fd)[3] & termios.ICANON
        assert screen.status() == status
    assert screen.raw.endswith("".join(f"{n}\r\n" for n in range(1, 3001)).encode())


def test_a_signal_restores_the_terminal_and_hangs_up(bash, home):
    os.mkfifo(home / "held")
    held = os.open(home / "held", os.O_RDONLY | os.O_NONBLOCK)
    bash.run("exec 7>held")
    bash.ghost("exec 7", ">held")
    assert not select.select([held], [], [], 0)[0]
    assert not termios.tcgetattr(bash.child.child_fd)[3] & termios.ECHO
    bash.child.kill(signal.SIGTERM)
    bash.wait(lambda: not bash.read())
    assert bash.line == "$ exec 7"
    assert bash.raw.rfind(b"?2004l") > bash.raw.rfind(b"?2004h")
    assert termios.tcgetattr(bash.child.child_fd)[3] & termios.ECHO
    assert bash.status() == 128 + signal.SIGTERM
    assert select.select([held], [], [], 40)[0]  # the pipe ends when bash does
    os.close(held)


@pytest.mark.parametrize("editor", ["program", "cryptic"])
def test_ctrl_z_suspends_to_the_outer_shell_and_fg_comes_back(editor):
    with Screen("bash", "--norc", PS1="outer$ ", PYTHON_BASIC_REPL="1") as screen:
        screen.wait("$")
        screen.send(shlex.join([*CRYPTIC, "wrap", "--editor", editor, "--", *PYTHON]) + "\r")
        screen.wait(">>>")
        screen.send("6 * ")
        screen.wait(
            lambda: screen.typed == ">>> 6 * " and (editor == "program" or "F1" in screen.text)
        )
        screen.send("\x1a")
        screen.wait("Stopped")
        screen.send("stty -a | grep -o ' icanon' | tr a-z A-Z; fg\r")
        screen.wait(lambda: " ICANON" in screen.text)
        screen.wait(lambda: not termios.tcgetattr(screen.child.child_fd)[3] & termios.ICANON)
        screen.send("7\r")
        screen.wait("7\n42\n>>>")


def test_a_full_screen_program_gets_every_byte_even_at_a_prompt():
    keys = "ab\t\x1b[A\x1b[C\x03\x04\x1a\x1b[200~\r"
    script = (
        "import os, sys, tty; tty.setraw(0); os.write(1, b'\\x1b[?1049hsql> ');"
        f"print(sys.stdin.buffer.read({len(keys)}).hex())"
    )
    with Wrapped(
        sys.executable, "-c", script, options=["--prompt", "> $", "--editor", "cryptic"]
    ) as screen:
        screen.at("sql> ")
        screen.send(keys)
        assert screen.status() == 0
    assert keys.encode().hex() in screen.text
    assert screen.raw.endswith(b"\x1b[?1049l")  # which the program forgot


def test_the_wrapper_is_a_thin_client_that_no_key_waits_for():
    heavy = {"numpy", "sqlite3", "prompt_toolkit", "asyncio", "rich"}
    report = (
        f"import atexit, sys; atexit.register(lambda: print('has', *{heavy} & set(sys.modules)));"
    )
    launcher = [sys.executable, "-c", report + MAIN]
    with Wrapped("bash", options=["-p", "bash"], prompt="$ ", launcher=launcher) as bash:
        for _ in range(3):
            bash.run("echo hello")
        bash.ghost("ec", "ho hello")
        client = Client("bash")
        server = client.call("hello")["pid"]
        client.close()
        os.kill(server, signal.SIGSTOP)
        try:
            bash.enter("ho $((6 * 7))")
            bash.wait("42")
        finally:
            os.kill(server, signal.SIGCONT)
        bash.leave()
    assert bash.text.endswith("\nhas")


@pytest.mark.parametrize("broken", ["wrap.reading.tracker.Tracker.press", "prompt.toolbar.reading"])
def test_a_fault_costs_one_warning_and_not_the_program(broken, home):
    patch = f"mock.patch('cryptic_shell.hosts.{broken}', side_effect=KeyError)"
    fault = f"from unittest import mock; {patch}.start();"
    with Wrapped(*HOST, launcher=[sys.executable, "-c", fault + MAIN], CRYPTIC_DEBUG="1") as screen:
        if "toolbar" in broken:  # lines that are typed before our editor opens would miss it
            screen.wait((home / "cryptic/debug.log").exists)
        for text in ("A", "B", "C"):
            screen.run(f"RM{text}", digest(text))
        assert screen.leave() == 3
    assert screen.text.count("failed (KeyError)") == 1
    assert "KeyError while" in (home / "cryptic/debug.log").read_text()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "name a program"),
        (["--", "no-such-program"], 127, "no-such-program: no such program"),
        (["--", "./notes"], 126, "./notes: cannot run: Permission denied"),
        (["--prompt", "(", "--", "bash"], 2, "not a regular expression"),
        (["-l", "klingon", "--", "bash"], 1, "no such language"),
        (["-p", "../x", "--", "bash"], 1, "a profile's name"),
        (["-m", "notes", "--", "bash"], 1, "notes: "),
    ],
)
def test_bad_input_gets_one_line(home, arguments, status, message):
    (home / "notes").touch()
    with Screen(*CRYPTIC, "wrap", *arguments, cwd=home, columns=300) as screen:
        assert screen.status() == status
    assert message in screen.text
    assert len(screen.text.splitlines()) == 1
    assert not profile_names()


def test_with_no_terminal_the_program_just_runs(cryptic_process):
    done = cryptic_process("wrap", "sh", "-c", "cat; exit 5", stdin="a\tb\n", status=5)
    assert done.stdout == "a\tb\n"
    assert "without suggestions" in done.stderr
