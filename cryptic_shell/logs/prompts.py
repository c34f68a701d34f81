"""Transcripts: commands behind a prompt, with their output between them."""

import re
from collections.abc import Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.logs.entries import Margin, entry
from cryptic_shell.logs.source import LogFile

_VENV = r"(?:\([\w. -]{1,40}\) )?"
# A transcript has output between these, which hardly any command starts with.
SURE_PROMPTS = tuple(
    re.compile(rf"{pattern}(?:\s+|$)")
    for pattern in (
        rf"{_VENV}[\w.-]{{1,64}}@[\w.-]{{1,64}}(?::(?P<cwd>[~/][^$#%]{{0,200}})| [^\s$#%]{{1,200}} ?)?[$#%>]",
        rf"{_VENV}\[[\w.-]{{1,64}}@[^\]]{{1,200}}\] ?[$#%]",
        r"(?:ba|z|k)?sh-[\d.]{1,8}[$#]",
        rf"{_VENV}[$❯]",
        r"PS (?P<cwd>[A-Z]:\\[^>]{0,200}|/[^>]{0,200})>",
        r"(?:mysql|sqlite|SQL|cryptic|MariaDB \[\S{1,64}\])[>›]|\w{1,64}=[#>] (?=\S)|\w{1,64}=#|>>>",
    )
)
SURE_PROMPTS += (re.compile(r"(?P<cwd>[A-Z]:\\[^>\s]{0,200})>"),)
# These count only when nearly every line has one.
WEAK_PROMPTS = (re.compile(r"\s*(?:[%›»λ]\s|>|[\w.:~/@-]{1,80}[>›$%#]\s)\s*"),)
# The share of a file's lines that must have such a prompt. Not measured.
_SURE_SHARE = 0.1
_WEAK_SHARE = 0.9
_GREETING_LINES = 5  # that may come before the first prompt


def find_prompt(lines: list[str]) -> re.Pattern[str] | None:
    """The prompt that these lines were typed behind, if there is one."""
    for prompts, share in ((SURE_PROMPTS, _SURE_SHARE), (WEAK_PROMPTS, _WEAK_SHARE)):
        for prompt in prompts:
            hits = [
                bool(found and line[found.end() :])
                for line in lines
                for found in [prompt.match(line)]
            ]
            # A greeting may come first, but a lone "$" further down is more likely to have been pasted.
            opens = any(hits[:_GREETING_LINES]) if "@" in prompt.pattern else any(hits[:1])
            enough = sum(hits) >= max(2, share * len(hits)) or (
                prompts is SURE_PROMPTS and hits == [True]
            )
            if opens and enough:
                return prompt
    return None


def read_prompted(source: LogFile) -> Iterator[Command]:
    lines = source.first_lines()
    prompt = find_prompt(lines) or max(
        SURE_PROMPTS + WEAK_PROMPTS,
        key=lambda prompt: sum(bool(prompt.match(line)) for line in lines),
    )
    margin = Margin(
        source, [(line, found.end()) for line in lines if (found := prompt.match(line))]
    )
    for number, line in source.lines():
        if found := prompt.match(line):
            text = margin.command(line, found.end())
            yield from entry(source, number, text, cwd=found.groupdict().get("cwd"))
        elif line.strip():
            source.note(
                "lines without a prompt were taken as output; to keep them, give --format plain"
            )
