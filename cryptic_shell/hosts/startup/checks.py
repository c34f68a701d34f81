"""What `cryptic doctor` looks at. Each check yields findings; none runs the user's start-up file."""

import os
import re
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.base.files import data_folder
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.address import socket_path
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.hosts.serve.link import Link
from cryptic_shell.hosts.startup.files import (
    expanded,
    is_runnable,
    read_lines,
    runs_init,
    shown,
    startup_files,
)
from cryptic_shell.language.language import PLAIN
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.profile import Profile, profile_exists, profile_folder

# Plugins that draw where we do, by shell: a pattern for the line that loads one, and its name.
_CLASHES = {
    "zsh": {
        r"zsh-autosuggestions|'autosuggestions'": "zsh-autosuggestions",
        r"\bpredict-on\b": "zsh's predict-on",
        r"inshellisense|\bis init\b": "inshellisense",
    },
    "bash": {r"\bble\.sh\b": "ble.sh", r"inshellisense|\bis init\b": "inshellisense"},
    "fish": {r"inshellisense|\bis init\b": "inshellisense"},
}
# Where antidote, zim, prezto and sheldon list their plugins, beside ~/.zshrc.
_ZSH_PLUGIN_LISTS = (".zsh_plugins.txt", ".zimrc", ".zpreztorc", ".config/sheldon/plugins.toml")
_SOURCED = re.compile(r"""(?:^|[\s;&])(?:source|\.) +["']?([^\s"';]+)""")
_MOST_FILES = 50  # that are followed from a start-up file
_PATIENCE = (
    60.0  # seconds for a first answer, which may have to wait for a large profile to be rebuilt
)


class Finding(NamedTuple):
    what: str
    cure: str = ""  # empty if all is well


class StartupLine(NamedTuple):
    path: Path
    number: int
    text: str

    def __str__(self) -> str:
        return f"{shown(self.path)}, line {self.number}"


def startup_lines(shell: str) -> list[StartupLine]:
    """The code of the start-up files and of the user's own files that they source, without comments."""
    paths = startup_files(shell)
    folder = paths[0].parent
    if shell == "zsh":
        paths += [folder / name for name in _ZSH_PLUGIN_LISTS]
    elif shell == "fish":
        paths += sorted(folder.glob("conf.d/*.fish"))
    lines = []
    for path in paths:  # which grows
        with suppress(CrypticError):
            for number, text in enumerate(read_lines(path), 1):
                lines.append(StartupLine(path, number, re.sub(r"(?:^|\s)#.*", "", text).strip()))
                for sourced in map(expanded, _SOURCED.findall(lines[-1].text)):
                    if (
                        sourced.is_relative_to(Path.home())
                        and sourced not in paths
                        and len(paths) < _MOST_FILES
                    ):
                        paths.append(sourced)
    return lines


def hooked_profile(shell: str, lines: list[StartupLine]) -> str:
    named = (
        re.search(r" init .*(?:-p|--profile)[ =]([\w.+@-]+)", line.text)
        for line in lines
        if runs_init(line.text)
    )
    return next((found[1] for found in named if found), shell)


def check_hook(shell: str, lines: list[StartupLine]) -> Iterator[Finding]:
    hooks = [line for line in lines if runs_init(line.text)]
    if not hooks:
        yield Finding(
            f"{shown(startup_files(shell)[0])} does not start cryptic",
            f"run `cryptic setup {shell}`",
        )
    for hook in hooks:
        if not re.search(rf" init +\W?{shell}\b", hook.text):
            yield Finding(
                f"{hook} is for another shell", f"remove it, and run `cryptic setup {shell}`"
            )
        elif not is_runnable(hook.text):
            cure = f"run `cryptic setup {shell} --undo`, and then `cryptic setup {shell}`"
            yield Finding(f"{hook} names a cryptic that is not there", cure)
        elif "cryptic.zsh" in hook.text and (options := re.search(r" init zsh( [^)]+)", hook.text)):
            cure = f'replace the line with eval "$(cryptic init zsh{options[1]})"'
            yield Finding(f"{hook} has options in the part that runs only after an upgrade", cure)
        else:
            yield Finding(str(hook))
        for line in lines if shell != "zsh" else ():
            setting = re.search(r"\bCRYPTIC_(?:SURROUNDINGS|DEBUG|HOME|IDLE_SECONDS)\b", line.text)
            if (
                setting
                and setting[0] not in hook.text
                and line.path == hook.path
                and line.number > hook.number
            ):
                yield Finding(
                    f"{line} sets {setting[0]} too late", f"move it above line {hook.number}"
                )


def check_plugins(shell: str, lines: list[StartupLine]) -> Iterator[Finding]:
    clashes = [
        Finding(f"{name} draws in the same place as cryptic", f"remove it from {line}")
        for pattern, name in _CLASHES[shell].items()
        if (line := next((line for line in lines if re.search(pattern, line.text)), None))
    ]
    yield from clashes or [Finding("none that clash")]


def check_settings(shell: str) -> Iterator[Finding]:
    """The files that the user writes."""
    from cryptic_shell.hosts.wrap.programs import known_programs

    try:
        Gate(PLAIN)
        if shell != "zsh":
            known_programs()
        yield Finding(f"in {shown(data_folder())}")
    except CrypticError as error:
        yield Finding(str(error), "mend that line, or remove the file")


def check_profile(name: str, shell: str) -> Iterator[Finding]:
    folder = profile_folder(name)
    if not profile_exists(name):
        nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
        if nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK):
            yield Finding(f"{name} is empty so far; `cryptic setup {shell}` imports your history")
        else:
            yield Finding(
                f"{name} cannot be made in {nearest}",
                "make that a folder of yours, or set CRYPTIC_HOME",
            )
        return
    try:
        with Profile.existing(name) as profile:
            count = sum(1 for _ in profile.store.each())  # reads every page, and so finds damage
    except CrypticError as error:
        yield Finding(str(error), f"move {shown(folder)} aside, and run `cryptic setup {shell}`")
        return
    if not profile.writable:
        yield Finding(
            f"{name} cannot be written", f"free some disk, or run `chmod -R u+w {shown(folder)}`"
        )
    elif folder.stat().st_mode & 0o077:
        yield Finding(f"{name} is open to other users", f"run `chmod -R go= {shown(folder)}`")
    else:
        yield Finding(f"{name}, with {count:,} command" + "s" * (count != 1))


def check_server(profile: str) -> Iterator[Finding]:
    """Asks a question as a terminal does, which starts the server if it is not running."""
    try:
        path = socket_path(profile)
    except CrypticError as error:
        yield Finding(
            f"{error}, so each terminal has a server of its own", "set TMPDIR to a folder of yours"
        )
        return
    start_afresh = f"remove {path.with_suffix('.*')}, and open a new terminal"
    try:
        Link.to_shared(profile, start=True).close()
    except (CrypticError, OSError) as error:
        yield Finding(
            str(error), f"{start_afresh}; if that does not help, install cryptic-shell again"
        )
        return
    with closing(Client(profile, private=True)) as client:
        reply = client.call("suggest", timeout=_PATIENCE, text="")
    if reply is None:
        yield Finding("it does not answer", start_afresh)
    elif "error" in reply:
        yield Finding(
            reply["error"], "mend what is named above, or else install cryptic-shell again"
        )
    else:
        yield Finding(f"answers on {path}")
