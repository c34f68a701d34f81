"""The user's shell, its start-up files, and our line in them."""

import os
import pwd
import re
import shutil
import stat
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from cryptic_shell.base.files import data_folder, write_private
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.startup.script import SHELLS, joined, loader

MARK = "# added by cryptic setup"
_MARK_AND_BREAK = (
    f"{MARK}, with the line break before it"  # so that undoing gives back the very same bytes
)
_RUNS_INIT = re.compile(r"""[^#]*\bcryptic(?:_shell)?['"]? +init +['"]?(?:zsh|bash|fish)\b""")
# The line as the manual gives it, which does nothing else and so can be removed whole.
_ONLY_INIT = re.compile(
    r'(?:eval "\$\(\S*cryptic init [\w -]+\)"|\S*cryptic init [\w -]+\| *source)\s*(?:#.*)?\s*'
)
# Lines that must stay above ours in bash and fish: a `#!`, and our own settings, which the wrapper reads.
_GOES_FIRST = re.compile(r"(?:#!/|export CRYPTIC_|set -\w*x\w* CRYPTIC_).*(?<!\\)\n")
_PATIENCE = 10  # seconds for zsh to read ~/.zshenv


def login_shell() -> str:
    """Raises CrypticError unless it is one of SHELLS."""
    name = Path(os.environ.get("SHELL") or pwd.getpwuid(os.getuid()).pw_shell).name
    if shell := next((shell for shell in SHELLS if re.fullmatch(rf"{shell}[-\d.]*", name)), None):
        return shell
    raise CrypticError(
        f"your shell is {name}, not zsh, bash or fish: name one of those, or use `cryptic wrap -- {name}`"
    )


def startup_files(shell: str) -> list[Path]:
    """Those that get our line. The first is the main one, and need not exist."""
    if shell == "zsh":
        return [_zsh_folder() / ".zshrc"]
    if shell == "fish":
        return [
            Path(
                os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "fish", "config.fish"
            )
        ]
    # A login bash reads the first of these instead, which may come to ~/.bashrc late or never.
    logins = [
        path for name in (".bash_profile", ".bash_login") if (path := Path.home() / name).is_file()
    ]
    return [Path.home() / ".bashrc", *logins[:1]]


def _zsh_folder() -> Path:
    """$ZDOTDIR is usually set in ~/.zshenv and not exported, so zsh is asked."""
    with suppress(OSError, subprocess.TimeoutExpired):
        ask = ["zsh", "-c", r'printf "\0%s\0" "${ZDOTDIR:-$HOME}"']
        said = subprocess.run(
            ask, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE
        ).stdout
        if said.count(b"\0") == 2:
            return Path(os.fsdecode(said.split(b"\0")[1]))
    return Path(os.environ.get("ZDOTDIR") or Path.home())


def hook_line(shell: str) -> str:
    """It does nothing in a script, or once cryptic is removed. It may come before PATH is set."""
    program, *arguments = _own_command()
    found = _path_word(shell, program)
    init = " ".join([found, *arguments, "init", shell])
    if shell == "zsh":
        # Python would double the time to the first prompt. It runs only if an upgrade has moved the plugin.
        direct = " ".join(_path_word(shell, path) for path in (loader(shell), sys.executable))
        return (
            f'if [[ -x {found} ]]; then source {direct} 2>/dev/null || eval "$({init})"; fi  {MARK}'
        )
    if os.environ.get("CRYPTIC_HOME") or os.environ.get(
        "XDG_DATA_HOME"
    ):  # perhaps set further down
        init = f"CRYPTIC_HOME={joined(shell, [str(data_folder())])} {init}"
    if shell == "bash":
        return f'if [[ $- == *i* && -x {found} ]]; then eval "$({init})"; fi  {MARK}'
    return f"if status is-interactive; and test -x {found}; {init} | source; end  {MARK}"


def _own_command() -> list[str]:
    for path in (Path(sys.argv[0]), Path(sys.executable).with_name("cryptic")):
        if path.name == "cryptic" and path.is_file() and os.access(path, os.X_OK):
            return [str(path.absolute())]
    return [sys.executable, "-P", "-m", "cryptic_shell"]


def _path_word(shell: str, path: str) -> str:
    """With `~`, the line also holds on another machine that shares the file."""
    home = f"{Path.home()}/"
    return "~/" * path.startswith(home) + joined(shell, [path.removeprefix(home)])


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


def runs_init(line: str) -> bool:
    return bool(_RUNS_INIT.match(line)) or (MARK in line and not line.lstrip().startswith("#"))


def is_runnable(line: str) -> bool:
    """Whether the cryptic that a line of `runs_init` names is there. True if only the shell could tell."""
    named = re.search(r"-x (\S+?);? |([^\s(`=]*cryptic) +init", line)
    program = named and (named[1] or named[2])
    if not program or re.search(r"""['"$\\]""", program):
        return True
    return bool(shutil.which(os.path.expanduser(program)))  # noqa: PTH111 (Path raises for an unknown user)


def with_hook(lines: list[str], shell: str) -> list[str]:
    """`lines` with our line in place. A line of the user's own is respected, and one of ours renewed."""
    hook = hook_line(shell)
    if any(map(runs_init, lines)):
        return [hook + line.partition(MARK)[2] if _is_stale(line) else line for line in lines]
    if shell != "zsh":
        # The shell is started again at this line, so whatever is above it runs twice.
        at = max((n for n, line in enumerate(lines, 1) if _GOES_FIRST.fullmatch(line)), default=0)
        return [*lines[:at], f"{hook}\n", *lines[at:]]
    if lines and not lines[-1].endswith("\n"):
        return [*lines[:-1], f"{lines[-1]}\n", f"{hook.replace(MARK, _MARK_AND_BREAK)}\n"]
    return [*lines, f"{hook}\n"]


def _is_stale(line: str) -> bool:
    """Whether it is ours, and names a program or a plugin that has moved."""
    plugin = re.search(r"source ([^\s']+/cryptic\.zsh) ", line)
    has_moved = not is_runnable(line) or bool(plugin and not expanded(plugin[1]).exists())
    return MARK in line and runs_init(line) and has_moved


def without_hook(lines: list[str]) -> list[str]:
    """A line that does more, or that may be all there is in an `if`, is left for the user."""
    kept = [
        line
        for line in lines
        if not (runs_init(line) and (MARK in line or _ONLY_INIT.fullmatch(line)))
    ]
    if kept and kept[-1] is not lines[-1] and _MARK_AND_BREAK in lines[-1]:
        kept[-1] = kept[-1].removesuffix("\n")
    return kept


def write_lines(path: Path, lines: list[str]) -> None:
    """Whole or not at all. A link stays a link, as into a repository of dotfiles, and the mode is kept."""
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
        if found := re.match(r"""\s*(?:export +)?HISTFILE=(["']?)(.+?)\1(?:[\s;]|$)""", line):
            return expanded(found[2])
    return None


def expanded(word: str) -> Path:
    """A path as a start-up file spells it, as far as that can be told without running the file."""
    word = re.sub(
        r"\$\{(\w+):?-([^}]*)\}", lambda found: os.environ.get(found[1]) or found[2], word
    )
    return Path(os.path.expanduser(os.path.expandvars(word)))  # noqa: PTH111


def shown(path: Path) -> str:
    return f"~/{path.relative_to(Path.home())}" if path.is_relative_to(Path.home()) else str(path)
