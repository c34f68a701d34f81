"""A user's own rules."""

import os
import re
from pathlib import Path

import pytest

from cryptic_shell.next_step.finder import OWN_RULES_FILE, shipped_rules

RULE = 'version = 1\n[[rule]]\nname = "mine"\n'


def write(workplace, text):
    path = workplace.home / OWN_RULES_FILE
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def test_the_manuals_example(workplace):
    page = (Path(__file__).parents[2] / "docs/next-step.md").read_text(encoding="utf-8")
    write(workplace, re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    assert workplace.next_line("./release 2.1", 0) == "git tag v2.1"
    assert workplace.next_line("pytest", 2, "No module named 'rich'") == "uv add rich"
    assert not workplace.warnings


def test_an_own_rule_comes_first_and_an_edit_counts_at_once(workplace):
    for time, sequel in enumerate(["ls", "echo ${HOME}"]):
        path = write(workplace, RULE + f"line = 'mkdir .*'\nnext = '{sequel}'")
        os.utime(path, (time, time))
        assert workplace.next_line("mkdir a/b") == sequel


@pytest.mark.parametrize("printed", ["a;b", "$(a)", "--index=x", "a b"])
def test_only_a_plain_word_is_taken_from_output(workplace, printed):
    write(workplace, RULE + "line = 'x'\noutput = 'needs (?P<it>.*)'\nnext = 'get {it}'")
    assert workplace.next_line("x", 1, "needs a") == "get a"
    assert workplace.next_line("x", 1, f"needs {printed}") is None


def test_a_destructive_line_is_no_sequel(workplace):
    write(workplace, RULE + "line = 'x'\nafter = 'success'\nnext = 'rm -r out'")
    assert workplace.next_line("x", 0) is None


def test_a_slow_pattern_is_named_and_passed_over(workplace):
    write(workplace, RULE + "line = 'mkdir a/(a|aa)+(a*)*c'\nnext = 'x'")
    assert workplace.next_line("mkdir a/" + "a" * 60 + "bc").startswith("mkdir -p")
    assert "rule 1" in workplace.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[rule", "not TOML"),
        (b"\xff\xff\xff", "UTF-8"),
        ("version = 2", "version = 1"),
        ("version = 1\nrule = 3", "[[rule]]"),
        (RULE + "line = 'x'", "rule 1: 'next' is missing"),
        (RULE + "line = '('\nnext = 'x'", "rule 1: missing )"),
        (RULE + "line = 'x'\nnext = '{y}'", "(?P<y>...)"),
        (RULE + "line = 3\nnext = 'x'", "'line' must be text"),
        (RULE + "lien = 'x'", "unknown key 'lien'"),
        (RULE + "chance = 7", "'chance' must be"),
        (RULE + "line = 'x'\nnext = 'y'\nafter = 'success'\noutput = 'z'", "only after a failure"),
    ],
)
def test_a_bad_file_gets_one_line_and_the_shipped_rules_go_on(workplace, text, cause):
    path = write(workplace, text)
    assert workplace.next_line("mkdir a/b") == "mkdir -p a/b"
    (warning,) = workplace.warnings
    assert warning.startswith(str(path)) and cause in warning and "\n" not in warning


def test_no_two_shipped_rules_are_counted_under_one_name():
    names = [rule.name for rule in shipped_rules()]
    assert len(names) == len(set(names))
