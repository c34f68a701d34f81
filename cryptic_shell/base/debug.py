"""The debug log: with CRYPTIC_DEBUG=1, the faults that a prompt survives are written to a file."""

import os
from functools import cache
from typing import TYPE_CHECKING

from cryptic_shell.base.files import data_folder

if TYPE_CHECKING:
    from logging import Logger

LOG_FILE = "debug.log"  # in the data folder


def log_fault(doing: str, error: BaseException) -> None:
    """Note where `error` was raised. `doing` is a fixed phrase, such as "loading the model".

    An exception's message can quote a command, so only its type and the places in our code are written.
    """
    if os.environ.get("CRYPTIC_DEBUG") != "1":
        return
    from traceback import format_tb

    try:
        places = "".join(format_tb(error.__traceback__))
        _logger(str(data_folder() / LOG_FILE)).error(
            "%s while %s\n%s", type(error).__name__, doing, places
        )
    except OSError:
        pass  # a log that cannot be written must not become a second fault


@cache
def _logger(path: str) -> "Logger":
    import logging

    data_folder().mkdir(0o700, parents=True, exist_ok=True)
    os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))  # logging would let others read it
    handler = logging.FileHandler(path, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s [%(process)d] %(message)s"))
    logger = logging.Logger(
        "cryptic_shell"
    )  # outside the hierarchy, so nothing reaches the terminal
    logger.addHandler(handler)
    return logger
