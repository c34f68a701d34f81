"""The debug log: with CRYPTIC_DEBUG=1, the faults that a prompt survives are written to a file."""

import os
import time

LOG_FILE = "debug.log"  # in the data folder


def log_fault(doing: str, error: BaseException) -> None:
    """Note where `error` was raised. `doing` is a fixed phrase, such as "loading the model".

    An exception's message can quote a command, so only its type and the places in our code are
    written.
    """
    if os.environ.get("CRYPTIC_DEBUG") != "1":
        return
    from traceback import format_tb

    from cryptic_shell.base.files import data_folder

    when = time.strftime("%Y-%m-%d %H:%M:%S")
    places = "".join(format_tb(error.__traceback__))
    path = data_folder() / LOG_FILE
    try:
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        path.touch(0o600)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{when} [{os.getpid()}] {type(error).__name__} while {doing}\n{places}\n")
    except OSError:
        pass  # a log that cannot be written must not become a second fault
