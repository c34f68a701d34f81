"""The README and the pages of docs/, and the examples that they show."""

import re
import shlex
from typing import NamedTuple

from markdown_it import MarkdownIt

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_SHELL_BLOCKS = ("", "sh", "console")  # an indented block names no language
_PROMPT = "$ "
_SUBSTITUTION = re.compile(r"\$\((.*)\)")
_ASSIGNMENT = re.compile(r"\w+=")
_SEPARATORS = ("|", "&&", "||", ";")


class Example(NamedTuple):
    line: str
    output: list[str]  # the rows shown under it, if any


def shell_examples(page):
    """The lines of the page's blocks. If a block has prompts, its other rows are output."""
    examples = []
    for block in _blocks(page, _SHELL_BLOCKS):
        has_prompts = block.startswith(_PROMPT)
        for row in block.replace("\\\n", "").splitlines():
            if has_prompts and not row.startswith(_PROMPT):
                examples[-1].output.append(row)
            else:
                examples.append(Example(row.removeprefix(_PROMPT), []))
    return examples


def python_examples(page):
    return _blocks(page, ["python"])


def code_spans(page):
    """What stands between backquotes, in sentences and tables."""
    pieces = [piece for token in _tokens(page) for piece in token.children or []]
    return [piece.content for piece in pieces if piece.type == "code_inline"]


def commands_in(line):
    """The words of each command in a shell's line, without the variables that are set for it."""
    if substituted := _SUBSTITUTION.search(line):
        line = substituted[1]
    lexer = shlex.shlex(line, posix=True, punctuation_chars="|&;")
    lexer.whitespace_split = True
    try:
        words = list(lexer)
    except ValueError:  # an open quote, so this is no command
        return []
    commands = [[]]
    for word in words:
        if word in _SEPARATORS:
            commands.append([])
        elif commands[-1] or not _ASSIGNMENT.match(word):
            commands[-1].append(word)
    return [command for command in commands if command]


def _blocks(page, languages):
    blocks = [token for token in _tokens(page) if token.type in ("fence", "code_block")]
    return [block.content for block in blocks if block.info in languages]


def _tokens(page):
    return _MARKDOWN.parse(page.read_text("utf-8"))
