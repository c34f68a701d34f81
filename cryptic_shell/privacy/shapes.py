"""Secrets that show in a line's text, whatever its language: tokens, URLs, headers, SQL, `name = value`.

To keep matching linear, a repeat is either bounded or cannot be started again from inside itself.
"""

import re
from collections.abc import Iterator
from functools import cache

from cryptic_shell.privacy.commands import is_count
from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.looks import Looks, looks
from cryptic_shell.privacy.names import named
from cryptic_shell.privacy.words import Word

_TOKENS = (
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
_TOKEN = rf"(?<![A-Za-z0-9_])(?P<value>(?:{'|'.join(_TOKENS)})[\w./+-]*)"
_STRING = r"""(?P<quote>['"])(?P<value>(?:(?!(?P=quote)).){1,200})"""
# The kind, a text without which the pattern is not tried, and the pattern. Its group `value` is the secret.
_SHAPES = (
    ("private key", "private", r"(?s)-----BEGIN [A-Z0-9 ]{0,30}(?P<value>PRIVATE KEY.*)"),
    ("private key", "age-secret", r"(?P<value>AGE-SECRET-KEY-1[A-Z0-9]{20,})"),
    ("token", "", _TOKEN),
    ("credential in a URL", "@", r"://[^\s/:\"']{0,100}:(?!\d{1,5}[?#,])(?P<value>[^\s/]{1,200})@"),
    # Without a scheme: //ann:x@nas, :pserver:ann:x@host, ann:x@proxy:3128. But not image:tag@sha256:12.
    (
        "credential in a URL",
        "@",
        r"(?:(?<!\S)//|:pserver:)[\w.;-]{1,64}:(?P<value>[^\s/]{1,200})@\w",
    ),
    (
        "credential in a URL",
        "@",
        r"(?<![^\s=\"'])(?!sips?:|ssh:|s?ftp:|scp:)[\w.-]{1,64}:(?P<value>[^\s/:]{4,200})"
        r"@(?!sha\d)[\w.-]{1,100}:\d{2,5}\b",
    ),
    ("credential in a URL", "@", r"https?://(?P<value>\w{32,200})@"),
    (
        "credential in a URL",
        "://",
        r"(?i)[?&](?:sig|(?:x-amz-)?signature|key)=(?P<value>[\w%-]{20,})",
    ),
    ("credential in a URL", "@tcp(", r"\w:(?P<value>[^\s/:]{1,200})@tcp\("),
    (
        "credential in a header",
        "authorization",
        r"(?i)authorization\\?[\"']? ?[:=] {0,4}\\?[\"']?+"
        r"(?>(?:bearer|basic|token|digest|bot|apikey)\b {0,4})?+(?P<value>[^\s\"'\\][^\"']{0,4000})",
    ),
    (
        "credential in a header",
        ":",
        r"(?i)(?:-H ?|--header[ =])[\"']?[\w-]{0,40}(?:token|api-?key|-key|secret)(?<!idempotency-key)"
        r": {0,4}(?P<value>[^\s\"'\\]+)",
    ),
    (
        "credential in a header",
        "cookie",
        r"(?i)(?:cookie: {0,4}|--cookie [\"']?)[\w.-]{1,60}=(?P<value>[^\s\"'\\][^\"']{0,4000})",
    ),
    ("token", "bearer", r"(?i)bearer (?=[\w.~+/-]{0,40}\d)(?P<value>[\w.~+/-]{16,})"),
    ("password", ",p=", r"\bu=[^\s,]{1,64},p=(?P<value>[^\s,]+)"),  # a list of settings
    (
        "password",
        ";pwd=",
        r"(?<!\s);PWD=(?P<value>[^\s;\"'/][^\s;\"']*)",
    ),  # ODBC's, not the shell's folder
    ("password", "pass:", r"\s[\"']?pass:(?P<value>[^\s\"']+)"),  # OpenSSL's way
    ("password", "setuser", r"(?i)\bsetuser\s[^>]{1,200}>(?P<value>[^\s\"']+)"),  # Redis's way
    # SQL
    (
        "password",
        "identified",
        rf"(?i)\bidentified\s{{1,9}}(?:with\s\S{{1,40}}\s)?(?:by|as)\s{{1,9}}\\?{_STRING}",
    ),
    (
        "password",
        "identified",
        r"(?i)\bidentified\s{1,9}by\s{1,9}(?!random|the\b|an?\b)(?P<value>\w[\w#$]{0,60}+)\s?(?:;|$)",
    ),
    (
        "password",
        "identified",
        r"(?i)\b(?:user|role|grant)\b[^;]{0,200}?\bidentified\s{1,9}by\s{1,9}(?!random)(?P<value>\w[^\s;]*)",
    ),
    (
        "password",
        "'",
        r"(?<![\"'-])\b(?:(?i:password)|SECRET)(?i:\s{1,9}for\s\S{1,100})?(?:\s{0,9}[=(]\s{0,9}|\s{1,9})"
        r"N?'(?P<value>[^'\s][^']{0,200})'",
    ),
    ("password", "pragma", rf"(?i)\bpragma (?:re)?key ?= ?{_STRING}"),
)
# NAME=x, --name=x, ?name=x, /name:x, name = "x", "name": "x", env["name"] = "x", :name => "x".
_GIVEN = (
    r"""(?<![\w.-])(?P<name>[\w.-]++)(?:\\?["'])?\]?(?P<sign> {0,4}(?::?=>?|:|<-) {0,4})(?=[bruN]?\\?"""
    r"""(?P<quote>["'])(?P<string>[^"'\s),][^"']{0,200})|(?P<bare>[^\s"'`<>|&;(){\[=?\\,][^\s"'<>|&;,]{0,200}))"""
)
_compiled = cache(re.compile)  # on first use: most runs meet only a few


def has_token(line: str) -> bool:
    return bool(_compiled(_TOKEN).search(line))


def by_shape(line: str) -> Iterator[Secret]:
    lower = line.lower()
    for kind, cue, pattern in _SHAPES:
        if cue in lower:
            for found in _compiled(pattern).finditer(line):
                if looks(_value(found, "value")):
                    yield Secret(kind, *found.span("value"))


def by_name(line: str) -> Iterator[Secret]:
    """Values that are given to a name which speaks of a secret."""
    for found in _compiled(_GIVEN).finditer(line):
        if not (meaning := named(found["name"])):
            continue
        value = _value(found, "string" if found["quote"] else "bare")
        needs = meaning.needs
        is_windows_option = line[found.start() - 1 : found.start()] == "/" and found["sign"] == ":"
        if not found["quote"]:
            if (
                is_count(found["name"], value.text)
                or value.text.startswith("id=")
                or _is_code(found, line)
            ):
                continue
            is_assigned = found["sign"] == "=" or (
                is_windows_option and line[found.start() - 2] == " "
            )
            is_yaml = found["sign"].startswith(": ") and _compiled(r"(?=.{6}).*\d").match(
                value.text
            )
            if not is_assigned and not is_yaml:
                needs = max(needs, Looks.WEAK)  # prose, or code that names a variable
        elif (
            found["sign"].strip() == ":"
            and " " in value.text
            and found.end("name") == found.start("sign")
        ):
            continue  # the quote ends a prompt's text: "Password: " and so on
        if looks(value) >= needs:
            yield Secret(meaning.kind, value.start, _end_of(value, line, found["quote"]))


def _is_code(found: re.Match[str], line: str) -> bool:
    """Whether an unquoted value is a variable or a call: `connect(password=password)`."""
    before = line[max(0, found.start() - 2) : found.start()]
    is_keyword = before.endswith(("(", ", ")) and "(" in line
    return is_keyword and bool(
        _compiled(r"[A-Za-z_.]{1,80}[(\[),]").match(line, found.start("bare"))
    )


def _value(found: re.Match[str], group: str) -> Word:
    start = found.start(group)
    quote = "'" * (found.string[start - 1 : start] == "'")
    return Word(found[group].rstrip("\\)`"), quote + found[group], start)


def _end_of(value: Word, line: str, quote: str | None) -> int:
    """Where a value really ends: the pattern stops early, at a comma or the other kind of quote."""
    rest = _compiled(f"[^{quote}]{{0,4000}}" if quote else r"[^\s\"']{0,4000}").match(
        line, value.start + len(value.text)
    )
    return rest.end() if rest else len(line)
