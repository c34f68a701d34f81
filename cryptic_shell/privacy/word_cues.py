"""The cues in one word of a line: what about it could matter to a rule. cues.py weighs them.

A word here is whatever stands between spaces, quotes and all. A cue is one of the constants below, or a word
of the table of programs as `table_cue` writes it.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from cryptic_shell.privacy import commands, signs
from cryptic_shell.privacy.looks import Looks
from cryptic_shell.privacy.names import asks_for_password, is_sign, named
from cryptic_shell.privacy.programs import table_words
from cryptic_shell.privacy.shapes import has_token
from cryptic_shell.privacy.words import PRINTERS

Cues = frozenset[str]

SURE = "<sure>"  # enough by itself: --password, ghp_..., ann:x@host
NAME = "<name>"  # of a secret: API_TOKEN
GIVES = "<gives>"  # may give a value to a name: set, =
KEY_NAME = "<key name>"  # takes a secret only if that looks like a key: --key
SIGN = "<sign>"  # of logging in: auth, vpn
FILE_SIGN = "<file sign>"  # a sign only as a program, or behind a REDIRECT: bin/auth
ASKS = "<asks>"  # for a password: login
GUARDED = "<guarded>"  # by a password: decrypt, a.zip
MAKES = "<makes>"  # add, create
USER = "<user>"  # a USER_OPTION or an ACCOUNT
USER_OPTION = "<user option>"
ACCOUNT = "<account>"
ADMINISTRATOR = "<administrator>"
HOST = "<host option>"
ADDRESS = "<address>"
PASSWORD_OPTION = "<password option>"
KEY_OPTION = "<key option>"
LOGIN_OPTION = "<login option>"
PAIR = "<pair>"  # ann:x
SYMBOL = "<symbol>"  # may look like a password wherever it stands
STDIN = "<stdin>"  # text may be piped in
REDIRECT = "<redirect>"
CALL = "<call>"  # with a string among its arguments
COMPOUND = "<compound>"  # another command may follow
NESTED = "<nested>"  # a command may start inside this word
PREFIX = "<prefix>"  # or behind it: sudo, LANG=C, &&
EVERYDAY = "<everyday>"  # git, grep

# Words are read with 1 for every digit, so that those which differ only in a number are read once.
FOLDING = bytes.maketrans(b"023456789\n", b"111111111;")
LONGEST_READ = 2000  # characters of a word; in a longer one, only the plainest cues are looked for
_SHORTEST_TOKEN = 15  # characters


def _any_of(patterns: str) -> re.Pattern[str]:
    """Any of `patterns`, grouped by their first character, which `re` searches several times faster."""
    rests: dict[str, list[str]] = {}
    for pattern in patterns.split():
        rests.setdefault(pattern[0], []).append(pattern[1:])
    return re.compile(
        "|".join(f"{re.escape(first)}(?:{'|'.join(rest)})" for first, rest in rests.items())
    )


# Part of every name or sign that names.py knows, and of every word of `_SHAPE`.
TELLING = _any_of(
    r"pass pw(?!d\)) pswd psk pat(?!h|ch|tern) pin(?!g) secret sig session.?id token key auth appid cred "
    r"community cookie log.?[io]n "
    r"unlock bearer jwt otp crypt identif user vault wallet vpn wi.?fi wlan ssid hotspot connect bind "
    r"register account admin root join basic smtp imap xmpp ftp ldap rdp vnc pfx jks kdbx .p11 base11 sha\d "
    r"md1 pppoe enroll activate hunter1 letmein -begin"
)
# Part of a shape of shapes.py, or a password that everyone knows.
_SHAPE = re.compile(
    r"-begin|age-secret|authorization|cookie|bearer|pass:|setuser|identified|;pwd=|-key:|passw1|hunter1|letmein"
    r"|password\d\d|[?&](?:sig|[\w-]{0,6}signature|key)="
)
_PIECE = re.compile(r"[\w.-]+")
_MARK = re.compile(r"[^\w./-]")
# The cues that come with a mark, each with what the word must hold besides.
_MARKED = (
    ("|;&(`", COMPOUND, r"[|;&`]|\((?!#)"),  # but not a message's (#12)
    ("\"'=", NESTED, ""),
    ("|;&(`=<>", PREFIX, r"[|;&(`<>]$|^[A-Z_]*="),
    ("=:<", GIVES, r"^[=:]|^<-"),
    ("'", GIVES, r"^N?'|\(N?'"),  # PASSWORD 'x'
    ("<", STDIN, "<<"),
    ("<>", REDIRECT, ""),
    ("\"'", CALL, r"[\"'][,)\]]|\([bruN]?[\"']"),
    (":%,", PAIR, r"\w[:%,](?![\d.]+$)[^/]{4}"),
    ("!#$%^&*?@~", SYMBOL, r"^(?=.*\d)(?=.*[A-Z])|[pP]@"),
    ("@", SURE, r":[^/]{1,200}@|//\w{32}|\w/[^/]{6,99}@[A-Za-z]"),
    (",", SURE, ",p="),
)
_MARKS = {
    mark: [(name, re.compile(pattern).search) for marks, name, pattern in _MARKED if mark in marks]
    for mark in "".join(marks for marks, _, _ in _MARKED)
}
_PART = re.compile(r"[^\"'`|;&()<>\[\]{},]+")  # what the rules may take for a word of its own
_GIVEN_NAME = re.compile(r"(?<![\w.-])([\w.-]++)\\?[\"']?\]?(?:[=:]|<-)")
_CALLED = re.compile(r"(?<!\w)(\w++)=?\(")
_OPTION = re.compile(r"(?:-|/(?=[A-Za-z]+(?::|$)))[\w.-]+")
# A name or a path that is no option, no address and no file with a password.
_SIMPLE = re.compile(r"(?!-|/[A-Za-z]+$|[\d.]{7,15}$)(?:[\w./-]++|[a-z\d_./~*?+!#$^-]++)")
_ENDINGS = tuple(f".{ending}".translate(FOLDING) for ending in ("exe", *signs.LOCKABLE_ENDINGS))
_NONE: Cues = frozenset()


def cues_of(folded: bytes) -> Cues:
    word = folded.decode()
    if len(word) >= _SHORTEST_TOKEN and has_token(word):
        return frozenset([SURE])
    lower = word.lower()
    is_telling = TELLING.search(lower)
    if not is_telling and _SIMPLE.fullmatch(word) and not lower.endswith(_ENDINGS):  # most words
        return _known().get(lower.rpartition("/")[2], _NONE)
    if len(word) > LONGEST_READ:
        return frozenset([SURE] if is_telling or "@" in word else [])
    cues: set[str] = set()
    for piece in _known().keys() & _PIECE.findall(lower.replace(".exe", "")):
        cues |= _known()[piece]
    cues.discard(EVERYDAY)  # which must be all of the word, as `git` is and `a=git` is not
    parts = [word]
    if marks := _MARK.findall(word):
        parts = _PART.findall(word)
        for mark in _MARKS.keys() & marks:
            for name, is_in in _MARKS[mark]:
                if is_in(word):
                    cues.add(name)
        if "(" in marks:
            cues.update(_of_calls(word))
    for part in parts:
        cues.update(_of_part(part))
    if is_telling:
        cues.update(_of_names(word, parts))
    return _shared(frozenset(cues))


def table_cue(word: str) -> str:
    """A word of the table, as it is found in a line. Only a short option keeps its case."""
    word = word.translate(FOLDING)
    if word.endswith("()") or (len(word) == 2 and word[0] == "-"):
        return word
    return str(_PIECE.findall(word.lower())[-1])


@cache
def _known() -> dict[str, Cues]:
    """The cues of the lower-case words that mean something as they stand."""
    known = {word: frozenset([word]) for word in map(table_cue, table_words())}
    for cue, words in (
        (EVERYDAY, commands.EVERYDAY),
        (PREFIX, commands.PREFIXES),
        (GIVES, [*commands.SETTERS, *commands.VALUE_OPTIONS]),
        (STDIN, PRINTERS),
        (ADMINISTRATOR, signs.ADMINISTRATORS),
        (MAKES, signs.MAKES),
    ):
        known.update({word: known.get(word, _NONE) | {cue} for word in map(table_cue, words)})
    return known


@lru_cache(1024)
def _shared(cues: Cues) -> Cues:
    """One object for the many words that have the same cues."""
    return cues


def _of_part(part: str) -> list[str]:
    if part[0] in "-/" and (option := _OPTION.match(part)):
        # The option's pattern stops at a symbol, which an attached password may hold.
        return _of_option(
            part if part[1] in "pP" and part[0] == "-" and part[2:3] not in "=:" else option[0]
        )
    cues = []
    if "=" in part:
        name, _, part = part.partition("=")
        cues += _of_option(f"-{name}" if len(name) < 3 else f"--{name}")
    if ("@" in part or "\\" in part) and signs.ACCOUNT.fullmatch(part):
        cues += [ACCOUNT, USER]
    if (":" in part or part[:1].isdigit()) and signs.ADDRESS.fullmatch(part):
        cues.append(ADDRESS)
    if part.lower().endswith(_ENDINGS):
        cues.append(GUARDED)
    return cues


@lru_cache(1024)
def _of_option(option: str) -> list[str]:
    cues = []
    if len(option) > 1 and option[0] == "-" and option[1] != "-":  # -px, or a cluster of up to six
        cues += [f"-{letter}" for letter in (option[1:] if len(option) <= 7 else option[1])]
        if option.startswith(("-p", "-P")) and len(option) >= 8 and not option[2:].isalpha():
            cues.append(PASSWORD_OPTION)
        if option.startswith("-hp"):
            cues.append("-hp")
    # The rules read `/p:x` and `/name:x` as `-p x` and `--name x`.
    for spelling in {option, f"-{option.lstrip('-/')}"}:
        if signs.is_user(spelling):
            cues += [USER_OPTION, USER]
        if signs.PASSWORD_OPTION.fullmatch(spelling):
            cues.append(PASSWORD_OPTION)
        if signs.LOGIN_OPTION.search(spelling):
            cues.append(LOGIN_OPTION)
        if spelling in signs.KEY_OPTIONS:
            cues.append(KEY_OPTION)
    return [*cues, HOST] if option in signs.HOST_OPTIONS else cues


def _of_calls(word: str) -> Iterator[str]:
    for name in _CALLED.findall(word):
        call = f"{name.lower()}()"
        yield from _known().get(call, ())
        if signs.CLIENT.search(call):
            yield SIGN


def _of_names(word: str, parts: list[str]) -> Iterator[str]:
    if _SHAPE.search(word.lower()):
        yield SURE
    options = [part for part in parts if _OPTION.fullmatch(part)]
    for name in (*options, *_GIVEN_NAME.findall(word)):
        if meaning := named(name):
            yield KEY_NAME if meaning.needs == Looks.DIGEST else SURE
    for part in parts:
        # Of a path, only the end can be a program or a name.
        name = part.rpartition("/")[2]
        if TELLING.search(name.lower()):
            if named(name):
                yield NAME
            if is_sign(name) and not signs.PLAIN_WORD.fullmatch(part) and not _CALLED.search(word):
                if "=" not in part:
                    yield FILE_SIGN
            elif is_sign(name):
                yield SIGN
                if asks_for_password(name):
                    yield ASKS
                if signs.GUARDED.search(name):
                    yield GUARDED
