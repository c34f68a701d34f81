"""Every command that was learnt, rejected ones too, in order."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cryptic_shell.base.command import Command
from cryptic_shell.ngrams.keys import Ints
from cryptic_shell.trees.strings import Strings
from cryptic_shell.trees.table import Arrays, Rows

_LINE, _ACCEPTED, _CWD, _SESSION = range(4)  # a command's row; texts are numbers in `Log.strings`
_NONE = -1  # for a directory or session that is not known
_SESSION_REACH = 2048  # commands; a session that has been silent for longer starts afresh


class Uses(NamedTuple):
    """How often a line was accepted, and how often it was rejected or taken for a typo."""

    accepted: int = 0
    rejected: int = 0

    @property
    def is_typo(self) -> bool:
        return self.rejected > 0 and not self.accepted


class Log:
    def __init__(self, strings: Strings, rows: Rows, uses: Ints) -> None:
        self.strings = strings
        self._rows = rows
        self._stored_uses = uses  # by the line's number
        self._changed_uses: dict[int, Uses] = {}
        # For the number of a forgotten line, how many commands there were when it was forgotten.
        self._forgotten: dict[int, int] = {}

    @classmethod
    def of(cls, commands: Sequence[Command]) -> "Log":
        strings, rows = Strings(), Rows.empty(4)
        numbers = (number for command in commands for number in _row(command, strings))
        table = np.fromiter(numbers, np.int32).reshape(-1, 4)
        rows.extend(table)
        lines, accepted = table[:, _LINE], table[:, _ACCEPTED]
        uses = np.empty((len(strings), len(Uses._fields)), np.int32)
        uses[:, 0] = np.bincount(lines, accepted, len(strings))
        uses[:, 1] = np.bincount(lines, 1 - accepted, len(strings))
        return cls(strings, rows, uses)

    @classmethod
    def restore(cls, arrays: Mapping[str, Arrays]) -> "Log":
        return cls(Strings(arrays["strings"]), Rows(arrays["log"]["rows"]), arrays["log"]["uses"])

    def stored(self) -> dict[str, Arrays]:
        """The arrays for a model file. They would hold a forgotten line's text too."""
        uses = np.zeros((len(self.strings), len(Uses._fields)), np.int32)
        uses[: len(self._stored_uses)] = self._stored_uses
        for line, changed in self._changed_uses.items():
            uses[line] = changed
        return {"log": {"rows": self._rows.since(), "uses": uses}, "strings": self.strings.arrays()}

    def __len__(self) -> int:
        return len(self._rows)

    def learn(self, command: Command) -> None:
        row = _row(command, self.strings)
        accepted, rejected = self._uses(row[_LINE])
        if command.ok:
            accepted += 1
        else:
            rejected += 1
        self._changed_uses[row[_LINE]] = Uses(accepted, rejected)
        self._rows.extend([row])

    def take_for_typo(self, line: str) -> None:
        """Count as rejected a line that was accepted once. Its command stays as it was given."""
        number = self.strings.number(line)
        self._changed_uses[number] = Uses(0, self._uses(number).rejected + 1)

    def forget(self, digests: Collection[int]) -> set[int]:
        """Returns the numbers of the lines that were there."""
        lines = self.strings.with_digests(digests)
        self._changed_uses |= dict.fromkeys(lines, Uses())
        self._forgotten |= dict.fromkeys(lines, len(self))
        return lines

    def uses(self, line: str) -> Uses:
        number = self.strings.find(line)
        return Uses() if number is None else self._uses(number)

    def commands(self, start: int = 0, end: int | None = None) -> list[Command]:
        """Those with the numbers from `start` up to `end`, less the forgotten."""
        numbers = np.arange(max(start, 0), len(self) if end is None else min(end, len(self)))
        return self._commands(numbers.tolist(), self._rows.take(numbers))

    def latest(self, session: str | None, limit: int) -> list[Command]:
        """A session's last commands, oldest first."""
        label = _NONE if session is None else self.strings.find(session)
        start = max(len(self) - _SESSION_REACH, 0)
        rows = self._rows.since(start)
        own = (rows[:, _SESSION] == label).nonzero()[0][-limit:]
        return self._commands((start + own).tolist(), rows[own])

    def _uses(self, line: int) -> Uses:
        if line in self._changed_uses:
            return self._changed_uses[line]
        return Uses(*self._stored_uses[line].tolist()) if line < len(self._stored_uses) else Uses()

    def _commands(self, numbers: Iterable[int], rows: Ints) -> list[Command]:
        labels = set(rows[:, [_LINE, _CWD, _SESSION]].ravel().tolist()) - {_NONE}
        text = {label: self.strings[label] for label in labels}  # equal texts are then one object
        return [
            Command(text[line], bool(accepted), text.get(cwd), text.get(session))
            for number, (line, accepted, cwd, session) in zip(numbers, rows.tolist(), strict=True)
            if number >= self._forgotten.get(line, 0)
        ]


def _row(command: Command, strings: Strings) -> tuple[int, int, int, int]:
    cwd = _NONE if command.cwd is None else strings.number(command.cwd)
    session = _NONE if command.session is None else strings.number(command.session)
    return strings.number(command.text), bool(command.ok), cwd, session
