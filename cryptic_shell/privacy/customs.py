"""The general rule, for any program: where commands and calls take a password by custom.

Each value gets the least looks that make it a secret in its place. The stronger the signs of
logging in, the less that is: `tool -u ann -p swordfish` holds one, `tool -p swordfish` does not.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.invocations import Invocation, bare_name, file_name, is_option
from cryptic_shell.privacy.looks import Looks, is_ordinary, literal, looks
from cryptic_shell.privacy.names import (
    PASSWORD,
    asks_for_password,
    names_something_else,
    secret_name,
    spelled,
)
from cryptic_shell.privacy.signs import (
    ACCOUNT,
    ADDRESS,
    ADMINISTRATOR,
    CLIENT,
    Signs,
    is_user,
)
from cryptic_shell.shell.lexer import Word

_PASSWORD_OPTION = re.compile(r"[-/][a-z]?p|[-/]P|-w|-W|-pas")
_KEY_OPTIONS = ("-t", "-k", "-K", "-a", "-A")  # a token, a key, authentication
_LOGIN_OPTION = re.compile(r"cred|auth$|login$|account$|^-[aA]$")  # takes `ann:x`
_OTHER_OPTION = re.compile(r"-[uUhHdDnofilgmS]")  # a user, a host, a database, a name, a file
_OPTION_WITH_VALUE = re.compile(r"[-/]*+([\w.-]++)[=:]")
_MAKES = ("add", "create", "register", "new", "set", "change", "update")
_USER_NAME = re.compile(r"[A-Za-z][\w.\\-]{1,31}|(?i:cn|uid)=.+")
_USER_BEFORE_PASSWORD = re.compile(r"[\w.@\\/-]{1,64}?[:%,](?!/)")
_DATABASE_LOGIN = re.compile(
    r"[A-Za-z]\w*/([^\s/]{6,99})@(?!v\d|latest|main|master)[A-Za-z][\w.:/-]*"
)
_OPERANDS_READ = 4  # before a value: `Client(server, port, user, x)`
_DATABASE_TOOL = re.compile(r"(?i)sql|db|ora")


class _PlacedValue(NamedTuple):
    value: Word
    place: Literal["program", "option", "operand", "stdin"]
    option: str = ""  # that it is given to
    before: tuple[str, ...] = ()  # the last few operands, from the program on


def stands_out(text: str) -> bool:
    """Whether a word may hold a secret with no sign near it. That takes a digest, or `ann:x`."""
    if is_ordinary(text) and (not text.startswith("-") or is_ordinary(text[2:])):
        return False
    word = literal(text)
    values = {word, literal(_split(word)[1].text)}
    return any(looks(value) >= Looks.DIGEST or _password_behind_user(value) for value in values)


def in_customary_places(invocation: Invocation) -> Iterator[Secret]:
    candidates = [
        placed
        for placed in _placed_values(invocation)
        if looks(placed.value) >= Looks.WORD or _password_behind_user(placed.value)
    ]
    if not candidates:
        return
    signs = Signs(invocation)
    for placed in candidates:
        needs = _needs(placed, signs)
        if looks(placed.value) >= needs or _is_user_and_password(placed, needs, signs):
            yield Secret("password", placed.value.start, placed.value.end)


def _placed_values(invocation: Invocation) -> Iterator[_PlacedValue]:
    program, *arguments = invocation.words[invocation.program_at :]
    yield _PlacedValue(program, "program")
    previous = file_name(program.text)
    operands = [previous]
    for word in arguments:
        option, value = _split(word)
        is_bare = not is_option(word) and not _is_assignment(word)
        if is_bare and (previous.startswith("-") or _PASSWORD_OPTION.fullmatch(previous)):
            option = previous
        previous = word.text
        if option:
            yield _PlacedValue(value, "option", option)
            # What is given to an option is no user's name, unless the option says so.
            operands.append(value.text if is_user(option) else option)
            continue
        if not is_option(word):
            yield _PlacedValue(value, "operand", before=tuple(operands[-_OPERANDS_READ:]))
        operands.append(word.text)  # a switch too, as some programs write their verbs so: /add
    for value in invocation.stdin:
        yield _PlacedValue(value, "stdin")


def _needs(placed: _PlacedValue, signs: Signs) -> Looks:
    if placed.place == "program":  # a password typed where a command was expected
        return Looks.CERTAIN
    if placed.place == "option":
        return _after_option(placed.option, placed.value, signs)
    if placed.place == "stdin":
        return _on_stdin(signs)
    if signs.is_call:
        return _in_call(placed.before, placed.value, signs)
    return _after_operands(placed.before, placed.value, signs)


def _is_assignment(word: Word) -> bool:
    return "=" in word.text.rstrip("=")  # base64 is padded with them


def _split(word: Word) -> tuple[str, Word]:
    """The option and the value in `--name=x`, `name=x`, `/name:x` or `-px`; else "" and `word`."""
    if not is_option(word) and not _is_assignment(word):
        return "", word
    if found := _OPTION_WITH_VALUE.match(word.text):
        name = found[1]
        dashes = "-" if len(name) <= 2 else "--"
        return dashes + name, word.tail(found.end())
    # Letters alone may be a long option with one dash, as `-profile` is.
    option, value = word.text[:2], word.tail(2)
    if option in ("-p", "-P") and looks(value) >= Looks.WEAK:
        return "-p", value
    if option.startswith("-") and option.islower() and looks(value) == Looks.CERTAIN:
        return option, value
    return "", word


def _anywhere(value: Word, signs: Signs) -> Looks:
    return Looks.LIKELY if signs.any_besides(value.text) else Looks.CERTAIN


def _after_option(option: str, value: Word, signs: Signs) -> Looks:
    if _PASSWORD_OPTION.fullmatch(option):
        if signs.has_user_or_host or (signs.has_lockable_file and option.lower() == "-p"):
            return Looks.WORD
        if signs.only_reads:  # secrets get -p project
            return Looks.LIKELY
        if signs.asks_for_password or signs.guards:
            return Looks.WORD
        return Looks.WEAK if signs.any_besides(value.text) else Looks.DIGEST
    if option in _KEY_OPTIONS:
        return Looks.WEAK if signs.has_user_or_host and option != "-t" else Looks.DIGEST
    if _OTHER_OPTION.fullmatch(option) or names_something_else(option):
        return Looks.CERTAIN
    if signs.has_lockable_file and len(option) == 2:
        return Looks.LIKELY
    return _anywhere(value, signs)


def _after_operands(before: tuple[str, ...], value: Word, signs: Signs) -> Looks:
    *earlier, previous = before[-3:]
    if signs.only_reads or previous in ("connect", "up"):  # to a network or a device
        return Looks.CERTAIN
    if previous in signs.words:
        name = secret_name(previous)
        if name == PASSWORD:  # `set-password x` is a password, but `passwd x` may be a user
            is_set = "-" in previous and any(verb in previous.lower() for verb in _MAKES)
            return Looks.WORD if is_set else Looks.WEAK
        if name or asks_for_password(previous) or spelled(previous) == "_auth_":  # token x
            return Looks.DIGEST
    if not earlier:
        return Looks.WEAK if ACCOUNT.fullmatch(previous) else _anywhere(value, signs)
    return _after_user(earlier, previous, signs) or _anywhere(value, signs)


def _after_user(earlier: list[str], user: str, signs: Signs) -> Looks | None:
    """None if nothing shows that `user` is one. `earlier` are the one or two operands before it."""
    lead = earlier[-1]
    may_be_name = user not in _MAKES and not user.startswith("-")
    is_behind_sign = not signs.words.isdisjoint(earlier)
    is_behind_address = ADDRESS.fullmatch(lead)
    if may_be_name and lead in signs.words and asks_for_password(lead):  # login ann x
        return Looks.WORD
    if may_be_name and lead in _MAKES and "user" in earlier[0].lower():  # user add ann x
        return Looks.WORD
    if ADMINISTRATOR.fullmatch(user) and (is_behind_sign or is_behind_address):  # vpn admin x
        return Looks.WORD
    if ACCOUNT.fullmatch(user):  # tool ann@example.org x
        return Looks.WORD if is_behind_sign or signs.is_call else Looks.WEAK
    if signs.is_call and signs.program in signs.words:  # connect("ann", "x")
        return Looks.WORD if "auth" in signs.program.lower() else Looks.WEAK
    if may_be_name and is_behind_sign:  # vpn ann x
        return Looks.WEAK
    if may_be_name and is_behind_address:  # tool 10.0.0.1 ann x
        return Looks.LIKELY
    return None


def _in_call(before: tuple[str, ...], value: Word, signs: Signs) -> Looks:
    *earlier, previous = before
    function = signs.program
    is_client = CLIENT.fullmatch(function)
    if signs.only_reads:
        return Looks.CERTAIN
    if earlier and _USER_NAME.fullmatch(previous):
        # Nearly every library takes a server, a user and a password, in that order.
        is_behind_server = len(earlier) > 1 and (is_client or function in signs.words)
        is_behind_address = function[0].isupper() and any(map(ADDRESS.fullmatch, earlier))
        if is_behind_server or is_behind_address:
            return Looks.WORD
        if ADMINISTRATOR.fullmatch(previous):
            return Looks.WEAK
    needs = _after_operands(before, value, signs)
    if "crypt" in function.lower():
        return min(needs, Looks.WEAK)
    return min(needs, Looks.DIGEST) if is_client else needs


def _on_stdin(signs: Signs) -> Looks:
    if signs.asks_for_password or (signs.has_user and signs.words):
        return Looks.WORD
    if signs.has_user:
        return Looks.WEAK
    if signs.words:
        return Looks.DIGEST
    if bare_name(signs.program) in ("echo", "printf", "tee"):  # it is only on its way to a file
        return Looks.CERTAIN
    return Looks.LIKELY


def _password_behind_user(value: Word) -> Word | None:
    """The x in `ann:x`, `ann%x`, `ann,x` or `ann/x@db`, if it is at least a word."""
    if login := _DATABASE_LOGIN.fullmatch(value.text):
        password = Word(login[1], login[1], value.start)
    elif user := _USER_BEFORE_PASSWORD.match(value.text):
        password = value.tail(user.end())
    else:
        return None
    return password if looks(password) >= Looks.WORD else None


def _is_user_and_password(placed: _PlacedValue, needs: Looks, signs: Signs) -> bool:
    """`needs` is what a password without the user would need in this place."""
    value, option = placed.value, placed.option
    password = _password_behind_user(value)
    if not password:
        return False
    if _DATABASE_LOGIN.fullmatch(value.text):
        return bool(_DATABASE_TOOL.search(signs.program)) or looks(password) >= Looks.WEAK
    if is_user(option) or _LOGIN_OPTION.search(option) or needs <= Looks.WORD:
        user = value.text.removesuffix(password.text)[:-1]
        return password.text != user  # `www-data:www-data` is a user and a group
    if not option and signs.asks_for_password and not signs.only_reads:
        return looks(password) >= Looks.WEAK
    if len(option) == 2:
        return looks(password) >= Looks.LIKELY
    return looks(password) >= max(needs, Looks.LIKELY)
