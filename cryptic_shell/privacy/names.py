"""What the name of an option, a variable, a program or a function says of the values near it.

Names are matched as `spelled` writes them. So in the lists below, `_` is the edge of a word:
`secret` is found anywhere, and `_pin_` only as a word of its own.

>>> spelled("--dbPassword2"), spelled("DB_PASSWORD")
('_db_password_', '_db_password_')
"""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from cryptic_shell.privacy.looks import Looks


class SecretName(NamedTuple):
    """A value under this name is a secret of this `kind` if it looks at least as `needs` says."""

    kind: str
    needs: Looks


PASSWORD = SecretName("password", Looks.ANY)

_PASSWORDS = """
    pass_?word_ pass_?wd_ pass_?phrase_ pass_?code_ pswd_ _pass_ _pwd_ _pw_ _psk_ _[uo]pw_
    storepass_ keypass_ sshpass_ dbpass_ pgpass_ adminpass_ rootpass_ userpass_ bindpass_
    rootpw_ bindpw_ adminpw_ requirepass_ masterauth_"""
_TOKENS = "token_ secret_ secret_string_ secret_value_"
_TOKENS_IF_QUALIFIED = "_pat_ _auth_ _credentials?_"  # GITHUB_PAT, but not PAT
_SECRET_KEYS = """
    api access secret private account auth app client license master encryption signing
    subscription shared security setup unlock recovery wifi wpa wep preshared consumer activation
    registration enrollment"""
_PERHAPS_PASSWORDS = "passwordd_ _pin_ _creds?_ _credentials?_ _community_ _[a-z][a-z]?pw_"
_PERHAPS_TOKENS = "secret token_ key_"
_PERHAPS_TOKENS_AT_END = """
    _auth_ _bearer_ _jwt_ _otp_ _appid_ _login_ _encrypt_ _sig_ _signature_ _session_?id_"""
# Signs of logging in, or of guarding something with a secret. The first are the strongest.
_LOGINS = "log(?<!_rlog)_?[io]n_ _sign_?in_ _unlock_ _authenticate_ _identify_ _credentials?_"
_SIGNS = """
    pass_ secret cred token_ key_ keychain keystore keyring crypt user auth(?!or_|ors) vault wallet
    vpn wi_?fi admin _wlan_ _hotspot_ _ssid_ _connect_ _connection_ _bind_ _register_ _account_
    _root_ _join_ _pin_ _basic_ _smtp_ _imap_ _xmpp_ _ftp_ _ldap_ _rdp_ _vnc_ _pfx_ _jks_ _kdbx_
    _pppoe_ _enroll_ _activate_"""
# A name that ends so holds something else, whatever stands before: password-file, secret-id.
_OTHER_THINGS = """
    file files path dir directory folder name names id ids uri url host hostname server address
    port user username email domain tenant realm db database schema table type format mode method
    policy length size ttl env var stdin fd command cmd ref arn region zone project profile context
    cluster namespace group role image tag version branch label alias title subject message
    description comment account org output out input in filter query model class identity
    subscription bucket vault ssid prefix field scope issuer algorithm cipher location store
    keystore ring keyring test target service app template commit revision rev sha hash digest
    checksum fingerprint thumbprint serial instance job queue topic"""
# A tokenizer's symbol, a page of results, or a secret that is kept elsewhere.
_NO_SECRET = re.compile(
    r"_(?:(?:pad|eos|bos|unk|sep|cls|mask|stop|start)_token"
    r"|(?:starting|next|page|pagination|continuation)_token|(?:existing|pull|tls)_secret"
    r"|(?:idempotency|public|pub|partition|cache)_key)_$"
)
_KEY_ID = re.compile(r"_(?:gpg|pgp|recv|sign|kms|host)_keys?_$")  # names a key by its fingerprint
_MAKES_USER = re.compile(r"_(?:(?:add|create|new)_user|user_(?:add|create)|add_?auth)_$")
_PIECE = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_LONGEST = 80  # characters at the end of a name that are read


def _any_of(*lists: str) -> str:
    """A pattern for any entry. Grouped by their first character, they are searched much faster."""
    rests = defaultdict(list)
    for entry in " ".join(lists).split():
        rests[entry[0]].append(entry[1:])
    return "(?:" + "|".join(f"{first}(?:{'|'.join(rest)})" for first, rest in rests.items()) + ")"


_ENDS_IN_PASSWORD = re.compile(f"{_any_of(_PASSWORDS)}$")
_ENDS_IN_TOKEN = re.compile(
    f"(?:{_any_of(_TOKENS)}|{_any_of(_SECRET_KEYS)}_?key_(?:base_)?"
    f"|[a-z](?!(?<=application)_cred){_any_of(_TOKENS_IF_QUALIFIED)})$"
)
_ENDS_IN_OTHER_THING = re.compile(f"_{_any_of(_OTHER_THINGS)}_$")
_MAY_BE_PASSWORD = re.compile(_any_of(_PASSWORDS, _PERHAPS_PASSWORDS))
_MAY_BE_TOKEN = re.compile(f"{_any_of(_PERHAPS_TOKENS)}|{_any_of(_PERHAPS_TOKENS_AT_END)}$")
_LOGIN = re.compile(_any_of(_PASSWORDS, _LOGINS))
_SIGN = re.compile(_any_of(_PASSWORDS, _LOGINS, _SIGNS))
_SECRET_WORD = re.compile(
    _any_of(
        _PASSWORDS,
        _TOKENS,
        _TOKENS_IF_QUALIFIED,
        _PERHAPS_PASSWORDS,
        _PERHAPS_TOKENS,
        _PERHAPS_TOKENS_AT_END,
    )
)


@lru_cache(1)  # each word is asked several questions in a row
def spelled(name: str) -> str:
    return f"_{'_'.join(_PIECE.findall(name))}_".lower()


def holds_secret_name(word: str) -> bool:
    """Whether `secret_name` might know `word`, or some part of it."""
    return bool(_SECRET_WORD.search(spelled(word)))


def secret_name(name: str) -> SecretName | None:
    """What a value given to `name` is, or None if the name says nothing of secrets."""
    words = spelled(name[-_LONGEST:])
    if not _SECRET_WORD.search(words) or name in ("PWD", "OLDPWD"):
        return None
    if _NO_SECRET.search(words) and not name.isupper():
        return None
    if _ENDS_IN_PASSWORD.search(words):
        return PASSWORD
    if _ENDS_IN_TOKEN.search(words) or name.endswith("_auth"):
        return SecretName("token", Looks.ANY)
    if _ENDS_IN_OTHER_THING.search(words) or _KEY_ID.search(words):
        return None
    if _MAY_BE_PASSWORD.search(words):
        return SecretName("password", Looks.WEAK)
    if _MAY_BE_TOKEN.search(words):
        return SecretName("token", Looks.DIGEST)
    return None


def names_something_else(name: str) -> bool:
    """Whether a value given to `name` is known to be a file, a host, a user or the like."""
    words = spelled(name)
    return bool(_ENDS_IN_OTHER_THING.search(words) or _NO_SECRET.search(words))


def is_sign(word: str) -> bool:
    """Whether `word` suggests logging in, or guarding something with a secret."""
    return bool(_SIGN.search(spelled(word)))


def asks_for_password(word: str) -> bool:
    """The strongest signs: `login`, `set-password`, `unlock`, `add-user`."""
    words = spelled(word)
    return bool(_LOGIN.search(words) or _MAKES_USER.search(words))
