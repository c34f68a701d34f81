"""Starting bash or fish again under the wrapper, from its own start-up file.

It takes two steps. init.bash or init.fish calls `plan`, which prints an `exec` line. That line calls `run`,
which takes the shell's place, and turns back into a plain shell if the wrapper fails. If the shell cannot be
started again as it was, or the installation is broken, nothing is printed and the shell goes on as it is.
"""

import os
import signal
import sys

from cryptic_shell.hosts.startup.script import joined

# The options that take a value.
_VALUED = {
    "bash": ("--rcfile", "--init-file", "-o", "+o", "-O", "+O"),
    "fish": ("-C", "--init-command", "-f", "--features", "-d", "--debug", "-o", "--debug-output"),
}
_RC_OPTIONS = ("--rcfile", "--init-file")
# Variables that keep their present value: the wrapper reads them, or the shell has counted itself in them.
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


def plan(
    shell: str, profile: str, private: str, program: str, pid: str, moment: str, login: str
) -> str:
    """`moment` is "start" while the start-up files are read. `private` and `login` are "true" or "false"."""
    options = _arguments(pid)[1:]
    first = _first_environment(pid)
    if not can_restart(shell, options) or _is_under_wrapper():
        return ""
    if "--posix" in options and not first:
        return ""  # kitty and Ghostty name the start-up file in $ENV, which they have unset by now
    if login == "true" and not {"-l", "--login"} & set(options):
        options.insert(0, "--login")  # it was told by a dash before its name
    changes = undoing(dict(os.environ), first) if moment == "start" else []
    if folder := os.environ.get("CRYPTIC_HOME"):
        changes.append(f"CRYPTIC_HOME={folder}")
    wrapper = [
        sys.executable,
        "-P",
        "-m",
        __spec__.name,
        "run",
        profile,
        private,
        program,
        *options,
    ]
    return "exec " + joined(shell, ["/usr/bin/env", *changes, *wrapper])


def can_restart(shell: str, options: list[str]) -> bool:
    """Not with a script or a command to run, nor with a start-up file that can be read only once."""
    words = iter(options)
    for word in words:
        if word in _VALUED[shell]:
            value = next(words, "")
            if word in _RC_OPTIONS and (
                value.startswith(("/dev/", "/proc/")) or not os.path.isfile(value)  # noqa: PTH113
            ):
                return False
        elif word.startswith("--"):
            if word.startswith("--command"):
                return False
        elif not word.startswith(("-", "+")) or "c" in word:
            return False
    return True


def undoing(now: dict[str, str], first: dict[str, str]) -> list[str]:
    """Arguments for `env` that take back what the start-up files have exported so far.

    They are about to be read again. PATH must not grow twice, and a file that marks itself as read must not
    skip the second time, which is the one that counts.
    """
    if not first:
        return []
    added = [name for name in now if name not in first and not name.startswith(_KEPT)]
    changed = [
        name for name in first if now.get(name) != first[name] and not name.startswith(_KEPT)
    ]
    return [
        *(word for name in added for word in ("-u", name)),
        *(f"{name}={first[name]}" for name in changed),
    ]


def run(profile: str, private: str, *arguments: str) -> int:
    """The shell's exit status."""
    try:
        _take_terminal()
        from cryptic_shell.hosts.wrap.run import WrapOptions, run_wrapped

        return run_wrapped(arguments, WrapOptions(profile=profile, private=private == "true"))
    except (Exception, KeyboardInterrupt) as error:
        try:
            _explain(error)
        finally:
            _become_plain(arguments)
        raise


def _take_terminal() -> None:
    """If `cryptic init fish | source` was typed, fish has given the terminal to that pipeline."""
    usual = signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    try:
        os.tcsetpgrp(0, os.getpgrp())
    finally:
        signal.signal(signal.SIGTTOU, usual)


def _explain(error: BaseException) -> None:
    from cryptic_shell.base.debug import log_fault
    from cryptic_shell.base.text import printable

    log_fault("wrapping a shell", error)
    cause = printable(str(error) or type(error).__name__)
    print(
        f"cryptic: {cause}; this shell has no suggestions: try `cryptic doctor`",
        file=sys.stderr,
        flush=True,
    )


def _become_plain(arguments: tuple[str, ...]) -> None:
    for number in (
        signal.SIGPIPE,
        signal.SIGXFSZ,
    ):  # Python ignores them, and commands would inherit that
        signal.signal(number, signal.SIG_DFL)
    os.execve(arguments[0], arguments, {**os.environ, "CRYPTIC_UNWRAPPED": str(os.getpid())})


def _is_under_wrapper() -> bool:
    """The shell tells by its variables. Were those lost, as by `env -i`, wrappers would nest for ever."""
    return any(word.endswith("/hosts/wrap/leader.py") for word in _arguments(str(os.getsid(0))))


def _arguments(pid: str) -> list[str]:
    if arguments := _from_proc(pid, "cmdline"):
        return arguments
    import subprocess  # macOS has no /proc; a value with a space is taken for a script, which is safe

    return subprocess.run(
        ["ps", "-o", "args=", "-p", pid], capture_output=True, text=True
    ).stdout.split()


def _first_environment(pid: str) -> dict[str, str]:
    """That which the shell was started with. Empty where there is no /proc."""
    pairs = (pair.partition("=") for pair in _from_proc(pid, "environ"))
    return {name: value for name, _, value in pairs if name and not name.startswith("-")}


def _from_proc(pid: str, name: str) -> list[str]:
    try:
        with open(f"/proc/{pid}/{name}", "rb") as file:  # noqa: PTH123 (pathlib would delay every terminal)
            return os.fsdecode(file.read()).split("\0")[:-1]
    except OSError:
        return []


if __name__ == "__main__":
    if sys.argv[1] == "run":
        sys.exit(run(*sys.argv[2:]))
    sys.stdout.buffer.write(os.fsencode(plan(*sys.argv[2:])))
