"""Requests as bytes: cutting a stream into lines of bounded length, and reading their members."""

import json
from typing import Any, TypeVar

from cryptic_shell.base.text import encodable
from cryptic_shell.errors import CrypticError

PROTOCOL = 1
MAX_REQUEST = 2**20  # bytes, with the newline
CHUNK = 2**16  # bytes read at a time

Message = dict[str, Any]
Value = TypeVar("Value", str, int, bool)
_KINDS = {str: "a string", int: "a whole number", bool: "true or false"}


class Lines:
    """Takes a stream in pieces, and gives its lines that are not blank.

    Of a line that is too long, just enough is kept to see that it is.
    """

    def __init__(self) -> None:
        self._unfinished = bytearray()

    def feed(self, piece: bytes) -> list[bytes]:
        """The lines that `piece` completes. An empty piece is the end of the stream."""
        *ends, start = (piece or b"\n").split(b"\n")
        lines = []
        for end in ends:
            lines.append(bytes(self._unfinished) + end)
            self._unfinished.clear()
        self._unfinished += start[: MAX_REQUEST - len(self._unfinished)]
        return [line for line in lines if line.strip() or len(line) >= MAX_REQUEST]


def parsed(line: bytes) -> Message:
    if len(line) >= MAX_REQUEST:
        raise CrypticError(f"the request is longer than the limit of {MAX_REQUEST:,} bytes")
    try:
        # A directory's name need not be UTF-8. A command that is not is never recorded.
        request = json.loads(line.decode("utf-8", "surrogateescape").removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise CrypticError(f"not JSON: {getattr(error, 'msg', 'too deep or too large')}") from None
    if not isinstance(request, dict):
        raise CrypticError("a request must be a JSON object")
    return request


def identifier(request: Message) -> object:
    given = request.get("id")
    if given is not None and type(given) not in (str, int):
        raise CrypticError("'id' must be a string or a whole number")
    return given


def member(request: Message, name: str, kind: type[Value], default: Value | None = None) -> Value:
    """It is required unless it has a default."""
    value = default if request.get(name) is None else request[name]
    if type(value) is not kind:
        raise CrypticError(f"'{name}' must be {_KINDS[kind]}")
    return value


def optional(request: Message, name: str, kind: type[Value]) -> Value | None:
    return None if request.get(name) is None else member(request, name, kind)


def flag(request: Message, name: str) -> bool:
    """It is false unless it is given."""
    return member(request, name, bool, False)


def numbers(request: Message, name: str) -> list[int]:
    value = request.get(name) or []
    if not isinstance(value, list) or any(type(item) is not int for item in value):
        raise CrypticError(f"'{name}' must be a list of whole numbers")
    return value


def strings(request: Message, name: str) -> list[str] | None:
    value = request.get(name)
    if value is not None and not (
        isinstance(value, list) and all(isinstance(item, str) for item in value)
    ):
        raise CrypticError(f"'{name}' must be a list of strings")
    return value


def folders(request: Message, name: str) -> list[str] | None:
    """Given as a list, or in one string as $PATH is."""
    value = request.get(name)
    return value.split(":") if isinstance(value, str) else strings(request, name)


def directory(request: Message) -> str | None:
    return encodable(member(request, "cwd", str, "")) or None


def typed_line(request: Message) -> tuple[str, str | None]:
    """The text, and the directory that it is typed in."""
    return member(request, "text", str), directory(request)


def limit(request: Message, most: int) -> int:
    given = member(request, "limit", int, 5)
    if not 1 <= given <= most:
        raise CrypticError(f"'limit' must be from 1 to {most}")
    return given
