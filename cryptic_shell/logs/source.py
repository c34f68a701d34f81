"""A file as lines of text, however it was saved."""

import codecs
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from cryptic_shell.errors import CrypticError
from cryptic_shell.logs import encodings
from cryptic_shell.logs.encodings import KEEP, UNDECODED
from cryptic_shell.logs.stream import ByteStream

MAX_LINE = 100_000  # characters; far more than anyone types, and a bound on what one line can cost
MAX_TEXT_LINE = 5_000_000  # characters, in a text that is no log; a long novel on one line fits
_NAMED_PROBLEMS = 5  # lines that a warning names, so that it stays one line itself
TOP_LINES = 200  # enough to tell a format by, and few enough to try every format on
_TOP_LINE_LENGTH = 2000  # characters of each that are looked at, which bounds any pattern's time
_CODE_PAGE_SAMPLE = 50_000  # characters from which a code page is guessed; more only takes longer
_SAMPLE_BLOCKS = 4  # of a MiB each: the whole of nearly every history

# After a crash, the part of a file that never reached the disk reads as NULs. The shell appends.
_NUL_RUN = re.compile("\0{3,}")
_PADDING = re.compile("\0+$|^.*\0(?=[^\0\n])", re.MULTILINE)  # and any line that it cut short
_COLOUR = re.compile(r"\x1b\[[\d;:]*m")

Lines = Iterator[tuple[int, str]]  # each with its number, from 1


class LogFile:
    """One pass over a file, and the record of what was wrong with it.

    `head` holds the first bytes and `sample` the first lines, for telling the format.
    """

    def __init__(self, path: Path, encoding: str | None = None, max_line: int = MAX_LINE) -> None:
        given = encodings.checked(encoding) if encoding else None
        self.stream = ByteStream(path)
        self.name = self.stream.name
        self.day_first: bool | None = None  # what the user has said of dates such as 01/02/2024
        self.space_hides = False  # it is a shell's, where a leading space keeps a line private
        self.is_printed = False  # it was copied off a screen, so its colours are taken away
        self.left_out: Counter[str] = Counter()  # entries that are not the user's, by reason
        self.skipped = 0
        self.problems: list[str] = []
        self.notes: list[str] = []
        self._max_line = max_line
        self._rest = iter(self.stream)
        self._first = list(islice(self._rest, _SAMPLE_BLOCKS))
        self.head = b"".join(self._first)
        evident = encodings.evident_encoding(self.head, given)
        self.encoding = evident or "utf-8"
        self._may_guess = evident is None
        self._code_page: str | None = None
        text = self.head.decode(self.encoding, KEEP).replace("\ufeff", "")
        self.is_binary = encodings.is_binary(self.head, text)
        # A carriage return inside a command is part of it, unless the file ends its lines that way.
        self.cr_ends_lines = text.count("\r") - text.count("\r\n") > text.count("\n")
        # So does NUL in the output of options such as `--print0`.
        self.nul_ends_lines = "\0\0" not in text and text.count("\0") > max(1, text.count("\n"))
        text = _as_seen(self._unix_newlines(text))
        if "\0" in text:
            text = _PADDING.sub("", _NUL_RUN.sub("\0\0", text))
        self.sample = text
        self.is_blank = len(self._first) < _SAMPLE_BLOCKS and not text.strip()

    def error(self, cause: str) -> CrypticError:
        return CrypticError(f"{self.name}: {cause}")

    def skip(self, number: int, cause: str, unit: str = "line") -> None:
        self.skipped += 1
        if len(self.problems) < _NAMED_PROBLEMS:
            self.problems.append(f"{unit} {number}: {cause}")

    def note(self, message: str) -> None:
        """Record a guess that the user should know of."""
        if message not in self.notes:
            self.notes.append(message)

    def note_reversed(self) -> None:
        self.note("the newest command comes first, so the file was read from its end")

    def first_lines(self) -> list[str]:
        """The first lines that are not blank."""
        top = self.sample.lstrip("\n").split("\n", TOP_LINES)[:TOP_LINES]
        return [line[:_TOP_LINE_LENGTH] for line in top if line.strip()]

    def require_text(self) -> None:
        if self.is_binary:
            raise self.error(
                "a binary file, not text (for text in an unusual encoding, give --encoding)"
            )
        if self.is_blank:
            raise self.error("damaged gzip data" if self.stream.cut_short else "the file is empty")

    def blocks(self) -> Iterator[bytes]:
        return chain(self._first, self._rest)

    def texts(self) -> Iterator[str]:
        """The blocks, decoded."""
        decoder = codecs.getincrementaldecoder(self.encoding)(KEEP)
        for block in self.blocks():
            yield decoder.decode(block).replace("\ufeff", "")
        yield decoder.decode(b"", final=True)

    def lines(self, escaped: bool = False) -> Lines:
        """The lines without their ends. Those that are too long or do not decode are skipped.

        With `escaped`, lines that do not decode are passed on, for `unescape` to deal with.
        """
        for start, lines in self.batches():
            if self.is_printed:
                lines = list(map(_as_seen, lines))
            joined = "".join(lines)
            suspect = "\0" in joined or (not escaped and UNDECODED.search(joined))
            if not suspect and max(map(len, lines), default=0) <= self._max_line:  # nearly always
                yield from enumerate(lines, start)
                continue
            for number, line in enumerate(lines if escaped else self.mended(lines), start):
                if "\0" in line:
                    line = self._after_padding(number, line)
                if len(line) > self._max_line:
                    self.skip(number, f"longer than the limit of {self._max_line:,} characters")
                elif not escaped and UNDECODED.search(line):
                    self.skip(
                        number, f"not valid {self._code_page or self.encoding} (see --encoding)"
                    )
                else:
                    yield number, line

    def _after_padding(self, number: int, line: str) -> str:
        """What is whole in a line with NULs: the last text in it."""
        before, _, after = line.rstrip("\0").rpartition("\0")
        if before and "\0" not in before:
            self.skip(number, "holds a NUL byte")  # one NUL in mid-line is no padding
            return ""
        if before.strip("\0"):
            self.skip(number, "cut short by NUL bytes, as a crash leaves them")
        else:
            self.note("padding of NUL bytes, as a crash leaves it, was passed over")
        return after

    def unescape(self, text: str, undo: Callable[[bytes], bytes]) -> str:
        """`text` after `undo` has worked on its bytes, for the formats that escape bytes."""
        encoding = "utf-8" if self.encoding.startswith("utf") else self.encoding
        try:
            return undo(text.encode(encoding, "surrogateescape")).decode(encoding, KEEP)
        except UnicodeEncodeError:
            return text

    def batches(self) -> Iterator[tuple[int, list[str]]]:
        """The lines of each block as first decoded, with the number of the first."""
        number, held = 1, ""
        pending: list[str] = []  # the pieces of a line that spans blocks
        for block in self.texts():
            text = held + (_NUL_RUN.sub("\0\0", block) if "\0" in block else block)
            held = "\r" if text.endswith("\r") else ""  # perhaps the first half of a CRLF
            *lines, tail = self._unix_newlines(text.removesuffix("\r")).split("\n")
            if lines:
                lines[0] = "".join([*pending, lines[0]])
                pending.clear()
                yield number, lines
                number += len(lines)
            if sum(map(len, pending)) <= self._max_line:
                pending.append(tail)
        last = "".join(pending)
        if self.stream.cut_short:
            self.skip(number, "the gzip data is cut short or damaged from here on")
        elif last := last.removesuffix("\x1a"):  # DOS ends a file with Ctrl-Z
            yield number, [last]

    def mended(self, lines: list[str]) -> list[str]:
        """`lines`, with those that are not UTF-8 read in the file's code page, if it has one."""
        bad = [line for line in lines if UNDECODED.search(line)]
        if bad and self._may_guess:
            self._may_guess = False
            self._guess_code_page(bad)
        if not bad or self._code_page is None:
            return lines
        return [_decoded_again(line, self._code_page) for line in lines]

    def _guess_code_page(self, bad: list[str]) -> None:
        """There is none if more lines show that the file is UTF-8 than that it is not."""
        accented = [line for line in self.sample.split("\n") if not line.isascii()]
        good = [line for line in accented if not UNDECODED.search(line)]
        if len(good) < len(bad):
            sample = "\n".join(bad)[:_CODE_PAGE_SAMPLE].encode(errors="surrogateescape")
            self._code_page = encodings.guess_code_page(sample)
            self.note(f"not UTF-8, so read as {self._code_page}; if that is wrong, give --encoding")

    def _unix_newlines(self, text: str) -> str:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
        if self.nul_ends_lines:
            text = text.replace("\0", "\n")
        if self.cr_ends_lines:
            text = text.replace("\r", "\n")
        return text


def first_few(names: Sequence[object]) -> str:
    """As many of `names` as a warning has room for."""
    few = ", ".join(map(str, names[:_NAMED_PROBLEMS]))
    return f"{few}, ..." if len(names) > _NAMED_PROBLEMS else few


def _decoded_again(line: str, code_page: str) -> str:
    if not UNDECODED.search(line):
        return line
    return line.encode(errors="surrogateescape").decode(code_page, KEEP)


def _as_seen(text: str) -> str:
    """`text` without colours, and without the no-break spaces that copying from a page leaves."""
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    return text.replace("\xa0", " ")


def read_text(
    path: Path, encoding: str | None = None, warn: Callable[[str], None] = warnings.warn
) -> Iterator[str]:
    """The lines of any text, without their ends but with their spaces, blank lines included.

    A line over MAX_TEXT_LINE is an error. A byte that does not decode becomes U+FFFD. At the end,
    `warn` is told of that and of any guess.
    """
    source = LogFile(path, encoding, max_line=MAX_TEXT_LINE)
    source.require_text()
    first = count = 0
    for start, lines in source.batches():
        for number, line in enumerate(lines, start):
            if len(line) > MAX_TEXT_LINE:
                limit = f"{MAX_TEXT_LINE:,} characters"
                raise source.error(f"line {number}: longer than the limit of {limit}")
        for number, line in enumerate(source.mended(lines), start):
            if not line.isascii() and UNDECODED.search(line):
                first = first or number
                count += 1
                line = UNDECODED.sub("\ufffd", line)
            yield line
    if count:
        where = f"line {first}" + (f" and {count - 1:,} more" if count > 1 else "")
        source.note(f"{where}: bytes that do not decode were read as U+FFFD (see --encoding)")
    for message in source.notes + source.problems:
        warn(f"{source.name}: {message}")


def glance(path: Path, encoding: str | None = None) -> Iterator[str]:
    """`read_text` for telling a file's kind. The warnings are left to whoever then reads it."""
    return read_text(path, encoding, lambda message: None)
