"""The code that `cryptic init` prints.

Every new terminal waits for this, so it imports only what Python has loaded anyway. pathlib, re,
shlex and typing would together take longer than the rest of the shell's start.
"""
# ruff: noqa: PTH120, PTH100, PTH111

import os
import sys

from cryptic_shell.base import system
from cryptic_shell.shell.quoting import join

SHELLS = ("zsh", "bash", "fish")
_HOSTS_FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_SHORT_NAME = 32  # characters; well under the limit for a profile's name


def script(shell: str, profile: str | None = None, private: bool = False) -> str:
    """One line for `shell` to evaluate. The profile is by default named after the shell."""
    words = [loader(shell), sys.executable, profile or shell, "true" if private else "false"]
    if folder := os.environ.get("CRYPTIC_HOME"):  # passed on, since it may be set for `init` alone
        words.append(os.path.abspath(os.path.expanduser(folder)))
    return f"builtin source {join(words, shell)}"


def loader(shell: str) -> str:
    """The file that `shell` sources, with the arguments PYTHON PROFILE PRIVATE [FOLDER]."""
    if shell == "zsh":
        return f"{_HOSTS_FOLDER}/zsh/cryptic.zsh"
    return f"{_HOSTS_FOLDER}/startup/init.{shell}"


def quick_script(arguments: list[str]) -> str | None:
    """The script for the usual arguments of `init`, such as `zsh -p work`. None for any others."""
    if system.IS_WINDOWS:
        return None
    private = arguments[-1:] == ["--private"]
    match arguments[:-1] if private else arguments:
        case [shell] if shell in SHELLS:
            return script(shell, None, private)
        case [shell, "-p" | "--profile", profile] if shell in SHELLS and _is_surely_valid(profile):
            return script(shell, profile, private)
    return None


def _is_surely_valid(profile: str) -> bool:
    """Stricter than the real rule, in storage/profile.py."""
    is_plain = profile[:1].isalnum() and profile.replace("-", "").isalnum()
    return is_plain and len(profile) < _SHORT_NAME
