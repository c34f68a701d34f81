"""From the lines of a file to commands: what the readers share."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from cryptic_shell.base.command import Command
from cryptic_shell.logs.encodings import UNDECODED
from cryptic_shell.logs.source import MAX_LINE, Lines, LogFile
from cryptic_shell.shell.lexer import Word, tokenize
from cryptic_shell.shell.words import unquote

_BACKSLASH_ESCAPE = re.compile(r"\\([\\n])")
_OPEN_ENDED = re.compile(r"^\s*(?:for|while|until|if|case|function|begin|switch)\b|<<|\n|[\\|&({]$")
# Programs that nearly every shell history has, and that start no line of SQL, Python or Cryptic.
_SHELL_LINE = re.compile(
    r"(?:cd|ls|ll|pwd|cat|less|echo|printf|git|sudo|make|vim?|nvim|nano|ssh|scp|grep|mkdir|cp|mv|rm"
    r"|chmod|tar|curl|export|source|history|clear|docker|kubectl|apt|brew|npm|pip3?|python3?|cargo"
    r"|systemctl)(?:\s|$)"
)
_SHELL_SHARE = 0.15  # of a shell's lines start with one of those, at least. Not measured.


def entry(
    source: LogFile,
    number: int,
    text: str,
    time: float | None = None,
    cwd: str | None = None,
    unit: str = "line",
) -> Iterator[Command]:
    """The command that a finished entry makes, unless it is blank or has to be skipped.

    Spaces around it are dropped, but for a leading one that asks for privacy: the gate must see it.
    """
    if len(text) > MAX_LINE:
        source.skip(number, f"longer than the limit of {MAX_LINE:,} characters", unit)
    elif not text.isascii() and UNDECODED.search(text):
        source.skip(number, "not valid text (see --encoding)", unit)
    elif bare := text.strip():
        is_hidden = source.space_hides and text.startswith(" ")
        yield Command(f" {bare}" if is_hidden else bare, cwd=cwd, time=time)


def count_matching(pattern: re.Pattern[str], lines: Iterable[str]) -> int:
    """How many of the lines start with `pattern`."""
    return sum(1 for line in lines if pattern.match(line))


def extended(text: str, line: str) -> str:
    """`text` and a further line. An entry that is already too long stops growing."""
    return text if len(text) > MAX_LINE else f"{text}\n{line}"


def is_unfinished(text: str) -> bool:
    """Whether a shell would probably ask for more. An entry that has gone on once may again."""
    if _OPEN_ENDED.search(text):
        return True
    words = [token for token in tokenize(text) if isinstance(token, Word)]
    return bool(words and unquote(words[-1].typed).open_quote)


def continued(lines: Lines, mark: str) -> Lines:
    """Entries in which a line that ends with `mark` goes on in the next."""
    start, text = 0, None
    for number, line in lines:
        part = line.removesuffix(mark)
        if text is None:
            start, text = number, part
        else:
            text = extended(text, part)
        if part == line:
            yield start, text
            text = None
    if text is not None:
        yield start, text


def headed(
    source: LogFile, head: Callable[[str], re.Match[str] | None]
) -> Iterator[tuple[int, re.Match[str], str]]:
    """Entries that run from one `head`, such as a time, to the next: line number, head and rest."""
    start, opening, text = 0, None, ""
    for number, line in source.lines():
        if found := head(line):
            if opening:
                yield start, opening, text
            start, opening, text = number, found, line[found.end() :]
        elif opening:
            text = extended(text, line) if text else line
        elif line.strip():
            source.skip(number, "comes before the first entry")
    if opening:
        yield start, opening, text


def without_backslashes(text: str) -> str:
    r"""Undo `\n` and `\\`. It takes one pass, or `\\n` would turn into a newline."""
    return _BACKSLASH_ESCAPE.sub(lambda found: "\n" if found[1] == "n" else "\\", text)


class Margin:
    """The blanks between a number, time or prompt and the command, where any program may write.

    If the commands look like a shell's, a margin wider than usual holds a space that the user typed
    to keep the line private, and `source.space_hides` is set.
    """

    def __init__(self, source: LogFile, sample: Sequence[tuple[str, int]]) -> None:
        """`sample` has the first lines, each with the index at which its command starts."""
        sample = [(line, at) for line, at in sample if line[at:]]
        shell_lines = count_matching(_SHELL_LINE, (line[at:] for line, at in sample))
        self._is_shell = shell_lines > _SHELL_SHARE * len(sample)
        if self._is_shell:
            source.space_hides = True
        widths = Counter(self._width(line, at) for line, at in sample)
        self._usual = max(sorted(widths), key=widths.__getitem__, default=0)
        # Where the commands stand in one column, the margin varies with what is before it.
        columns = {at for _, at in sample}
        self._column = columns.pop() if len(columns) == 1 else None

    def command(self, line: str, at: int) -> str:
        """What was typed, given the index of its first character that is not blank."""
        is_wide = self._is_shell and at != self._column and self._width(line, at) > self._usual
        return line[at - 1 :] if is_wide and line[at - 1] == " " else line[at:]

    @staticmethod
    def _width(line: str, at: int) -> int:
        # `history` marks an edited line with a star in the margin.
        return at - len(line[:at].rstrip(" \t*"))
