"""Deciding whether bash or fish can be started again under the wrapper, from its start-up file.

init.bash or init.fish runs `main`, and evaluates the `exec` line that it prints; restart.py is what
that line runs. If the shell cannot be started again as it was, or the installation is broken,
nothing is printed and the shell goes on as it is.

Every new terminal waits for this, so it imports only what Python has loaded anyway.
"""

import os
import sys

from cryptic_shell.base.system.other_processes import arguments_of, first_environment_of, parent_of
from cryptic_shell.hosts.wrap.programs.names import WRAPPER_MARK
from cryptic_shell.shell.quoting import join

# Not `-m`, which takes longer. Without -P, a file in the shell's folder could be imported as ours.
_RESTART = "from cryptic_shell.hosts.startup.restart import main; main()"

_OPTIONS_WITH_VALUES = {
    "bash": ("--rcfile", "--init-file", "-o", "+o", "-O", "+O"),
    "fish": ("-C", "--init-command", "-f", "--features", "-d", "--debug", "-o", "--debug-output"),
}
_RC_OPTIONS = ("--rcfile", "--init-file")
# The starts of the variables that keep their present value: the wrapper reads them, or the shell
# has counted itself in them.
_KEPT = (
    "CRYPTIC_",
    "XDG_DATA_HOME",
    "XDG_RUNTIME_DIR",
    "PYTHONPATH",
    "LANG",
    "LC_",
    "PWD",
    "SHLVL",
)


def main() -> None:
    """MOMENT is "start" while the start-up files are read. PRIVATE and LOGIN are true or false."""
    shell, profile, private, program, pid, moment, login = sys.argv[1:]
    options = arguments_of(int(pid))[1:]
    first_environment = first_environment_of(int(pid))
    if not can_restart(shell, options) or not _controls_terminal() or _is_under_wrapper():
        return
    if "--posix" in options and not first_environment:
        return  # kitty and Ghostty name the start-up file in $ENV, which they have unset by now
    if login == "true" and not {"-l", "--login"} & set(options):
        options.insert(0, "--login")  # it was told by a dash before its name

    changes = undoing(dict(os.environ), first_environment) if moment == "start" else []
    if folder := os.environ.get("CRYPTIC_HOME"):
        changes.append(f"CRYPTIC_HOME={folder}")
    wrapper = [sys.executable, "-P", "-c", _RESTART, profile, private, program, *options]
    line = "exec " + join(["/usr/bin/env", *changes, *wrapper], shell)
    os.write(1, os.fsencode(line))
    os._exit(0)  # there is nothing to clean up, and Python would take a while to find that out


def can_restart(shell: str, options: list[str]) -> bool:
    """Not with a script or a command to run, nor with a start-up file that can be read once."""
    words = iter(options)
    for word in words:
        if word in _OPTIONS_WITH_VALUES[shell]:
            value = next(words, "")
            if word in _RC_OPTIONS and not _can_be_read_again(value):
                return False
        elif word.startswith("--"):
            if word.startswith("--command"):
                return False
        elif not word.startswith(("-", "+")) or "c" in word:
            return False
    return True


def _can_be_read_again(path: str) -> bool:
    return os.path.isfile(path) and not path.startswith(("/dev/", "/proc/"))  # noqa: PTH113


def undoing(now: dict[str, str], first: dict[str, str]) -> list[str]:
    """Arguments for `env` that take back what the start-up files have exported so far.

    They are about to be read again. PATH must not grow twice, and a file that marks itself as read
    must not skip the second time, which is the one that counts.
    """
    if not first:  # it is not known
        return []
    arguments = []
    for name in now:
        if name not in first and not name.startswith(_KEPT):
            arguments += ["-u", name]
    for name, value in first.items():
        is_like_option = name.startswith("-")
        if now.get(name) != value and not name.startswith(_KEPT) and not is_like_option:
            arguments.append(f"{name}={value}")
    return arguments


def _controls_terminal() -> bool:
    """After `su -c bash` the shell can read its terminal, but gets no signals from it."""
    try:
        os.close(os.open("/dev/tty", os.O_RDONLY))
    except OSError:
        return False
    return True


def _is_under_wrapper() -> bool:
    """The shell tells by its variables. Were those lost, as by `env -i`, wrappers would nest."""
    session_leader = os.getsid(0)
    for word in arguments_of(session_leader):
        if "/hosts/wrap/" in word and word.endswith("/leader.py"):
            return True
    above = arguments_of(parent_of(session_leader))
    return any(word == _RESTART or word.endswith(WRAPPER_MARK) for word in above)
