"""The user's shell and its start-up files: finding, reading and replacing them."""

import os
import re
import stat
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.base.files import write_private
from cryptic_shell.base.system import users
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.startup.script import SHELLS

_ZSH_PATIENCE = 10  # seconds for zsh to read ~/.zshenv
# Where antidote, zim, prezto and sheldon list their plugins, beside ~/.zshrc.
_ZSH_PLUGIN_LISTS = (".zsh_plugins.txt", ".zimrc", ".zpreztorc", ".config/sheldon/plugins.toml")
_MOST_FILES = 50  # that are followed from a start-up file
_SOURCED = re.compile(r"""(?:^|[\s;&])(?:source|\.) +["']?([^\s"';]+)""")
_COMMENT = re.compile(r"(?:^|\s)#.*")
_SETS_HISTFILE = re.compile(r"""\s*(?:export +)?HISTFILE=(["']?)(?P<path>.+?)\1(?:[\s;]|$)""")
_VARIABLE_WITH_DEFAULT = re.compile(r"\$\{(\w+):?-([^}]*)\}")


class StartupLine(NamedTuple):
    path: Path
    number: int
    text: str  # without its comment

    def __str__(self) -> str:
        return f"{shown(self.path)}, line {self.number}"


def login_shell() -> str:
    """Raises CrypticError unless it is one of SHELLS."""
    name = Path(users.login_shell() or "sh").name
    for shell in SHELLS:
        if re.fullmatch(rf"{shell}[-\d.]*", name):
            return shell
    raise CrypticError(
        f"your shell is {name}, not zsh, bash or fish:"
        f" name one of those, or use `cryptic wrap -- {name}`"
    )


def startup_files(shell: str) -> list[Path]:
    """Those that get our line. The first is the main one, and need not exist."""
    home = Path.home()
    if shell == "zsh":
        return [_zsh_folder() / ".zshrc"]
    if shell == "fish":
        configuration = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config")
        return [configuration / "fish" / "config.fish"]
    # A login bash reads the first of these instead, which may come to ~/.bashrc late or never.
    for login_file in (home / ".bash_profile", home / ".bash_login"):
        if login_file.is_file():
            return [home / ".bashrc", login_file]
    return [home / ".bashrc"]


def _zsh_folder() -> Path:
    """$ZDOTDIR is usually set in ~/.zshenv and not exported, so zsh is asked."""
    question = ["zsh", "-c", r'printf "\0%s\0" "${ZDOTDIR:-$HOME}"']
    with suppress(OSError, subprocess.TimeoutExpired):
        done = subprocess.run(
            question, stdin=subprocess.DEVNULL, capture_output=True, timeout=_ZSH_PATIENCE
        )
        match done.stdout.split(b"\0"):
            case [_, folder, _]:  # ~/.zshenv may print too
                return Path(os.fsdecode(folder))
    return Path(os.environ.get("ZDOTDIR") or Path.home())


def startup_lines(shell: str) -> list[StartupLine]:
    """The code of the start-up files, and of the user's own files that they source."""
    paths = startup_files(shell)
    folder = paths[0].parent
    if shell == "zsh":
        paths += [folder / name for name in _ZSH_PLUGIN_LISTS]
    elif shell == "fish":
        paths += sorted(folder.glob("conf.d/*.fish"))
    lines = []
    for path in paths:  # which grows
        for line in _code_of(path):
            lines.append(line)
            for sourced in map(expanded, _SOURCED.findall(line.text)):
                is_new = sourced.is_relative_to(Path.home()) and sourced not in paths
                if is_new and len(paths) < _MOST_FILES:
                    paths.append(sourced)
    return lines


def _code_of(path: Path) -> list[StartupLine]:
    try:
        numbered = enumerate(read_lines(path), 1)
    except CrypticError:
        return []
    return [StartupLine(path, number, _COMMENT.sub("", text).rstrip()) for number, text in numbered]


def read_lines(path: Path) -> list[str]:
    """With their ends, and with every byte kept whatever the encoding. A missing file has none."""
    try:
        if path.exists() and not path.is_file():
            raise CrypticError(f"{path}: not a regular file")
        return re.findall(r"[^\n]*\n|[^\n]+", os.fsdecode(path.read_bytes()))
    except FileNotFoundError:
        return []
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None


def write_lines(path: Path, lines: list[str]) -> None:
    """Whole or not at all. A link, as into a repository of dotfiles, stays; so does the mode."""
    target = path.resolve()
    try:
        old = target.stat() if target.exists() else None
        if old and not (old.st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
            raise CrypticError(f"{path}: is read-only")
        target.parent.mkdir(parents=True, exist_ok=True)
        write_private(target, os.fsencode("".join(lines)))
        if old:
            target.chmod(stat.S_IMODE(old.st_mode))
            with suppress(PermissionError):
                os.chown(target, old.st_uid, old.st_gid)
    except OSError as error:
        raise CrypticError(f"{path}: cannot write: {error.strerror}") from None


def named_history(shell: str) -> Path | None:
    """The HISTFILE that the start-up file sets, which is seldom exported."""
    for line in reversed(read_lines(startup_files(shell)[0])):
        if found := _SETS_HISTFILE.match(line):
            return expanded(found["path"])
    return None


def expanded(word: str) -> Path:
    """A path as a start-up file spells it, as far as that can be told without running the file."""
    word = _VARIABLE_WITH_DEFAULT.sub(lambda found: os.environ.get(found[1]) or found[2], word)
    word = os.path.expandvars(word)
    return Path(os.path.expanduser(word))  # noqa: PTH111 (Path raises for an unknown user)


def shown(path: Path) -> str:
    if path.is_relative_to(Path.home()):
        return f"~/{path.relative_to(Path.home())}"
    return str(path)
