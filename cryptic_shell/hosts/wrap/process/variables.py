"""The environment of the wrapped program, and our own."""

import os

from cryptic_shell.base.system.folders import data_folder_name
from cryptic_shell.hosts.serve import pause


def variables_for(tty_name: str) -> dict[str, str]:
    """For the program on this pty. By the first two of ours, a shell knows that it is wrapped."""
    return {
        **os.environ,
        "CRYPTIC_WRAPPED": tty_name,
        "CRYPTIC_WRAPPER": str(os.getpid()),
        **pause.variables_for(tty_name),
    }


def pin_data_folder() -> None:
    """Its name may be relative, and the wrapper follows the program from folder to folder."""
    if "CRYPTIC_HOME" in os.environ:
        os.environ["CRYPTIC_HOME"] = data_folder_name()
