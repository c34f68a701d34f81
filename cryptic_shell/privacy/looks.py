"""How much a value looks like a secret, wherever it stands.

The lengths and shares here were chosen on benchmarks/secret_lines/built.txt.
"""

import re
from enum import IntEnum

from cryptic_shell.shell.lexer import Word


class Looks(IntEnum):
    """From least to most like a secret. Each place in a line needs at least one of these."""

    ABSENT = 0  # the secret is elsewhere: $TOKEN, <password>, ~/key.pem, true
    ANY = 1  # written out, but short or shaped like something else: ssh, 8080, v1.2, a/b
    WORD = 2  # swordfish, db-main
    WEAK = 3  # hunter2, Falcon2024; but also web01
    DIGEST = 4  # long hexadecimal or a UUID: a key, but more often a hash or an id
    LIKELY = 5  # Kelp2Ridge9, letmein1, a long random string
    CERTAIN = 6  # Fjord7!lamp: next to nothing else is written so


_ABSENT = re.compile(
    # a switch, or nothing
    r"(?i:true|false|null|none|nil|yes|no|y|n|on|off|stdin|prompt|ask|undefined)$|[-*?.=\s]*$"
    # a variable, a placeholder or a pattern
    r"|\{(?:[{\"']|\w*\}$)|\$[{(]|\$[A-Z_][A-Z_\d]*$|`|<[\w -]+>|\*{3}|\.[*+]"
    r"|%\w+%|%[s\d]\b|%\(|\[[A-Z]+\]$|</?\|?\w+\|?>"
    # a file, or code that fetches the secret
    r"|(?:env|file|fd):|(?:op|fileb?)://|@[\w./-]+\.\w+$|@-$|[A-Za-z]:\\|\\\\?\w[\w.-]*\\"
    r"|\.{1,2}[/\\]|~/|/(?:run|etc|home|root|var|tmp|usr|opt|dev|mnt|path|Users)/"
    r"|os\.(?:environ|getenv)|process\.env|(?:getpass|input)[.(]"
    r"|[\w./-]+\.(?:pem|key|json|txt|ya?ml|p12|pfx|jks|crt|pub|gpg|asc|env|conf|ini|toml)$"
)
_SOMETHING_ELSE = re.compile(
    r"[^A-Za-z]*$"  # a number, a port, a time
    r"|v?\d+(?:\.\d+)+[\w.+-]*$|\d{4}-\d\d-\d\d"  # a version, a date
    r"|[\w.+@%#~-]*\.(?:[a-z][a-z\d]{0,5}|7z|[A-Z]{1,4})$"  # a file or a host
    r"|[\w.+%-]+@[\w-]+\.[a-z][a-z.-]+$"  # an address
    r"|[\w.-]+(?:[@#]v?\d+\.[\w.-]+|@latest)$"  # a package's version
    r"|[\w.-]+\.[A-Za-z_]\w*\.[\w.]+$"  # a dotted name
    r"|(?i:ctrl|alt|shift|super|cmd)\+"  # a key
    r"|[-+^%.*@#]|!(?:!|\d|\$)"  # an option, a job, a history reference
    r"|.*(?:[\s/\\:,;=|<>(){}\[\]\"'`]|\.[*+]|\*$)",  # a path, a list, a pattern
    re.DOTALL,
)
# Ids that are random, but say what they are.
_ID = re.compile(
    r"[a-z]{1,12}-(?:[\da-f]{8}|[\da-f]{17})"  # a cloud's resource
    r"|[a-z][a-z\d-]*-[\da-f]{8,10}-[a-z\d]{5}"  # a pod
    r"|baf[a-z2-7]{50,}|Qm\w{44}"  # a content address
    r"|01[\dA-HJKMNP-TV-Z]{24}"  # a ULID
    r"|(?:cus|acct|usr|user|org|prj|proj|team|app|sub|req)_[A-Za-z\d]{12,}"
)
_DIGEST = re.compile(
    r"(?i)(?:0x)?(?=\d*[a-f])[\da-f]{16,}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}"
)
_ENCODED = re.compile(r"[\w+/-]{12,}={0,2}", re.ASCII)
# Words whose digits are part of the word.
_TERMS = re.compile(
    r"(?:(?<![A-Za-z])|(?=[A-Z]))(?i:sha-?\d+|md5|base(?:32|64)|utf-?\d+|x509|ed25519|oauth2|auth0"
    r"|ec2|s3|k[38]s|ipv[46]|x86(?:_64)?|(?:amd|arm|win|int|float|x)(?:32|64)|(?:tls|ssl)?v\d+"
    r"|(?:aes|rsa|pkcs|[hre]s)-?\d\d+|i18n|e2e|2fa|u2f|fido2|wpa[23]|argon2(?:id)?|pbkdf2|krb5"
    r"|ntlmv2|saml2|socks5|[a-z]+4j|py(?:thon)?\d+|h26\d)(?![a-z\d])"
)
# What people's weakest passwords are made of.
_COMMON = re.compile(
    r"(?i)(?:my|super|top)?(?:p[a@4][s$5]{2}w[o0]r?d|p[a@4][s$5]{2}|s[e3]cr[e3]t"
    r"|welcome|letmein|changeme|qwerty|(?:admin|root)(?!\d\d?$)"  # but admin2 is a user
    r"|hunter|iloveyou|trustno|abc|monkey|dragon|summer|winter|spring|autumn)[_@#!.-]?\d+[!@#$*]*"
    r"|(?:my|super|top|very)(?:secret)?(?:pass(?:word|wd)?)|(?:super|top|very)secret"
    r"|iloveyou|open-?sesame|correct-?horse[a-z-]*"
    r"|p[a@4][s$5]{2}w0r?d\W*|p@[s$5]{2}word\W*|s3cr[e3]t\W*"
    r"|letmein|changeme|changeit|qwerty(?:uiop)?"
)
_NOTORIOUS = re.compile(r"(?i)p[a@4][s$5]{2}w[o0]r?d\d\d|p@|passw0|hunter2|letmein\d")
_DEFAULT = re.compile(r"root|toor|admin|pass|test|guest|1234|12345|\d{6,10}")
_RUN = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_SYMBOL = re.compile(r"[!#$%^&*?@+~]")
# An at sign before letters is mostly user@host, and a dollar sign before them a variable.
_NO_SYMBOL = re.compile(r"^[a-z][\w.-]*@(?=[A-Za-z][\w-]*$)|\$(?=[A-Za-z_]+$)")
# Very short; short, and without both capitals and digits; or small letters that are no hexadecimal.
_UNMIXED = re.compile(r".{,5}|[a-z\d./_-]{,11}|[A-Za-z./_-]{,11}|(?![a-f-]+$)[a-z./_-]+")

_SHORTEST = 6  # characters; shorter passwords are known only by their place
_USUAL_LENGTH = 8  # characters, the least that most systems ask for
_LONGEST = 256  # characters that are looked at
_RANDOM_RUN = 2.9  # mean length of a run of one kind of character: 2 in random text, 4 in names
_CHARACTERS_PER_SEPARATOR = 8  # with more separators, it is a path or a name
_CHARACTERS_PER_NUMBER = 16  # with more numbers, beyond the first two, it is random


def looks(value: Word) -> Looks:
    text = value.text[:_LONGEST]
    is_variable = text.startswith("$") and not value.typed.startswith(("'", "\\"))
    if is_variable or _ABSENT.match(text):
        return Looks.ABSENT
    if _ID.fullmatch(text):
        return Looks.ANY
    if _DIGEST.fullmatch(text):
        return Looks.DIGEST
    if is_random(text):
        return Looks.LIKELY
    if _COMMON.fullmatch(text):
        if _NOTORIOUS.match(text):
            return Looks.CERTAIN
        return max(Looks.LIKELY, _by_characters(text))
    if _DEFAULT.fullmatch(text):
        return Looks.WORD
    if _SOMETHING_ELSE.match(text):
        return Looks.ANY
    return _by_characters(text)


def is_ordinary(text: str) -> bool:
    """Whether it is clear at a glance that `text` looks WEAK at most, as most words do."""
    return bool(_UNMIXED.fullmatch(text) and not _COMMON.fullmatch(text))


def literal(text: str) -> Word:
    """`text` as if it stood in single quotes, where a dollar sign starts no variable."""
    return Word(text, f"'{text}'" if text.startswith("$") else text, 0)


def matched_word(found: re.Match[str], group: str) -> Word:
    """What a pattern has found, less the escapes and brackets that close around it."""
    start = found.start(group)
    quote = "'" if found.string.endswith("'", 0, start) else ""
    return Word(found[group].rstrip("\\)`"), quote + found[group], start)


def is_random(text: str) -> bool:
    if not _ENCODED.fullmatch(text) or text.isdigit():
        return False
    separators = sum(map(text.count, "/-_"))
    if separators > len(text) / _CHARACTERS_PER_SEPARATOR:
        return False
    runs = _RUN.findall(text)
    numbers = [run for run in runs if run.isdigit()]
    has_short_runs = len(runs) > len(text) / _RANDOM_RUN
    return has_short_runs or len(numbers) > 2 + len(text) / _CHARACTERS_PER_NUMBER


def _by_characters(text: str) -> Looks:
    """By the kinds of character in a value, and by how they are mixed."""
    if len(text) < _SHORTEST:
        return Looks.ANY
    runs = _RUN.findall(_TERMS.sub("", text))
    has_number = any(run.isdigit() for run in runs)
    has_both_cases = not text.islower() and not text.isupper()
    is_long = len(text) >= _USUAL_LENGTH
    if _SYMBOL.search(_NO_SYMBOL.sub("", text)):
        if has_number and has_both_cases and is_long and "+" not in text:
            return Looks.CERTAIN
        return Looks.LIKELY if has_number or has_both_cases else Looks.WEAK
    if not has_number:
        return Looks.WORD
    # One word and a number is also how machines and databases are named.
    is_numbered_word = len(runs) == 2 and runs[-1].isdigit()
    return Looks.LIKELY if has_both_cases and is_long and not is_numbered_word else Looks.WEAK
