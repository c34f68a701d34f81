"""Recordings of a terminal, by `script` or asciinema: the commands are what stood at the prompts.

Most shells switch bracketed paste on while a line is edited, and off when it is entered. That marks
where the commands are, and only those parts are played. Without such marks all is played, and
prompts are looked for.
"""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import count_matching, entry, extended, is_unfinished
from cryptic_shell.logs.jsonl import json_object
from cryptic_shell.logs.prompts import SURE_PROMPTS
from cryptic_shell.logs.source import MAX_LINE, TOP_LINES, Lines, LogFile
from cryptic_shell.terminal.emulator import Emulator, unstyled

_EDITING, _ENTERED = "\x1b[?2004h", "\x1b[?2004l"
_EDITING_MARKS = re.compile(r"(\x1b\[\?2004[hl])")
_FULL_SCREEN = re.compile(r"\x1b\[\?(?:1049|1047|47)([hl])")  # an editor or pager starts, or ends
_CURSOR_UP = re.compile(r"\x1b\[\d*A|\x1bM")
_CROSSES_ROWS = re.compile(r"\x1b\[\d*A|\x1bM|(?<! ) \r(?![\r\n])")  # as editors do at the edge
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
# zsh and fish fill a row with spaces before each prompt, less one column for a sign.
_FILLED_ROW = re.compile(rb"m( {19,})\r(?!\n)")
_WIDEST = 1000  # columns; also the width played at when it is not known, so that nothing wraps
_ROWS = 200  # more than a command and the completions that are listed under it take
_RIGHT_PROMPT_MARGIN = "   "  # taken to part a command from a prompt at the right edge
_RIGHT_PROMPT_GAP = 2  # columns that shells leave free to the right of it, at most

_ANY_PROMPT = re.compile(r"(?:.{0,200}?[$#%>❯›»λ]|In \[\d+\]:)(?: |\xa0|$)")
# The prompts for a further line: bash's, zsh's (which say what is open), Python's and sqlite3's.
_CONTINUATION = re.compile(
    r"(?:(?:[bd]?quote|heredocd?|cmd[a-z]+|pipe|for|while|until|if|then|else|elif|case|function"
    r"|cursh|subsh) ?)*> | *\.\.\.[>:]? "
)
_TITLES = ("Script started on ", "Script done on ")


class _TypedLine(NamedTuple):
    number: int
    prompt: str
    text: str


def read_script(source: LogFile) -> Iterator[Command]:
    source.cr_ends_lines = False
    title = re.match(r'.*COLUMNS="(\d{1,4})"', source.sample.lstrip())
    lines = (item for item in source.lines(escaped=True) if not item[1].startswith(_TITLES))
    columns = int(title[1]) if title else 0
    return _commands(source, lines, columns)


def read_asciinema(source: LogFile) -> Iterator[Command]:
    header = json_object(source.sample.lstrip().partition("\n")[0]) or {}
    terminal = header.get("term")
    columns = terminal.get("cols") if isinstance(terminal, dict) else header.get("width")
    return _commands(source, _cast_lines(source), columns if isinstance(columns, int) else 0)


def _cast_lines(source: LogFile) -> Lines:
    """Only the output is read. The events of input hold the passwords that were typed unseen."""
    number, pending = 0, ""
    for number, line in source.lines():
        if not line.startswith("["):
            continue
        try:
            _, kind, data = json.loads(line)
            if kind != "o":
                continue
            *lines, pending = (pending[-MAX_LINE:] + data).split("\n")
        except (ValueError, TypeError, RecursionError):
            source.skip(number, "not an event of a recording")
        else:
            yield from ((number, line.removesuffix("\r")) for line in lines)
    yield number, pending


def _commands(source: LogFile, lines: Lines, columns: int) -> Iterator[Command]:
    """`columns` is the terminal's width, or 0 if the recording does not give it."""
    source.space_hides = True
    if not columns and (filled := _FILLED_ROW.search(source.head)):
        columns = len(filled[1]) + 1
    columns = max(0, min(columns, _WIDEST))
    lines = _outside_full_screen(lines)
    if _EDITING.removeprefix("\x1b") in source.sample:  # asciinema spells the escape in JSON
        typed = _marked_lines(source, lines, columns)
    else:
        typed = _prompted_lines(source, lines, columns)
    for number, prompt, text in _joined(typed):
        yield from entry(source, number, text, cwd=_folder_in(prompt))


def _folder_in(prompt: str) -> str | None:
    for pattern in SURE_PROMPTS:
        if found := pattern.match(prompt):
            return found.groupdict().get("cwd")
    return None


def _outside_full_screen(lines: Lines) -> Lines:
    is_inside = False
    for number, line in lines:
        first, *parts = _FULL_SCREEN.split(line)  # text, and between each two "h" or "l"
        kept = "" if is_inside else first
        for switch, text in zip(parts[::2], parts[1::2], strict=True):
            is_inside = switch == "h"
            if not is_inside:
                kept += text
        if kept or not is_inside:
            yield number, kept


def _can_play(source: LogFile, number: int, output: str, columns: int) -> bool:
    if not columns and _CROSSES_ROWS.search(output):
        source.skip(
            number, "runs over several rows, and the recording does not give the terminal's width"
        )
        return False
    return True


def _marked_lines(source: LogFile, lines: Lines, columns: int) -> Iterator[_TypedLine]:
    before, editing = "", None  # the output on this row before editing began, and all since
    for number, line in lines:
        for part in _EDITING_MARKS.split(line + "\r\n"):
            if part == _EDITING:
                editing = editing or ""
            elif part == _ENTERED:
                if editing and _can_play(source, number, editing, columns):
                    yield from _entered(number, before, editing, columns)
                before, editing = "", None
            elif editing is None:
                before = "" if part.endswith("\n") else before + part
            elif len(editing) < MAX_LINE:
                editing += part


def _entered(number: int, before: str, editing: str, columns: int) -> Iterator[_TypedLine]:
    screen = Emulator(columns or _WIDEST, _ROWS)
    screen.feed(before)
    screen.wrapped.clear()  # a line starts in the cursor's row, even if output ran over into it
    # zsh has drawn its prompt by now, so any prompt is known exactly. bash and fish draw next.
    prompt = screen.text(screen.top + screen.cursor.y, screen.cursor.x)
    screen.feed(editing)
    lines = _lines_on(screen)
    is_prompt = prompt.strip() and prompt.endswith((" ", "\xa0"))
    if not is_prompt or not _starting(lines, prompt):
        prompt = next((found[0] for line in lines if (found := _prompt_of(line))), "")
    # A list of completions is followed by the prompt again.
    if prompt and (starts := _starting(lines, prompt)):
        first, *more = lines[starts[-1] :]
        indent = " " * len(prompt)  # fish lines further rows up with the first
        text = "\n".join([first[len(prompt) :], *(line.removeprefix(indent) for line in more)])
        yield _TypedLine(number, prompt, text.rstrip())


def _lines_on(screen: Emulator) -> list[str]:
    """The lines down to the cursor's, each whole however many rows it takes."""
    lines, start = [], ""
    for row in range(screen.top, screen.top + screen.lines):
        if row in screen.wrapped:
            start += screen.text(row, screen.columns)
            continue
        text = screen.text(row).rstrip()
        has_right_prompt = not start and len(text) >= screen.columns - _RIGHT_PROMPT_GAP
        if has_right_prompt:
            text = text.rpartition(_RIGHT_PROMPT_MARGIN)[0] or text
        lines.append((start + text).rstrip())
        start = ""
        if row >= screen.top + screen.cursor.y:
            break
    return lines


def _starting(lines: list[str], prompt: str) -> list[int]:
    return [index for index, line in enumerate(lines) if f"{line} ".startswith(prompt)]


def _prompt_of(line: str) -> re.Match[str] | None:
    return _ANY_PROMPT.match(f"{line} ")


def _prompted_lines(source: LogFile, lines: Lines, columns: int) -> Iterator[_TypedLine]:
    played = _played(source, lines, columns)
    top = list(islice(played, TOP_LINES))
    prompt = _recurring_prompt([line for _, line in top])
    if prompt is None:
        raise source.error("a recording of a terminal, but no prompt was found in it")
    follows_command = False
    for number, line in chain(top, played):
        found = prompt.match(f"{line} ")
        if follows_command and not found:
            found = re.match(r"(?:>|\.\.\.) ", f"{line} ")
        follows_command = bool(found)
        if found:
            yield _TypedLine(number, found[0], line[found.end() :])


def _played(source: LogFile, lines: Lines, columns: int) -> Lines:
    """The lines that the output leaves on the screen."""
    for number, output in _redrawn_together(lines):
        if not _can_play(source, number, output, columns):
            continue
        text = unstyled(output).strip("\r\n")
        if _CONTROL.search(text):
            screen = Emulator(columns or _WIDEST, _ROWS)
            screen.feed(text)
            yield from ((number, line) for line in _lines_on(screen))
        else:  # most output moves no cursor, and the emulator is slow
            yield number, text


def _redrawn_together(lines: Lines) -> Lines:
    """A line that moves the cursor up belongs with the one before it."""
    start, held = 0, ""
    for number, line in lines:
        if (
            _CURSOR_UP.search(line)
            and not _prompt_of(line.partition("\x1b")[0])
            and len(held) < MAX_LINE
        ):
            held += "\r\n" + line
        else:
            yield start, held
            start, held = number, line
    yield start, held


def _recurring_prompt(lines: list[str]) -> re.Pattern[str] | None:
    """A pattern for the first prompt that comes again, or else for the very first."""
    prompts = [found[0] for line in lines if (found := _prompt_of(line))]
    patterns = [re.compile(_like(prompt)) for prompt in prompts]
    for pattern in patterns:
        if count_matching(pattern, prompts) > 1:
            return pattern
    return patterns[0] if patterns else None


def _like(prompt: str) -> str:
    """A pattern for `prompt` in which the middle may change, as a directory does."""
    if name := re.match(r"\W?[\w@.-]+", prompt):
        return f"{re.escape(name[0])}.{{0,200}}?{re.escape(prompt[-2:])}"
    return re.escape(prompt)


def _joined(lines: Iterable[_TypedLine]) -> Iterator[_TypedLine]:
    """Join the lines at a continuation prompt to their first, and drop what Ctrl-C abandoned."""
    held: _TypedLine | None = None
    main_prompt = None
    for line in lines:
        main_prompt = main_prompt or line.prompt
        goes_on = line.prompt != main_prompt and _CONTINUATION.fullmatch(line.prompt)
        # After a finished command, "> " is rather the prompt of a program that it started.
        if held and goes_on and ("..." in line.prompt or is_unfinished(held.text)):
            held = held._replace(text=extended(held.text, line.text))
        else:
            if held:
                yield held
            held = line
        if held.text.endswith("^C"):
            held = None
    if held:
        yield held
