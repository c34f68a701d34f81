"""The wrapper over pipes, in this process and with piped keys, so that Windows can run it too."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from io import StringIO
from pathlib import Path

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.data_structures import Size
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output.vt100 import Vt100_Output

from cryptic_shell.base import system
from cryptic_shell.base.system.console import SharedKeyboard
from cryptic_shell.cli import practice
from cryptic_shell.hosts.prompt.editor import Editor
from cryptic_shell.hosts.serve.client import IN_PROCESS_VARIABLE
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.pipes.run import run_piped
from cryptic_shell.terminal.emulator import Emulator
from tests.hosts.pipes.host import digest
from tests.support.screen import DOWN, LEFT, RIGHT
from tests.support.serving import holding, stored, until

HOST = [sys.executable, str(Path(__file__).with_name("host.py"))]
ROWS, COLUMNS = 60, 80


class User:
    def __init__(self, keyboard):
        self.type, self.drawn = keyboard.send_text, StringIO()
        self.screen = ""

    def sees(self, text):
        def is_there():
            screen = Emulator(COLUMNS, ROWS)
            screen.feed(self.drawn.getvalue())
            self.screen = "\n".join(screen.text(screen.top + y).rstrip() for y in range(ROWS))
            return text in self.screen

        until(is_there)

    def enters(self, line, reply):
        self.type(line + "\r")
        self.sees(reply)


@pytest.fixture
def at_host(monkeypatch, tmp_path):
    """Runs `script(user)` beside the wrapper, and then presses Ctrl-D. Gives the exit status."""
    monkeypatch.setenv(IN_PROCESS_VARIABLE, "1")
    monkeypatch.setattr(SharedKeyboard, "has_keys", False)  # the real one is not ours

    def wrap(*arguments):
        return run_piped([*HOST, *arguments], WrapOptions(profile="work", language="amadeus"))

    def run(script, *arguments, program=wrap):
        with create_pipe_input() as keyboard, ThreadPoolExecutor() as threads, chdir(tmp_path):
            user = User(keyboard)
            screen = Vt100_Output(user.drawn, lambda: Size(ROWS, COLUMNS), enable_cpr=False)
            acting = threads.submit(script, user)
            acting.add_done_callback(lambda _: user.type("\x05\x15\x04"))
            with create_app_session(keyboard, screen):
                status = program(*arguments)
            print(user.screen.rstrip())
            acting.result()
            return status

    return run


def test_lines_are_sent_learnt_suggested_and_fixed(at_host):
    def script(user):
        user.sees(">")
        user.enters("RMCAFÉ東京", digest("CAFÉ東京") + "\n>")
        user.type("RMC")
        user.sees("\n> RMCAFÉ東京\n RM")
        user.enters(RIGHT + "2", digest("CAFÉ東京2") + "\n>")
        user.enters("MRCAFÉ東京", "CHECK FORMAT")
        user.sees("did you mean RMCAFÉ東京")
        user.type("dropped\x03")

    assert at_host(script) == 3
    assert stored() == ["RMCAFÉ東京", "RMCAFÉ東京2", "MRCAFÉ東京"]


@pytest.mark.parametrize("echo", [[], ["echo"]])
def test_a_password_is_neither_shown_nor_stored(at_host, home, echo):
    def script(user):
        user.sees(">")
        for number, request in enumerate(["Password: ", "Enter your PIN|> ", "Passcode:|"]):
            user.enters("AS" + request, "(hidden)")
            user.enters(f"xyzzy{number}", digest(f"xyzzy{number}") + "\n>")
        assert user.screen.count("ASPassword") == 1
        assert "xyzzy" not in user.drawn.getvalue()

    at_host(script, "> ", *echo)
    assert len(stored()) == 3 and not holding(home, "xyzzy")


def test_an_answer_is_shown_and_not_stored_even_if_the_question_returns(at_host):
    def script(user):
        user.sees(">")
        for answer in ("first", "second"):
            user.type(f"ASName: \r{answer}\r")
            user.sees(f"Name: {answer}\n{digest(answer)}\n>")

    at_host(script)
    assert stored() == ["ASName: "] * 2


def test_keys_typed_ahead_wait_for_their_prompts(at_host, home):
    def script(user):
        user.sees(">")
        user.enters("RMONE\rRMTWO\rASPIN: \rxyzzy\rplugh", "> plugh\nCHECK FORMAT\n>")
        assert "xyzzy" not in user.drawn.getvalue()

    at_host(script)
    assert stored() == ["RMONE", "RMTWO", "ASPIN: "]  # the last may have been a password too


def test_news_is_shown_above_the_line_that_is_being_typed(at_host, tmp_path):
    def script(user):
        user.sees(">")
        user.enters("BGNEWS|", "LATER\n>")
        user.type("RMHAF" + LEFT)
        user.sees("> RMHAF")
        (tmp_path / "now").touch()
        user.sees("LATER\nNEWS\n> RMHAF")
        user.enters("L", digest("HALF"))

    at_host(script)


def test_the_hosts_end_is_ours(at_host):
    def script(user):
        user.sees(">")
        user.enters("JO7", "LAST WORDS")

    assert at_host(script) == 7
    assert stored() == ["JO7"]


def test_a_host_with_no_prompt_gets_ours_after_its_first_reply(at_host, monkeypatch):
    def script(user):
        monkeypatch.setattr(SharedKeyboard, "has_keys", True)
        user.enters("RMONE", digest("ONE") + "\ncryptic›")
        monkeypatch.setattr(SharedKeyboard, "has_keys", False)
        user.enters("RMTWO", digest("TWO") + "\ncryptic›")

    at_host(script, "")
    assert stored() == ["RMTWO"]


def test_if_the_editor_fails_the_host_goes_on(at_host, monkeypatch):
    def script(user):
        user.sees(">")
        user.enters("RMONE", digest("ONE"))
        user.sees("editing failed")

    monkeypatch.setattr(Editor, "read", lambda *_: 1 / 0)
    assert at_host(script) == 3


def test_practice_has_a_fix_and_a_list_where_there_is_no_pty(at_host, monkeypatch):
    def script(user):
        user.sees("AN15MARLISZRH\n>")
        user.enters("NA15MARLISZRH", "did you mean AN15MARLISZRH")
        user.enters("\t", "SIMULATED AVAILABILITY")
        user.type("SS" + DOWN)
        user.sees("› SS")

    monkeypatch.setattr(system, "HAS_PTY", False)
    monkeypatch.setattr(practice, "can_edit", lambda: True)
    assert at_host(script, program=lambda: practice.command([], standalone_mode=False)) == 0


def test_with_no_terminal_the_program_gets_our_input_and_gives_its_status(cryptic_process):
    done = cryptic_process("wrap", "--pipes", "--", *HOST, stdin="RMÉ\nJO4\n", status=4)
    assert digest("É") in done.stdout and "without suggestions" in done.stderr
    missing = cryptic_process("wrap", "--pipes", "--", f".{os.sep}lost", status=127)
    assert "no such program" in missing.stderr
