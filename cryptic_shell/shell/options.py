"""Options as most programs read them: `-rf` is `-r` and `-f`, and `--force=yes` is `--force`."""

import re
from collections.abc import Collection, Iterable

_CLUSTER = re.compile(r"-\d*[A-Za-z][A-Za-z0-9]*")  # digits alone are a number, as in `kill -19`


def has_option(arguments: Iterable[str], options: Collection[str]) -> bool:
    """Whether one of `options` is among the arguments, before any `--`."""
    for argument in arguments:
        if argument == "--":
            break
        if argument.partition("=")[0] in options:
            return True
        if any(option in options for option in _clustered(argument)):
            return True
    return False


def takes_value(argument: str, options_with_values: Collection[str]) -> bool:
    """Whether the next argument is this one's value. In `-Eu ann` it is; in `-uann` it is not."""
    if argument in options_with_values:
        return True
    options = _clustered(argument)
    if not options or options[-1] not in options_with_values:
        return False
    return not any(option in options_with_values for option in options[:-1])


def _clustered(argument: str) -> list[str]:
    if not _CLUSTER.fullmatch(argument):
        return []
    return [f"-{letter}" for letter in argument[1:]]
