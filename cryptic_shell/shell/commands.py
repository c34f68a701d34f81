"""Grouping a line's tokens into its commands.

>>> make, tee = simple_commands("CC=gcc make all 2>&1 | tee 'build log'")
>>> make.texts, tee.texts, tee.operator_before
(['CC=gcc', 'make', 'all'], ['tee', 'build log'], '|')
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import dropwhile, pairwise

from cryptic_shell.shell.lexer import HERE_DOCUMENT_OPERATORS, Token, Word, tokenize


@dataclass
class Redirection:
    operator: str  # as typed, such as "2>>"
    target: Word | None = None  # None while it is not typed; for `<<`, the delimiter
    here_document: Word | None = None  # the rows up to that delimiter

    @property
    def writes(self) -> bool:
        return ">" in self.operator


@dataclass
class SimpleCommand:
    """A program with its arguments. Assignments, and prefixes such as `sudo`, are words too."""

    words: list[Word] = field(default_factory=list)
    redirections: list[Redirection] = field(default_factory=list)
    # The operators since the command before it, such as ["&&"] or [")", "|"].
    operators: list[str] = field(default_factory=list)
    is_substituted: bool = False  # whether it stands inside a word of another, as in `$(...)`
    # The text on its input, as far as the line spells it out: by `<<`, `<<<` or `echo ... |`.
    input_text: str = ""

    @property
    def texts(self) -> list[str]:
        return [word.text for word in self.words]

    @property
    def operator_before(self) -> str:
        """What joins it to the command before, brackets apart. Empty for the first."""
        return next((each for each in self.operators if each not in ("(", ")")), "")

    @property
    def is_piped_to(self) -> bool:
        return self.operator_before in ("|", "|&")


def simple_commands(line: str, comments: bool = True) -> list[SimpleCommand]:
    """The commands of a line in order, and after them those of its substitutions.

    Each has a word or a redirection. Every position is one in `line`.
    """
    return _grouped(tokenize(line, comments), is_substituted=False)


def chain_links(line: str) -> list[tuple[int, int]]:
    """Where each operator that joins two commands starts and ends."""
    return [
        (token.start, token.end)
        for token in tokenize(line)
        if not isinstance(token, Word) and token.kind == "operator" and token.typed not in "()"
    ]


def _grouped(tokens: Iterable[Token], is_substituted: bool) -> list[SimpleCommand]:
    command = SimpleCommand(is_substituted=is_substituted)
    commands = [command]
    substituted: list[SimpleCommand] = []
    awaiting_rows: deque[Redirection] = deque()
    for token in tokens:
        if isinstance(token, Word):
            for inside in token.substitutions:
                substituted += _grouped(inside, is_substituted=True)
            if command.redirections and command.redirections[-1].target is None:
                redirection = command.redirections[-1]
                redirection.target = token
                if redirection.operator in HERE_DOCUMENT_OPERATORS:
                    awaiting_rows.append(redirection)
            else:
                command.words.append(token)
        elif token.kind == "redirection":
            command.redirections.append(Redirection(token.typed))
        elif token.kind == "here-document" and awaiting_rows:
            awaiting_rows.popleft().here_document = Word(token.typed, token.typed, token.start)
        elif token.kind == "operator":
            if command.words or command.redirections:
                command = SimpleCommand(is_substituted=is_substituted)
                commands.append(command)
            command.operators.append(token.typed)
    if not command.words and not command.redirections:
        commands.pop()
    for before, command in pairwise([SimpleCommand(), *commands]):
        command.input_text = _input_text(command, before)
    return commands + substituted


def _input_text(command: SimpleCommand, before: SimpleCommand) -> str:
    for redirection in command.redirections:
        if redirection.here_document:
            return redirection.here_document.text
        if redirection.operator == "<<<" and redirection.target:
            return redirection.target.text
    if command.is_piped_to and before.texts[:1] in (["echo"], ["printf"]):
        return " ".join(dropwhile(lambda text: text.startswith(("-", "%s")), before.texts[1:]))
    return ""
