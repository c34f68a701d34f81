"""What a process goes by. Every new shell waits for this, so it imports little."""

from cryptic_shell.base import system

WRAPPER_MARK = "(cryptic)"  # follows the borrowed name in a wrapper's title


def program_name(first_argument: str) -> str:
    """The name of its file. A login shell is started with a dash before that."""
    if system.IS_WINDOWS:
        first_argument = first_argument.replace("\\", "/").lower().removesuffix(".exe")
    return first_argument.rpartition("/")[2].removeprefix("-")
