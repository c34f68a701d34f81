"""Every rule that finds a secret, and the fast path that follows from them.

A value is a secret by its shape, or by its place and its looks (looks.py) together: the surer the
place, the less it needs to look like one. A rule runs only where a word has one of its cues. Cues
are remembered by word, so most lines cost one look-up a word, and are never lexed.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from cryptic_shell.privacy import cards, customs, named_values, programs, shapes, signs, url_paths
from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.invocations import Invocation
from cryptic_shell.privacy.names import holds_secret_name, is_sign
from cryptic_shell.shell.lexer import Word, tokenize

Cue = Callable[[str], object]
_Read = TypeVar("_Read", str, Invocation)


class SecretRule(NamedTuple, Generic[_Read]):
    """It applies to a text or a command only if one of its `cues` is true of a word there."""

    find: Callable[[_Read], Iterable[Secret]]
    cues: tuple[Cue, ...]


ASSIGNMENTS = SecretRule(named_values.in_assignments, (holds_secret_name,))
TEXT_RULES = (
    SecretRule(cards.card_numbers, (cards.CUE.search,)),
    SecretRule(shapes.tokens, (shapes.TOKEN.search,)),
    SecretRule(shapes.by_shape, (shapes.has_cue,)),
    SecretRule(url_paths.in_url_paths, (url_paths.CUE.search,)),
    SecretRule(named_values.in_inserted_rows, (holds_secret_name,)),
    ASSIGNMENTS,
)
# Only these apply to prose, and to everyday programs such as `git` and `cp`.
SURE_COMMAND_RULES = (
    SecretRule(programs.in_known_places, (programs.has_cue,)),
    SecretRule(named_values.after_names, (holds_secret_name,)),
)
COMMAND_RULES = (
    *SURE_COMMAND_RULES,
    SecretRule(customs.in_customary_places, (is_sign, signs.CUE.fullmatch, customs.stands_out)),
)


def _cues_of_rules(*rules: SecretRule[str] | SecretRule[Invocation]) -> set[Cue]:
    return {cue for rule in rules for cue in rule.cues}


_ALL_CUES = _cues_of_rules(*TEXT_RULES, *COMMAND_RULES)
COMMAND_CUES = _cues_of_rules(*COMMAND_RULES)
_EVERYDAY_CUES = _cues_of_rules(*TEXT_RULES, *SURE_COMMAND_RULES)

_REMEMBERED_WORDS = 2**15  # whose cues are kept: a few megabytes
# With one of these, a shell's words may not be what stands between spaces.
_JOINS_WORDS = re.compile(r"""['"\\`(){}\t\r\n]""")
_SHELL_OPERATOR = re.compile(r"[|&;<>]")


def is_plain(line: str) -> bool:
    """Whether no word has a cue, so that no rule applies."""
    if not line.isprintable() or _JOINS_WORDS.search(line):
        return False
    return not any(map(_cues_of, line.split(" ")))


def has_any_cue(line: str) -> bool:
    """For a line that is too long to be lexed, or to have its words remembered."""
    words = set(_JOINS_WORDS.sub(" ", line).split())
    return any(map(_cues_of.__wrapped__, words))


def possible_cues(line: str) -> set[Cue]:
    """Every cue that may matter in `line`, told without lexing it."""
    cues = cues_in(line.split(" "))
    if _JOINS_WORDS.search(line):
        return cues | COMMAND_CUES
    if not cues <= _EVERYDAY_CUES and not _SHELL_OPERATOR.search(line):
        only_command = Invocation([Word(word, word, 0) for word in line.split(" ") if word])
        if only_command.program in programs.EVERYDAY:
            return cues & _EVERYDAY_CUES
    return cues


def cues_in(words: list[str]) -> set[Cue]:
    return set().union(*map(_cues_of, words))


@lru_cache(_REMEMBERED_WORDS)
def _cues_of(word: str) -> tuple[Cue, ...]:
    """Those that are true of `word`, or of a part, if a shell would split it: `make;ls`."""
    cues = [cue for cue in _ALL_CUES if cue(word)]
    if _SHELL_OPERATOR.search(word) and not _JOINS_WORDS.search(word):
        for token in tokenize(word, comments=False):
            if token.typed != word:
                cues += _cues_of(token.typed)
    return tuple(cues)
