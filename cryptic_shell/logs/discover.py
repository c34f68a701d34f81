"""Finding the user's own history files."""

import os
from itertools import chain
from pathlib import Path
from string import Template

# Where each program keeps its history, on any system. $CONFIG, $DATA and the like are defined in
# `_folders`; a place that names a variable which is not set does not count.
_SHELL_PLACES = {
    "bash": ["~/.bash_history"],
    "zsh": [
        "$ZDOTDIR/.zsh_history",
        "$ZDOTDIR/.zhistory",
        "~/.zsh_history",
        "~/.zhistory",
        "~/.histfile",
    ],
    "fish": ["$DATA/fish/fish_history"],
    "tcsh": ["~/.history"],
    "ksh": ["~/.sh_history", "~/.ksh_history", "~/.mksh_history"],
    "yash": ["~/.yash_history", "$STATE/yash/history"],
    "nushell": [
        f"{folder}/nushell/{name}"
        for folder in ("$CONFIG", "$MAC", "$APPDATA")
        for name in ("history.txt", "history.sqlite3")
    ],
    # A folder with a file for each session, or a database.
    "xonsh": ["$XONSH_DATA_DIR/history_json", "$XONSH_DATA_DIR/xonsh-history.sqlite"],
    "powershell": [
        f"{folder}/PSReadLine/{host}_history.txt"
        for folder in ("$DATA/powershell", "$APPDATA/Microsoft/Windows/PowerShell")
        for host in ("ConsoleHost", "Visual Studio Code Host")
    ],
    "atuin": ["$ATUIN_HOME/data/history.db", "~/.atuin/data/history.db", "$DATA/atuin/history.db"],
    "mcfly": ["$DATA/mcfly/history.db", "~/.mcfly/history.db", "$MAC/McFly/history.db"],
    "histdb": ["$HISTDB_FILE", "~/.histdb/zsh-history.db"],
    "hishtory": ["~/$HISHTORY_PATH/.hishtory.db", "~/.hishtory/.hishtory.db"],
}
# These are other languages than a shell's, so they are found only when asked for by name.
_REPL_PLACES = {
    "ipython": [
        "$IPYTHONDIR/profile_default/history.sqlite",
        "~/.ipython/profile_default/history.sqlite",
    ],
    "python": ["$PYTHON_HISTORY", "~/.python_history"],
    "node": ["$NODE_REPL_HISTORY", "~/.node_repl_history"],
    "psql": ["$PSQL_HISTORY", "~/.psql_history"],
    "mysql": ["$MYSQL_HISTFILE", "~/.mysql_history"],
    "sqlite3": ["$SQLITE_HISTORY", "~/.sqlite_history"],
    "julia": ["~/.julia/logs/repl_history.jl"],
}
_OTHER_NAMES = {
    "csh": "tcsh", "mksh": "ksh", "nu": "nushell", "pwsh": "powershell",
    "python3": "python", "sqlite": "sqlite3",
}  # fmt: skip


def own_histories(program: str | None = None) -> list[Path]:
    """The histories that hold something, each once: those of `program`, or else of every shell.

    $HISTFILE comes first. It is a program's if its name shows so, or if that is the user's $SHELL.
    """
    folders = _folders()
    if program is None:
        places = ["$HISTFILE", *chain.from_iterable(_SHELL_PLACES.values())]
    else:
        name = _usual_name(program)
        places = (_SHELL_PLACES | _REPL_PLACES).get(name, [])
        if _owner_of_histfile(folders) == name:
            places = ["$HISTFILE", *places]
    found: dict[str, Path] = {}
    for place in places:
        if (path := _path(place, folders)) and _holds_something(path):
            found.setdefault(os.path.realpath(path), path)
    return list(found.values())


def _usual_name(program: str) -> str:
    return _OTHER_NAMES.get(program.lower(), program.lower())


def _owner_of_histfile(folders: dict[str, str]) -> str:
    if histfile := _path("$HISTFILE", folders):
        for shell, places in _SHELL_PLACES.items():
            if any(_path(place, folders) == histfile for place in places):
                return shell
        for shell in _SHELL_PLACES:
            if shell in f"{histfile.parent.name}/{histfile.name}".lower():
                return shell
    return _usual_name(Path(folders.get("SHELL", "")).name)


def _folders() -> dict[str, str]:
    """The environment, and the usual folders for what it does not set."""
    given = {name: value for name, value in os.environ.items() if value}
    data = given.get("XDG_DATA_HOME", "~/.local/share")
    return {
        "APPDATA": "~/AppData/Roaming",
        "XONSH_DATA_DIR": f"{data}/xonsh",
        **given,
        "DATA": data,
        "CONFIG": given.get("XDG_CONFIG_HOME", "~/.config"),
        "STATE": given.get("XDG_STATE_HOME", "~/.local/state"),
        "MAC": "~/Library/Application Support",
    }


def _path(place: str, folders: dict[str, str]) -> Path | None:
    try:
        # Unlike Path.expanduser, this does not raise for a user who does not exist.
        return Path(os.path.expanduser(Template(place).substitute(folders)))  # noqa: PTH111
    except KeyError:
        return None


def _holds_something(path: Path) -> bool:
    try:
        # Only xonsh has a folder. Any other is not ours to read, as an editor's ~/.history.
        if path.name == "history_json":
            return any(path.glob("*.json"))
        return path.is_file() and path.stat().st_size > 0
    except OSError:
        return False
