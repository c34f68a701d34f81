"""`cryptic init`, and real shells that start again under the wrapper."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, closing

import pytest
from click.testing import CliRunner

from cryptic_shell.cli.init import command
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.startup.hook_line import hook_line
from cryptic_shell.hosts.startup.plan import can_restart, undoing
from cryptic_shell.hosts.startup.script import quick_script
from tests.support.running import cryptic_here
from tests.support.screen import CRYPTIC, Screen
from tests.support.serving import stored, until

INIT = f"{shlex.join(CRYPTIC)} init"
START_UP = {
    "bash": (
        ".bashrc",
        f"""[[ -n $READ_ONCE ]] && return; export READ_ONCE=1 PATH=/mine:$PATH; PS1='ready> '
        eval "$({INIT} bash)"
        echo x >>~/runs""",
    ),
    "fish": (
        ".config/fish/config.fish",
        f"""set -q READ_ONCE; and exit; set -gx READ_ONCE 1; set -gx PATH /mine $PATH
        function fish_prompt; echo 'ready> '; end
        {INIT} fish | source
        echo x >>~/runs""",
    ),
}
PROMPTS = {"bash": "PS1='ready> '", "fish": "function fish_prompt; echo 'ready> '; end"}
# What a process has imported since Python's own start, which an editable install may have added to.
LIST_IMPORTS = """
import atexit, os, sys
at_start = set(sys.modules)
def write():
    with open(f"{os.environ['HOME']}/imports-{os.getpid()}", "w") as file:
        print(*set(sys.modules) - at_start, file=file)
atexit.register(write)
"""


@pytest.fixture(params=["bash", "fish"])
def shell(request, home):
    if not shutil.which(request.param):
        pytest.skip(f"{request.param} is not installed")
    name, text = START_UP[request.param]
    (home / name).parent.mkdir(parents=True, exist_ok=True)
    (home / name).write_text(text)
    (home / ".profile").write_text(". ~/.bashrc")
    (home / ".local/share/fish/generated_completions").mkdir(parents=True)  # or fish makes them
    return request.param


def enter(screen, line, printed):
    screen.wait(lambda: screen.typed.endswith("ready> "))
    screen.send(line + "\r")
    screen.wait(printed)


@pytest.mark.parametrize("arguments", ["zsh", "bash -p my-work", "fish --profile a --private"])
def test_the_quick_way_prints_what_click_would(arguments):
    printed = CliRunner().invoke(command, arguments).output
    assert printed == quick_script(arguments.split()) + "\n"


@pytest.mark.parametrize(
    "arguments", ["", "--help", "tcsh", "zsh -p", "zsh -p ../x", "zsh -p --private", "zsh x"]
)
def test_anything_unusual_is_left_to_click(arguments):
    assert quick_script(arguments.split()) is None


def test_a_bad_profile_is_refused():
    assert "a profile's name" in cryptic_here("init", "bash", "-p", "../x", status=1).stderr


def test_init_imports_next_to_nothing():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *CRYPTIC[1:], "init", "zsh"], capture_output=True
    )
    assert b"cryptic.zsh" in done.stdout
    imported = {row.rpartition(b"|")[2].strip() for row in done.stderr.splitlines()}
    assert b"cryptic_shell.hosts.startup.script" in imported
    assert not imported & {b"click", b"numpy", b"cryptic_shell.base.files"}


def test_a_new_terminal_s_shell_starts_before_anything_slow_is_imported():
    modules = "cryptic_shell.hosts.startup.plan, cryptic_shell.hosts.wrap.new_terminal"
    listing = f"import sys; before = set(sys.modules); import {modules}"
    listing += "; print(*set(sys.modules) - before)"
    done = subprocess.run([sys.executable, "-c", listing], capture_output=True, check=True)
    assert not {b"re", b"typing", b"threading", b"pathlib"} & set(done.stdout.split())


@pytest.mark.parametrize(
    ("program", "options", "expected"),
    [
        ("bash", "-il -o vi --noprofile", True),
        ("bash", f"--rcfile {__file__}", True),
        ("bash", "--rcfile /dev/fd/63", False),
        ("bash", "--init-file /deleted/itself", False),
        ("bash", "-i script.sh", False),
        ("fish", "-C ls --private", True),
        ("fish", "-ic ls", False),
        ("fish", "-i --command=ls", False),
    ],
)
def test_which_shells_can_start_again(program, options, expected):
    assert can_restart(program, options.split()) == expected


def test_exports_are_taken_back_but_for_our_own():
    now = {"PATH": "/mine:/bin", "NEW": "1", "SAME": "1", "CRYPTIC_DEBUG": "1"}
    first = {"PATH": "/bin", "SAME": "1", "GONE": "x"}
    assert undoing(now, first) == ["-u", "NEW", "PATH=/bin", "GONE=x"]
    assert undoing(now, {}) == []


def test_a_login_shell_is_wrapped_once_and_is_as_it_would_have_been(shell, home):
    is_login = "shopt -q login_shell" if shell == "bash" else "status is-login"
    with Screen(shell, "-l", cwd=home, SHLVL="4") as screen:
        enter(screen, f"{is_login} && echo level=$SHLVL", "level=5")
        enter(screen, "printenv PATH CRYPTIC_WRAPPED >outer; echo $HOME", str(home)[-20:])
        assert (home / "outer").read_text().count("/mine") == 1
        assert (home / "runs").read_text() == "x\n"
        screen.wait(lambda: screen.typed.endswith("ready> "))
        screen.send(f"env -u READ_ONCE {shell}\r")
        until(lambda: (home / "runs").read_text() == "x\nx\n")
        enter(screen, "printenv CRYPTIC_WRAPPED >inner; echo level=$SHLVL", "level=6")
        assert (home / "inner").read_text().split() == (home / "outer").read_text().split()[-1:]
        until(lambda: any(">inner" in line for line in stored(shell)))


def test_a_running_shell_is_wrapped_when_it_reads_its_file_again(shell, home):
    path = home / START_UP[shell][0]
    path.write_text("\n".join(row for row in START_UP[shell][1].splitlines() if "init" not in row))
    with Screen(shell, cwd=home) as screen:
        screen.wait("ready>")
        path.write_text(START_UP[shell][1].replace("READ_ONCE", "NEVER_SET", 1))
        screen.send(f"export KEPT=yes; source {path}\r")
        until(lambda: screen.read() and (home / "runs").read_text() == "x\nx\n")
        enter(screen, 'echo "$KEPT=$CRYPTIC_WRAPPED"', "yes=/dev/")


def test_the_wrapper_of_a_new_terminal_is_one_light_process(shell, home):
    """Each of these modules would cost every terminal a third of a megabyte or more."""
    heavy = {"dataclasses", "logging", "pathlib", "socket", "tomllib", "wcwidth", "click"}
    (home / "spy").mkdir()
    (home / "spy/sitecustomize.py").write_text(LIST_IMPORTS)
    (home / START_UP[shell][0]).write_text(f"{hook_line(shell)}\n{PROMPTS[shell]}\n")
    with ExitStack() as stack:
        stack.enter_context(closing(Client(shell))).wait_ready()  # as another terminal has
        screen = stack.enter_context(Screen(shell, cwd=home, PYTHONPATH=str(home / "spy")))
        enter(screen, "sh -c 'echo parent=$(ps -o ppid= -p $PPID).' | tr -d ' '", "parent=")
        screen.wait(f"parent={screen.child.pid}.")
        until(lambda: stored(shell))
        screen.child.kill(signal.SIGTERM)  # which an interactive shell outlives
        enter(screen, "exit 3", "exit 3")
        assert screen.status() == 3
    imported = set((home / f"imports-{screen.child.pid}").read_text().split())
    assert "pyte" in imported
    assert not imported & heavy


def test_wrappers_do_not_nest_when_the_variables_are_lost(home):
    (home / ".bashrc").write_text(f"unset CRYPTIC_WRAPPED\n{hook_line('bash')}\nPS1='ready> '")
    with Screen("bash", cwd=home) as screen:
        enter(screen, "echo parent=$PPID.", f"parent={screen.child.pid}.")


def test_a_command_is_left_alone(shell, home):
    with Screen(shell, "-ic", 'echo "wrapped=$CRYPTIC_WRAPPED."', cwd=home) as screen:
        assert screen.status() == 0 and screen.text.endswith("wrapped=.")


def test_a_wrapper_that_fails_leaves_a_working_shell(shell, home):
    (home / "broken").mkdir()
    (home / "broken/pyte.py").write_text("raise ImportError('pyte is damaged')")
    broken = os.pathsep.join([str(home / "broken"), *filter(None, [os.environ.get("PYTHONPATH")])])
    with Screen(shell, cwd=home, columns=120, PYTHONPATH=broken) as screen:
        screen.wait("pyte is damaged")
        enter(screen, 'echo "wrapped=$CRYPTIC_WRAPPED."', "wrapped=.")
        screen.send("exit 3\r")
        assert screen.status() == 3


def test_another_shell_is_pointed_to_wrap(cryptic):
    assert "`cryptic wrap -- tcsh`" in cryptic("init", "tcsh", status=2).stderr
