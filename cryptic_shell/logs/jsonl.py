"""JSON Lines: an object a line."""

import json
from collections.abc import Iterator
from functools import lru_cache

from cryptic_shell.base.command import Command
from cryptic_shell.logs.encodings import UNDECODED
from cryptic_shell.logs.fields import Columns
from cryptic_shell.logs.source import LogFile
from cryptic_shell.logs.times import Clock

_decode = json.JSONDecoder(strict=False).raw_decode
_columns = lru_cache(maxsize=64)(Columns.named)


def json_object(line: str) -> dict[str, object] | None:
    line = line.strip().removesuffix(",")
    try:
        value, end = _decode(line)
    except (ValueError, RecursionError):
        return None
    return value if end == len(line) and isinstance(value, dict) else None


def has_command(row: dict[str, object]) -> bool:
    return _columns(tuple(row)).text >= 0


def read_jsonl(source: LogFile) -> Iterator[Command]:
    clock = Clock(source)
    for number, line in source.lines():
        row = json_object(line)
        if row is None:
            if line.startswith(("[", '"')):
                source.skip(number, "not a valid JSON object")
            elif line.strip():
                source.skip(number, "not valid JSON")
            continue
        columns, values = _columns(tuple(row)), tuple(row.values())
        text = values[columns.text] if columns.text >= 0 else None
        if not isinstance(text, str):
            source.skip(number, 'no "command" text')
        elif "\\u" in line and any(map(_is_broken_text, values)):
            source.skip(number, "half of a Unicode surrogate pair")
        elif text.strip():
            yield columns.command(text, values, clock)


def _is_broken_text(value: object) -> bool:
    return isinstance(value, str) and bool(UNDECODED.search(value))
