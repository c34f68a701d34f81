"""Values under a name that speaks of a secret: `DB_PASS=x`, `"token": "x"`, `--password x`."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.invocations import Invocation, is_option
from cryptic_shell.privacy.looks import Looks, looks, matched_word
from cryptic_shell.privacy.names import SecretName, secret_name
from cryptic_shell.shell.lexer import Word

# NAME=x, --name=x, ?name=x, /name:x, name = "x", "name": "x", env["name"] = "x", :name => "x"
_ASSIGNMENT = re.compile(
    r"""(?<![\w.-]) (?P<name>[\w.-]++) (?:\\?["'])? \]?
        (?P<sign> [ ]{0,4} (?: :?=>? | : | <- ) [ ]{0,4} )
        (?= [bruN]? \\? (?P<quote>["']) (?P<string> [^"'\s),] [^"']{0,200} )
          | (?P<bare> [^\s"'`<>|&;(){\[=?\\,] [^\s"'<>|&;,]{0,200} ) )""",
    re.VERBOSE,
)
_REST_OF_VALUE = {
    "'": re.compile(r"[^']{0,4000}"),
    '"': re.compile(r'[^"]{0,4000}'),
    None: re.compile(r"[^\s\"']{0,4000}"),
}
_VARIABLE_OR_CALL = re.compile(r"[A-Za-z_.]{1,80}[(\[),]")
_YAML_PASSWORD = re.compile(r"(?=.{6}).*\d")
_INSERT = re.compile(r"(?i)\((?P<columns>[^()]{1,500})\)\s{0,9}values\s{0,9}\(")
_SQL_VALUE = re.compile(r"\s*+(?:(?:\w*\()?[NE]?'(?P<string>[^']*+)')?[^,]*+,?")

_SETTERS = (
    "set", "setx", "setenv", "config", "setenvironmentvariable()", "putenv()", "setproperty()",
)  # fmt: skip
_VALUE_OPTIONS = ("--value", "-value", "/d")
_SWITCH = re.compile(r"--?(?:no|ask|with|use|prompt|show|print|reset|generate|skip)-")
_READS_STDIN = re.compile(
    r"--(?:(?:password|passwd|passphrase|token)-(?:stdin|fd|on-|from-)|with-token)"
)


def in_assignments(line: str) -> Iterator[Secret]:
    for found in _ASSIGNMENT.finditer(line):
        name = secret_name(found["name"])
        if not name:
            continue
        value = matched_word(found, "string" if found["quote"] else "bare")
        if _is_no_value(found, value):
            continue
        needs = name.needs if _is_surely_assigned(found, value) else max(name.needs, Looks.WEAK)
        if looks(value) >= needs:
            # The pattern stops early, at a comma or the other kind of quote.
            rest = _REST_OF_VALUE[found["quote"]].match(line, value.start + len(value.text))
            yield Secret(name.kind, value.start, rest.end() if rest else len(line))


def _is_no_value(found: re.Match[str], value: Word) -> bool:
    if found["quote"]:  # which may end a prompt's text, as in: read -p "Password: " && echo "ok"
        is_label = found["sign"].strip() == ":" and found.end("name") == found.start("sign")
        return is_label and " " in value.text
    line = found.string
    is_keyword = line.endswith(("(", ", "), 0, found.start()) and "(" in line
    if is_keyword and _VARIABLE_OR_CALL.match(line, value.start):  # connect(password=password)
        return True
    return _is_setting(found["name"], value.text)


def _is_setting(name: str, value: str) -> bool:
    """As in an encoder's `-pass 1`, or in docker's `--secret id=npm`."""
    is_count = name.lstrip("-") == "pass" and len(value) == 1 and value.isdigit()
    return is_count or value.startswith("id=")


def _is_surely_assigned(found: re.Match[str], value: Word) -> bool:
    """False for what may be prose, or code that names a variable: `token: refresh`."""
    sign = found["sign"]
    if found["quote"] or sign == "=":
        return True
    if sign == ":":
        return found.string.endswith(" /", 0, found.start())  # an option, on Windows
    return sign.startswith(": ") and bool(_YAML_PASSWORD.match(value.text))


def in_inserted_rows(line: str) -> Iterator[Secret]:
    """SQL's `INSERT INTO users (name, password) VALUES ('ann', 'x')`."""
    for insert in _INSERT.finditer(line):
        values = _SQL_VALUE.finditer(line, insert.end())
        for column, found in zip(insert["columns"].split(","), values, strict=False):
            name = secret_name(column)
            if name and found["string"] and looks(matched_word(found, "string")) >= name.needs:
                yield Secret(name.kind, *found.span("string"))


def after_names(invocation: Invocation) -> Iterator[Secret]:
    for word, value, name in _named_pairs(invocation.words):
        takes_value = "=" not in word.text and " " not in word.text
        is_value = not value.typed.startswith("-") and not _is_setting(word.text, value.text)
        if name and takes_value and is_value and looks(value) >= name.needs:
            yield Secret(name.kind, value.start, value.end)
    if invocation.stdin and any(_READS_STDIN.match(word.text) for word in invocation.words):
        for value in invocation.stdin:
            if looks(value) > Looks.ABSENT:
                yield Secret("password", value.start, value.end)


def _named_pairs(words: list[Word]) -> Iterator[tuple[Word, Word, SecretName | None]]:
    """Each word, the one after it, and the secret's name that this would be the value of."""
    noun = verb = ""  # the last two operands
    last_name = None
    for word, value in pairwise(words):
        if word.text.lower() in _VALUE_OPTIONS:  # -Name Password -Value x
            yield word, value, last_name
        elif is_option(word):  # --password x
            if not _SWITCH.match(word.text):
                yield word, value, secret_name(word.text)
        else:
            # `set API_TOKEN x`. But `secret set API_TOKEN` is followed by more names.
            if verb in _SETTERS and "secret" not in noun:
                yield word, value, secret_name(word.text)
            noun, verb = verb, word.text.lower()
            last_name = secret_name(word.text) or last_name
