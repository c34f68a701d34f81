"""Where known programs take a secret. programs.txt lists them, and says how it is written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice, zip_longest
from pathlib import Path

from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.invocations import Invocation, bare_name, is_option
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.shell.lexer import Word
from cryptic_shell.shell.runners import runners

# Programs whose operands are files, names and patterns, so that looks alone prove nothing.
_EVERYDAY = """
    apt apt-get awk bat brew cargo cat cd chgrp chmod chown code cp diff dnf du egrep emacs fd fgrep
    file find git go grep head journalctl kill less ln locate ls lsof make man mkdir more mv nano
    nvim open pacman pgrep pip pip3 pkill ps pytest rg rm rmdir rsync scp sed sort stat systemctl
    tail tar touch tree vi vim wc which yarn yum"""
EVERYDAY = frozenset(_EVERYDAY.split())

_VALUE = re.compile(
    r"(?P<stdin><)?(?P<attached>-[a-z]+)?(?:(?:USER|KEY)(?P<separator>\W))?"
    r"(?P<role>LIKE_SECRET|SECRET|TOKEN|NAME|PORT)"
)
_PORTS = re.compile(r"\d{1,5}|[\d.:-]+:[\d-]+(?:/\w+)?")
_PUBLIC_SETTING = re.compile(r"(?i)(?:user|name|host|port|url|region|env|ttl)$")
_CLUSTER = re.compile(r"-[A-Za-z]{2,6}")  # -bc for -b -c; more letters are a word
_UNMISTAKABLE = 12  # characters; a shorter name of a program may be an ordinary word
_MOST_PROGRAMS = 8  # looked up in one command; each is a pass over its words


@dataclass(frozen=True)
class SecretUsage:
    """One line of the table."""

    is_first_only: bool  # the name is an ordinary word, and means the program only at the start
    after: tuple[frozenset[str], ...]  # the words that must come first, each with its alternatives
    options: tuple[str, ...]
    is_attached: bool
    is_stdin: bool
    operands_before: int
    is_last: bool
    separator: str
    role: str

    @property
    def is_bare(self) -> bool:
        """Whether there is nothing to go by but the program's name, which may be an operand."""
        return not self.after and not self.options and not self.separator

    @property
    def is_harmless(self) -> bool:
        return self.role in ("NAME", "PORT")

    def values(self, arguments: list[Word], stdin: list[Word]) -> Iterator[Word]:
        """Those of a program's arguments, or of its input, that fit this usage."""
        rest = iter(arguments)
        for wanted in self.after:
            if not any(_is_one_of(word.text, wanted) for word in rest):
                return
        if self.is_stdin:
            placed = stdin
        elif self.options:
            placed = list(self._of_options(arguments))
        else:
            placed = self._among_operands([word for word in rest if not is_option(word)])
        for word in placed:
            value = self._behind_separator(word) if self.separator else word
            if value and self._fits(value):
                yield value

    def _among_operands(self, operands: list[Word]) -> list[Word]:
        operands = operands[self.operands_before :]
        if self.separator:
            return operands
        chosen = operands[-1:] if self.is_last else operands[:1]
        if self.role == "TOKEN":  # none looks like the setting in `vault login role=dev`
            return [word for word in chosen if "=" not in word.text.rstrip("=")]
        return chosen

    def _of_options(self, arguments: list[Word]) -> Iterator[Word]:
        for word, following in zip_longest(arguments, arguments[1:]):
            if word.text.startswith(("-", "/")):
                values = (self._of_option(option, word, following) for option in self.options)
                yield from filter(None, values)

    def _of_option(self, option: str, word: Word, following: Word | None) -> Word | None:
        """The value of `option`, if `word` is that option."""
        is_short = _is_short(option)
        text = word.text if is_short else word.text.lower()
        if text.startswith(option) and text != option:
            rest = word.tail(len(option))
            if self.is_attached:
                return rest
            if rest.text.startswith(("=", ":")):
                return rest.tail(1)
            may_be_long_option = rest.text.isalpha() and not self.separator  # as -profile is
            return rest if is_short and self.role != "NAME" and not may_be_long_option else None
        if self.is_attached or not following or following.typed.startswith("-"):
            return None
        ends_cluster = is_short and _CLUSTER.fullmatch(text) and text[-1] == option[1]
        return following if text == option or ends_cluster else None

    def _behind_separator(self, word: Word) -> Word | None:
        name, separator, _ = word.text.partition(self.separator)
        if not separator:
            return None
        if separator == "=" and _PUBLIC_SETTING.search(name):
            return None
        if separator == "/" and not name.removeprefix("userid=").isidentifier():  # @scripts/x
            return None
        return word.tail(len(name) + 1)

    def _fits(self, value: Word) -> bool:
        if self.role == "NAME":
            return looks(value) < Looks.CERTAIN
        if self.role == "PORT":
            return bool(_PORTS.fullmatch(value.text))
        return looks(value) >= (Looks.WEAK if self.role == "LIKE_SECRET" else Looks.ANY)


def has_cue(word: str) -> bool:
    name = bare_name(word)
    return name in table() and not all(usage.is_harmless for usage in usages(name))


def in_known_places(invocation: Invocation) -> Iterator[Secret]:
    for at, usage in _usages_in(invocation):
        if not usage.is_harmless:
            kind = "token" if usage.role == "TOKEN" else "password"
            for value in usage.values(invocation.words[at + 1 :], invocation.stdin):
                yield Secret(kind, value.start, value.end)


def harmless_ends(invocation: Invocation) -> set[int]:
    """Where the values end that are known to be no secret, such as the port in `ssh -p 2222`."""
    words = invocation.words
    ends: set[int] = set()
    for at, usage in _usages_in(invocation):
        found = {value.end for value in usage.values(words[at + 1 :], invocation.stdin)}
        # Options behind `ssh db mysql` are mysql's; behind `ssh mysql` or `--name mysql`, not.
        is_run = at > invocation.program_at + 1 and not is_option(words[at - 1])
        if usage.is_harmless:
            ends |= found
        elif is_run and bare_name(words[at].text) != "login":
            ends -= found
    return ends


def _usages_in(invocation: Invocation) -> Iterator[tuple[int, SecretUsage]]:
    """The usages that may apply, each with the index of the word that names its program."""
    names = [bare_name(word.text) for word in invocation.words]
    known = (at for at, name in enumerate(names) if name in table())
    runs_others = names[0] in _runner_names() and invocation.program not in EVERYDAY
    for at in islice(known, _MOST_PROGRAMS):
        is_surely_program = runs_others or len(names[at]) >= _UNMISTAKABLE
        for usage in usages(names[at]):
            must_be_first = usage.is_first_only or (usage.is_bare and not is_surely_program)
            if at == invocation.program_at or not must_be_first:
                yield at, usage


@cache
def _runner_names() -> set[str]:
    return {name.partition(" ")[0] for name in runners()}


@cache
def table() -> dict[str, list[str]]:
    """The lines, by program. A line is parsed only when its program is met."""
    lines: dict[str, list[str]] = {}
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            for program in line.partition(" ")[0].removeprefix("^").split("|"):
                lines.setdefault(program, []).append(line)
    return lines


@cache
def usages(program: str) -> list[SecretUsage]:
    return [_parsed(line) for line in table()[program]]


def _parsed(line: str) -> SecretUsage:
    programs, *before, last = line.split()
    value = _VALUE.fullmatch(last)
    assert value, f"programs.txt: {line}"
    options = [value["attached"]] if value["attached"] else []
    if before and before[-1].startswith(("-", "/")) and not value["stdin"]:
        options = before.pop().split("|")
    return SecretUsage(
        is_first_only=programs.startswith("^"),
        after=tuple(frozenset(word.split("|")) for word in before if word not in ("ARG", "...")),
        options=tuple(option if _is_short(option) else option.lower() for option in options),
        is_attached=bool(value["attached"]),
        is_stdin=bool(value["stdin"]),
        operands_before=before.count("ARG"),
        is_last="..." in before,
        separator=value["separator"] or "",
        role=value["role"],
    )


def _is_short(option: str) -> bool:
    """Only in such an option does case matter."""
    return len(option) == 2 and option.startswith("-")


def _is_one_of(word: str, wanted: frozenset[str]) -> bool:
    if _is_short(word) or _CLUSTER.fullmatch(word):
        return any(f"-{letter}" in wanted for letter in word[1:])
    return word.lower() in wanted
