"""The general rule, for programs that are not in the table: a password-like value near a sign of logging in.

The stronger the sign, the less a value needs to look like a password.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from cryptic_shell.privacy.commands import own_place
from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.names import (
    asks_for_password,
    is_sign,
    named,
    names_something_else,
    spelled,
)
from cryptic_shell.privacy.programs import is_option, program_name
from cryptic_shell.privacy.words import Stage, Word

# What short options mean by custom.
_USER_OPTION = re.compile(r"[-/][a-z]?[uU]|-l")
HOST_OPTIONS = frozenset(["-h", "-H", "--host", "--hostname", "--server", "-host", "-server"])
PASSWORD_OPTION = re.compile(r"[-/][a-z]?p|[-/]P|-w|-W|-pas")
KEY_OPTIONS = frozenset(["-t", "-k", "-K", "-a", "-A"])  # a token, a key, authentication
LOGIN_OPTION = re.compile(r"cred|auth$|login$|account$|^-[aA]$")  # takes `ann:x`
_OTHER_OPTION = re.compile(r"-[uUhHdDnofilgmS]")  # a user, a host, a database, a name, a file

# Files that a password may lock.
_LOCKABLE = "zip zipx 7z rar arc arj zpaq pdf docx xlsx dmg p12 pfx jks kdbx enc aes gpg"
LOCKABLE_ENDINGS = _LOCKABLE.split()
_LOCKABLE_FILE = re.compile(rf"(?i).+\.(?:{'|'.join(LOCKABLE_ENDINGS)})")
ADDRESS = re.compile(
    r"\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?|[a-z]+://\S+|[a-z][\w.-]*:\d{2,5}"
)  # of a server
ACCOUNT = re.compile(
    r"[\w.+-]+@[\w-]+\.[\w.-]+|(?:\.|[A-Z]+)\\[a-z][\w-]*"
)  # an address, or CORP\ann
PLAIN_WORD = re.compile(r"[-/+]{0,2}[A-Za-z][\w:.-]*(?:\(\))?")
_OPTION_WITH_VALUE = re.compile(r"[-/]*+([\w.-]++)[=:]")
_USER_BEFORE_PASSWORD = re.compile(r"[\w.@\\/-]{1,64}?[:%,](?!/)")
DATABASE_LOGIN = re.compile(
    r"[A-Za-z]\w*/([^\s/]{6,99})@(?!v\d|latest|main|master)[A-Za-z][\w.:/-]*"
)
ADMINISTRATORS = ("root", "admin", "administrator", "sa")
_DATABASE_TOOL = re.compile(r"(?i)sql|db|ora")
_NAME = re.compile(r"[A-Za-z][\w.\\-]{1,31}|(?i:cn|uid)=.+")  # as a user's may be
CLIENT = re.compile(r"(?i)(?:client|api|bot|sdk)\(\)$")  # a call that may take a key
# The operands of these verbs are names, even those of secrets.
_READS = re.compile(
    r"\b(?:get(?! connection)|show|list|ls|describe|delete|del|rm|remove|view|grant|test|search"
    r"|edit|insert|generate|info|status|select|find|grants)\b"
)
MAKES = ("add", "create", "register", "new", "set", "change", "update")
GUARDED = re.compile(
    r"crypt|^user$|connect|vnc|rdp|vpn|wi-?fi"
)  # signs beside which -p is a password


def near_signs(stage: Stage, is_line_signed: bool = False) -> Iterator[Secret]:
    """`is_line_signed`: a sign stands outside this command, as in the SQL around `VALUES (...)`."""
    words = stage.words[own_place(stage) :]
    command = _Command(words, stage.files, is_line_signed)
    judged = [*command.values(), *((word, command.needed_on_stdin(), "") for word in stage.given)]
    for value, needs, option in judged:
        if looks(value) >= needs or command.is_user_and_password(value, needs, option):
            yield Secret("password", value.start, value.end)


class _Command:
    """The signs in one command, and what they ask of each of its values."""

    def __init__(self, words: list[Word], files: list[Word], is_line_signed: bool) -> None:
        self._words = words
        self._texts = [re.split(r"[/\\]", words[0].text)[-1], *(word.text for word in words[1:])]
        plain = {text for text in self._texts if PLAIN_WORD.fullmatch(text)}
        self._signs = {text for text in plain | {file.text for file in files} if is_sign(text)}
        self._has_user = any(_gives_user(*pair) for pair in pairwise([*self._texts[1:], "-"]))
        self._has_host = not HOST_OPTIONS.isdisjoint(plain)
        self._has_lockable = any(map(_LOCKABLE_FILE.fullmatch, self._texts[1:]))
        self._is_call = self._texts[0].endswith("()")
        self._asks_for_password = any(map(asks_for_password, self._signs))
        self._is_signed_elsewhere = is_line_signed or self._has_user or self._has_host
        self._only_reads = any(
            _READS.search(spelled(text)) for text in self._texts[:4] if text in plain
        )

    def values(self) -> Iterator[tuple[Word, Looks, str]]:
        """Each value, the looks that would make it a secret, and the option that it is given to."""
        yield self._words[0], Looks.CERTAIN, ""  # a password typed where a command was expected
        operands = self._texts[:1]
        for previous, word in zip(self._texts, self._words[1:], strict=False):
            value = word
            option: str | None = ""
            if is_option(word) or "=" in word.text.rstrip("="):
                value, option = _split(word, self._needed_after_option("-p", word))
                if option is None:
                    operands.append(word.text)  # some programs write their verbs so: -passwd, /add
                    continue
            elif previous.startswith("-") or PASSWORD_OPTION.fullmatch(previous):
                option = previous
            if option:
                yield value, self._needed_after_option(option, value), option
            elif self._is_call:
                yield value, self._needed_in_call(operands[-4:], value), ""
            else:
                yield value, self._needed_after_operands(operands[-3:], value), ""
            # What is given to an option is no user's name, unless the option says so.
            operands.append(option if option and not is_user(option) else value.text)

    def needed_on_stdin(self) -> Looks:
        if self._asks_for_password or (self._has_user and self._signs):
            return Looks.WORD
        if self._has_user:
            return Looks.WEAK
        if program_name(self._texts[0]) in ("echo", "printf", "tee") and not self._signs:
            return Looks.CERTAIN  # only on its way to a file
        return Looks.DIGEST if self._signs else Looks.LIKELY

    def is_user_and_password(self, value: Word, needs: Looks, option: str) -> bool:
        """Whether `value` is `ann:x`, `ann%x`, `ann,x` or `ann/x@db`, with an x like a password."""
        if login := DATABASE_LOGIN.fullmatch(value.text):
            needs = Looks.WORD if _DATABASE_TOOL.search(self._texts[0]) else Looks.WEAK
            return looks(Word(login[1], login[1], value.start)) >= needs
        if not (user := _USER_BEFORE_PASSWORD.match(value.text)):
            return False
        password = value.tail(user.end())
        if is_user(option) or LOGIN_OPTION.search(option) or needs <= Looks.WORD:
            # `www-data:www-data` is a user and a group.
            return looks(password) >= Looks.WORD and password.text != user[0][:-1]
        if not option and self._asks_for_password and not self._only_reads:
            return looks(password) >= Looks.WEAK
        return looks(password) >= (Looks.LIKELY if len(option) == 2 else max(needs, Looks.LIKELY))

    def _needed_anywhere(self, value: Word) -> Looks:
        is_signed = self._is_signed_elsewhere or len(self._signs) > (value.text in self._signs)
        return Looks.LIKELY if is_signed else Looks.CERTAIN

    def _needed_after_option(self, option: str, value: Word) -> Looks:
        anywhere = self._needed_anywhere(value)
        if PASSWORD_OPTION.fullmatch(option):
            if self._has_user or self._has_host or (self._has_lockable and option.lower() == "-p"):
                return Looks.WORD
            if self._only_reads:  # `secrets get -p project`
                return Looks.LIKELY
            if self._asks_for_password or any(map(GUARDED.search, self._signs)):
                return Looks.WORD
            return Looks.WEAK if anywhere == Looks.LIKELY else Looks.DIGEST
        if option in KEY_OPTIONS:
            is_beside_user = option != "-t" and (self._has_user or self._has_host)
            return Looks.WEAK if is_beside_user else Looks.DIGEST
        if _OTHER_OPTION.fullmatch(option) or names_something_else(option):
            return Looks.CERTAIN
        return Looks.LIKELY if self._has_lockable and len(option) == 2 else anywhere

    def _needed_in_call(self, before: list[str], value: Word) -> Looks:
        """`before` ends with the arguments so far, each "$" if it is no string."""
        *earlier, previous = before
        name = self._texts[0]
        if self._only_reads:
            return Looks.CERTAIN
        is_client = bool(CLIENT.search(name))
        if earlier and _NAME.fullmatch(previous):
            # Nearly every library takes a server, a user and a password, in that order.
            is_behind_server = len(earlier) > 1 and (is_client or name in self._signs)
            is_behind_address = any(map(ADDRESS.fullmatch, earlier)) and name[0].isupper()
            if is_behind_server or is_behind_address:
                return Looks.WORD
            if previous.lower() in ADMINISTRATORS:
                return Looks.WEAK
        needs = self._needed_after_operands(before[-3:], value)
        if "crypt" in name.lower():
            return min(needs, Looks.WEAK)
        return min(needs, Looks.DIGEST) if is_client else needs

    def _needed_after_operands(self, before: list[str], value: Word) -> Looks:
        if self._only_reads:
            return Looks.CERTAIN
        *earlier, previous = before
        if previous in ("connect", "up"):  # to a network or a device
            return Looks.CERTAIN
        verbs = [text for text in earlier if text in self._signs]
        if previous in self._signs:
            meaning = named(previous)
            if meaning and meaning.kind == "password" and meaning.needs == Looks.ANY:
                # `set-password x` is a password, but `passwd x` a user.
                is_set = "-" in previous and any(verb in previous.lower() for verb in MAKES)
                return Looks.WORD if is_set else Looks.WEAK
            if meaning or asks_for_password(previous) or spelled(previous) == "auth":
                return Looks.DIGEST  # `token x`, `login x`
        # What is left is the place behind a user's name: `login ann x`, `user add ann x`.
        is_behind_name = previous not in MAKES and not previous.startswith("-")
        if is_behind_name and earlier and earlier[-1] in verbs and asks_for_password(earlier[-1]):
            return Looks.WORD
        is_new_user = len(earlier) == 2 and earlier[1] in MAKES and "user" in earlier[0].lower()
        if is_behind_name and is_new_user:
            return Looks.WORD
        is_behind_address = bool(earlier and ADDRESS.fullmatch(earlier[-1]))
        if previous.lower() in ADMINISTRATORS and (verbs or is_behind_address):
            return Looks.WORD
        if ACCOUNT.fullmatch(previous):
            return Looks.WORD if verbs or self._is_call else Looks.WEAK
        if self._is_call and self._texts[0] in self._signs and earlier:
            return Looks.WORD if "auth" in self._texts[0].lower() else Looks.WEAK
        if is_behind_name and verbs:
            return Looks.WEAK
        return (
            Looks.LIKELY if is_behind_address and is_behind_name else self._needed_anywhere(value)
        )


def _split(word: Word, needed_after_p: Looks) -> tuple[Word, str | None]:
    """The value in `--name=x`, `/name:x` or `-px`, and its option. That is None if there is no value."""
    if found := _OPTION_WITH_VALUE.match(word.text):
        name = found[1]
        return word.tail(found.end()), f"-{name}" if len(name) < 3 else f"--{name}"
    # Letters alone may be a long option with one dash, as `-profile` is.
    if word.text.startswith(("-p", "-P")) and looks(word.tail(2)) >= max(
        needed_after_p, Looks.WEAK
    ):
        return word.tail(2), "-p"
    if (
        word.text.startswith("-")
        and word.text[1:2].islower()
        and looks(word.tail(2)) == Looks.CERTAIN
    ):
        return word.tail(2), word.text[:2]
    return word, None if is_option(word) else ""


def _gives_user(text: str, following: str) -> bool:
    """In `python -u train.py` and `diff -u -p`, the option is a switch."""
    if _USER_OPTION.fullmatch(text):
        return not following.startswith("-") and not following.endswith((".py", ".sh", ".txt"))
    return is_user(text)


def is_user(text: str) -> bool:
    """Whether `text` is a user's address, or an option that names a user."""
    name = re.split("[=:]", text, maxsplit=1)[0]
    is_long_option = name.startswith(("-", "/")) and name.lower().endswith(
        ("user", "username", "userid")
    )
    return is_long_option or bool(_USER_OPTION.fullmatch(name) or ACCOUNT.fullmatch(text))
