"""The editor, driven by piped keys."""

import asyncio
from contextlib import closing

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from cryptic_shell import Engine
from cryptic_shell.hosts.prompt.advisor import Advisor
from cryptic_shell.hosts.prompt.editor import Editor, run_advised
from cryptic_shell.hosts.serve.client import Client
from tests.support.screen import ALT_RIGHT, CTRL_RIGHT, DOWN, END, LEFT, RIGHT, SHIFT_TAB, UP

LINE = "docker compose up"
F2 = "\x1bOQ"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    day = ["git status", "git push", "git status", "make test", "git status", LINE]
    Engine.train(day * 20).save(folder / "m")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CRYPTIC_HOME", str(folder))
        with closing(Client(model=folder / "m")) as client:
            client.wait_ready()
            yield client


def sent(client, *keys, vi=False, rejected=None):
    """Each of `keys` is typed when the server has answered for those before it."""

    async def type_keys(editor, pipe):
        for burst in keys:
            for _ in range(5):  # a ghost, a fix and a list are asked for in turn, perhaps twice
                await asyncio.sleep(0.002)
                answered = asyncio.Event()
                editor.advisor.request("language", lambda reply: answered.set())  # noqa: B023
                await answered.wait()
            pipe.send_text(burst)
        await asyncio.sleep(0)

    async def read(pipe):
        editor = Editor(advisor, vi)
        client.call("learn", text=rejected or "", ok=False, private=True)
        return await editor.read(
            "> ", started=lambda: editor.prompt.app.create_background_task(type_keys(editor, pipe))
        )

    advisor, keys = Advisor(client), [*keys, "\r"]
    with create_pipe_input() as pipe, create_app_session(pipe, DummyOutput()):
        return run_advised(advisor, read(pipe))


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        (["doc"], "doc"),  # Enter never takes the ghost
        (["dokcer compose up"], "dokcer compose up"),  # nor a fix
        *[(["doc", key], LINE) for key in (RIGHT, END, "\x05", "\x06")],
        *[(["doc", key], "docker ") for key in (ALT_RIGHT, CTRL_RIGHT, "\x1bf")],
        (["docx", "\x7f", RIGHT], LINE),  # after Backspace
        ([RIGHT], "git status"),  # the next command
        (["doc", LEFT, RIGHT], "doc"),  # inside the line, Right only moves
        (["dokcer compose up\t"], LINE),  # Tab acts when the answer has come
        (["dokcer comp", "\t", RIGHT], LINE),
        *[(["git ", key], "git status") for key in ("\t", DOWN, SHIFT_TAB)],
        *[(["git ", key * 2], "git push") for key in ("\t", DOWN)],
        (["git " + DOWN * 2], "git push"),  # keys that come before the list act when it has come
        (["git " + DOWN + "x"], "git x"),  # unless the user has typed on
        *[(["git ", DOWN * 2, key], "git status") for key in (UP, SHIFT_TAB)],
        (["git ", DOWN, UP], "git "),
        (["git ", DOWN, " -s"], "git status -s"),
        (["dokcer comp", DOWN], LINE),  # corrected and completed
        ([DOWN, UP, UP], LINE),  # above the list and the typed line is the history
        ([UP, UP, DOWN], LINE),  # Down goes back through it
        (["\x1b[200~a\tb\nc\x1b[201~"], "a\tb\nc"),
    ],
)
def test_keys(client, keys, line):
    assert sent(client, *keys) == line


def test_tab_on_an_empty_line_mends_the_rejected_one(client):
    assert sent(client, "\t", rejected="mkae test") == "make test"


def test_no_other_line_is_the_ghost_beside_a_rejected_lines_fix(client):
    assert sent(client, RIGHT, rejected="mkae test") == "make test"


def test_f2_turns_the_list_off_for_later_prompts_too_but_tab_still_opens_it(client):
    assert sent(client, F2, "git ", DOWN) == "git "
    assert sent(client, "git ", DOWN) == "git "
    assert sent(client, "git ", "\t", DOWN) == "git push"
    assert sent(client, F2, "git ", DOWN) == "git status"
    assert sent(client, "git ", DOWN) == "git status"


def test_vi_mode(client):
    assert sent(client, "doc", RIGHT + "\x1b0dw", vi=True) == "compose up"


@pytest.mark.parametrize(("key", "raised"), [("x\x03", KeyboardInterrupt), ("\x04", EOFError)])
def test_ctrl_c_and_ctrl_d(client, key, raised):
    with pytest.raises(raised):
        sent(client, key)


def test_with_no_server_the_editor_still_edits(tmp_path):
    with closing(Client(model=tmp_path / "gone")) as client:
        assert sent(client, "doc", RIGHT, "\t", "s") == "docs"
        assert len(client.warnings()) == 1
