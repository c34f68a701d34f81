"""The prompt on a real terminal."""

import re
import sys

import pytest

from cryptic_shell import Engine
from tests.support import ROOT
from tests.support.screen import CRYPTIC, DOWN, F1, RIGHT, UP, Screen

PROMPT = "cryptic› "


@pytest.fixture
def model(tmp_path):
    Engine.train(
        ["git status", "git push", "echo 日本語 テスト", "rm -rf build"] * 20, "shell"
    ).save(tmp_path / "m")
    return tmp_path / "m"


def test_the_demo_shows_a_ghost_a_list_and_a_correction():
    with Screen(*CRYPTIC) as screen:
        screen.wait("Try AN11AUGPARNCE")
        screen.send("NA11AUGPARNCE")
        screen.wait("did you mean AN11AUGPARNCE ?")
        toolbar = screen.cells.buffer[screen.cells.cursor.y + 1]
        assert [cell.data for _, cell in sorted(toolbar.items()) if cell.underscore] == ["A", "N"]
        screen.send("\t")
        screen.wait("PAR Paris")
        screen.send("\r")
        screen.wait("PAR · NCE  (not executed)")
        screen.send("FQD")
        screen.wait(
            lambda: screen.typed == PROMPT + "FQD" and screen.line.startswith(PROMPT + "FQDPARNCE")
        )
        row, cursor = screen.cells.buffer[screen.cells.cursor.y], screen.cells.cursor.x
        assert row[cursor].fg != row[cursor - 1].fg
        screen.wait(lambda: re.search("\n  FQDPARNCE +fares · PAR Paris", screen.text))
        screen.send(DOWN)
        screen.wait("\n› FQDPARNCE")
        screen.send("\x03")
        screen.wait(lambda: screen.typed == PROMPT)
        screen.send("\x04")
        assert screen.status() == 0


def test_history_keys_and_help(model):
    with Screen(*CRYPTIC, "-m", model) as screen:
        screen.wait(PROMPT + "git status")
        # The server answers in order, so once a later ghost is there, the history has come too.
        screen.send("e")
        screen.wait(PROMPT + "echo")
        screen.send("\x15" + UP)
        screen.wait(lambda: screen.typed == PROMPT + "rm -rf build")
        screen.wait("! destructive")
        screen.send("\x15\x12pus")
        screen.wait("git push")
        screen.send("\x07" + F1)
        screen.wait("take one word")
        screen.send(F1 + "\x15cryptic pause\r")
        screen.wait("Paused")


def test_a_narrow_screen_without_colour_with_wide_characters_and_a_resize(model):
    with Screen(*CRYPTIC, "-m", model, columns=40, NO_COLOR="1") as screen:
        screen.send("echo 日")
        screen.wait(PROMPT + "echo 日本語 テスト")
        assert {cell.fg for row in screen.cells.buffer.values() for cell in row.values()} == {
            "default"
        }
        assert screen.row(screen.cells.cursor.y + 1).endswith("F1 keys")
        screen.resize(70, 20)
        screen.wait("Alt-→ word")
        screen.send(RIGHT + "\r")
        screen.wait("echo · 日本語 · テスト")


def test_a_large_paste(model):
    with Screen(*CRYPTIC, "-m", model) as screen:
        screen.wait(PROMPT + "git status")
        for keys in ["\x1b[200~", *["word " * 200] * 30, "THE-END\x1b[201~"]:
            screen.send(keys)
        screen.wait(lambda: "THE-END" in screen.text.replace("\n", ""))
        screen.send("\x03")
        screen.wait(lambda: screen.typed == PROMPT)


def test_the_adapter_example_in_the_docs(tmp_path):
    page = (ROOT / "docs" / "library.md").read_text()
    (example,) = [
        code for code in re.findall(r"```python\n(.*?)```", page, re.S) if "attach(" in code
    ]
    with Screen(sys.executable, "-c", example) as screen:
        screen.wait("sql>")
        screen.send("select name from users;\r")
        screen.wait(lambda: screen.text.count("sql>") == 2)
        screen.send("select n")
        screen.wait(
            lambda: screen.typed == "sql> select n" and screen.line.endswith("name from users;")
        )
