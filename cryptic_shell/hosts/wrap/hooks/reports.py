"""Taking a shell's reports out of its output.

A report travels in the output, so that it keeps its place among what is printed, and never reaches
the terminal. It is `FS ESC ] 7770 ; mark ; shell ; kind ; fields... BEL`, percent-encoded:

    ran      the last exit status, the directory, the line or bash's newest history entry, and
             the command's number
    ended    only from a bash that needs it: the exit status, the newest history entry, the shell's
             process id, and "late" if this bash cannot report `ran`
    names    a part of "aliases = functions and builtins = variables"
    paths    PATH, CDPATH, HOME; it ends the names
    prompt   the last exit status, the directory, bash's newest history entry, and the process id
"""

import os
import re
from typing import NamedTuple

# FS: terminals ignore it, and it is so rare that a flood is searched at next to no cost.
_FIRST_BYTE = b"\x1c"
_LONGEST_REPORT = 2**20  # bytes that are held back while its end is awaited
_ENCODED_BYTE = re.compile(rb"%([0-9A-Fa-f]{2})")


class ShellReport(NamedTuple):
    shell: str
    kind: str
    fields: list[str]


Output = list[bytes | ShellReport]  # what a program has printed, cut at the reports in it


def printed(output: Output) -> bytes:
    """What the terminal is to get of it."""
    return b"".join(piece for piece in output if isinstance(piece, bytes))


class ReportSplitter:
    def __init__(self, mark: str) -> None:
        self._start = _FIRST_BYTE + f"\x1b]7770;{mark};".encode()
        self._report = re.compile(re.escape(self._start) + rb"(?P<body>[^\x00-\x1f]*)(?P<end>\a)?")
        self._held = b""  # what may be the start of a report

    def split(self, read: bytes) -> Output:
        """Call it with each piece that is read, in order."""
        read, self._held = self._held + read, b""
        if _FIRST_BYTE not in read:
            return [read]
        output: Output = []
        done = 0
        for found in self._report.finditer(read):
            output.append(read[done : found.start()])
            done = found.end()
            if found["end"]:
                output.append(_parsed(found["body"]))
            elif done == len(read) and len(found[0]) < _LONGEST_REPORT:
                self._held = found[0]
            # Otherwise it was cut short, as when Ctrl-C throws output away, and is dropped.
        output.append(self._hold_back_start(read[done:]))
        return [piece for piece in output if piece]

    def _hold_back_start(self, rest: bytes) -> bytes:
        before, first_byte, after = rest.rpartition(_FIRST_BYTE)
        if not first_byte or not self._start.startswith(first_byte + after):
            return rest
        self._held = first_byte + after
        return before


def _parsed(body: bytes) -> ShellReport:
    shell, *parts = [_decoded(part) for part in body.split(b";")]
    kind, *fields = parts or [""]
    return ShellReport(shell, kind, fields)


def _decoded(part: bytes) -> str:
    return os.fsdecode(_ENCODED_BYTE.sub(lambda found: bytes([int(found[1], 16)]), part))
