"""The one test for a secret. `_TEXT_RULES` and `_COMMAND_RULES` are all of it.

A value is a secret by its shape, or by its place and its looks (looks.py) together: the surer the
place, the less it needs to look like one. A rule runs only where a word has one of its cues. Cues
are remembered by word, so most lines cost one look-up a word, and are never lexed.

>>> kind_of_secret("ssh db 'mysql -pswordfish'"), kind_of_secret("ssh db -p 2222")
('password', None)
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from cryptic_shell.privacy import cards, customs, named_values, programs, shapes, signs, url_paths
from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.invocations import Invocation, calls, commands
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.names import holds_secret_name, is_sign
from cryptic_shell.shell.lexer import Word, tokenize
from cryptic_shell.shell.runners import ASSIGNMENT

_Cue = Callable[[str], object]
_Read = TypeVar("_Read", str, Invocation)


class Rule(NamedTuple, Generic[_Read]):
    """It applies to a text or a command only if one of its `cues` is true of a word there."""

    find: Callable[[_Read], Iterable[Secret]]
    cues: tuple[_Cue, ...]


_ASSIGNMENTS = Rule(named_values.in_assignments, (holds_secret_name,))
_TEXT_RULES = (
    Rule(cards.card_numbers, (cards.CUE.search,)),
    Rule(shapes.tokens, (shapes.TOKEN.search,)),
    Rule(shapes.by_shape, (shapes.has_cue,)),
    Rule(url_paths.in_url_paths, (url_paths.CUE.search,)),
    Rule(named_values.in_inserted_rows, (holds_secret_name,)),
    _ASSIGNMENTS,
)
# Only these apply to prose, and to everyday programs such as `git` and `cp`.
_SURE_COMMAND_RULES = (
    Rule(programs.in_known_places, (programs.has_cue,)),
    Rule(named_values.after_names, (holds_secret_name,)),
)
_COMMAND_RULES = (
    *_SURE_COMMAND_RULES,
    Rule(customs.in_customary_places, (is_sign, signs.CUE.fullmatch, customs.stands_out)),
)


def _cues_of_rules(*rules: Rule[str] | Rule[Invocation]) -> set[_Cue]:
    return {cue for rule in rules for cue in rule.cues}


_ALL_CUES = _cues_of_rules(*_TEXT_RULES, *_COMMAND_RULES)
_COMMAND_CUES = _cues_of_rules(*_COMMAND_RULES)
_EVERYDAY_CUES = _cues_of_rules(*_TEXT_RULES, *_SURE_COMMAND_RULES)

_DEEPEST = 3  # levels of quoting that are opened: ssh host "sh -c 'mysql -px'"
# Characters. A longer line could hold up the server that all terminals wait for.
_LONGEST_READ = 5000
_REMEMBERED_WORDS = 2**15  # whose cues are kept: a few megabytes
# With one of these, a shell's words may not be what stands between spaces.
_JOINS_WORDS = re.compile(r"""['"\\`(){}\t\r\n]""")
_ODD_SPACE = re.compile(r"[^\S \t\r\n]")  # such as a no-break one, which is typed by mistake
_SHELL_OPERATOR = re.compile(r"[|&;<>]")
_PROSE_OPTIONS = (
    "-m", "-am", "--message", "--title", "--body", "--subject", "--description", "--comment",
)  # fmt: skip
_OPTION_AT_END = re.compile(r"\s-\S{1,40} ?(?:\S{1,40}[:%,])?$")


def kind_of_secret(line: str) -> str | None:
    """What kind of secret `line` holds, such as "card number", or None if it holds none."""
    if _is_plain(line):
        return None
    return next((secret.kind for secret in find_secrets(line)), None)


def find_secrets(line: str) -> Iterator[Secret]:
    """Every secret in `line`, the surest first. They may overlap."""
    line = _ODD_SPACE.sub(" ", line)
    if len(line) > _LONGEST_READ:
        words = set(_JOINS_WORDS.sub(" ", line).split())
        if any(map(_cues_of.__wrapped__, words)):  # they may be too long to remember
            yield from cards.card_numbers(line)
            yield Secret("possible secret in a very long line", 0, len(line))
        return
    cues = _possible_cues(line)
    yield from _in_text(line, cues)
    if cues & _COMMAND_CUES:
        yield from _in_commands(commands(line), _DEEPEST, is_prose=False)
        yield from _in_calls(line)


def _in_text(text: str, cues: set[_Cue]) -> Iterator[Secret]:
    for rule in _TEXT_RULES:
        if cues.isdisjoint(rule.cues):
            continue
        secrets = list(rule.find(text))
        if secrets and rule is _ASSIGNMENTS:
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
    cues = _cues_in([word.text for word in invocation.words + invocation.stdin + invocation.files])
    secrets: list[Secret] = []
    for rule in _SURE_COMMAND_RULES if takes_prose else _COMMAND_RULES:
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
    cues = _possible_cues(word.text)
    secrets: list[Secret] = []
    if cues & _COMMAND_CUES:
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


def _is_plain(line: str) -> bool:
    """The fast path. In most lines of a history no word has a cue, so no rule applies."""
    if len(line) > _LONGEST_READ or not line.isprintable() or _JOINS_WORDS.search(line):
        return False
    return not any(map(_cues_of, line.split(" ")))


def _possible_cues(line: str) -> set[_Cue]:
    """Every cue that may matter in `line`, told without lexing it."""
    words = line.split(" ")
    cues = _cues_in(words)
    if _JOINS_WORDS.search(line):
        cues |= _COMMAND_CUES
    elif cues and words[0] in programs.EVERYDAY and not _SHELL_OPERATOR.search(line):
        cues &= _EVERYDAY_CUES
    return cues


def _cues_in(words: list[str]) -> set[_Cue]:
    return set().union(*map(_cues_of, words))


@lru_cache(_REMEMBERED_WORDS)
def _cues_of(word: str) -> tuple[_Cue, ...]:
    """Those that are true of `word`, or of a part, if a shell would split it: `make;ls`."""
    cues = [cue for cue in _ALL_CUES if cue(word)]
    if _SHELL_OPERATOR.search(word) and not _JOINS_WORDS.search(word):
        for token in tokenize(word, comments=False):
            if token.typed != word:
                cues += _cues_of(token.typed)
    return tuple(cues)
