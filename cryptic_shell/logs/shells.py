"""The history files that Unix shells write."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace

from cryptic_shell.base.command import Command
from cryptic_shell.logs.encodings import KEEP, UNDECODED
from cryptic_shell.logs.entries import continued, entry, without_backslashes
from cryptic_shell.logs.fields import REJECTED
from cryptic_shell.logs.source import LogFile
from cryptic_shell.logs.times import Clock

BASH_STAMP = re.compile(r"^#(\d{9,11})[ \t]*$", re.MULTILINE)
TCSH_STAMP = re.compile(r"^#\+(\d{9,11})[ \t]*$", re.MULTILINE)
ZSH_STAMP = re.compile(r"^: *(\d{1,11}):-?\d+;", re.MULTILINE)
YASH_MARK = "#$# yash history"
NUSHELL_NEWLINE = r"<\n>"

# An entry that is longer is taken to show that stamping was turned off. Few people paste more.
_ENTRY_LINES = 200
_ZSH_META = re.compile(rb"\x83(.)", re.DOTALL)
_YASH_ENTRY = re.compile(r"[0-9A-F]+(?::(?P<time>[0-9A-F]{1,9}))? (?P<command>.*)")
# The first two bytes of each Korn shell's file, and the records that follow them.
KSH_RECORDS = {
    # ksh93 ends an entry with NUL. Between entries it may count them, or mark one as undone.
    b"\x81\x01": re.compile(rb"\x82\0...\0|\x81\0|(?P<entry>[^\0]+)", re.DOTALL),
    # mksh puts 0xFF and a number of four bytes before each.
    b"\xab\xcd": re.compile(rb"\xff....(?P<entry>[^\0]*)", re.DOTALL),
}


def read_bash(source: LogFile) -> Iterator[Command]:
    return _read_stamped(source, BASH_STAMP)


def read_tcsh(source: LogFile) -> Iterator[Command]:
    return _read_stamped(source, TCSH_STAMP)


def _read_stamped(source: LogFile, stamp: re.Pattern[str]) -> Iterator[Command]:
    """An entry runs from one line with a time to the next. With no time, each line is an entry."""
    start = 0
    time: float | None = None
    held: list[str] = []
    for number, line in source.lines():
        if found := stamp.match(line):
            yield from entry(source, start, "\n".join(held), time)
            start, time, held = number + 1, float(found[1]), []
        elif time is None:
            yield from entry(source, number, line)
        else:
            held.append(line)
            if len(held) > _ENTRY_LINES:
                for offset, text in enumerate(held):
                    yield from entry(source, start + offset, text, None if offset else time)
                time, held = None, []
    yield from entry(source, start, "\n".join(held), time)


def unmetafy(data: bytes) -> bytes:
    """Undo zsh's escaping of the bytes that it uses as tokens."""
    return _ZSH_META.sub(lambda found: bytes([found[1][0] ^ 0x20]), data)


def read_zsh(source: LogFile) -> Iterator[Command]:
    for number, text in continued(source.lines(escaped=True), "\\"):
        if not text.isascii():
            undone = source.unescape(text, unmetafy)
            if not UNDECODED.search(undone):  # some tools write the file unescaped
                text = undone
        if stamp := ZSH_STAMP.match(text):
            yield from entry(source, number, text[stamp.end() :], float(stamp[1]))
        else:
            yield from entry(source, number, text[1:] if text.startswith("\\:") else text)


def read_fish(source: LogFile) -> Iterator[Command]:
    start, text, time = 0, "", None
    for number, line in source.lines():
        if line.startswith("- cmd:"):
            yield from entry(source, start, text, time)
            start, time = number, None
            text = without_backslashes(line.removeprefix("- cmd:").removeprefix(" "))
        elif when := re.fullmatch(r" +when: *(\d{1,11}) *", line):
            time = time or float(when[1])
        elif line[:1].strip():
            source.skip(number, "not part of a fish entry")
    yield from entry(source, start, text, time)


def read_ksh(source: LogFile) -> Iterator[Command]:
    records = KSH_RECORDS.get(source.head[:2])
    if records is None:  # OpenBSD's ksh writes plain lines
        yield from read_bash(source)
        return
    data = b"".join(source.blocks())
    entries = [
        found["entry"].decode(source.encoding, KEEP)
        for found in records.finditer(data, 2)
        if found["entry"]
    ]
    for number, text in enumerate(source.mended(entries), 1):
        yield from entry(source, number, text, unit="entry")


def read_yash(source: LogFile) -> Iterator[Command]:
    for number, line in source.lines():
        # The other lines keep track of the shells that share the file.
        if found := _YASH_ENTRY.fullmatch(line):
            time = int(found["time"], 16) if found["time"] else None
            yield from entry(source, number, found["command"], time)


def read_nushell(source: LogFile) -> Iterator[Command]:
    for number, line in source.lines():
        yield from entry(source, number, line.replace(NUSHELL_NEWLINE, "\n"))


def read_xonsh(source: LogFile) -> Iterator[Command]:
    """One session's file. Only its commands are taken: it also holds the environment."""
    try:
        document = json.loads("".join(source.texts()))
        data = document.get("data", document)
        rows, session = list(data["cmds"]), data.get("sessionid")
    except (ValueError, RecursionError, LookupError, TypeError, AttributeError):
        raise source.error(
            "looks like a xonsh history, but its JSON is damaged or cut short"
        ) from None
    clock = Clock(source)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or not isinstance(row.get("inp"), str):
            source.skip(number, 'no "inp" text', unit="entry")
            continue
        times, cwd = row.get("ts"), row.get("cwd")
        started = clock.seconds(times[0]) if isinstance(times, list) and times else None
        for typed in entry(source, number, row["inp"], started, unit="entry"):
            yield replace(
                typed,
                ok=row.get("rtn") not in REJECTED,
                cwd=cwd if isinstance(cwd, str) else None,
                session=session if isinstance(session, str) else None,
            )
