import re

import pytest
from click.testing import CliRunner

from cryptic_shell import Engine
from cryptic_shell.cli.inspect import command


@pytest.fixture
def inspect(tmp_path):
    Engine.train(["git status", "git push", "git status", "echo [bold]hi"] * 2).save(tmp_path / "m")
    return lambda *text: CliRunner().invoke(command, ["-m", str(tmp_path / "m"), *text]).output


def test_it_shows_each_family_and_the_counts_under_a_text(inspect):
    sizes, characters, words, commands = re.split(
        r"^(?:Characters|Words|Commands):.*", inspect("git "), flags=re.M
    )
    assert re.search(r"characters +\d+ +\d+ +14 +\d+", sizes)
    assert re.search(r"words +7 +\d+ +4 .*\n\s*commands +7 +\d+ +5 ", sizes)
    for drawn in (characters, words):
        assert re.search(r"status  4\n.*push  2\n", drawn)
    assert "── git push  2" in commands


def test_a_line_is_not_read_as_markup(inspect):
    assert "echo [bold]hi  2" in inspect()


def test_an_unknown_text_is_said_to_be(inspect):
    assert inspect("zzz").count("nothing was learnt") == 3


def test_it_shows_the_classes_of_words(inspect):
    assert re.search(r"^Classes:.*\n(.*\n)*\s*2 +6 +status push", inspect(), flags=re.M)
