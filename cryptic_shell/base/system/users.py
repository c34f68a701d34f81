"""The user who runs this process."""

import os
import sys


def user_id() -> int:
    """The number that `os.stat` gives as the owner of this user's files. On Windows it is 0."""
    if sys.platform == "win32":
        return 0
    return os.getuid()


def login_shell() -> str:
    """The path of the user's shell, or "" if the system names none."""
    if shell := os.environ.get("SHELL"):
        return shell
    if sys.platform == "win32":
        return ""
    import pwd

    try:
        return pwd.getpwuid(os.getuid()).pw_shell
    except KeyError:  # a container may run as a user who has no entry
        return ""
