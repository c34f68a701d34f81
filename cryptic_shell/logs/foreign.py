"""Telling a file that is plainly no list of commands, so that it is refused and not learnt."""

import re

from cryptic_shell.logs.entries import count_matching
from cryptic_shell.logs.jsonl import has_command, json_object
from cryptic_shell.logs.source import LogFile

# What follows a model's first byte, which counts the members of its map.
_MODEL_START = b"\xa6format\xb3cryptic-shell model"
_SHORTEST_START = 2  # bytes of that which must be left, to tell a model from text

_DATE = r"(?:[A-Z][a-z]{2} +\d\d? |\d{4}[-/]\d\d[-/]\d\d[T ])"
_TIME = rf"\[?{_DATE}\d\d:\d\d:\d\d[\d.,]*(?:Z| ?[+-]\d\d:?\d\d)?\]?"
_LEVEL = r"(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|CRITICAL|FATAL|LOG)"

# What a file looks like, by how it starts.
_BY_START = {
    "an XML or HTML document": r"<\?xml|<!(?i:doctype)|<html|<svg|<plist",
    "a key or certificate": r"-----BEGIN [A-Z ]+-----|PuTTY-User-Key-File",
    "a patch": r"diff --git a/|--- .*\n\+\+\+ .*\n@@|From [0-9a-f]{40} ",
    "a program's source": r"#! ?/\S*(?:env )?(?:python|perl|ruby|node)|#include [<\"]|<\?php",
    "vim's viminfo": r"# This viminfo file",
    "the history of searches in less": r"\.less-history-file:",
    "a Python traceback": r"Traceback \(most recent call last\):",
    "a settings file": r"(?:[#;].*\n|\n){0,50}\[[\w. \"-]+\]\n+\s*[\w.-]+ *= *\S",
    "a table drawn by nushell (`history | to csv` can be read)": r"╭─[─┬]+╮\n│ +# +│",
}
# The same, by what most of its lines look like.
_BY_LINES = {
    "an audit log": r"(?:node=\S+ )?type=[A-Z_\[\]\d]+ msg=audit\(|time->\w{3} |----$",
    "a system log, such as auth.log": rf"(?:<\d+>1? ?)?{_TIME} [\w.-]+ +[\w./()@-]+(?:\[\d+\])?: "
    r"|<\d+>1 \d{4}-",
    "sudo's log": r"\w{3} +\d+ [\d: ]+ : \S+ : .*TTY=|\s+(?:COMMAND|USER|PWD)=",
    "the kernel's log": r"\[ *\d+\.\d{6}\] ",
    "a web server's log": r"\S+ \S+ \S+ \[\d\d/\w{3}/\d{4}:[^\]]+\] \"",
    "a package manager's log": rf"{_TIME} (?:status (?:half-|installed|unpacked)|startup |\[ALPM\]"
    r"|(?:install|upgrade|configure|trigproc) \S+:\w+ )"
    r"|(?:Start|End)-Date: |Commandline: |Install: ",
    "a program's log": rf"{_TIME}(?: \S+){{0,3}}? +[\[<]?{_LEVEL}\b|{_LEVEL}:[\w.]+:|\[{_LEVEL}\] "
    r"|(?:time|ts)=\S+ level=",
    "a list of logins": r"\S+ +(?:pts/\d+|tty\d+|system boot) +\S* +\w{3} \w{3} +\d",
    "a list of accounts or passwords": r"[\w.$-]+(?::[^:]*){6,8}$",
    "a list of SSH keys": r"(?:\S+ )?(?:ssh-(?:rsa|ed25519|dss)|ecdsa-sha2-\S+) AAAA",
    "YAML": r"\s*(?:- )?[a-z][\w.-]*:(?: |$)",
    "a settings file": r"[A-Z][A-Z\d]*_[A-Z\d_]+=(?:\S*|\".*\")$",
}
_LINE_SHARE = 0.6  # less than all, as a log has stray lines and tracebacks. Not measured.

_JSON_START = re.compile(
    r'\{\s*"(?:[^"\\\n]|\\.){0,200}"\s*:|\[\s*(?:\{\s*"|\[|"[^"\n]*"\s*[,\]]|-?\d[\d.]*\s*,)'
)
_JSON_WRAPPING = ("```", "//")  # Markdown's fence, and a comment
_JSON_LINE = re.compile(r'\s*(?:["\[\]{}]|[\d.-]+,?$)')  # of a document that is laid out
_JSON_OBJECT = re.compile(r"\s*\{")
# Keys that programs log about themselves. Beside them, "line" or "_CMDLINE" was not typed.
_PROGRAM_LOG_KEYS = {"MESSAGE", "__CURSOR", "level", "levelname", "severity", "logger"}


def model_kind(source: LogFile) -> str | None:
    """What to call the file if it is one of our models, or the start of one."""
    start = source.head[1 : 1 + len(_MODEL_START)]
    if start == _MODEL_START:
        return "a cryptic-shell model"
    if len(start) >= _SHORTEST_START and _MODEL_START.startswith(start):
        return "a cryptic-shell model that is cut short"
    return None


def foreign_kind(source: LogFile, format: str) -> str | None:
    """What the file is, if `detect` took it for `format` and it is plainly something else."""
    if format == "jsonl":
        return _json_log(source)
    if format == "plain" and source.nul_ends_lines:
        return "items that are split by NUL bytes, in an order that cannot be told"
    if format in ("plain", "numbered", "timestamped", "csv", "tsv"):
        return _other_json(source) or _other_text(source)
    return None


def _most_match(pattern: re.Pattern[str], lines: list[str]) -> bool:
    return count_matching(pattern, lines) > _LINE_SHARE * len(lines)


def _json_log(source: LogFile) -> str | None:
    rows = [row for line in source.first_lines() if (row := json_object(line))]
    is_named = any(key.lower() in ("command", "cmd") for row in rows for key in row)
    is_log = rows and all(_PROGRAM_LOG_KEYS.intersection(row) for row in rows)
    return "a program's log in JSON" if is_log and not is_named else None


def _other_json(source: LogFile) -> str | None:
    lines = [line for line in source.first_lines() if not line.startswith(_JSON_WRAPPING)]
    if not _JSON_START.match("\n".join(lines).lstrip()):
        return None
    first = json_object(lines[0])
    if first is not None and not has_command(first):
        # A REPL's history may start with a pasted object.
        return 'JSON Lines with no "command" key' if _most_match(_JSON_OBJECT, lines) else None
    if _most_match(_JSON_LINE, lines):
        return "one JSON document (an object a line can be read)"
    return None


def _other_text(source: LogFile) -> str | None:
    lines = source.first_lines()
    start = "\n".join(lines)
    for kind, pattern in _BY_START.items():
        if re.match(pattern, start.lstrip()):
            return kind
    lines = [line for line in lines if not line.startswith("#")]
    for kind, pattern in _BY_LINES.items():
        if _most_match(re.compile(pattern), lines):
            return kind
    return None
