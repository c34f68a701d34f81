"""What the rules read: the commands of a shell line, and the calls of a line of code, in one form.

>>> [word.text for word in commands("echo swordfish | sudo -S ls")[1].stdin]
['swordfish']
>>> [word.text for word in next(calls("smtp.login(user, 'swordfish')")).words]
['login()', '$', 'swordfish']
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from cryptic_shell.privacy.names import is_sign
from cryptic_shell.shell.commands import SimpleCommand, simple_commands
from cryptic_shell.shell.lexer import Word
from cryptic_shell.shell.runners import program_index, program_name

_PRINTERS = ("echo", "/bin/echo", "printf", "print", "yes", "write-output")
_WINDOWS_OPTION = re.compile(r"/[A-Za-z]+(?::|$)")
_ROW_OF_ONE_WORD = re.compile(r"^[ \t]*(\S+)[ \t]*$", re.MULTILINE)

_CODE_TOKEN = re.compile(
    r"""[bruN]? (?P<quote>["']) (?P<string> (?: (?!(?P=quote))[^\\] | \\. )*+ ) (?P=quote)?
      | (?P<name>\w++) (?P<bracket> [ ]?=?[ ]? [(\[] )?
      | [()\[\],]""",
    re.VERBOSE | re.DOTALL,
)
_STRING = re.compile(r"'[^']*'|\"[^\"]*\"")
_NAME_BUT_KEYWORD = re.compile(r"\b\w++(?!=)")


@dataclass
class Invocation:
    """A program with its arguments, or a function with its own."""

    words: list[Word]
    stdin: list[Word] = field(default_factory=list)  # as far as the line spells it out
    files: list[Word] = field(default_factory=list)  # that it is redirected to or from
    here_documents: list[Word] = field(default_factory=list)
    has_sign_outside: bool = False  # of logging in, as in the SQL around `VALUES (...)`

    def __post_init__(self) -> None:
        self.program_at = self._find_program()
        self.program = bare_name(self.words[self.program_at].text)

    def _find_program(self) -> int:
        """Which word is the program, behind assignments and prefixes such as `sudo -u ann`."""
        if len(self.words) > 2 and self.words[1].text == "=":  # PowerShell's `$name = command`
            return 2
        at = program_index(self.words)
        return at if at < len(self.words) else 0


def file_name(path: str) -> str:
    return program_name(path.replace("\\", "/"))


def bare_name(program: str) -> str:
    r"""`/usr/bin/mysql` and `C:\bin\MySQL.exe` are both "mysql"."""
    return file_name(program).lower().removesuffix(".exe")


def is_option(word: Word) -> bool:
    return word.typed.startswith("-") or bool(_WINDOWS_OPTION.match(word.typed))


def commands(line: str, substitutions: bool = True) -> list[Invocation]:
    """A comment is read too: a command that is commented out gives as much away.

    Without `substitutions`, the commands inside `$(...)` are left out.
    """
    found: list[Invocation] = []
    for command in simple_commands(line, comments=False):
        if not command.words or (command.is_substituted and not substitutions):
            continue
        invocation = _with_redirections(command)
        if "|" in command.operators or "|&" in command.operators:
            is_from_group = ")" in command.operators  # `(echo ann; echo x) | login` passes both on
            for source in found[-2:] if is_from_group else found[-1:]:
                invocation.stdin += _printed(source.words)
        found.append(invocation)
    return found


def _with_redirections(command: SimpleCommand) -> Invocation:
    invocation = Invocation(command.words)
    for redirection in command.redirections:
        if document := redirection.here_document:
            invocation.here_documents.append(document)
            if row := _ROW_OF_ONE_WORD.search(document.text):
                invocation.stdin.append(Word(row[1], row[1], document.start + row.start(1)))
        elif redirection.target and redirection.operator.endswith("<<<"):
            invocation.stdin.append(redirection.target)
        elif redirection.target and "<<" not in redirection.operator:
            invocation.files.append(redirection.target)
    if invocation.files:
        invocation.stdin += _printed(command.words)  # `echo x > file` hands x to that file
    return invocation


def _printed(words: list[Word]) -> list[Word]:
    """What a command prints, if that is no more than its own words."""
    if len(words) == 1 and words[0].typed.startswith(("'", '"')):  # PowerShell's bare string
        return words
    for at, program in enumerate(words):
        if program.text.lower() in _PRINTERS:
            return [word for word in words[at + 1 :] if not word.text.startswith(("-", "%s"))]
    return []


def calls(line: str) -> Iterator[Invocation]:
    """Each `name(...)` or `name=(...)` that is given a string, as the command `name()`."""
    # A keyword is a sign only for its own value, which named_values.py judges.
    names = _NAME_BUT_KEYWORD.findall(_STRING.sub("", line))
    has_sign = any(map(is_sign, names))
    for words in _bracketed(line):
        if any(argument.typed for argument in words[1:]):
            yield Invocation(words, has_sign_outside=has_sign)


def _bracketed(line: str) -> Iterator[list[Word]]:
    """For each pair of brackets, the name before them and the arguments that have no keyword.

    An argument that is no string becomes "$", as a variable would be in a shell.
    """
    still_open: list[list[Word]] = []
    argument: list[re.Match[str]] = []
    for token in _CODE_TOKEN.finditer(line):
        if token["bracket"] or token[0] in ("(", "["):
            is_named = token["bracket"] and token["bracket"] != "["  # not `rows[0]`
            name = f"{token['name']}()" if is_named else ""
            still_open.append([Word(name, name, token.start())])
            argument = []
        elif token[0] not in (",", ")", "]"):
            argument.append(token)
        elif still_open:
            ends_in_string = bool(argument and argument[-1]["quote"])
            if ends_in_string and len(argument) == 1:
                (string,) = argument
                still_open[-1].append(Word(string["string"], string[0], string.start()))
            elif argument and not ends_in_string:
                still_open[-1].append(Word("$", "", token.start()))
            argument = []
            if token[0] != ",":
                yield still_open.pop()
                argument = [token]  # the call that has ended is an argument of the one around it
    yield from still_open
