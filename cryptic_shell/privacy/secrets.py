"""The one test for a secret: applying rules.py to a line, its commands, and what they quote.

>>> kind_of_secret("ssh db 'mysql -pswordfish'"), kind_of_secret("ssh db -p 2222")
('password', None)
"""

import re
from collections.abc import Iterator

from cryptic_shell.privacy import cards, programs, rules
from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.invocations import Invocation, calls, commands
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.shell.lexer import Word
from cryptic_shell.shell.runners import ASSIGNMENT

_DEEPEST = 3  # levels of quoting that are opened: ssh host "sh -c 'mysql -px'"
# Characters. A longer line could hold up the server that all terminals wait for.
_LONGEST_READ = 5000
_ODD_SPACE = re.compile(r"[^\S \t\r\n]")  # such as a no-break one, which is typed by mistake
_PROSE_OPTIONS = (
    "-m", "-am", "--message", "--title", "--body", "--subject", "--description", "--comment",
)  # fmt: skip
_OPTION_AT_END = re.compile(r"\s-\S{1,40} ?(?:\S{1,40}[:%,])?$")


def kind_of_secret(line: str) -> str | None:
    """What kind of secret `line` holds, such as "card number", or None if it holds none."""
    if len(line) <= _LONGEST_READ and rules.is_plain(line):
        return None
    return next((secret.kind for secret in find_secrets(line)), None)


def find_secrets(line: str) -> Iterator[Secret]:
    """Every secret in `line`, the surest first. They may overlap."""
    line = _ODD_SPACE.sub(" ", line)
    if len(line) > _LONGEST_READ:
        if rules.has_any_cue(line):
            yield from cards.card_numbers(line)
            yield Secret("possible secret in a very long line", 0, len(line))
        return
    cues = rules.possible_cues(line)
    yield from _in_text(line, cues)
    if cues & rules.COMMAND_CUES:
        yield from _in_commands(commands(line), _DEEPEST, is_prose=False)
        yield from _in_calls(line)


def _in_text(text: str, cues: set[rules.Cue]) -> Iterator[Secret]:
    for rule in rules.TEXT_RULES:
        if cues.isdisjoint(rule.cues):
            continue
        secrets = list(rule.find(text))
        if secrets and rule is rules.ASSIGNMENTS:
            secrets = _not_harmless(secrets, commands(text))
        yield from secrets


def _in_commands(invocations: list[Invocation], depth: int, is_prose: bool) -> Iterator[Secret]:
    """`depth` more levels of quoting are opened."""
    for invocation in invocations:
        takes_prose = is_prose or invocation.program in programs.EVERYDAY
        if secrets := _in_invocation(invocation, takes_prose):
            yield from _not_harmless(secrets, [invocation])
        if depth:
            yield from _in_quotes(invocation, depth - 1, takes_prose)
            for document in invocation.here_documents:
                yield from _inside(document, depth - 1, is_prose)


def _in_calls(text: str) -> Iterator[Secret]:
    if "(" in text:
        for call in calls(text):
            yield from _in_invocation(call, takes_prose=False)


def _in_invocation(invocation: Invocation, takes_prose: bool) -> list[Secret]:
    words = invocation.words + invocation.stdin + invocation.files
    cues = rules.cues_in([word.text for word in words])
    secrets: list[Secret] = []
    for rule in rules.SURE_COMMAND_RULES if takes_prose else rules.COMMAND_RULES:
        if not cues.isdisjoint(rule.cues):
            secrets += rule.find(invocation)
    return secrets


def _not_harmless(secrets: list[Secret], invocations: list[Invocation]) -> list[Secret]:
    harmless = set().union(*map(programs.harmless_ends, invocations))
    return [secret for secret in secrets if secret.end not in harmless]


def _in_quotes(invocation: Invocation, depth: int, takes_prose: bool) -> Iterator[Secret]:
    """The secrets in quoted words, which may be commands or code themselves."""
    previous = ""
    for word in invocation.words + invocation.stdin:
        if word.text != word.typed and (" " in word.text or "(" in word.text):
            if name := ASSIGNMENT.match(word.text.replace("-", "_")):  # alias x=, --command=
                word = word.tail(name.end())._replace(substitutions=word.substitutions)
            yield from _inside(word, depth, takes_prose or previous in _PROSE_OPTIONS)
        previous = word.text


def _inside(word: Word, depth: int, is_prose: bool) -> Iterator[Secret]:
    """The secrets in a word's own text, with their places in the line around it."""
    cues = rules.possible_cues(word.text)
    secrets: list[Secret] = []
    if cues & rules.COMMAND_CUES:
        # Substitutions that the line around it has are read there, and would multiply here.
        inner = commands(word.text, substitutions=not word.substitutions)
        secrets += _in_commands(inner, depth, is_prose)
        if not is_prose:
            secrets += _in_calls(word.text)
    offset = word.typed.find(word.text)
    has_escapes = offset < 0
    if has_escapes:  # which hid this text from the rules that read the line
        secrets += _in_text(word.text, cues)
    for kind, start, end in secrets:
        if is_prose and not _stands_out(word.text, start, end):
            continue
        if has_escapes:
            yield Secret(kind, word.start, word.end)
        else:
            yield Secret(kind, word.start + offset + start, word.start + offset + end)


def _stands_out(prose: str, start: int, end: int) -> bool:
    """Whether a secret is one even in a message, where "auth cleanup" is no command."""
    value = prose[start:end]
    is_after_option = _OPTION_AT_END.search(prose, 0, start)
    return bool(is_after_option) or looks(Word(value, value, start)) >= Looks.WEAK
