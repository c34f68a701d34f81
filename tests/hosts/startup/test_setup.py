"""`cryptic setup` and `cryptic doctor`."""

import shutil
import subprocess
import sys

import pytest

from cryptic_shell import CrypticError
from cryptic_shell.hosts.startup import checks, hook_line
from cryptic_shell.hosts.startup.rc_files import startup_lines
from cryptic_shell.storage.profile import Profile
from tests.support.running import cryptic_here
from tests.support.screen import Screen
from tests.support.serving import stored

FILES = {"zsh": ".zshrc", "bash": ".bashrc", "fish": ".config/fish/config.fish"}
PLAIN_PROMPTS = {
    "zsh": "PS1='> '",
    "bash": "PS1='> '",
    "fish": "set fish_greeting; function fish_prompt; echo '> '; end",
}


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def cures(findings):
    return " ".join(f"{what}: {cure}" for what, cure in findings if cure)


@pytest.mark.parametrize("shell", FILES)
@pytest.mark.parametrize(
    "content", [b"", b"# caf\xe9\r\ntrue\n", b"true", b"# eval $(cryptic init zsh)\n"]
)
def test_twice_adds_one_line_and_undo_gives_back_every_byte(home, shell, content):
    real = write(home / "dotfiles/rc", content)
    real.chmod(0o640)
    link = home / FILES[shell]
    link.parent.mkdir(parents=True, exist_ok=True)
    link.symlink_to(real)
    cryptic_here("setup", shell, "--yes")
    assert "Already set up" in cryptic_here("setup", shell).stdout
    assert real.read_bytes().count(hook_line.MARK.encode()) == 1
    assert not cures(checks.check_hook(shell, startup_lines(shell)))
    cryptic_here("setup", "--undo")
    assert (real.read_bytes(), real.stat().st_mode & 0o777, link.is_symlink()) == (
        content,
        0o640,
        True,
    )
    assert "Nothing to undo" in cryptic_here("setup", "--undo").stdout


def test_history_is_found_scored_and_imported_once(home, monkeypatch):
    monkeypatch.setenv("SHELL", "/usr/bin/zsh")
    write(home / ".zshrc", 'HISTFILE="${XDG_STATE_HOME_UNSET:-$HOME/state}/past"\n')
    write(home / "state/past", ": 1700000000:0;git status\n: 1700000001:0;make test\n" * 15)
    said = cryptic_here("setup", stdin="n\n").stdout
    assert "On your last 15 commands" in said and "Not added" in said
    assert "cryptic" not in (home / ".zshrc").read_text()
    assert "Added" in cryptic_here("setup", stdin="y\n").stdout
    assert len(stored("zsh")) == 30


def test_no_answer_changes_nothing(home):
    assert "--yes" in cryptic_here("setup", "bash", status=1).stderr
    assert not (home / ".bashrc").exists()


def test_another_shell_is_pointed_to_wrap(monkeypatch):
    monkeypatch.setenv("SHELL", "/bin/tcsh")
    assert "cryptic wrap -- tcsh" in cryptic_here("setup", status=1).stderr


def test_a_read_only_file_is_not_replaced(home):
    write(home / ".bashrc", "true\n").chmod(0o444)
    assert "read-only" in cryptic_here("setup", "bash", "-y", status=1).stderr
    assert (home / ".bashrc").read_text() == "true\n"


def test_the_users_own_line_is_respected(home):
    rc = write(home / ".zshrc", 'if true; then\n  eval "$(cryptic init zsh -p work)"\nfi\n')
    assert "Already set up" in cryptic_here("setup", "zsh", "-y").stdout
    assert hook_line.hooked_profile("zsh", startup_lines("zsh")) == "work"
    assert "line 2" in cryptic_here("setup", "--undo", status=1).stderr
    rc.write_text('true\neval "$(cryptic init zsh)"\n')
    cryptic_here("setup", "--undo")
    assert rc.read_text() == "true\n"


@pytest.mark.parametrize("shell", FILES)
def test_the_line_of_a_removed_cryptic_is_silent_and_is_renewed(home, shell, monkeypatch):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    with monkeypatch.context() as patch:
        patch.setattr(hook_line, "_own_command", lambda: [str(home / "gone/cryptic")])
        cryptic_here("setup", shell, "-y")
    rc = home / FILES[shell]
    done = subprocess.run([shell, "-c", f"source {rc}"], capture_output=True, cwd=home)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert "not there" in cures(checks.check_hook(shell, startup_lines(shell)))
    cryptic_here("setup", shell, "-y")
    assert rc.read_text() == hook_line.hook_line(shell) + "\n"


@pytest.mark.parametrize("shell", FILES)
@pytest.mark.parametrize("fate", ["removed", "replaced", "removed with the package"])
def test_a_python_that_has_gone_costs_one_line_at_most(home, shell, fate, monkeypatch):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    python, program = home / "python", home / "bin/cryptic"
    if fate == "replaced":  # by one that lacks our package
        write(python, f'#!/bin/sh\nexec {sys.executable} -I -S "$@"').chmod(0o755)
    write(program, f"#!{python}\nimport cryptic_shell").chmod(0o755)
    with monkeypatch.context() as patch:
        patch.setattr(hook_line, "_own_command", lambda: [str(program)])
        patch.setattr(sys, "executable", str(python))
        if fate == "removed with the package":
            patch.setattr(hook_line, "loader", lambda shell: str(home / "gone"))
        line = hook_line.hook_line(shell)
    write(home / FILES[shell], f"{line}\n{PLAIN_PROMPTS[shell]}\n")
    (home / ".local/share/fish/generated_completions").mkdir(parents=True)  # or fish makes them
    with Screen(shell, cwd=home, columns=200) as screen:
        screen.wait(lambda: screen.typed == "> ")
        screen.send("exit 3\r")
        assert screen.status() == 3
    said = screen.text.partition("> exit")[0].splitlines()
    assert len(said) <= 1 and all(row.startswith("cryptic: ") for row in said)


@pytest.mark.parametrize("shell", ["bash", "fish"])
def test_the_line_of_an_earlier_release_is_renewed(home, shell, monkeypatch):
    monkeypatch.delenv("CRYPTIC_HOME")
    monkeypatch.setattr(hook_line, "_own_command", lambda: ["/bin/sh"])
    released = {
        "bash": 'if [[ $- == *i* && -x /bin/sh ]]; then eval "$(/bin/sh init bash)"; fi',
        "fish": "if status is-interactive; and test -x /bin/sh; /bin/sh init fish | source; end",
    }
    line = f"{released[shell]}  {hook_line.MARK}\n"
    assert hook_line.with_hook([line], shell) == [hook_line.hook_line(shell) + "\n"]
    edited = line.replace(f"init {shell}", f"init {shell} -p work")
    assert hook_line.with_hook([edited], shell) == [edited]


@pytest.mark.parametrize("shell", FILES)
def test_doctor_finds_options_that_have_no_effect(home, shell):
    line = hook_line.hook_line(shell).replace(f"init {shell}", f"init {shell} -p work")
    write(home / FILES[shell], line)
    assert f"cryptic init {shell} -p work" in cures(checks.check_hook(shell, startup_lines(shell)))


def test_doctor_says_when_history_is_always_off(home):
    line = hook_line.hook_line("bash")
    write(home / ".bashrc", f"{line}\nalias hide='unset HISTFILE'\nf() {{\n  HISTSIZE=0\n}}\n")
    assert not cures(checks.check_hook("bash", startup_lines("bash")))
    write(home / ".bashrc", f"{line}\nexport HISTFILE=/dev/null\n")
    assert "line 2 turns history off" in cures(checks.check_hook("bash", startup_lines("bash")))


def test_doctor_tries_a_real_write(monkeypatch):
    def refuse(profile):
        raise CrypticError("history.sqlite: the disk is full")

    with Profile("zsh"):
        pass
    assert not cures(checks.check_profile("zsh", "zsh"))
    monkeypatch.setattr(Profile, "try_write", refuse)
    assert "the disk is full: free some disk" in cures(checks.check_profile("zsh", "zsh"))


def test_doctor_passes_after_setup_and_not_before():
    assert "cure: run `cryptic setup bash`" in cryptic_here("doctor", "bash", status=1).stdout
    cryptic_here("setup", "bash", "-y")
    assert "server: answers" in cryptic_here("doctor", "bash").stdout


def test_doctor_finds_a_clash_in_a_sourced_file_but_not_in_a_comment(home):
    write(
        home / ".zshrc", "# source zsh-autosuggestions.zsh\n[ -f ~/.more ] && source $HOME/.more\n"
    )
    assert not cures(checks.check_plugins("zsh", startup_lines("zsh")))
    write(home / ".more", "plugins=(git\n  zsh-autosuggestions)\n")
    assert "remove it from ~/.more, line 2" in cures(
        checks.check_plugins("zsh", startup_lines("zsh"))
    )


def test_doctor_finds_a_setting_that_comes_too_late(home):
    write(home / ".bashrc", "export CRYPTIC_SURROUNDINGS=0\n")
    cryptic_here("setup", "bash", "-y")
    assert not cures(checks.check_hook("bash", startup_lines("bash")))
    write(home / ".bashrc", hook_line.hook_line("bash") + "\nexport CRYPTIC_SURROUNDINGS=0\n")
    assert "move it above line 1" in cures(checks.check_hook("bash", startup_lines("bash")))


def test_doctor_names_damaged_files(home):
    with Profile("zsh") as profile:
        pass
    write(profile.folder / "history.sqlite", b"not a database" * 100)
    write(home / "cryptic/secrets.txt", "(\n")
    assert "history.sqlite" in cures(checks.check_profile("zsh", "zsh"))
    assert "secrets.txt" in cures(checks.check_settings("zsh"))
