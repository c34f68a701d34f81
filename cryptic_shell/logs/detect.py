"""Telling a text log's format. Each needs positive evidence; what has none is plain."""

import re
from collections.abc import Mapping

from cryptic_shell.logs import (
    jsonl,
    listings,
    powershell,
    printouts,
    prompts,
    repls,
    shells,
    tables,
)
from cryptic_shell.logs.encodings import UNDECODED
from cryptic_shell.logs.source import MAX_LINE, TOP_LINES, LogFile

_START = 4096  # characters in which a format's first line is looked for
_JSON_LINES = 50  # that are parsed to tell JSON Lines; fewer than TOP_LINES, as each may be long
_HEADER_LINES = 5  # in which a header is looked for: a title or the typed command may come first

# How a file of each format starts.
_STARTS = {
    "libedit": re.escape(repls.LIBEDIT_MARK),
    "rustyline": re.escape(repls.RUSTYLINE_MARK) + "\n",
    "yash": re.escape(shells.YASH_MARK),
    "fish": "- cmd: ",
    "zsh": shells.ZSH_STAMP.pattern,
    "bash": shells.BASH_STAMP.pattern,
    "tcsh": shells.TCSH_STAMP.pattern,
    "prompt-toolkit": r"# \d{4}-\d\d-\d\d [\d:.]+\s*\n\+",
    "julia": r"# time: .*\n# mode: ",
    "script": "Script started on ",
    "xonsh": r'\{\s*"locs":\s*\[',
    "asciinema": r'\{(?=.*"version": ?[23]\b)(?=.*"(?:width|cols)":).*\n\[',
}
# What shows further down, when a file starts in mid-entry or stamping was turned on later.
_STAMPS = {
    "zsh": r"\n: \d{9,11}:\d+;",
    "bash": r"\n#\d{10}\n",
    "tcsh": r"\n#\+\d{10}\n",
    "fish": r"\n- cmd: .*\n  when: \d",
    "prompt-toolkit": r"\n# \d{4}-\d\d-\d\d [\d:.]+\n\+",
    "script": r"\nScript started on ",
}
# The usual names of the files that may be nothing but plain lines. The folder counts too.
_NAMES = {
    "zsh": r"zsh_history[^/]*$|zhistory[^/]*$|/\.histfile[^/]*$",
    "bash": r"bash_history[^/]*$",
    "ksh": r"/\.?(?:m?k|a)?sh_history$",
    "psql": r"psql_history[^/]*$",
    "psreadline": r"host_history\.txt$",
    "nushell": r"nushell[^/]*(?:/history)?\.txt$",
    "node": r"(?:node|mongosh)_repl_history[^/]*$",
}
_SQL_WITH_NEWLINE = re.compile(r"(?im)^(?:select|insert|update|delete|create|alter|with)\b.*\x01")
_CMDLET = re.compile(r"\b(?:Get|Set|New|Remove|Write|Invoke|Select|Where|ForEach)-[A-Z]")


def binary_format(source: LogFile) -> str | None:
    """The formats that are no database, and yet would not pass for text."""
    if source.head[:2] in shells.KSH_RECORDS:
        return "ksh"
    if source.head.startswith(b"Script started on "):
        return "script"
    return None


def detect(source: LogFile) -> str:
    """The name of the format. The surest evidence is tried first."""
    path = "/" + source.stream.path.as_posix().lower().removesuffix(".gz")
    lines = source.first_lines()
    return (
        binary_format(source)
        or _by_start(source, path)
        or _json(source, path)
        or _recording(lines)
        or _printout(lines)
        or _table(source, path)
        or _first_found(_STAMPS, source.sample)
        or _listing(lines)
        or _first_found(_NAMES, path)
        or _by_escapes(source, path, lines)
        or _transcript(lines)
        or "plain"
    )


def _first_found(patterns: Mapping[str, str], text: str) -> str | None:
    for format, pattern in patterns.items():
        if re.search(pattern, text):
            return format
    return None


def _by_start(source: LogFile, path: str) -> str | None:
    start = source.sample[:_START].lstrip()
    for format, pattern in _STARTS.items():
        if re.match(pattern, start, re.MULTILINE):
            is_psql = format == "libedit" and "psql" in path.rpartition("/")[2]
            return "psql" if is_psql else format
    return None


def _json(source: LogFile, path: str) -> str | None:
    top = source.sample.lstrip().split("\n", _JSON_LINES)[:_JSON_LINES]
    lines = [line[:MAX_LINE].strip() for line in top if line.strip()]
    rows = filter(None, map(jsonl.json_object, lines))
    braced = [line for line in lines if line.startswith("{")]
    is_named = re.search(r"json$|jsonl[^/]*$", path)
    if any(map(jsonl.has_command, rows)) and (len(braced) >= len(lines) / 2 or is_named):
        return "jsonl"
    is_object = bool(lines) and lines[0].startswith("{")
    if is_object and '"cmds":' in source.sample and '"inp":' in source.sample:
        return "xonsh"
    return None


def _recording(lines: list[str]) -> str | None:
    """A recording with no title, as from `script -q` on a Mac, tmux's `pipe-pane` or PuTTY."""
    top = "\n".join(lines)
    if "\x1b[?2004h" in top and "\x1b[?2004l" in top:  # bracketed paste, on and off
        return "script"
    if "\x1b" not in top and "\b" not in top:
        return None
    from cryptic_shell.terminal.emulator import unstyled  # it imports pyte, which few logs need

    shown = [unstyled(line).lstrip("\r") for line in lines]
    return "script" if prompts.find_prompt(shown) else None


def _printout(lines: list[str]) -> str | None:
    top = "\n".join(lines[:_HEADER_LINES])
    if powershell.TABLE_HEADER.search(top) or powershell.LIST_START.search(top):
        return "powershell-list"
    if printouts.is_atuin_list(lines):
        return "atuin-list"
    is_prompt_toolkit = any(line.startswith("+") for line in lines[:_HEADER_LINES])
    if printouts.is_fish_list(lines) and not is_prompt_toolkit:
        return "fish-list"
    return None


def _table(source: LogFile, path: str) -> str | None:
    lines = [line[:MAX_LINE] for line in source.sample.split("\n", TOP_LINES)[:TOP_LINES]]
    is_named = path.endswith((".csv", ".tsv"))
    header = tables.find_header(lines)
    if header and (is_named or tables.is_header(header, lines)):
        return "tsv" if header.delimiter == "\t" and len(header.names) > 1 else "csv"
    if is_named:
        for delimiter in tables.DELIMITERS:
            widths = [len(row) for _, row in tables.rows(enumerate(lines), delimiter) if any(row)]
            if widths and min(widths) > 1:
                return "csv"  # whose reader says what the header lacks
    return None


def _listing(lines: list[str]) -> str | None:
    if listings.is_numbered(lines):
        return "numbered"
    if listings.is_timestamped(lines):
        return "timestamped"
    return None


def _by_escapes(source: LogFile, path: str, lines: list[str]) -> str | None:
    """The formats that are plain lines but for a rare escape or a telling line."""
    sample = source.sample
    if "\x01" in sample and _SQL_WITH_NEWLINE.search(sample):
        return "psql"
    if shells.NUSHELL_NEWLINE in sample:
        return "nushell"
    if lines[:1] == [".exit"] and lines[-1] != ".exit":  # node's newest line is first
        return "node"
    if _has_zsh_escapes(source):
        return "zsh"
    is_continued = any(map(_ends_in_lone_backtick, lines))
    if is_continued and (path.endswith("_history.txt") or _CMDLET.search(sample)):
        return "psreadline"
    return None


def _has_zsh_escapes(source: LogFile) -> bool:
    """Whether undoing zsh's escapes mends most of the bytes that do not decode."""
    if b"\x83" not in source.head or not UNDECODED.search(source.sample):
        return False
    undone = source.unescape(source.sample, shells.unmetafy)
    before, after = len(UNDECODED.findall(source.sample)), len(UNDECODED.findall(undone))
    return after < before / 2 and not undone.isascii()


def _ends_in_lone_backtick(line: str) -> bool:
    """Not one that closes a Unix shell's substitution."""
    return line.endswith("``") or (line.endswith("`") and line.count("`") % 2 == 1)


def _transcript(lines: list[str]) -> str | None:
    return "prompted" if prompts.find_prompt(lines) else None
