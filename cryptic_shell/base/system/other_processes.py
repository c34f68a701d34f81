"""Asking about another process. One that has gone, or may not be asked, gives an empty answer.

Linux is asked through /proc, because psutil would double the time to a new shell's first prompt.
No program is started, so that a question can be asked at every key.
"""
# ruff: noqa: PTH115, PTH123 (pathlib too would delay every new shell)

import os
import sys

TYPE_CHECKING = False  # and so would `typing`
if TYPE_CHECKING:
    from typing import Any

_HAS_PROC = sys.platform == "linux"


def arguments_of(pid: int) -> list[str]:
    if not _HAS_PROC:
        return _from_psutil(pid, "cmdline") or []
    return _from_proc(pid, "cmdline").split("\0")[:-1]


def first_environment_of(pid: int) -> dict[str, str]:
    """The variables that it was started with."""
    if not _HAS_PROC:
        return _from_psutil(pid, "environ") or {}
    pairs = (pair.partition("=") for pair in _from_proc(pid, "environ").split("\0"))
    return {name: value for name, _, value in pairs if name}


def folder_of(pid: int) -> str:
    """Its working directory."""
    if not _HAS_PROC:
        return _from_psutil(pid, "cwd") or ""
    try:
        return os.readlink(f"/proc/{pid}/cwd")
    except OSError:
        return ""


def parent_of(pid: int) -> int:
    if not _HAS_PROC:
        return _from_psutil(pid, "ppid") or 0
    after_label = _from_proc(pid, "status").partition("\nPPid:")[2]
    return int(after_label.split()[0]) if after_label else 0


def _from_proc(pid: int, name: str) -> str:
    try:
        with open(f"/proc/{pid}/{name}", "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""


def _from_psutil(pid: int, question: str) -> "Any":
    import psutil

    try:
        return getattr(psutil.Process(pid), question)()
    except (psutil.Error, OSError, ValueError):
        return None
