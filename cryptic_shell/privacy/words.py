"""Splitting a line into commands and words: as a shell does, and as a REPL reads a call.

Each character is read once, and no line is refused: an open quote runs to the end.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

_QUOTED = r"""'[^']*+'?|"(?:[^"\\]|\\.)*+"?"""
_SHELL_TOKEN = re.compile(
    r"(?P<operator>\|\||&&|[|;&\n()])|(?P<redirect>\d?(?:<<<|<<-?|>>|[<>]&?))"
    rf"|(?:\$\([^()]*+\)?|`[^`]*+`|[^\s'\"\\|;&<>()]|\\.?|{_QUOTED})++",
    re.DOTALL,
)
# A backslash before a letter stays, as in CORP\ann and C:\Users.
_QUOTING = re.compile(r"""'([^']*+)'?|"((?:[^"\\]|\\.)*+)"?|\\(\W)""", re.DOTALL)
_SUBSTITUTION = re.compile(r"(?:\w+=)?(?:\$\(|`)")
_ESCAPED = re.compile(r"""\\(["\\])""")
_CODE_TOKEN = re.compile(
    r"""[bruN]?(?P<quote>["'])(?P<string>(?:(?!(?P=quote))[^\\]|\\.)*+)(?P=quote)?"""
    r"|(?P<name>\w++)(?P<opens> ?=? ?[(\[])?|[()\[\],]",
    re.DOTALL,
)
PRINTERS = ("echo", "/bin/echo", "printf", "print", "yes", "write-output")


class Word(NamedTuple):
    text: str  # without its quotes
    typed: str  # as it stands in the line
    start: int  # where it stands

    @property
    def end(self) -> int:
        return self.start + len(self.typed)

    def tail(self, skipped: int) -> "Word":
        """The word without the first `skipped` characters of its text."""
        at = 0
        for character in self.text[:skipped]:
            at = self.typed.find(character, at) + 1
        return Word(self.text[skipped:], self.typed[at:], self.start + at)


@dataclass
class Stage:
    """One simple command of a line, or one call."""

    words: list[Word] = field(default_factory=list)
    given: list[Word] = field(
        default_factory=list
    )  # the text on its stdin, if the line spells it out
    files: list[Word] = field(default_factory=list)  # what it is redirected to or from


def shell_stages(line: str) -> list[Stage]:
    stages = [Stage()]
    redirect = ""
    printed: list[Word] = []  # by the commands so far, which a pipe would pass on
    here_document: Stage | None = None
    for token in _SHELL_TOKEN.finditer(line):
        stage, typed = stages[-1], token[0]
        if token["operator"]:
            if stage.words:
                # `(echo a; echo b) | x` passes both on.
                printed = (printed[-1:] if typed == ")" else []) + _printed(stage)
            if here_document and here_document is not stage and len(stage.words) == 1:
                here_document.given += stage.words
                here_document = None
            stages.append(Stage())
            if typed == "|":
                stages[-1].given, printed = printed, []
            redirect = ""
        elif token["redirect"]:
            redirect = typed
        else:
            # The quotes inside a substitution belong to its own command.
            text = typed if _SUBSTITUTION.match(typed) else _QUOTING.sub(_unquoted, typed)
            word = Word(text, typed, token.start())
            if redirect in ("<<", "<<-"):
                here_document = stage
            elif redirect:
                (stage.given if redirect == "<<<" else stage.files).append(word)
            else:
                stage.words.append(word)
            redirect = ""
    for stage in stages:
        if stage.files:
            stage.given += _printed(stage)  # `echo x > file` hands x to that file
    return [stage for stage in stages if stage.words]


def calls(line: str) -> Iterator[Stage]:
    """Each `name(...)`, as the command `name()` with a word for each argument that has no keyword.

    An argument that is no string becomes "$", as a variable would be in a shell. `name=(...)` counts too.
    """
    open_calls: list[list[Word]] = []
    argument: list[re.Match[str]] = []
    for token in _CODE_TOKEN.finditer(line):
        if token["opens"] or token[0] in ("(", "["):
            name = f"{token['name']}()" if token["opens"] and token["opens"] != "[" else ""
            open_calls.append([Word(name, token[0], token.start())])
            argument = []
        elif token[0] not in (",", ")", "]"):
            argument.append(token)
        elif open_calls:
            if len(argument) == 1 and argument[0]["quote"]:
                string = argument[0]
                open_calls[-1].append(Word(string["string"], string[0], string.start()))
            elif len(argument) == 1 or (argument and not argument[-1]["quote"]):
                open_calls[-1].append(Word("$", "", token.start()))
            argument = []
            if token[0] != ",":
                yield Stage(open_calls.pop())
                argument = [token]  # the call that has ended is an argument of the one around it
    yield from map(Stage, open_calls)


def _unquoted(found: re.Match[str]) -> str:
    single, double, escaped = found.groups()
    return single or escaped or _ESCAPED.sub(r"\1", double or "")


def _printed(stage: Stage) -> list[Word]:
    """What a command prints, if that is no more than its own words."""
    if len(stage.words) == 1 and stage.words[0].typed[0] in "\"'":  # PowerShell pipes a bare string
        return stage.words[:]
    for at, program in enumerate(stage.words):
        if program.text.lower() in PRINTERS:
            return [word for word in stage.words[at + 1 :] if not word.text.startswith(("-", "%s"))]
    return []
