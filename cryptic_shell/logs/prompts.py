"""Transcripts: commands behind a prompt, with their output between them."""

import re
from collections.abc import Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import Margin, count_matching, entry
from cryptic_shell.logs.source import LogFile

_VENV = r"(?:\([\w. -]{1,40}\) )?"
_LOGIN = r"[\w.-]{1,64}@[\w.-]{1,64}"  # ann@box
_FOLDER = r":(?P<cwd>[~/][^$#%]{0,200})| [^\s$#%]{1,200} ?"
# A transcript has output between these, which hardly any command starts with.
SURE_PROMPTS = tuple(
    re.compile(rf"{pattern}(?:\s+|$)")
    for pattern in (
        rf"{_VENV}{_LOGIN}(?:{_FOLDER})?[$#%>]",
        rf"{_VENV}\[[\w.-]{{1,64}}@[^\]]{{1,200}}\] ?[$#%]",
        r"(?:ba|z|k)?sh-[\d.]{1,8}[$#]",
        rf"{_VENV}[$❯]",
        r"PS (?P<cwd>[A-Z]:\\[^>]{0,200}|/[^>]{0,200})>",
        r"(?:mysql|sqlite|SQL|cryptic|MariaDB \[\S{1,64}\])[>›]"
        r"|\w{1,64}=[#>] (?=\S)|\w{1,64}=#|>>>",
    )
)
SURE_PROMPTS += (re.compile(r"(?P<cwd>[A-Z]:\\[^>\s]{0,200})>"),)  # cmd's, with no space after it
# These count only when nearly every line has one.
WEAK_PROMPTS = (re.compile(r"\s*(?:[%›»λ]\s|>|[\w.:~/@-]{1,80}[>›$%#]\s)\s*"),)
# The share of a file's lines that must have such a prompt. Not measured.
_SURE_SHARE = 0.1
_WEAK_SHARE = 0.9
_GREETING_LINES = 5  # that may come before the first prompt


def find_prompt(lines: list[str]) -> re.Pattern[str] | None:
    """The prompt that these lines were typed behind, if there is one."""
    for prompt in SURE_PROMPTS:
        is_only_line = len(lines) == 1 and _has_command(lines[0], prompt)
        if is_only_line or _is_usual(prompt, lines, _SURE_SHARE):
            return prompt
    for prompt in WEAK_PROMPTS:
        if _is_usual(prompt, lines, _WEAK_SHARE):
            return prompt
    return None


def _is_usual(prompt: re.Pattern[str], lines: list[str], share: float) -> bool:
    # A greeting may come first, but a lone "$" further down is more likely to have been pasted.
    top = lines[:_GREETING_LINES] if "@" in prompt.pattern else lines[:1]
    if not any(_has_command(line, prompt) for line in top):
        return False
    prompted = [line for line in lines if _has_command(line, prompt)]
    return len(prompted) >= max(2, share * len(lines))


def _has_command(line: str, prompt: re.Pattern[str]) -> bool:
    found = prompt.match(line)
    return found is not None and found.end() < len(line)


def read_prompted(source: LogFile) -> Iterator[Command]:
    lines = source.first_lines()
    prompt = find_prompt(lines) or max(
        SURE_PROMPTS + WEAK_PROMPTS,
        key=lambda prompt: count_matching(prompt, lines),
    )
    starts = [(line, found.end()) for line in lines if (found := prompt.match(line))]
    margin = Margin(source, starts)
    for number, line in source.lines():
        if found := prompt.match(line):
            text = margin.command(line, found.end())
            yield from entry(source, number, text, cwd=found.groupdict().get("cwd"))
        elif line.strip():
            source.note(
                "lines without a prompt were taken as output; to keep them, give --format plain"
            )
