"""What bash and fish report, and what they are told to keep to themselves."""

import json
import os
import sys

import pytest

from tests.hosts.wrap.wrapped import SECRET, Wrapped, lines, needs, on_disk, verdicts

BASH = os.environ.get("CRYPTIC_TEST_BASH", "bash")  # to try an older one
# Without promptvars there is no PS0, and the hook works as it must in bash 3.2.
with_and_without_ps0 = pytest.mark.parametrize(
    "setting", ["", "shopt -u promptvars"], ids=["PS0", "no PS0"]
)
SPY = """
import json
from cryptic_shell.__main__ import main
from cryptic_shell.hosts.serve.client import Client

log, request = open("told", "w", 1), Client.request

def logged(client, op, **members):
    print(json.dumps([op, members]), file=log)
    return request(client, op, **members)

Client.request = logged
main()
"""
BASH_NAMES = "quokka() { :; }; WOMBAT=1; PATH=$PATH:/nowhere"
FISH_NAMES = "function quokka; end; set WOMBAT 1; set -a PATH /nowhere"


def told(home, op):
    requests = map(json.loads, (home / "told").read_text().splitlines())
    return [members for name, members in requests if name == op]


@pytest.mark.parametrize(
    ("shell", "prompt", "defining", "bashrc"),
    [
        (BASH, "$ ", BASH_NAMES, ""),
        (BASH, "$ ", BASH_NAMES, "shopt -u promptvars; PROMPT_COMMAND=true"),
        pytest.param("fish", "fish> ", FISH_NAMES, "", marks=needs("fish")),
    ],
    ids=["bash", "bash with no PS0", "fish"],
)
def test_the_server_is_told_names_statuses_and_output(home, shell, prompt, defining, bashrc):
    (home / ".bashrc").write_text(f"PS1='$ '; alias greet=echo; {bashrc}")
    failing, stopping = "sh -c 'echo \"  no\"; exit 3'", "sh -c 'kill -TSTP $$'"
    spying = [sys.executable, "-c", SPY]
    with Wrapped(shell, prompt=prompt, cwd=home, launcher=spying, columns=100) as screen:
        for line in [defining, failing, stopping, "cd /", "fg"]:
            screen.run(line)
        screen.leave()
    names = told(home, "shell")[-1]
    assert "quokka" in names["functions"] and "WOMBAT" in names["variables"]
    assert ("greet" in names["aliases"]) == (shell == BASH)
    assert names["path"].endswith(":/nowhere")
    endings = told(home, "settle")[-4:]
    assert [ending["status"] for ending in endings] == [3, 148, 0, 0]
    assert endings[0]["output"] == "  no"
    assert [sent["cwd"] for sent in told(home, "send")[-2:]] == [str(home), "/"]


@with_and_without_ps0
def test_what_bash_keeps_out_of_its_history_is_kept_out(home, setting):
    (home / ".bashrc").write_text(
        f"PS1='$ '; HISTCONTROL=ignoreboth:erasedups; HISTIGNORE='*quiet*:&:ls'; {setting}"
    )
    (home / ".bash_history").write_text("ls\n")
    hidden = ["ls", "echo quiet", " echo spaced"]
    with Wrapped(BASH, prompt="$ ") as bash:
        for line in [*hidden, "echo a", "echo a", *hidden, " echo a", "", "echo b", "echo a"]:
            bash.run(line)
        bash.run("ecoh !$")
        bash.leave("bash")
    sound = [(line, True) for line in ["echo a", "echo a", "echo b", "echo a"]]
    assert verdicts("bash") == [*sound, ("ecoh a", False)]


@with_and_without_ps0
def test_every_way_to_turn_bash_s_history_off(home, setting):
    (home / ".bashrc").write_text(f"PS1='$ '; {setting}")
    (home / "link").symlink_to(os.devnull)
    switches = {
        "unset HISTFILE": "HISTFILE=~/past",
        "HISTFILE=": "HISTFILE=~/past",
        "HISTFILE=/dev/null": "HISTFILE=~/past",
        "HISTFILE=~/link": "HISTFILE=~/past",
        "HISTSIZE=0": "HISTSIZE=100",
        "HISTFILESIZE=0": "HISTFILESIZE=100",
        "set +o history": "set -o history",
    }
    with Wrapped(BASH, prompt="$ ") as bash:
        for off, on in switches.items():
            for line in [off, f": {SECRET}", on, ": kept"]:
                bash.run(line)
        bash.run(f": {SECRET}; history -d $HISTCMD")
        bash.leave("bash")
    assert lines("bash").count(": kept") == len(switches)
    assert SECRET.encode() not in on_disk(home)


@with_and_without_ps0
def test_the_command_after_a_password_is_recorded(home, setting):
    (home / ".bashrc").write_text(f"PS1='$ '; {setting}")
    asking = "read -sp 'Password: '"
    with Wrapped(BASH, prompt="$ ") as bash:
        bash.run(asking, then="Password: ")
        bash.send(SECRET + "\r")
        bash.prompt = "Password: $ "
        bash.run("true", then="$ ")
        bash.leave("bash")
    assert lines("bash") == [asking, "true"]


@needs("fish")
def test_every_way_to_turn_fish_s_history_off(home):
    (home / ".local/share/fish/nowhere_history").symlink_to(os.devnull)
    judge = "fish_should_add_to_history"
    switches = {
        "set fish_private_mode 1": "set -e fish_private_mode",
        "set fish_history ''": "set -e fish_history",
        "set fish_history nowhere": "set -e fish_history",
        f"function {judge}; false; end": f"functions -e {judge}",
    }
    with Wrapped("fish", prompt="fish> ", cwd=home, columns=120) as fish:
        fish.run("exec fish")
        for off, on in switches.items():
            for line in [off, f"true {SECRET}", on, "true kept"]:
                fish.run(line)
        for line in [f" true {SECRET}", "exec fish --private", f"true {SECRET}"]:
            fish.run(line)
        fish.leave("fish")
    assert lines("fish").count("true kept") == len(switches)
    assert SECRET.encode() not in on_disk(home)
