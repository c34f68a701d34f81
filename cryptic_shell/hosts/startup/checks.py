"""What `cryptic doctor` looks at. Each check yields findings; none runs a start-up file."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.base.files import data_folder, why_not_writable
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import socket_path
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.serve.link import Link
from cryptic_shell.hosts.startup.hook_line import ignored_options, is_runnable, runs_init
from cryptic_shell.hosts.startup.rc_files import StartupLine, shown, startup_files
from cryptic_shell.hosts.wrap.programs.table import known_programs
from cryptic_shell.language.language import PLAIN
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.profile import Profile, profile_exists, profile_folder

# Plugins that draw where we do, by shell: the name, and a pattern for the line that loads it.
_INSHELLISENSE = {"inshellisense": r"inshellisense|\bis init\b"}
_CLASHES = {
    "zsh": {
        "zsh-autosuggestions": r"zsh-autosuggestions|'autosuggestions'",
        "zsh's predict-on": r"\bpredict-on\b",
        **_INSHELLISENSE,
    },
    "bash": {"ble.sh": r"\bble\.sh\b", **_INSHELLISENSE},
    "fish": _INSHELLISENSE,
}
_SETTING = re.compile(r"\bCRYPTIC_(?:SURROUNDINGS|DEBUG|HOME|IDLE_SECONDS)\b")
# A whole line that is not indented, and so is in no function and no `if`.
_TURNS_HISTORY_OFF = re.compile(
    r"""unset\ HISTFILE
      | (?:export\ )?(?:HISTFILE=(?:/dev/null|''|"")? | HIST(?:FILE)?SIZE=0)
      | set\ \+o\ history
      | set\ (?:-\w+\ )*(?:fish_history\ (?:''|"") | fish_private_mode\ \w+)""",
    re.VERBOSE,
)
_PATIENCE = 60.0  # seconds for a first answer, which may wait for a large profile to be rebuilt


class Finding(NamedTuple):
    what: str
    cure: str = ""  # empty if all is well


def check_hook(shell: str, lines: list[StartupLine]) -> Iterator[Finding]:
    hooks = [line for line in lines if runs_init(line.text)]
    if not hooks:
        main_file = shown(startup_files(shell)[0])
        yield Finding(f"{main_file} does not start cryptic", f"run `cryptic setup {shell}`")
    for hook in hooks:
        yield _finding_on_hook(shell, hook)
        if shell != "zsh":
            yield from _late_settings(hook, lines)
    for line in lines:
        if _TURNS_HISTORY_OFF.fullmatch(line.text):
            what = f"{line} turns history off, so nothing is learnt"
            yield Finding(what, "remove it, unless that is what you want")


def _finding_on_hook(shell: str, hook: StartupLine) -> Finding:
    set_up = f"`cryptic setup {shell}`"
    if not re.search(rf" init +\W?{shell}\b", hook.text):
        return Finding(f"{hook} is for another shell", f"remove it, and run {set_up}")
    if not is_runnable(hook.text):
        cure = f"run `cryptic setup {shell} --undo`, and then {set_up}"
        return Finding(f"{hook} names a cryptic that is not there", cure)
    if options := ignored_options(hook.text):
        init = f"cryptic init {shell} {options}"
        own_line = f"{init} | source" if shell == "fish" else f'eval "$({init})"'
        cure = f"replace the line with {own_line}"
        return Finding(f"{hook} has options in the part that runs only after an upgrade", cure)
    return Finding(str(hook))


def _late_settings(hook: StartupLine, lines: list[StartupLine]) -> Iterator[Finding]:
    """The wrapper starts at our line, and sees only what was set above it."""
    for line in lines:
        is_below = line.path == hook.path and line.number > hook.number
        setting = _SETTING.search(line.text)
        if is_below and setting and setting[0] not in hook.text:
            yield Finding(f"{line} sets {setting[0]} too late", f"move it above line {hook.number}")


def check_plugins(shell: str, lines: list[StartupLine]) -> Iterator[Finding]:
    clashes = []
    for name, pattern in _CLASHES[shell].items():
        loading = [line for line in lines if re.search(pattern, line.text)]
        if loading:
            what = f"{name} draws in the same place as cryptic"
            clashes.append(Finding(what, f"remove it from {loading[0]}"))
    yield from clashes or [Finding("none that clash")]


def check_settings(shell: str) -> Iterator[Finding]:
    """The files that the user writes."""
    try:
        Gate(PLAIN)
        if shell != "zsh":
            known_programs()
        yield Finding(f"in {shown(data_folder())}")
    except CrypticError as error:
        yield Finding(str(error), "mend that line, or remove the file")


def check_profile(name: str, shell: str) -> Iterator[Finding]:
    if profile_exists(name):
        yield _finding_on_profile(name, shell)
    else:
        yield _finding_on_new_profile(name, shell)


def _finding_on_new_profile(name: str, shell: str) -> Finding:
    folder = profile_folder(name)
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if cause := why_not_writable(nearest):
        cure = "free some disk, make that a folder of yours, or set CRYPTIC_HOME"
        return Finding(f"{name} cannot be made in {nearest}: {cause}", cure)
    return Finding(f"{name} is empty so far; `cryptic setup {shell}` imports your history")


def _finding_on_profile(name: str, shell: str) -> Finding:
    folder = profile_folder(name)
    if cause := why_not_writable(folder):
        return _cannot_write(f"{name} cannot be written: {cause}", folder)
    try:
        with Profile.existing(name) as profile:
            count = sum(1 for _ in profile.store.each())  # reads every page, and so finds damage
            try:
                profile.try_write()
            except CrypticError as error:
                return _cannot_write(str(error), folder)
    except CrypticError as error:
        return Finding(str(error), f"move {shown(folder)} aside, and run `cryptic setup {shell}`")
    if folder.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO):
        return Finding(f"{name} is open to other users", f"run `chmod -R go= {shown(folder)}`")
    commands = "command" if count == 1 else "commands"
    return Finding(f"{name}, with {count:,} {commands}")


def _cannot_write(what: str, folder: Path) -> Finding:
    cure = f"free some disk, end the program that holds it, or run `chmod -R u+w {shown(folder)}`"
    return Finding(what, cure)


def check_server(profile: str) -> Iterator[Finding]:
    """Asks a question as a terminal does, which starts the server if it is not running."""
    try:
        path = socket_path(profile)
    except CrypticError as error:
        what = f"{error}, so each terminal has a server of its own"
        yield Finding(what, "set TMPDIR to a folder of yours")
        return
    start_afresh = f"remove {Path(path).with_suffix('.*')}, and open a new terminal"
    reinstall = "install cryptic-shell again"
    try:
        Link.to_shared(profile, start=True).close()
    except (CrypticError, OSError) as error:
        yield Finding(str(error), f"{start_afresh}; if that does not help, {reinstall}")
        return
    with closing(Client(profile, private=True)) as client:
        reply = client.call("suggest", timeout=_PATIENCE, text="")
    if reply is None:
        yield Finding("it does not answer", start_afresh)
    elif "error" in reply:
        yield Finding(reply["error"], f"mend what is named above, or else {reinstall}")
    else:
        yield Finding(f"answers on {path}")
