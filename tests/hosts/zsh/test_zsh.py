"""What is drawn and what the keys do, in a real zsh on a real terminal."""

import subprocess
from pathlib import Path

import pytest

from cryptic_shell.storage.profile import Profile
from tests.hosts.zsh.terminal import AWKWARD, CLEAR, SHIFT_TAB, WORK, init, learnt
from tests.support.screen import ALT_RIGHT, END, RIGHT, SHIFT_DELETE, UP

HIGHLIGHTING = Path("/usr/share/zsh-syntax-highlighting/zsh-syntax-highlighting.zsh")
GREY = "808080"


@pytest.mark.parametrize("keymap", ["-e", "-v"])
def test_ghost_word_and_all(zsh, keymap):
    with zsh(f"bindkey {keymap}") as screen:
        screen.send("echo o")
        screen.shows("echo o", "ne two three")
        assert screen.cells.buffer[screen.cells.cursor.y][screen.cells.cursor.x].fg != "default"
        screen.send(ALT_RIGHT)
        screen.shows("echo one ", "two three")
        screen.send(RIGHT)
        screen.shows("echo one two three")
        assert screen.cells.buffer[screen.cells.cursor.y][screen.cells.cursor.x - 1].fg == "default"
        screen.send("\x7f" * 3)
        screen.shows("echo one two th", "ree")
        screen.run("")
        assert "> echo one two th\none two th\n" in screen.text


def test_the_next_command_is_offered_on_an_empty_line(zsh):
    with zsh() as screen:
        screen.run("echo one two three")
        screen.shows("", "git status")
        screen.send(END)
        screen.holds("git status")


def test_a_correction_waits_for_its_key(zsh):
    with zsh() as screen:
        screen.send("ehco one two three")
        screen.wait("did you mean echo one two three ?")
        screen.run("")
        assert "command not found: ehco" in screen.text
        screen.wait(
            lambda: "did you mean echo one two three ?" in screen.text.split("not found")[1]
        )
        screen.shows("", "echo one two three")
        screen.send(SHIFT_TAB)
        screen.shows("echo one two three")
        screen.wait(lambda: "did you mean" not in screen.text)


def test_a_destructive_ghost_is_marked(zsh):
    with zsh() as screen:
        screen.send("rm -r")
        screen.shows("rm -r", "f build  ! destructive")
        screen.send(RIGHT)
        screen.shows("rm -rf build")


@pytest.mark.parametrize(
    "options",
    [
        "",
        "setopt ksh_arrays sh_word_split no_unset glob_subst rc_quotes prompt_subst"
        " warn_create_global; alias -g chunk=oops",
    ],
    ids=["plain", "odd options"],
)
def test_text_is_never_evaluated(zsh, home, options):
    with zsh(options) as screen:
        screen.send(AWKWARD[:-8])
        screen.shows(AWKWARD[:-8], AWKWARD[-8:])
        screen.send(CLEAR + AWKWARD.replace("echo", "ehco"))
        screen.wait(f"did you mean {AWKWARD} ?")
        screen.send(SHIFT_TAB)
        screen.shows(AWKWARD)
        assert not (home / "a").exists() and not (home / "b").exists()
        screen.run(CLEAR + "true")
        screen.wait(learnt)
        assert b"_cryptic" not in screen.raw


def test_shift_delete_forgets(zsh):
    with zsh() as screen:
        screen.send("git pu")
        screen.shows("git pu", "sh origin main")
        screen.send(SHIFT_DELETE)
        screen.wait("forgotten: git push origin main")
        assert "origin" not in screen.line
    with Profile.existing("zsh") as profile:
        assert {command.text for command in profile.commands()} == set(WORK) - {
            "git push origin main"
        }


def test_the_users_own_keys_and_hooks_still_work(zsh):
    own = """
        autoload up-line-or-beginning-search; zle -N up-line-or-beginning-search
        bindkey '^[[A' up-line-or-beginning-search
        mine() { LBUFFER+=mine }; zle -N mine; bindkey '^[[Z' mine
        precmd() { print status $? }
    """
    with zsh(own) as screen:
        screen.run("git pus")
        screen.run("echo one t; false")
        screen.run("echo one")
        assert "status 1\n" in screen.text
        # A reply comes between two keys, and must not start the search or the kill anew.
        screen.send(UP)
        screen.wait(lambda: screen.typed == "> echo one" != screen.line)
        screen.send(UP + UP)
        screen.holds("git pus")
        screen.send(CLEAR + "echo one two three\x17")
        screen.shows("echo one two ", "three")
        screen.send("\x17\x19")
        screen.holds("echo one two three")
        screen.send(CLEAR + "zzz" + SHIFT_TAB + "\x02\x02" + RIGHT)
        screen.shows("zzzmin", "e")


def test_a_script_is_left_alone():
    script = init() + "\nprint -r ${(M)${(k)functions}:#_cryptic*} done"
    done = subprocess.run(["zsh", "-fc", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("done\n", "")


@pytest.mark.skipif(not HIGHLIGHTING.exists(), reason="zsh-syntax-highlighting is not installed")
@pytest.mark.parametrize("moment", ["before", "after", "typed"])
def test_colours_are_right_with_syntax_highlighting(zsh, moment):
    load = f"source {HIGHLIGHTING}"
    with zsh(**{} if moment == "typed" else {moment: load}) as screen:
        if moment == "typed":
            screen.run(f" {load}; source ~/.zshrc")
        screen.send("ech")
        screen.wait(
            lambda: screen.typed == "> ech" and screen.colours("> echo") == ["red"] * 3 + [GREY]
        )
        screen.send(RIGHT)
        screen.wait(
            lambda: screen.typed.startswith("> echo ") and screen.colours("> echo") == ["green"] * 4
        )
        screen.send(CLEAR + "zzz\x02\x02" + RIGHT + "y")
        screen.holds("zzy")


def test_the_shells_own_names_are_offered(zsh, home):
    (home / "bin").mkdir()
    (home / "bin/quixotic").touch(0o755)
    with zsh("alias kaleidoscope=true") as screen:
        screen.run(" zeppelin() { : }; path+=(~/bin); YODELLING=1")
        for typed, rest in [
            ("kaleid", "oscope"),
            ("zepp", "elin"),
            ("quixo", "tic"),
            ("echo $YODE", "LLING"),
        ]:
            screen.offers(typed, rest)


def test_a_files_name_stays_text(zsh, home):
    (home / "odd $(touch made) 'x' \"y\"!z").write_text("found it\n")
    (home / "escape\x1b[31m\nname").touch()
    with zsh() as screen:
        screen.offers("cat od", "d")
        screen.send(CLEAR + "cat esca")
        screen.holds("cat esca")
        screen.offers("cat od", "d")
        screen.wait(lambda: "!z" in screen.typed or screen.send(RIGHT))
        screen.run("")
        assert "\nfound it\n" in screen.text and not (home / "made").exists()
        assert b"\x1b[31m\r\nname" not in screen.raw


def test_a_typo_that_the_program_rejects_gets_its_fix(zsh):
    with zsh("git() { [[ $1 == (status|push) ]] }") as screen:
        screen.run("git status")
        screen.run("git stauts")
        screen.wait("did you mean git status ?")
        screen.shows("", "git status")
        screen.wait(lambda: [command.ok for command in learnt()] == [True, False])


def test_the_next_step_comes_with_no_key(zsh):
    with zsh() as screen:
        screen.run("mkdir notes")
        screen.shows("", "cd notes")
