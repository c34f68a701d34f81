"""Each page's examples run in its order, in a scratch folder with small stand-ins for its files.

A new example is picked up by itself. If it names a new file, add that to `stand_ins`.
"""

import ast
import gzip
import shutil

import pytest
from click.testing import CliRunner
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import DummyInput
from prompt_toolkit.output import DummyOutput

from cryptic_shell.base import parallel
from cryptic_shell.cli.common.main import cryptic
from tests.docs.pages import PAGES, commands_in, python_examples, shell_examples
from tests.support import ROOT

# A command with one of these needs a terminal or a cluster. test_names.py checks its flags.
NOT_RUN = {"practice", "shell", "wrap", "pause", "resume", "--scheduler"}

# These take time for every key of a log, so they are told to type only its end.
REPLAYS, SHORTER = ("replay", "thesis"), ("--last", "2")

LOG_LINES = 24  # of a shipped log, in its stand-in
SHELL_HISTORY = "git status\ngit commit\nls\n" * 3
BOOK = "the cat sat on the mat\nand the dog sat on the cat\n"


def run(*arguments, stdin=""):
    """Gives the output. Some commands write bytes, which `cryptic_here` does not take."""
    done = CliRunner().invoke(
        cryptic, arguments, input=stdin, catch_exceptions=False, standalone_mode=False
    )
    assert not done.exit_code and not done.return_value, done.output
    return done.stdout


def start_of(log):
    return b"".join(log.splitlines(keepends=True)[:LOG_LINES])


@pytest.fixture(scope="module")
def stand_ins(tmp_path_factory):
    """A home folder with the files and profiles that the examples name."""
    folder = tmp_path_factory.mktemp("stand-ins")
    sample = start_of((ROOT / "logs/sample.txt").read_bytes())
    agent = start_of(gzip.decompress((ROOT / "logs/agent.jsonl.gz").read_bytes()))
    files = {
        "logs/sample.txt": sample,
        "logs/agent.jsonl.gz": gzip.compress(agent),
        "monday.log": sample,
        "tuesday.log": sample,
        # A byte-for-byte copy would count as the same person.
        "agents/ann.log": sample + b"RFANN\n",
        "agents/bob.log": sample + b"RFBOB\n",
        "agents/eva.log": sample + b"RFEVA\n",
        "book.txt": BOOK.encode(),
        ".bash_history": SHELL_HISTORY.encode(),
    }
    for name in ("logs", "agents", "models", "docs"):
        (folder / name).mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CRYPTIC_HOME", str(folder / "cryptic"))
        patch.chdir(folder)
        run("train", ".bash_history", "-p", "bash")
        run("train", "monday.log", "-o", "models/demo.model")
    return folder


@pytest.fixture
def at_home(stand_ins, home, monkeypatch):
    shutil.copytree(stand_ins, home, dirs_exist_ok=True)
    monkeypatch.chdir(home)
    monkeypatch.setenv("SHELL", "/bin/bash")
    monkeypatch.setattr(parallel, "usable_cores", lambda: 1)  # workers are slow to start


def can_run(command):
    program, *arguments = command
    if program != "cryptic" or not arguments or arguments[0].startswith("-"):
        return False  # with no subcommand, it is `shell`
    flags = [word for word in arguments if word.startswith("--")]
    return NOT_RUN.isdisjoint([arguments[0], *flags])


def runnable(page):
    examples = shell_examples(page)
    return [example for example in examples if any(map(can_run, commands_in(example.line)))]


def output_of(line, home):
    """Runs a line in which `echo` may feed `cryptic`. Any question is answered with yes."""
    piped = "y\n"
    for command in commands_in(line):
        arguments = [word.replace("~/", f"{home}/") for word in command[1:]]
        if command[0] == "echo":
            piped = " ".join(arguments) + "\n"
        elif can_run(command):
            if arguments[0] in REPLAYS:
                arguments += SHORTER
            piped = run(*arguments, stdin=piped)
    return piped


@pytest.mark.usefixtures("at_home")
@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.name)
def test_the_commands_work(page, home):
    for example in runnable(page):
        print("$", example.line)  # a failure's report then ends with its command
        output = output_of(example.line, home)
        if example.output:
            assert output.splitlines() == example.output


def run_python(example):
    """A comment that is a Python value, as in `1 + 1  # 2`, is what its line must give."""
    rows, names = example.splitlines(), {}
    for statement in ast.parse(example).body:
        code = ast.unparse(statement)
        comment = rows[statement.end_lineno - 1].partition("  # ")[2]
        try:
            shown = ast.literal_eval(comment)
        except (SyntaxError, ValueError):
            exec(code, names)
        else:
            assert eval(code, names) == shown, code


@pytest.mark.usefixtures("at_home")
@pytest.mark.parametrize("page", list(filter(python_examples, PAGES)), ids=lambda page: page.name)
def test_the_python_works(page):
    for example in python_examples(page):
        if example.startswith(">>>"):
            continue  # the worked example, which test_docs.py runs
        if "import " not in example:
            ast.parse(example)  # an excerpt, which cannot run by itself
            continue
        with create_app_session(DummyInput(), DummyOutput()):  # a prompt finds its input ended
            run_python(example)


def test_a_wrong_value_in_a_comment_is_noticed():
    with pytest.raises(AssertionError):
        run_python("two = 2  # a remark\ntwo + 1  # 4")
