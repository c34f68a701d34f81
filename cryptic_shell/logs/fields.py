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
    "false", "f", "no", "n", "error", "err", "ko", "rejected", "invalid", "fail", "failed",
    "failure",
    "falsch", "faux", "falso", "onwaar", "nein", "non",  # as spreadsheets translate it
}  # fmt: skip
# A name with one of these words is about the command, as "Entry Date" and "Line No" are.
_ABOUT_WORDS = {
    *" ".join(names for field, names in _NAMES.items() if field != "text").split(),
    "id", "no", "nr", "number", "count", "type", "length", "duration", "output", "response",
    "reply",
}  # fmt: skip
_TITLE_WORDS = 4  # a cell with more is a sentence or a command, not the name of a column
_ABSENT = -1  # the index of a column that a table lacks


def command_like(header: Sequence[str]) -> list[int]:
    """The columns, such as "Cryptic Command", with a name of the command among their words."""
    known = set(_NAMES["text"].split())
    found = []
    for index, name in enumerate(header):
        words = re.split(r"[ _-]", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.strip()).lower())
        is_title = len(words) <= _TITLE_WORDS and all(word.strip("()").isalpha() for word in words)
        if is_title and known.intersection(words) and _ABOUT_WORDS.isdisjoint(words):
            found.append(index)
    return found


class Columns(NamedTuple):
    """Where each field is in a row. The index is negative if the row has no such field."""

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
        return cls(*(_index_of(field, names) for field in cls._fields))

    def command(self, text: str, row: Sequence[object], clock: Clock) -> Command:
        ok = True
        if self.ok != _ABSENT:
            ok = _is_ok(row[self.ok], rejections=(0,))
        elif self.status != _ABSENT:
            ok = _is_ok(row[self.status], REJECTED)
        cwd, session = _label(row, self.cwd), _label(row, self.session)
        return Command(text, ok, cwd, session, clock.seconds(self._when(row)))

    def _when(self, row: Sequence[object]) -> object:
        """The time, behind the date if that has a column of its own."""
        time = None if self.time == _ABSENT else row[self.time]
        lacks_date = not time or (isinstance(time, str) and ":" in time[:3])
        if self.date != _ABSENT and lacks_date:
            return f"{row[self.date] or ''} {time or ''}"
        return time


def _index_of(field: str, names: list[str]) -> int:
    for name in _NAMES[field].split():
        if name in names:
            return names.index(name)
    return _ABSENT


def _is_ok(value: object, rejections: tuple[int, ...]) -> bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        try:
            value = float(value.replace(",", "."))
        except ValueError:
            return str(value).strip().lower() not in _NO_WORDS
    return value not in rejections


def _label(row: Sequence[object], index: int) -> str | None:
    value = None if index == _ABSENT else row[index]
    if isinstance(value, str):
        return value or None
    return str(value) if isinstance(value, int | float) else None
