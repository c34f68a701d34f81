"""What a real zsh tells the server, and what it keeps to itself."""

import shlex

import pytest

from tests.hosts.zsh.terminal import learnt
from tests.support.screen import CRYPTIC

SAVING = "HISTFILE=~/history SAVEHIST=99"


def kept(screen, lines):
    """Those of `lines` that are learnt, and then the line `: end`."""
    for line in [*lines, ": end"]:
        screen.run(line)
    screen.wait(lambda: ": end" in [command.text for command in learnt()])
    return [command.text for command in learnt()][:-1]


def test_what_is_learnt(zsh, home):
    (home / "sub").mkdir()
    with zsh("setopt hist_reduce_blanks") as screen:
        lines = [
            "cd sub",
            "false",
            "gti log",
            "gti log | cat",
            " echo hidden",
            "TOKEN=abc123",
            "",
            "echo 'a\nb'",
        ]
        for line in lines:
            for part in line.split("\n"):
                screen.run(part)
        screen.wait(lambda: len(learnt()) >= 5)
    sub = str(home / "sub")
    assert [(command.text, command.ok, command.cwd) for command in learnt()] == [
        ("cd sub", True, str(home)),
        ("false", True, sub),
        ("gti log", False, sub),
        ("gti log | cat", False, sub),
        ("echo 'a\nb'", True, sub),
    ]


def test_a_pause_holds_in_its_terminal_and_in_a_shell_inside_it(zsh, runtime):
    with zsh(f"alias cryptic={shlex.quote(shlex.join(CRYPTIC))}") as screen:
        lines = ["cryptic pause; : 1", ": 2", "zsh -d", ": 3", "cryptic resume", ": 4", " exit"]
        assert kept(screen, lines) == [": 4"]
        assert b"Paused" in screen.raw and b"Resumed" in screen.raw


def test_private_records_nothing(zsh):
    with zsh(options="--private") as screen:
        screen.run("echo hidden")
        screen.send("git pu")
        screen.shows("git pu", "sh origin main")
    assert learnt() == []


@pytest.mark.parametrize(
    ("before", "after", "lines"),
    [
        (
            f"{SAVING}; setopt extended_glob hist_ignore_space hist_no_store hist_no_functions",
            "HISTORY_IGNORE='(: secret*|: x##)'; alias hush=' :'",
            ": secret 1|: xxx|+: xy|true && hush 2|+: hush|history|f() { : }"
            "|+HISTORY_IGNORE='('|+: secret 3",
        ),
        (
            f"{SAVING}; setopt hist_ignore_all_dups inc_append_history",
            "",
            "+: twice|+: twice|+fc -p|: 1|fc -p ~/other|: 2|fc -P|: 3|fc -P|+: 4"
            "|+unset HISTFILE|: 5|HISTFILE=/dev/null|: 6|HISTFILE=~/history|+: 7"
            "|+SAVEHIST=0|: 8|SAVEHIST=9",
        ),
        ("HISTSIZE=30", "", "+fc -p|: 1|fc -P|+: 2"),
        (
            "ln -s /dev/null ~/nowhere; HISTFILE=~/nowhere",
            "",
            ": 1|HISTFILE=|: 2|HISTFILE=~/history|+: 3|+setopt no_rcs|: 4|setopt rcs",
        ),
        (f"{SAVING}; unset HISTFILE", "", ": 1|HISTFILE=~/history"),
        (f"{SAVING} HISTSIZE=0", "", ": 1|HISTSIZE=9"),
    ],
    ids=["patterns and options", "history turned off", "no history file", "null", "unset", "0"],
)
def test_what_zsh_keeps_out_is_not_learnt(zsh, before, after, lines):
    """A line that is marked + must be learnt."""
    lines = lines.split("|")
    with zsh(before, after, ready=False) as screen:
        found = kept(screen, [line.removeprefix("+") for line in lines])
    assert found == [line[1:] for line in lines if line.startswith("+")]


@pytest.mark.parametrize("options", ["", "setopt ksh_arrays no_unset sh_word_split"])
def test_the_users_history_hooks_decide_and_run_once(zsh, home, options):
    before = f"""
        {SAVING}; setopt inc_append_history
        zshaddhistory() {{ print -rn -- "$? $1" >>~/seen; [[ $1 != *first* ]] }}
        early() {{ [[ $1 != *second* ]] || return 2 }}; zshaddhistory_functions=(early)
    """
    after = f"""
        late() {{ [[ $1 != *third* ]] }}; zshaddhistory_functions+=(late missing)
        zle-line-finish() {{ : }}; zle -N zle-line-finish
        {options}
    """
    lines = [
        ": first",
        ": second",
        "false",
        ": third",
        "zshaddhistory_functions=(late)",
        ": second",
        ": third",
    ]
    with zsh(before, after, ready=False) as screen:
        found = kept(screen, lines)
    assert found == ["false", "zshaddhistory_functions=(late)", ": second"]
    assert (home / "history").read_text().replace("\\", "").splitlines() == [*found, ": end"]
    seen = (home / "seen").read_text().splitlines()
    assert [line[2:] for line in seen] == [*lines, ": end"] and seen[3] == "1 : third"
