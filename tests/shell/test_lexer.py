import doctest
import shlex
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell.shell import commands, destructive, lexer, quoting, runners, words
from cryptic_shell.shell.commands import simple_commands
from cryptic_shell.shell.lexer import Word, tokenize
from cryptic_shell.shell.runners import commands_run, program_index

PIECES = [*"ab '\"\\$()`<>|&;#\n={}2-", "$(", "<<", "sh -c ", "eval ", "sudo "]
lines = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


@pytest.mark.parametrize("module", [commands, destructive, lexer, quoting, runners, words])
def test_the_examples_hold(module):
    failed, tried = doctest.testmod(module)
    assert tried and not failed


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a&&b||c;d|e&f", [["a"], ["b"], ["c"], ["d"], ["e"], ["f"]]),
        ("echo 'a; b' \"c | d\" e\\;f", [["echo", "a; b", "c | d", "e;f"]]),
        ("make 2>&1 >log all", [["make", "all"]]),
        ("echo a#b # c; d\ne", [["echo", "a#b"], ["e"]]),
        ("ls \\\n  -l", [["ls", "-l"]]),
        ("echo ${a// /_} $'a\\tb'", [["echo", "${a// /_}", "a\tb"]]),
        ("dir C:\\Users", [["dir", "C:\\Users"]]),
        ('a "x $(b ")" $(c)) y"', [["a", 'x $(b ")" $(c)) y'], ["b", ")", "$(c)"], ["c"]]),
        ("a `b` <(c)", [["a", "`b`", "<(c)"], ["b"], ["c"]]),
        ("cat <<'E' | wc\nit's; here\nE\nls", [["cat"], ["wc"], ["ls"]]),
        # Half typed
        ("git commit -m 'a; b", [["git", "commit", "-m", "a; b"]]),
        ("echo a$(cat RE", [["echo", "a"], ["cat", "RE"]]),
        ('echo "$(cat RE', [["echo", "$(cat RE"], ["cat", "RE"]]),
        ("ls | ", [["ls"]]),
        ("", []),
    ],
)
def test_commands_and_their_words(line, expected):
    assert [command.texts for command in simple_commands(line)] == expected


def test_redirections_and_pipes():
    first, second = simple_commands("(cat <<E 2>>log) | wc >\nrows\nE")
    here, log = first.redirections
    assert here.here_document.text == "rows\n" and not here.writes
    assert (log.operator, log.target.text, log.writes) == ("2>>", "log", True)
    assert second.is_piped_to and second.redirections[0].target is None


def test_comments_can_be_read_as_words():
    assert simple_commands("a #b c", comments=False)[0].texts == ["a", "#b", "c"]


@given(lines)
def test_any_text_is_read_and_tokens_keep_their_places(line):
    end = 0
    for token in tokenize(line):
        assert end <= token.start and line[token.start : token.end] == token.typed
        end = token.end
    assert destructive.is_destructive(line) in (True, False)


@given(st.lists(st.text("ab '\"$;#(\n", max_size=6), min_size=1))
def test_words_quoted_by_shlex_or_by_us_are_read_back(texts):
    for line in (shlex.join(texts), quoting.join(texts)):
        assert [token.text for token in tokenize(line) if isinstance(token, Word)] == texts


@pytest.mark.parametrize("piece", ["$(", '"$(', "sudo ", "eval ", 'sh -c "$(', "find -exec "])
def test_deep_nesting_is_read_a_bounded_number_of_times(piece):
    line = piece * 1000
    assert sum(len(command.words) for command in commands_run(line)) < 20 * len(line)


@pytest.mark.parametrize(
    ("line", "program"),
    [
        ("A=1 sudo -Eu ann env -u X B=2 nice -n 5 make all", "make"),
        ("timeout -s KILL 5 stdbuf -oL -e 0 make", "make"),
        ("uv run --with x pytest", "pytest"),
        ("command -v make", "command"),
        ("ssh host make", "ssh"),
        ("sudo -u", None),
    ],
)
def test_the_program_behind_prefixes(line, program):
    (command,) = simple_commands(line)
    assert [*command.texts, None][program_index(command.words)] == program


@pytest.mark.parametrize("shell", ["sh", "bash", "zsh", "fish"])
def test_quoted_words_reach_a_real_shell_whole(shell):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    texts = ["a b", "it's", "''", "", "\\", "\\'", "$(x)", "=ls", "%self", "~", "*", "a\nb", "é"]
    line = quoting.join(["printf", "%s\\0", *texts], shell)
    printed = subprocess.run([shell, "-c", line], capture_output=True, text=True, check=True)
    assert printed.stdout.split("\0")[:-1] == texts
