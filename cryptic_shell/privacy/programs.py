"""The table of where programs take a secret. programs.txt holds it, and says how it is written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.words import Stage, Word

_VALUE = re.compile(
    r"(?P<stdin><)?(?P<attached>-[a-z]+)?(?:(?:USER|KEY)(?P<separator>\W))?(?P<role>LIKE_SECRET|SECRET|TOKEN|NAME|PORT)"
)
_PORTS = re.compile(r"\d{1,5}|[\d.:-]+:[\d-]+(?:/\w+)?")
# Stored beside a secret, but none itself.
_PUBLIC_KEY = re.compile(r"(?i)(?:user|name|host|port|url|region|env|ttl)$")
_CLUSTER = re.compile(r"-[A-Za-z]{2,6}")  # -bc for -b -c
_WINDOWS_OPTION = re.compile(r"/[A-Za-z]+(?::|$)")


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
        """Whether there is nothing to go by but the program's name, which may also stand as an operand."""
        return not self.after and not self.options and not self.separator

    @property
    def is_harmless(self) -> bool:
        return self.role in ("NAME", "PORT")

    def values(self, stage: Stage, program: int) -> Iterator[Word]:
        """The values that fit this usage, for the program that is word number `program` of `stage`."""
        words = stage.words[program + 1 :]
        at = 0
        for wanted in self.after:
            at = next(
                (i + 1 for i in range(at, len(words)) if _is_one_of(words[i].text, wanted)), 0
            )
            if not at:
                return
        for value in self._in_place(stage, words, at):
            if self.separator:
                name, separator, _ = value.text.partition(self.separator)
                if not separator or not self._may_precede_secret(name):
                    continue
                value = value.tail(len(name) + 1)
            if self._fits(value):
                yield value

    def _in_place(self, stage: Stage, words: list[Word], at: int) -> list[Word]:
        if self.is_stdin:
            return stage.given
        if self.options:
            return [value for option in self.options for value in self._of_option(option, words)]
        operands = [word for word in words[at:] if not is_option(word)][self.operands_before :]
        if self.separator:
            return operands
        chosen = operands[-1:] if self.is_last else operands[:1]
        # No token looks like the setting in `vault login role=dev`.
        return [word for word in chosen if self.role != "TOKEN" or "=" not in word.text.rstrip("=")]

    def _of_option(self, option: str, words: list[Word]) -> Iterator[Word]:
        is_short = len(option) == 2 and option[0] == "-"
        for word, following in zip(words, [*words[1:], None], strict=False):
            text = word.text if is_short else word.text.lower()
            if text[:1] != option[0]:
                continue
            rest = word.tail(len(option)) if text.startswith(option) else None
            if rest and rest.text:
                if self.is_attached:
                    yield rest
                elif rest.text[0] in "=:":
                    yield rest.tail(1)
                elif (
                    is_short and self.role != "NAME" and (self.separator or not rest.text.isalpha())
                ):
                    yield rest  # letters alone may be a long option with one dash
            elif following and not self.is_attached and not following.typed.startswith("-"):
                ends_cluster = is_short and _CLUSTER.fullmatch(text) and text[-1] == option[1]
                if rest or ends_cluster:
                    yield following

    def _may_precede_secret(self, name: str) -> bool:
        if self.separator == "=":
            return not _PUBLIC_KEY.search(name)
        return (
            self.separator != "/" or name.removeprefix("userid=").isidentifier()
        )  # ann/x, not @scripts/x

    def _fits(self, value: Word) -> bool:
        if self.role == "NAME":
            return looks(value) < Looks.CERTAIN
        if self.role == "PORT":
            return bool(_PORTS.fullmatch(value.text))
        return looks(value) >= (Looks.WEAK if self.role == "LIKE_SECRET" else Looks.ANY)


def is_option(word: Word) -> bool:
    return word.typed.startswith("-") or bool(_WINDOWS_OPTION.match(word.typed))


def program_name(word: str) -> str:
    return word.lower().rstrip("`").rpartition("/")[2].rpartition("\\")[2].removesuffix(".exe")


@cache
def table() -> dict[str, list[str]]:
    """The lines, by program. A line is parsed only when its program is met."""
    lines: dict[str, list[str]] = {}
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            for program in line.partition(" ")[0].removeprefix("^").split("|"):
                lines.setdefault(program, []).append(line)
    return lines


def table_words() -> set[str]:
    """Every program, word and option that the table names."""
    lines = {line for lines in table().values() for line in lines}
    words = {word for line in lines for word in line.removeprefix("^").replace("|", " ").split()}
    # Capitals stand for values, but -pSECRET names an option too.
    return {word.removesuffix("SECRET") for word in words if word[0] in "-/" or word.islower()}


@cache
def usages(program: str) -> list[SecretUsage]:
    return [_parsed(line) for line in table()[program]]


def _parsed(line: str) -> SecretUsage:
    programs, *before, last = line.split()
    value = _VALUE.fullmatch(last)
    assert value, f"programs.txt: {line}"
    options = [value["attached"]] if value["attached"] else []
    if before and before[-1][0] in "-/" and not value["stdin"]:
        options = [
            option if re.fullmatch("-.", option) else option.lower()
            for option in before.pop().split("|")
        ]
    return SecretUsage(
        is_first_only=programs.startswith("^"),
        after=tuple(frozenset(word.split("|")) for word in before if word not in ("ARG", "...")),
        options=tuple(options),
        is_attached=bool(value["attached"]),
        is_stdin=bool(value["stdin"]),
        operands_before=before.count("ARG"),
        is_last="..." in before,
        separator=value["separator"] or "",
        role=value["role"],
    )


def _is_one_of(word: str, wanted: frozenset[str]) -> bool:
    if word[:1] == "-" and (len(word) == 2 or _CLUSTER.fullmatch(word)):
        return any(f"-{letter}" in wanted for letter in word[1:])
    return word.lower() in wanted
