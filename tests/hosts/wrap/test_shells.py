"""The overlay on real shells, which say what they run."""

import os
import shlex
import sys
from pathlib import Path

import pytest

from cryptic_shell.storage.profile import profile_names
from tests.hosts.wrap.wrapped import (
    HOST,
    LINK,
    SECRET,
    Wrapped,
    lines,
    needs,
    on_disk,
    stored,
    verdicts,
)
from tests.support.screen import CTRL_RIGHT, RIGHT, SHIFT_DELETE, SHIFT_TAB, UP

LINE = "echo hello world"


def teach(screen, line=LINE):
    for _ in range(3):
        screen.run(line)


def test_bash_keeps_its_own_keys(home):
    (home / "checkout.txt").write_text("inside\n")
    (home / ".inputrc").write_text('"\\C-o": "from a macro"\n')
    (home / ".bashrc").write_text(
        r"""PS1='top\n$ '; bind -x '"\C-t": READLINE_LINE=pwd READLINE_POINT=3'"""
    )
    with Wrapped("bash", prompt="$ ", cwd=home) as bash:
        for keys, typed in [
            ("cat chec\t", "cat checkout.txt "),
            ("echo \x1b.", "echo checkout.txt"),
            ("echo \x0f", "echo from a macro"),
            ("\x14", "pwd"),
        ]:
            bash.at("$ ")
            bash.send(keys)
            bash.at(f"$ {typed}")
            bash.enter()
        bash.run("echo one !$", "one pwd")
        bash.type("for n in 1 2")
        bash.enter(then="> ")
        bash.enter("do echo $n; done", then="$ ")
        bash.send(UP + "\x0c")
        bash.wait(lambda: bash.text == "top\n$ for n in 1 2; do echo $n; done")
        bash.send("\x15")
        assert bash.leave("bash", keys="exit 7\r") == 7
    assert lines("bash") == [
        "cat checkout.txt ",
        "echo checkout.txt",
        "echo from a macro",
        "pwd",
        "echo one pwd",
        "for n in 1 2; do echo $n; done",
        "exit 7",
    ]


def test_ghosts_fixes_and_the_destructive_mark(bash, home):
    teach(bash)
    bash.ghost("ec", "ho hello world")
    bash.send(CTRL_RIGHT)
    bash.wait(lambda: bash.typed == "$ echo " and bash.after_cursor == "hello world")
    bash.enter()  # Enter never takes the ghost
    bash.run("ecoh hello world", "not found")
    bash.wait("did you mean echo hello world ?  Shift-Tab")
    bash.send(SHIFT_TAB)
    bash.at(f"$ {LINE}")
    bash.enter()
    teach(bash, "rm -rf build")
    bash.type("rm -")
    bash.wait(lambda: bash.after_cursor == "rf build  ! destructive")
    bash.send(SHIFT_DELETE)
    bash.wait("forgotten: rm -rf build")
    bash.send("\x15")
    bash.run("set -o vi")
    bash.ghost("echo h", "ello world")
    bash.send("\x1b")
    bash.at("$ echo ")  # in command mode, the ghost's letters would be commands
    bash.send(RIGHT + "ae")
    bash.wait(lambda: bash.typed == "$ echo he" and bash.after_cursor == "llo world")
    bash.enter()
    bash.leave("bash")
    assert "$ echo\n\n$ ecoh hello world\n" in bash.text
    assert "did you mean" not in bash.text
    assert "destructive" not in bash.text
    assert "rm -rf build" not in lines("bash")


def test_bash_learns_failures_but_not_typos(bash, home):
    (home / "sub dir").mkdir()
    ran = {
        "grep absent /dev/null": True,
        "(echo 'test: foo: command not found'; exit 1)": True,
        "tool() { echo \"tool: '$1' is not a tool command.\"; return 1; }": True,
        "tool stauts": False,
        "ecoh a | cat": False,
        "cd sub*": True,
        "(exit 127)": False,
        "echo '100%3B; 日本'": True,
    }
    for line in ran:
        bash.run(line)
    bash.leave("bash")
    assert verdicts("bash") == list(ran.items())
    assert [command.cwd for command in stored("bash")][-3:] == [
        str(home),
        *[str(home / "sub dir")] * 2,
    ]


@pytest.mark.parametrize("options", [[], ["-l"]], ids=["usual", "login"])
def test_the_hook_outlives_exec_and_a_new_prompt_command(home, options):
    (home / ".bashrc").write_text(
        """PS1='$ '; HISTIGNORE='*quiet*'; PROMPT_COMMAND='echo "[$?]"'"""
    )
    (home / ".bash_profile").write_text("PS1='$ '; HISTIGNORE='*quiet*'")
    with Wrapped("bash", *options, prompt="$ ") as bash:
        teach(bash)
        for upset in ["PROMPT_COMMAND=(: :)", "unset PROMPT_COMMAND", "PS0=", "exec bash"]:
            bash.run(upset)
            bash.ghost("echo h", "ello world")
            bash.enter("ello world")
            bash.run("echo quiet")
            assert lines("bash")[-1] != "echo quiet"
        bash.run("(exit 127)", "[127]")
        bash.leave("bash")
    assert lines("bash").count(LINE) == 7
    assert verdicts("bash")[-3:] == [("exec bash", True), (LINE, True), ("(exit 127)", False)]


def test_the_folder_and_the_shell_s_aliases_are_suggested(home):
    (home / "Tax Papers").mkdir()
    with Wrapped("bash", prompt="$ ", cwd=home, CRYPTIC_SURROUNDINGS="1") as bash:
        bash.run(" alias wombat_walker=ls")
        for typed, whole in (("wombat_w", "wombat_walker"), ("cd Ta", r"cd Tax\ Papers")):
            bash.send(f"\x15{typed}")
            bash.wait(f"$ {whole}")


def test_the_hook_is_not_seen_by_traps_and_traces(home):
    (home / ".bashrc").write_text("PS1='$ '; set -eu; trap 'echo \"<$BASH_COMMAND>\"' DEBUG")
    with Wrapped("bash", prompt="$ ") as bash:
        bash.run("true")
        bash.send("\x0c")
        bash.wait(lambda: bash.text.startswith("$") and "<" not in bash.text)
        for line in ["set +e -x", "echo $((6 * 7))", "trap - DEBUG; set +x"]:
            bash.run(line)
        assert "cryptic" not in bash.text.lower() and "+ echo 42" in bash.text
        bash.paste("ecoh\recho one\recho two")
        bash.enter()
        bash.wait(
            lambda: (
                verdicts("bash")[4:] == [("ecoh", False), ("echo one", True), ("echo two", True)]
            )
        )


def test_a_password_typed_at_the_wrong_time_is_not_kept(bash, home):
    os.mkfifo(home / "gate")
    bash.type("read -s word; echo ${#word} letters")
    bash.send(f"\r{SECRET}\n")
    bash.wait(f"{len(SECRET)} letters")
    bash.type("read -p '> ' word")
    bash.enter(then="> ")
    bash.enter(SECRET, then="$ ")
    for number, (ahead, rest) in enumerate(
        [(SECRET[:5], SECRET[5:] + "\r"), (SECRET + "\r", "")], 1
    ):
        bash.type("cat gate")
        bash.send("\r")
        bash.at("")
        bash.send(ahead)
        bash.wait(lambda: bash.text.endswith(ahead.strip()))  # noqa: B023
        (home / "gate").write_text("\n")
        bash.wait(lambda: bash.typed.startswith("$ "))
        bash.send(rest)
        bash.wait(lambda: bash.text.count("command not found") == number)  # noqa: B023
    bash.leave("bash")
    assert SECRET.encode() not in on_disk(home)


@needs("less")
def test_programs_started_from_a_shell_get_their_own_profiles_if_they_are_listed(home):
    (home / "cryptic").mkdir()
    (home / "cryptic/programs.toml").write_text(
        '[console]\nnames = ["host.py"]\nlanguage = "amadeus"\n'
    )
    (home / "other.py").write_text("print(input('>>> ')[::-1])")
    aliases = {"py": [sys.executable, "-q"], "console": HOST, "other": [sys.executable, "other.py"]}
    rc = [f"alias {name}={shlex.quote(shlex.join(command))}" for name, command in aliases.items()]
    (home / ".bashrc").write_text("\n".join(["PS1='$ '", *rc]))
    with Wrapped("bash", prompt="$ ", cwd=home) as bash:
        bash.run("sqlite3 :memory: '.shell sleep 0.1'")
        bash.run("py", then=">>> ")
        teach(bash, "abs(-12)")
        bash.ghost("ab", "s(-12)")
        bash.send("\x1a")
        bash.prompt = "$ "
        bash.run("other", then=">>> ")
        bash.run("stressed", "desserts", then="$ ")
        bash.run("console", then=">")
        bash.edit("RMA")
        bash.enter()
        bash.send("\x04")
        bash.prompt = "$ "
        bash.type("seq 30 | less -X")
        bash.send("\r")
        bash.wait("(END)")
        bash.send("gq")
        bash.at("$ ")
        bash.send("\x0c")
        bash.wait(lambda: bash.cells.cursor.y == 0)
        bash.run("kill -9 %1; wait")
        bash.run("true")
        bash.leave("bash", "host.py", Path(sys.executable).name)
    recorded = {name: lines(name) for name in profile_names()}
    assert recorded == {
        "bash": [
            "sqlite3 :memory: '.shell sleep 0.1'",
            "py",
            "other",
            "console",
            "seq 30 | less -X",
            "kill -9 %1; wait",
            "true",
        ],
        Path(sys.executable).name: ["abs(-12)"] * 3,
        "host.py": ["RMA"],
    }


def test_a_named_prompt_applies_to_what_the_shell_starts(home):
    (home / ".bashrc").write_text(f"PS1='$ '; alias host={shlex.quote(shlex.join(HOST))}")
    with Wrapped("bash", options=["--prompt", "^>$", "--editor", "program"], prompt="$ ") as bash:
        bash.run("host", then=">")
        bash.run("RMA")
        bash.send("\x04")
        bash.prompt = "$ "
        assert bash.leave("bash") == 3
    assert lines("bash") == ["host", "RMA"]
    assert b"F1" not in bash.raw


def test_a_remote_shell_is_followed_only_when_asked_for(home):
    (home / "README.md").touch()
    (home / "ssh").symlink_to(sys.executable)
    (home / "far").write_text("PS1='ann@far:~$ '")
    ssh = shlex.join(["./ssh", *LINK[1:], "bash", "--rcfile", "far"])
    (home / ".bashrc").write_text(f"PS1='$ '; alias far={shlex.quote(ssh)}")
    for is_asked in (False, True):
        with Wrapped("bash", prompt="$ ", cwd=home, CRYPTIC_SURROUNDINGS="1") as bash:
            bash.run("far", then="ann@far:~$ ")
            for line in ["echo password", "echo !$", "cat REA"]:
                bash.run(line)
            bash.send("\x04")
            bash.prompt = "$ "
            bash.leave("bash", *["ssh"] * is_asked)
        assert lines("ssh") == ["echo password", "cat REA"] * is_asked
        assert b"DME.md" not in bash.raw  # this disk is not the host's
        (home / "cryptic/programs.toml").write_text("ssh.follow = true")


def test_resizing_keeps_the_line_and_leaves_no_ghost(bash):
    line = "echo antelopes butterflies crocodiles dragonflies flamingoes end"
    teach(bash, line)
    bash.ghost("echo a", line[6:])
    bash.resize(40, 120)
    cut = ("$ " + line)[:38] + "…"
    bash.wait(lambda: bash.line == cut)
    # bash redraws too, which hides the ghost for a moment. A key's echo comes after that.
    bash.send("n")
    bash.wait(lambda: bash.typed == "$ echo an" and bash.line == cut)
    bash.send(RIGHT)
    bash.at(("$ " + line)[40:])
    bash.enter()
    bash.run("stty size", "120 40")
    bash.wait(lambda: lines("bash") == [*[line] * 4, "stty size"])
