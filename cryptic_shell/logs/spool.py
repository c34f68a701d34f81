"""Holding a log's commands between reading and learning them, in little memory."""

import marshal
import weakref
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import islice, starmap
from tempfile import SpooledTemporaryFile
from typing import Any

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError

# Bytes: some 200,000 commands. More go to a temporary file, which cannot be left behind.
_IN_MEMORY = 8 << 20
_BATCH = 500  # commands packed at a time: enough to be quick, and 50 MB at the very most

_Row = tuple[str, bool, str | None, str | None, float | None]


class Spool:
    """Takes all of `commands` at once, and then gives them as often as it is iterated."""

    def __init__(self, commands: Iterable[Command], name: str) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._batches: list[tuple[int, int]] = []  # the offset and size of each, in bytes
        self.count = self.rejected = 0
        commands = iter(commands)
        while batch := list(islice(commands, _BATCH)):
            self.count += len(batch)
            self.rejected += sum(1 for command in batch if not command.ok)
            rows = [(sent.text, sent.ok, sent.cwd, sent.session, sent.time) for sent in batch]
            try:
                offset = self._file.tell()
                size = self._file.write(marshal.dumps(rows))
                self._batches.append((offset, size))
                self._file.flush()
            except OSError as error:
                raise CrypticError(
                    f"{name}: cannot hold it in a temporary file: {error.strerror}"
                ) from None

    def __getstate__(self) -> dict[str, Any]:
        """A worker process sends the file's content in place of the file."""
        self._file.seek(0)
        return vars(self) | {"_file": self._file.read()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _file=BytesIO(state["_file"]))

    def __iter__(self) -> Iterator[Command]:
        return starmap(Command, self._rows())

    def texts(self) -> Iterator[str]:
        return (row[0] for row in self._rows())

    def _rows(self) -> Iterator[_Row]:
        for offset, size in self._batches:
            self._file.seek(offset)
            yield from marshal.loads(self._file.read(size))
