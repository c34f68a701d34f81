import json
import re
import signal
import subprocess

import click
import pytest
from click.testing import CliRunner

from cryptic_shell.cli.common.main import COMMANDS
from cryptic_shell.cli.common.main import cryptic as group
from tests.support import ROOT
from tests.support.screen import CRYPTIC, Screen


def commands(command, path=()):
    yield path
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*path, name))


@pytest.mark.parametrize("path", list(commands(group)), ids=" ".join)
def test_every_help_has_an_example(path):
    shown = CliRunner().invoke(group, [*path, "--help"]).output
    assert "cryptic " in shown.partition("Example")[2]


def test_every_command_is_listed_by_its_use(cryptic):
    modules = {path.stem for path in (ROOT / "cryptic_shell" / "cli").iterdir()}
    assert {name for name in modules if name.isalpha()} == {*COMMANDS, "common"}
    headings = re.findall(r"^(\w[\w ]*):$", cryptic("--help").stdout, re.MULTILINE)
    assert headings[:4] == ["Options", "Type", "Train", "Validate"]


@pytest.mark.parametrize("path", [[], ["ngrams"]])
def test_no_summary_is_cut_short_at_80_columns(path):
    shown = CliRunner().invoke(group, [*path, "--help"], terminal_width=78).output
    listing = shown.partition("Options:")[2]
    assert "..." not in listing
    assert not re.search(r"^ {3,}\S", listing, re.MULTILINE)  # nor wrapped


@pytest.mark.parametrize("path", [[], ["replay"], ["ngrams"], ["ngrams", "count"]])
def test_help_is_a_command_too(cryptic, path):
    assert cryptic("help", *path).stdout == cryptic(*path, "--help").stdout


@pytest.mark.parametrize("name", ["replay", "segment", "insights", "thesis", "ngrams stats"])
def test_a_folder_stands_for_its_logs(cryptic, tmp_path, name):
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs" / "a").write_text(": 1700000000:0;git st\n" * 4)
    assert "1700000000" not in cryptic(*name.split(), "logs").stdout


@pytest.mark.parametrize("name", ["replay", "segment", "insights", "thesis", "ngrams count"])
def test_an_endless_line_is_refused_with_the_limit(cryptic, tmp_path, name):
    (tmp_path / "long").write_text("word" * 1_300_000)
    [line] = cryptic(*name.split(), "long", status=1).stderr.splitlines()
    assert re.match(r"cryptic: long: .*line 1: longer than the limit of [\d,]+ characters", line)


def test_a_pipe_gets_utf_8_whatever_the_locale(cryptic_process, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert "→" in cryptic_process("replay", "→", status=1).stderr


def test_version(cryptic_process):
    assert cryptic_process("--version").stdout.startswith("cryptic, version 1.")


def test_shell_completion(cryptic_process, monkeypatch):
    monkeypatch.setenv("_CRYPTIC_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", "cryptic rep")
    monkeypatch.setenv("COMP_CWORD", "1")
    assert cryptic_process().stdout == "plain,replay\n"


def test_train_then_suggest_and_correct(cryptic, tmp_path):
    (tmp_path / "log").write_text("git status\nmake test\n" * 30)
    cryptic("train", "log", "-o", "m")
    assert cryptic("suggest", "git s", "-m", "m").stdout == "git status\n"
    ghost = json.loads(cryptic("suggest", "gi", "-m", "m", "--json").stdout)
    assert ghost["word_end"] == len("git ")
    assert cryptic("correct", "gti status", "-m", "m").stdout == "git status\n"
    assert cryptic("correct", "git status", "-m", "m").stdout == ""
    explained = cryptic("suggest", "git s", "-m", "m", "--explain").stdout
    assert "line" in explained.partition("evidence")[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["suggest", "x", "-m", "absent"], "absent: cannot read"),
        (["shell", "-m", "absent"], "absent: cannot read"),
        (["replay", "absent"], "absent"),
        (["correct", "x", "-p", "nobody"], "nobody"),
    ],
)
def test_bad_input_gets_one_line(cryptic_process, arguments, message):
    (line,) = cryptic_process(*arguments, status=1).stderr.splitlines()
    assert message in line


def test_piped_lines_are_split_and_not_executed(cryptic_process):
    done = cryptic_process(stdin="AN11AUGPARNCE\n\nx\x1b[2J")
    first, last = done.stdout.splitlines()
    assert first.startswith("AN · ")
    assert first.endswith("PAR · NCE")
    assert "\x1b" not in last
    assert "not executed" in done.stderr


def started(*arguments):
    pipe = subprocess.PIPE
    return subprocess.Popen([*CRYPTIC, *map(str, arguments)], stdin=pipe, stdout=pipe, stderr=pipe)


def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "log").write_text("".join(f"echo {n}\n" for n in range(20_000)))
    with started("read", tmp_path / "log") as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() != 0


def test_ctrl_c_is_quiet_while_starting(tmp_path, cryptic_process, monkeypatch):
    (tmp_path / "click.py").write_text("raise KeyboardInterrupt")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    assert cryptic_process("--version", status=130).stderr == ""


def test_ctrl_c_is_quiet():
    with started("shell") as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        # Closing stdin ends a read that missed the signal.
        _, errors = process.communicate(timeout=60)
        assert process.returncode == 130
        assert b"Traceback" not in errors


@pytest.mark.parametrize(
    ("arguments", "pointer"),
    [
        ("trian", "'train'"),
        ("xyz", "--help"),
        ("help trian", "'train'"),
        ("help train x", "no command 'x'"),
    ],
)
def test_a_wrong_turn_gets_a_pointer(cryptic, arguments, pointer):
    (line,) = cryptic(*arguments.split(), status=2).stderr.splitlines()
    assert pointer in line


def test_only_a_terminal_is_told_that_the_demo_answers(cryptic):
    assert not cryptic("suggest", "AN").stderr
    with Screen(*CRYPTIC, "correct", "AN") as screen:
        assert screen.status() == 0
        assert "demo answers" in screen.text
