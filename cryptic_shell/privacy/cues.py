"""A quick test that spares most lines the rules, which take some fifty times as long.

Histories use the same words again and again, so each word is read once, for its cues: what about it could
matter to a rule. Few sets of cues occur, so each set is weighed once too.

Lines come here only if plain.py has not settled them. The test may let a harmless line through to
the rules, but should turn away none in which they find a secret.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import TypeVar

from cryptic_shell.privacy import word_cues as cue
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.programs import SecretUsage, table, usages
from cryptic_shell.privacy.word_cues import Cues, cues_of, table_cue
from cryptic_shell.privacy.words import Word

# Six characters or more, of which one after the first is no lower-case letter.
_ODD_VALUE = re.compile(
    r"""(?<![^\s"'=:,(\[|;<>])(?=.[a-z_.-]*+[^\s"'=:,)/])[^\s"'=:,()\[\]|;<>]{6,}"""
)
# Chosen to hold the caches to a few megabytes.
_REMEMBERED = 2**15  # words
_LONGEST_REMEMBERED = 100  # characters of a word
_MOST_READ = 20_000  # characters in a line's distinct words; more would hold up the server

_WITH_PROGRAM = frozenset(
    [cue.COMPOUND, cue.NESTED, cue.REDIRECT]
)  # a program may start in such a word

_Word = TypeVar("_Word", str, bytes)
_Answer = TypeVar("_Answer")


class _ByWord(dict[_Word, _Answer]):
    """A function's answers. Quicker than `lru_cache`, and holds on to no long text."""

    def __init__(self, function: Callable[[_Word], _Answer]) -> None:
        self._function: Callable[[_Word], _Answer] = function

    def __missing__(self, word: _Word) -> _Answer:
        answer = self._function(word)
        if len(word) <= _LONGEST_REMEMBERED:
            if len(self) >= _REMEMBERED:
                self.clear()
            self[word] = answer
        return answer


def may_hold_secret(line: str) -> bool:
    """Card numbers aside, which cards.py finds quickly enough."""
    words = line.encode("utf-8", "replace").translate(cue.FOLDING).split()
    if (
        len(line) > _MOST_READ
        and sum(min(len(word), cue.LONGEST_READ) for word in set(words)) > _MOST_READ
    ):
        return True
    if line.startswith(("'", '"')):  # PowerShell pipes a bare string, as `echo` would
        words.append(b"echo")
    if not (cues := tuple(filter(None, map(_cues, words)))):
        return False
    weigh = _needed_in_order if len(cues) <= _LONGEST_REMEMBERED else _needed_in_order.__wrapped__
    needed = weigh(cues, _cues(words[0]))
    if needed is None:
        return False
    return needed <= Looks.WORD or max(map(_best_looks, line.split())) >= needed


def odd_values(line: str) -> Iterator[Word]:
    """The stretches of a line that are long enough for a password, and are more than lower-case letters."""
    for found in _ODD_VALUE.finditer(line):
        # Of `ann%x` and `-px`, the rules judge x too.
        value = Word(found[0], found[0], found.start())
        yield value
        if skipped := 2 if value.text[0] == "-" else value.text.find("%") + 1:
            yield Word(value.text[skipped:], value.text[skipped:], value.start + skipped)


def _best_looks_of(word: str) -> Looks:
    if len(word) > cue.LONGEST_READ:
        return Looks.CERTAIN
    return (
        max(map(looks, odd_values(word)), default=Looks.ANY)
        if _ODD_VALUE.search(word)
        else Looks.ANY
    )


_cues = _ByWord(cues_of).__getitem__
_best_looks = _ByWord(_best_looks_of).__getitem__


@lru_cache(_REMEMBERED // 4)
def _needed_in_order(cues: tuple[Cues, ...], first: Cues) -> Looks | None:
    """`cues` are those of the words that have any, and `first` those of the line's first word."""
    leading = first  # the cues of the words that may be a program
    for previous, word in zip((first, *cues), cues, strict=False):
        if cue.PREFIX in previous or not _WITH_PROGRAM.isdisjoint(word):
            leading |= word
    whole = first.union(*cues)
    if cue.FILE_SIGN in leading:
        whole |= {cue.SIGN, cue.ASKS}
    is_everyday = cue.EVERYDAY in first and cue.COMPOUND not in whole
    return _needed(whole, leading & _first_only(), is_everyday)


@lru_cache(_REMEMBERED // 8)
def _needed(cues: Cues, leading: Cues, is_everyday: bool) -> Looks | None:
    """The least that a value must look like for a rule to find it, or None if no rule can find any."""
    if cue.SURE in cues or (cue.NAME in cues and cue.GIVES in cues):
        return Looks.ANY
    for program in _programs().keys() & cues:
        for is_first_only, wanted in _wanted(program):
            if (program in leading or not is_first_only) and not any(map(cues.isdisjoint, wanted)):
                return Looks.ANY
    by_name = Looks.DIGEST if cue.KEY_NAME in cues else None
    if is_everyday:
        return by_name
    for needs, combinations in _BY_SIGNS:
        if any(map(cues.issuperset, combinations)):
            return min(needs, by_name or needs)
    return by_name


# What signs.py may ask of a value, in the cues that must come together for that.
_BY_SIGNS: tuple[tuple[Looks, list[tuple[str, ...]]], ...] = (
    (
        Looks.WORD,
        [
            (cue.ASKS,),
            *((cue.PASSWORD_OPTION, other) for other in (cue.USER, cue.HOST, cue.GUARDED)),
            *((cue.PAIR, other) for other in (cue.USER_OPTION, cue.LOGIN_OPTION)),
            *((cue.SIGN, other) for other in (cue.ADMINISTRATOR, cue.ACCOUNT, cue.MAKES, cue.CALL)),
            *((cue.CALL, other) for other in (cue.ADDRESS, cue.ACCOUNT)),
            (cue.ADDRESS, cue.ADMINISTRATOR),
            (cue.STDIN, cue.USER, cue.SIGN),
        ],
    ),
    (
        Looks.WEAK,
        [
            (cue.SIGN,),
            (cue.ACCOUNT,),
            (cue.CALL, cue.ADMINISTRATOR),
            (cue.STDIN, cue.USER),
            *((cue.KEY_OPTION, other) for other in (cue.USER, cue.HOST)),
        ],
    ),
    (Looks.DIGEST, [(cue.PASSWORD_OPTION,), (cue.KEY_OPTION,)]),
    (
        Looks.LIKELY,
        [(one,) for one in (cue.USER, cue.HOST, cue.GUARDED, cue.ADDRESS, cue.STDIN, cue.PAIR)],
    ),
    (Looks.CERTAIN, [(cue.SYMBOL,)]),
)


@cache
def _programs() -> dict[str, list[str]]:
    """The table's programs, by their cue."""
    programs: dict[str, list[str]] = {}
    for program in table():
        programs.setdefault(table_cue(program), []).append(program)
    return programs


@cache
def _first_only() -> Cues:
    """The programs that count only at the start of a command."""
    return frozenset(
        table_cue(name) for name, lines in table().items() if any(x[0] == "^" for x in lines)
    )


@cache
def _wanted(program_cue: str) -> list[tuple[bool, list[Cues]]]:
    """For each usage with a secret: whether the program must come first, and the sets of which a line must
    have one cue each."""
    return [
        (usage.is_first_only, _wanted_by(usage))
        for program in _programs()[program_cue]
        for usage in usages(program)
        if not usage.is_harmless
    ]


def _wanted_by(usage: SecretUsage) -> list[Cues]:
    wanted = [frozenset(map(table_cue, words)) for words in (*usage.after, usage.options) if words]
    return [*wanted, frozenset([cue.STDIN])] if usage.is_stdin else wanted
