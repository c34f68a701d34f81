"""The wrapper over pipes on a real terminal, which its program shares."""

import sys

from tests.hosts.pipes.host import digest
from tests.hosts.pipes.test_turns import HOST
from tests.support.screen import CRYPTIC, Screen
from tests.support.serving import holding, stored

WRAP = [*CRYPTIC, "wrap", "--pipes", "-p", "work", "--"]


def test_a_password_that_the_program_reads_from_the_terminal_is_left_to_it(home):
    like_ssh = (
        "import getpass, sys; print('Welcome.', flush=True); key = getpass.getpass('Open with ');"
        "print('GOT', len(key)); input('> ')"
    )
    with Screen(*WRAP, sys.executable, "-c", like_ssh) as screen:
        screen.wait("Open with")
        screen.wait("Welcome.")
        screen.send("xyzzy\r")
        screen.wait("GOT 5\n>")
        screen.send("bye\r")
        assert screen.status() == 0
    assert b"xyzzy" not in screen.raw and not holding(home, "xyzzy")
    assert stored() == ["bye"]


def test_ctrl_c_drops_a_line_and_otherwise_goes_to_the_program():
    with Screen(*WRAP, *HOST) as screen:
        screen.wait(">")
        screen.send("RMLOST\x03RMKEPT\r")
        screen.wait(digest("KEPT") + "\n>")
        assert "IGNORED" not in screen.text
        screen.send("ZZ\r")
        screen.wait("BUSY")
        screen.send("\x03")
        screen.wait("IGNORED\n>")
        screen.send("ASPassword: \r")
        screen.wait("(hidden)")
        screen.send("\x03")
        screen.wait("Password:\nIGNORED\n>")
        screen.send("TTKey: \r")
        screen.wait("\nKey:")
        screen.send("xyzzy\r")
        screen.wait(digest("xyzzy") + "\n>")
        screen.send("\x04")
        assert screen.status() == 3
    assert b"xyzzy" not in screen.raw


def test_a_program_that_ctrl_c_ends_has_a_shells_status():
    with Screen(*WRAP, "sh", "-c", "echo BUSY; exec sleep 1000") as screen:
        screen.wait("BUSY")
        screen.send("\x03")
        assert screen.status() == 130
