"""Starting a shell so that it loads its hook, and so does every bash or fish that it starts."""
# ruff: noqa: PTH100, PTH111, PTH120 (pathlib would delay every new shell)

import os
from collections.abc import Sequence

from cryptic_shell.hosts.wrap.programs.names import program_name

_FOLDER = os.path.dirname(os.path.abspath(__file__))
_BASH_HOOK = (
    '{ (builtin . "$CRYPTIC_HOOKS/hook.bash" prompt $?)'
    ' || builtin . "$CRYPTIC_HOOKS/hook.bash" install || :; } 2>/dev/null'
)
_FISH_HOOK = 'source "$CRYPTIC_HOOKS/fish/vendor_conf.d/cryptic-wrap.fish"'
_BASH_RC_OPTIONS = ("--rcfile", "--init-file")
_BASH_OPTIONS_WITHOUT_RC = ("--norc", "--login", "--posix")
_USUAL_DATA_DIRS = "/usr/local/share:/usr/share"  # what an unset XDG_DATA_DIRS means


def new_mark() -> str:
    """A secret for the shell's reports to carry, so that no printed file can pass for one."""
    return os.urandom(4).hex()


def with_hook(arguments: Sequence[str], mark: str) -> tuple[list[str], dict[str, str]]:
    """The shell's new arguments, and further variables. Its reports will carry `mark`."""
    program, *options = arguments
    data_dirs = os.environ.get("XDG_DATA_DIRS") or _USUAL_DATA_DIRS
    variables = {
        "CRYPTIC_MARK": mark,
        "CRYPTIC_HOOKS": _FOLDER,
        "CRYPTIC_BASH_HOOK": _BASH_HOOK,
        "XDG_DATA_DIRS": data_dirs.removesuffix(f":{_FOLDER}") + f":{_FOLDER}",
    }
    if program_name(program) == "bash" and not any(map(_skips_rc_file, options)):
        variables["CRYPTIC_RC"], options = _take_rc_file(options)
        return [program, "--rcfile", f"{_FOLDER}/rc.bash", *options], variables

    if program_name(program) == "fish":  # with --no-config it does not look in XDG_DATA_DIRS
        options = ["-C", _FISH_HOOK, *options]
    inherited = os.environ.get("PROMPT_COMMAND", "").replace(_BASH_HOOK, "").strip()
    variables["PROMPT_COMMAND"] = f"{inherited}\n{_BASH_HOOK}".strip()
    return [program, *options], variables


def _skips_rc_file(option: str) -> bool:
    if option.startswith("--"):
        return option in _BASH_OPTIONS_WITHOUT_RC
    return option.startswith("-") and "l" in option  # a login shell


def _take_rc_file(options: list[str]) -> tuple[str, list[str]]:
    """The start-up file that bash would read with these options, and the other options."""
    for at, option in enumerate(options[:-1]):
        if option in _BASH_RC_OPTIONS:
            return os.path.abspath(options[at + 1]), options[:at] + options[at + 2 :]
    return os.path.expanduser("~/.bashrc"), options
