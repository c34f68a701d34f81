"""What the name of an option, a variable, a program or a function says about the values near it."""

import re
from functools import lru_cache
from typing import NamedTuple

from cryptic_shell.privacy.looks import Looks


class Named(NamedTuple):
    """A value under this name is a secret of this `kind` if it looks at least as `needs` says."""

    kind: str
    needs: Looks


def _any_of(words: str) -> str:
    return f"(?:{'|'.join(words.split())})"


# Names are matched as `spelled` writes them: lower-case words with spaces between.
_PASSWORD = (
    r"(?:pass ?(?:word|wd|phrase|code)|pswd|(?:store|key|ssh|db|pg|admin|root|user|bind)pass"
    r"|\b(?:pass|pwd|pw|psk)|(?:root|bind|admin|\b[uo])pw|requirepass|masterauth)"
)
_KEY_KINDS = _any_of(
    "api access secret private account auth app client license master encryption signing subscription shared "
    "security setup unlock recovery wifi wpa wep preshared consumer activation registration enrollment"
)
_TOKEN = (
    rf"(?:token|secret(?: string| value)?|{_KEY_KINDS} ?key(?: base)?|(?<=\w )(?:pat|auth)"
    r"|(?<=\w )(?<!application )credentials?)"
)
_ENDS_IN_PASSWORD = re.compile(rf"{_PASSWORD}$")
_ENDS_IN_TOKEN = re.compile(rf"{_TOKEN}$")
# A tokenizer's symbol, a page of results, or a secret that is kept elsewhere.
_NO_SECRET = re.compile(
    rf"\b{_any_of('pad eos bos unk sep cls mask stop start')} token$"
    rf"|\b{_any_of('starting next page pagination continuation')} token$"
    rf"|\b{_any_of('existing pull tls')} secret$|\b{_any_of('idempotency public pub partition cache')} key$"
)
_MAY_BE_PASSWORD = re.compile(
    rf"{_PASSWORD}d?\b|\b(?:pin|creds?|credentials?|community)\b|^\w{{1,2}}pw$"
)
_KEY_ID = re.compile(r"\b(?:gpg|pgp|recv|sign|kms|host) keys?$")  # names a key by its fingerprint
_MAY_BE_TOKEN = re.compile(
    r"secret|token\b|key\b|\b(?:auth|bearer|jwt|otp|appid|login|encrypt|sig|signature|session ?id)$"
)
# A name that ends so holds something else, whatever stands before: password-file, secret-id.
_ELSE = _any_of(
    "file files path dir directory folder name names id ids uri url host hostname server address port user "
    "username email domain tenant realm db database schema table type format mode method policy length size "
    "ttl env var stdin fd command cmd ref arn region zone project profile context cluster namespace group "
    "role image tag version branch label alias title subject message description comment account org output "
    "out input in filter query model class identity subscription bucket vault ssid prefix field scope "
    "issuer algorithm cipher location store keystore ring keyring test target service app template "
    "commit revision rev sha hash digest checksum fingerprint thumbprint serial instance job queue topic"
)
_ENDS_IN_ELSE = re.compile(rf"\b{_ELSE}$")

_SETS_PASSWORD = re.compile(
    rf"{_PASSWORD}\b|(?<!\br)log ?[io]n\b|\b(?:sign ?in|unlock|authenticate|identify|credentials?)\b"
)
_SIGN = re.compile(
    rf"{_SETS_PASSWORD.pattern}|pass\b|secret|cred|token\b|key(?:\b|chain|store|ring)|crypt|user"
    r"|auth(?!or\b|ors)|vault|wallet|vpn|wi ?fi|admin|\b(?:wlan|hotspot|ssid|connect|connection|bind|register"
    r"|account|root|join|pin|basic|smtp|imap|xmpp|ftp|ldap|rdp|vnc|pfx|jks|kdbx|pppoe|enroll|activate)\b"
)
_MAKES_USER = re.compile(r"\b(?:(?:add|create|new) user|user (?:add|create)|add ?auth)$")
_ENCODER = re.compile(
    r"(?i)base\d\d|(?:md|sha)\d+(?:sum|\(\))?|.*\.p\d\d"
)  # passwords go through these
_PIECE = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_LONGEST = 80  # characters at the end of a name that are read
_REMEMBERED = 4096  # names; the same few come again and again


def spelled(name: str) -> str:
    """`--dbPassword2` and `DB_PASSWORD` are both "db password"."""
    return " ".join(_PIECE.findall(name[-_LONGEST:])).lower()


def named(name: str) -> Named | None:
    """What a value given to `name` is, or None if the name says nothing of secrets."""
    return _named(name[-_LONGEST:])


@lru_cache(_REMEMBERED)
def _named(name: str) -> Named | None:
    words = spelled(name)
    if (_NO_SECRET.search(words) and not name.isupper()) or name in ("PWD", "OLDPWD"):
        return None
    if _ENDS_IN_PASSWORD.search(words):
        return Named("password", Looks.ANY)
    if _ENDS_IN_TOKEN.search(words) or name.endswith("_auth"):
        return Named("token", Looks.ANY)
    if _ENDS_IN_ELSE.search(words) or _KEY_ID.search(words):
        return None
    if _MAY_BE_PASSWORD.search(words):
        return Named("password", Looks.WEAK)
    if _MAY_BE_TOKEN.search(words):
        return Named("token", Looks.DIGEST)
    return None


def names_something_else(name: str) -> bool:
    """Whether a value given to `name` is known to be a file, a host, a user or the like."""
    words = spelled(name)
    return bool(_ENDS_IN_ELSE.search(words) or _NO_SECRET.search(words))


def is_sign(word: str) -> bool:
    """Whether `word` suggests logging in, or guarding something with a secret."""
    return _is_sign(word[-_LONGEST:])


@lru_cache(_REMEMBERED)
def _is_sign(word: str) -> bool:
    return bool(_SIGN.search(spelled(word)) or _ENCODER.fullmatch(word))


def asks_for_password(word: str) -> bool:
    """The strongest signs: `login`, `set-password`, `unlock`, `add-user`."""
    words = spelled(word)
    return bool(_SETS_PASSWORD.search(words) or _MAKES_USER.search(words))
