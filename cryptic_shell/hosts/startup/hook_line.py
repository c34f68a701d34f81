"""Our line in a start-up file: writing it, finding it, and taking it out.

Lines that earlier releases wrote stay in users' files, so what they run must keep working.
"""

import os
import re
import shutil
import sys
from pathlib import Path

from cryptic_shell.base.system.folders import data_folder_name
from cryptic_shell.hosts.startup.rc_files import StartupLine, expanded
from cryptic_shell.hosts.startup.script import loader
from cryptic_shell.shell.quoting import quote

MARK = "# added by cryptic setup"
# For a file that had no line break at its end, so that undoing gives back the very same bytes.
_MARK_AND_BREAK = f"{MARK}, with the line break before it"
# If our Python has been removed or replaced, none of our code runs, and only the line can speak.
_OR_SAY_SO = " 2>/dev/null || echo 'cryptic: cannot start; install it again' >&2"

_RUNS_INIT = re.compile(r"""[^#]*\bcryptic(?:_shell)?['"]? +init +['"]?(?:zsh|bash|fish)\b""")
_PROFILE_OPTION = re.compile(r" init .*(?:-p|--profile)[ =]([\w.+@-]+)")
_INIT_OPTIONS = re.compile(r" init \w+ (-[\w.+@= -]+?)(?= 2>|\)| \|)")
_NAMED_PROGRAM = re.compile(r"-x (\S+?);? |([^\s(`=]*cryptic) +init")
_NAMED_LOADER = re.compile(r"source ([^\s']+/(?:cryptic\.zsh|init\.bash|init\.fish)) ([^\s;]+)")
_NEEDS_A_SHELL = re.compile(r"""['"$\\]""")
# The line as the manual gives it, which does nothing else and so can be removed whole.
_ONLY_INIT = re.compile(
    r'(?:eval "\$\(\S*cryptic init [\w -]+\)"|\S*cryptic init [\w -]+\| *source)\s*(?:#.*)?\s*'
)
# What must stay above our line in bash and fish: a `#!`, and settings that the wrapper reads.
_GOES_FIRST = re.compile(r"(?:#!/|export CRYPTIC_|set -\w*x\w* CRYPTIC_).*(?<!\\)\n")


def hook_line(shell: str) -> str:
    """It does nothing in a script, or once cryptic is removed. It may come before PATH is set.

    It sources what `cryptic init` would name, since to start Python for that would delay every
    terminal. `init` is the fallback for when an upgrade has moved the file.
    """
    program, init = _init_command(shell)
    path = _path_word(loader(shell), shell)
    source = f"source {path} {_path_word(sys.executable, shell)}"
    if folder := _own_folder(shell):
        source += f" {shell} false {folder}"
    if shell == "zsh":
        start = f'{source} 2>/dev/null || eval "$({init}{_OR_SAY_SO})"'
        return f"if [[ -x {program} ]]; then {start}; fi  {MARK}"
    if shell == "bash":
        start = f'if [[ -r {path} ]]; then {source}; else eval "$({init}{_OR_SAY_SO})"; fi'
        return f"if [[ $- == *i* && -x {program} ]]; then {start}; fi  {MARK}"
    # Through `env`, since fish takes many lines to say that an interpreter is missing.
    start = f"if test -r {path}; {source}; else; begin; env {init}{_OR_SAY_SO}; end | source; end"
    return f"if status is-interactive; and test -x {program}; {start}; end  {MARK}"


def _init_command(shell: str) -> tuple[str, str]:
    """The program, and the whole command, as `shell` spells them."""
    path, *arguments = _own_command()
    program = _path_word(path, shell)
    command = " ".join([program, *arguments, "init", shell])
    if folder := _own_folder(shell):
        command = f"CRYPTIC_HOME={folder} {command}"
    return program, command


def _own_folder(shell: str) -> str:
    """The data folder, quoted, if it depends on a variable that may be set below our line."""
    is_moved = os.environ.get("CRYPTIC_HOME") or os.environ.get("XDG_DATA_HOME")
    return quote(data_folder_name(), shell) if is_moved and shell != "zsh" else ""


def _own_command() -> list[str]:
    for path in (Path(sys.argv[0]), Path(sys.executable).with_name("cryptic")):
        if path.name == "cryptic" and path.is_file() and os.access(path, os.X_OK):
            return [str(path.absolute())]
    return [sys.executable, "-P", "-m", "cryptic_shell"]


def _path_word(path: str, shell: str) -> str:
    """With `~`, the line also holds on another machine that shares the file."""
    home = f"{Path.home()}/"
    if path.startswith(home):
        return "~/" + quote(path.removeprefix(home), shell)
    return quote(path, shell)


def runs_init(line: str) -> bool:
    is_ours = MARK in line and not line.lstrip().startswith("#")
    return is_ours or bool(_RUNS_INIT.match(line))


def ignored_options(line: str) -> str:
    """Options that the user has added to the fallback of our line, where they have no effect."""
    options = _INIT_OPTIONS.search(line)
    return options[1] if options and _NAMED_LOADER.search(line) else ""


def hooked_profile(shell: str, lines: list[StartupLine]) -> str:
    """The profile that these start-up files use."""
    for line in lines:
        if runs_init(line.text) and (option := _PROFILE_OPTION.search(line.text)):
            return option[1]
    return shell


def is_runnable(line: str) -> bool:
    """Whether the cryptic that the line names is there. True if only the shell could tell."""
    named = _NAMED_PROGRAM.search(line)
    program = (named[1] or named[2]) if named else ""
    if not program or _NEEDS_A_SHELL.search(program):
        return True
    return bool(shutil.which(expanded(program)))


def with_hook(lines: list[str], shell: str) -> list[str]:
    """`lines` with our line in place. One of the user's own is respected, and ours is renewed."""
    hook = hook_line(shell)
    if any(map(runs_init, lines)):
        return [_renewed(line, hook) if _is_stale(line, shell) else line for line in lines]
    if shell != "zsh":
        # The shell is started again at this line, so whatever is above it runs twice.
        at = 0
        for number, line in enumerate(lines, 1):
            if _GOES_FIRST.fullmatch(line):
                at = number
        return [*lines[:at], f"{hook}\n", *lines[at:]]
    if lines and not lines[-1].endswith("\n"):
        return [*lines[:-1], f"{lines[-1]}\n", f"{hook.replace(MARK, _MARK_AND_BREAK)}\n"]
    return [*lines, f"{hook}\n"]


def _is_stale(line: str, shell: str) -> bool:
    """Whether it is ours, and either names what has gone or is an earlier release's."""
    if MARK not in line or not runs_init(line):
        return False
    _, init = _init_command(shell)
    is_earlier = f'"$({init})"' in line or f"; {init} | source" in line
    return is_earlier or not is_runnable(line) or not _has_its_loader(line)


def _has_its_loader(line: str) -> bool:
    named = _NAMED_LOADER.search(line)
    if not named:
        return True
    return all(_NEEDS_A_SHELL.search(word) or expanded(word).exists() for word in named.groups())


def _renewed(line: str, hook: str) -> str:
    _, _, after_mark = line.partition(MARK)
    return hook + after_mark


def without_hook(lines: list[str]) -> list[str]:
    """A line that does more, or that may be all there is in an `if`, is left for the user."""
    kept = [line for line in lines if not _is_removable(line)]
    if kept and _is_removable(lines[-1]) and _MARK_AND_BREAK in lines[-1]:
        kept[-1] = kept[-1].removesuffix("\n")
    return kept


def _is_removable(line: str) -> bool:
    return runs_init(line) and (MARK in line or bool(_ONLY_INIT.fullmatch(line)))
