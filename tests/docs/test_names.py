"""Each command that a page shows or mentions exists, and so do its flags.

This is the only check of those that need a terminal, or that install or measure something.
"""

import re
import tomllib
from importlib.util import find_spec
from itertools import takewhile

import click
import pytest

from cryptic_shell import workbench
from cryptic_shell.cli.common.main import cryptic
from tests.docs.pages import PAGES, code_spans, commands_in, shell_examples
from tests.support import ROOT


def flags_in(arguments):
    ours = takewhile(lambda word: word != "--", arguments)  # the rest is a wrapped program's
    return {word.partition("=")[0] for word in ours if re.match(r"--?[a-zA-Z]", word)}


def unknown_to_cryptic(arguments):
    command, words = cryptic, list(arguments)
    while isinstance(command, click.Group) and words and words[0][0].islower():
        name = words.pop(0)
        command = command.get_command(click.Context(command), name)
        if command is None:
            return {name}
    options = list(command.params)
    if command is cryptic:  # with no subcommand, it is `shell`
        options += cryptic.get_command(click.Context(cryptic), "shell").params
    known = {flag for option in options for flag in option.opts + option.secondary_opts}
    return flags_in(words) - known - {"-h", "--help"}


def unknown_to_make(arguments):
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    return {word for word in arguments if "=" not in word} - set(targets)


def unknown_to_pip(arguments):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = re.findall(r"\[(\w+)\]", " ".join(arguments))
    return set(extras) - set(project["optional-dependencies"])


def unknown_to_python(arguments):
    """A benchmark may start work when it is imported, so its flags are looked for in its text."""
    if arguments[:1] != ["-m"]:
        return set()
    module = arguments[1]
    package = module.partition(".")[0]
    if not (ROOT / package).is_dir():  # not ours, as `venv` is not
        return set() if find_spec(package) else {module}
    path = ROOT / module.replace(".", "/")
    source = path / "__main__.py" if path.is_dir() else path.with_suffix(".py")
    if not source.exists():
        return {module}
    text = source.read_text("utf-8")
    return {flag for flag in flags_in(arguments[2:]) if f'"{flag}"' not in text}


CHECKS = {
    "cryptic": unknown_to_cryptic,
    "make": unknown_to_make,
    "pip": unknown_to_pip,
    "pipx": unknown_to_pip,
    "python": unknown_to_python,
}


def unknown_in(line):
    unknown = set()
    for program, *arguments in commands_in(line):
        if program in CHECKS:
            unknown |= CHECKS[program](arguments)
    return unknown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_and_flag_exists(page):
    lines = [example.line for example in shell_examples(page)] + code_spans(page)
    assert [line for line in lines if unknown_in(line)] == []


@pytest.mark.parametrize(
    ("line", "unknown"),
    [
        ("cryptic practise", "practise"),
        ("cryptic --emacs", "--emacs"),
        ("cryptic wrap --promt x -- ssh -v host  # --why", "--promt"),
        ("echo a | cryptic ngrams count - --size=2", "--size"),
        ('eval "$(A=b cryptic init zsh --secret)"', "--secret"),
        ("make tests DATA=folder", "tests"),
        ("pip install '.[desk]'", "desk"),
        ("python -m benchmarks.gone", "benchmarks.gone"),
        ("python -m benchmarks.live --persons 1", "--persons"),
    ],
)
def test_a_stale_command_is_noticed(line, unknown):
    assert unknown_in(line) == {unknown}


def test_the_workbench_page_has_every_public_name():
    words = re.findall(r"\w+", (ROOT / "docs" / "workbench.md").read_text("utf-8"))
    assert set(workbench.__all__) <= set(words)
