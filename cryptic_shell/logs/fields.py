"""The named fields of a row of JSON Lines or of a table, and the command that they make."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.logs.times import Clock

REJECTED = (126, 127)  # a shell's "cannot run" and "not found"

# Names without case or punctuation, the surest first.
_NAMES = {
    "text": "command cmd commandline cmdline commandtext commands entry crypticentry cryptic"
    " query querytext statement sql input line text",
    "ok": "ok success succeeded successful accepted valid",
    "status": "exit exitcode exitstatus returncode retcode rc status statuscode result",
    "cwd": "cwd pwd dir directory workingdirectory workingdir workdir folder path",
    "session": "session sessionid sid terminal tty",
    "time": "timestamp datetime time ts when whenrun start starttime started startedat"
    " startexecutiontime executedat createdat epoch",
    "date": "date day",
}
_NO_WORDS = {
    "false",
    "f",
    "no",
    "n",
    "error",
    "err",
    "ko",
    "rejected",
    "invalid",
    "fail",
    "failed",
    "failure",
}
_NO_WORDS |= {"falsch", "faux", "falso", "onwaar", "nein", "non"}  # as spreadsheets translate it
# A name with one of these words is about the command, as "Entry Date" and "Line No" are.
_ABOUT_WORDS = {
    word for field, names in _NAMES.items() if field != "text" for word in names.split()
}
_ABOUT_WORDS |= {
    "id",
    "no",
    "nr",
    "number",
    "count",
    "type",
    "length",
    "duration",
    "output",
    "response",
    "reply",
}


_TITLE_WORDS = 4  # a cell with more is a sentence or a command, not the name of a column


def command_like(header: Sequence[str]) -> list[int]:
    """The columns, such as "Cryptic Command", that have a name of the command among their few words."""
    known = set(_NAMES["text"].split())
    found = []
    for index, name in enumerate(header):
        words = re.split(r"[ _-]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.strip()).lower())
        is_title = len(words) <= _TITLE_WORDS and all(word.strip("()").isalpha() for word in words)
        if is_title and known.intersection(words) and _ABOUT_WORDS.isdisjoint(words):
            found.append(index)
    return found


class Columns(NamedTuple):
    """Where each field is in a row, or -1."""

    text: int
    ok: int
    status: int
    cwd: int
    session: int
    time: int
    date: int

    @classmethod
    def named(cls, header: Iterable[str]) -> "Columns":
        names = [re.sub(r"\([^()]*\)|[\W_]", "", name).lower() for name in header]
        return cls(
            *(
                next((names.index(name) for name in _NAMES[field].split() if name in names), -1)
                for field in cls._fields
            )
        )

    def command(self, text: str, row: Sequence[object], clock: Clock) -> Command:
        _, ok, status, cwd, session, time, date = self
        when = row[time] if time >= 0 else None
        if date >= 0 and (not when or (isinstance(when, str) and ":" in when[:3])):
            when = f"{row[date] or ''} {when or ''}"
        return Command(
            text,
            _is_ok(row[ok], (0,)) if ok >= 0 else status < 0 or _is_ok(row[status], REJECTED),
            _label(row[cwd]) if cwd >= 0 else None,
            _label(row[session]) if session >= 0 else None,
            None if when is None else clock.seconds(when),
        )


def _is_ok(value: object, rejections: tuple[int, ...]) -> bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        try:
            value = float(value.replace(",", "."))
        except ValueError:
            return str(value).strip().lower() not in _NO_WORDS
    return value not in rejections


def _label(value: object) -> str | None:
    if isinstance(value, str):
        return value or None
    return str(value) if isinstance(value, int | float) else None
