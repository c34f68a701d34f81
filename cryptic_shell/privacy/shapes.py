"""Secrets that show by the text around them, in any language: tokens, URLs, headers and SQL.

To keep matching linear, a repeat is either bounded or cannot be started again from inside itself.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.looks import Looks, looks, matched_word


class SecretShape(NamedTuple):
    cue: str  # the pattern is tried only on a line that has this, in any case; it has no space
    pattern: str  # its group `value` is the secret


_TOKEN_STARTS = (
    r"(?:gh[pousr]|github_pat)_\w{20}",
    r"gl(?:pat|rt|dt|ptt)-[\w-]{20}",
    r"(?:AKIA|ASIA)(?![A-Z]{17})[A-Z0-9]{16}(?![A-Za-z0-9])",
    r"(?:xox[abeoprs]|xapp)-\d[\w-]{9}",
    r"sk-(?:(?:ant|proj|svcacct|admin|or)-[\w-]{20}|[A-Za-z0-9]{20})",
    r"(?:[sr]k_(?:live|test)|whsec)_[A-Za-z0-9]{16}",
    r"AIza[\w-]{30}|(?:ya\d\d\.|GOCSPX-)[\w-]{20}",
    r"(?:npm|hf|gsk|r\d|lin_api|do[opr]_v\d|shpat|shpss|glsa|sbp)_[A-Za-z0-9]{30}|dapi[0-9a-f]{32}",
    r"(?:pypi-Ag|dckr_pat_|tskey-|hvs\.|ATATT)[\w-]{20}",
    r"SG\.[\w-]{20,24}\.[\w-]{20}",
    r"(?:bot)?\d{8,10}:AA[\w-]{30}",
    r"(?<!-)eyJ[\w-]{8,}+\.[\w-]{2,}+\.",
    r"hooks\.slack\.com/services/T\w{2}|api/webhooks/\d{10,30}/[\w-]{20}",
)
TOKEN = re.compile(rf"(?<![A-Za-z0-9_])(?:{'|'.join(_TOKEN_STARTS)})[\w./+-]*")

_GAP = r"\s{1,9}"
_STRING = r"""[NE]?\\?(?P<quote>['"]|\$\$)(?P<value>(?:(?!(?P=quote)).){1,200})"""
_STATEMENT = r"(?i)\b(?:alter|backup|copy|create|grant|restore|set|unload)(?=\s)[^;]{0,300}?"
_KEY_PRAGMA = rf"(?i)\bpragma{_GAP}(?:\w{{1,40}}\.)?(?:hex|text)?(?:re)?key"

_SHAPES = {
    "private key": [
        SecretShape("-----begin", r"(?s)-----BEGIN [A-Z0-9 ]{0,30}(?P<value>PRIVATE KEY.*)"),
        SecretShape("age-secret", r"(?P<value>AGE-SECRET-KEY-1[A-Z0-9]{20,})"),
    ],
    "credential in a URL": [
        # https://ann:x@host
        SecretShape("@", r"://[^\s/:\"']{0,100}:(?!\d{1,5}[?#,])(?P<value>[^\s/]{1,200})@"),
        # //ann:x@nas, :pserver:ann:x@host
        SecretShape("@", r"(?:(?<!\S)//|:pserver:)[\w.;-]{1,64}:(?P<value>[^\s/]{1,200})@\w"),
        # ann:x@proxy:3128, but not image:tag@sha256:12
        SecretShape(
            "@",
            r"(?<![^\s=\"'])(?!sips?:|ssh:|s?ftp:|scp:)[\w.-]{1,64}:(?P<value>[^\s/:]{4,200})"
            r"@(?!sha\d)[\w.-]{1,100}:\d{2,5}\b",
        ),
        SecretShape("@", r"https?://(?P<value>\w{32,200})@"),
        SecretShape("@tcp", r"\w:(?P<value>[^\s/:]{1,200})@tcp\("),
        SecretShape("://", r"(?i)[?&](?:sig|(?:x-amz-)?signature|key)=(?P<value>[\w%-]{20,})"),
    ],
    "credential in a header": [
        SecretShape(
            "authorization",
            r"(?i)authorization\\?[\"']? ?[:=] {0,4}\\?[\"']?+"
            r"(?>(?:bearer|basic|token|digest|bot|apikey)\b {0,4})?+"
            r"(?P<value>[^\s\"'\\][^\"']{0,4000})",
        ),
        # -H 'X-Api-Key: x'
        SecretShape(
            "token:|key:|secret:",
            r"(?i)(?:-H ?|--header[ =])[\"']?[\w-]{0,40}(?:token|api-?key|-key|secret)"
            r"(?<!idempotency-key): {0,4}(?P<value>[^\s\"'\\]+)",
        ),
        SecretShape(
            "cookie",
            r"(?i)(?:cookie: {0,4}|--cookie [\"']?)[\w.-]{1,60}="
            r"(?P<value>[^\s\"'\\][^\"']{0,4000})",
        ),
    ],
    "token": [SecretShape("bearer", r"(?i)bearer (?=[\w.~+/-]{0,40}\d)(?P<value>[\w.~+/-]{16,})")],
    "password": [
        SecretShape(",p=", r"\bu=[^\s,]{1,64},p=(?P<value>[^\s,]+)"),  # a list of settings
        SecretShape(
            ";pwd=", r"(?<!\s);PWD=(?P<value>[^\s;\"'/][^\s;\"']*)"
        ),  # ODBC's, not a shell's
        SecretShape("pass:", r"\s[\"']?pass:(?P<value>[^\s\"']+)"),  # OpenSSL's way
        SecretShape("setuser", r"(?i)\bsetuser\s[^>]{1,200}>(?P<value>[^\s\"']+)"),  # Redis's way
        # The rest are SQL. IDENTIFIED WITH sha256 BY 'x'
        SecretShape(
            "identified",
            rf"(?i)\bidentified{_GAP}(?:(?:with|via)\s\S{{1,40}}\s)?"
            rf"(?:by|as|using|by values){_GAP}{_STRING}",
        ),
        # IDENTIFIED BY x, where that is not English
        SecretShape(
            "identified",
            rf"(?i)\bidentified{_GAP}by{_GAP}(?!random|the\b|an?\b)"
            r"(?P<value>\w[\w#$]{0,60}+)\s?(?:;|$)",
        ),
        SecretShape(
            "identified",
            r"(?i)\b(?:user|role|grant|keystore|wallet|link)\b[^;]{0,200}?"
            rf"\bidentified{_GAP}by{_GAP}(?!random)(?P<value>\w[^\s;]*)",
        ),
        # PASSWORD 'x', PASSWORD FOR ann = 'x'
        SecretShape(
            "password|secret",
            rf"(?<![\"'-])\b(?:(?i:password)|SECRET)(?i:{_GAP}for\s\S{{1,100}})?"
            rf"(?:\s{{0,9}}[=(]\s{{0,9}}|{_GAP})N?'(?P<value>[^'\s][^']{{0,200}})'",
        ),
        # CREATE SECRET (TOKEN 'x'), SET PASSWORD FROM "x", SET password = md5('x')
        SecretShape(
            "pass|secret|token|key",
            rf"{_STATEMENT}[\s(,](?:\w{{0,30}}(?:password|passphrase|secret|token)"
            r"|\w{0,30}(?:access|api|encryption|master|private|secret|symmetric)[_ ]key)"
            rf"(?:{_GAP}(?:(?:from|to|is){_GAP})?| ?= ?\w{{1,20}}\(){_STRING}(?=(?P=quote))",
        ),
        # CREATE USER ann PASSWORD x
        SecretShape(
            "password",
            rf"(?i)\b(?:alter|create){_GAP}user{_GAP}\S{{1,64}}{_GAP}(?:with{_GAP})?password{_GAP}"
            r"(?!expire|history|reuse|require|lifetime)(?P<value>\w[^\s;\"']*)",
        ),
        # ATTACH 'a.db' AS a KEY 'x'
        SecretShape(
            "attach", rf"(?i)\battach\s[^;]{{1,300}}?\sas\s\S{{1,40}}{_GAP}key\s?{_STRING}"
        ),
        # PRAGMA main.rekey = 'x', PRAGMA key('x'), PRAGMA key = x
        SecretShape("pragma", rf"{_KEY_PRAGMA}\s{{0,9}}[=(]\s{{0,9}}{_STRING}"),
        SecretShape("pragma", rf"{_KEY_PRAGMA}\s{{0,9}}[=(]\s{{0,9}}(?P<value>\w[^\s;)\"']*)"),
    ],
}
_CUES = dict.fromkeys(shape.cue for shapes in _SHAPES.values() for shape in shapes)
_ANY_CUE = re.compile("|".join(_CUES))
_compiled = cache(re.compile)  # on first use: most runs meet only a few


def tokens(line: str) -> Iterator[Secret]:
    """The tokens that say by their start who issued them."""
    for found in TOKEN.finditer(line):
        yield Secret("token", *found.span())


def has_cue(word: str) -> bool:
    return bool(_ANY_CUE.search(word.lower()))


def by_shape(line: str) -> Iterator[Secret]:
    lower = line.lower()
    cues = {cue for cue in _CUES if _compiled(cue).search(lower)}
    for kind, shapes in _SHAPES.items():
        for shape in shapes:
            if shape.cue not in cues:
                continue
            for found in _compiled(shape.pattern).finditer(line):
                if looks(matched_word(found, "value")) > Looks.ABSENT:
                    yield Secret(kind, *found.span("value"))
