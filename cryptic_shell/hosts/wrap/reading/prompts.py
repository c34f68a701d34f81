"""Telling a prompt for a command from a question, a request for a password or a pause in output."""

import re

from cryptic_shell.hosts.wrap.programs.shipped import Program, RowPattern

_PROMPT_SHAPE = re.compile(r"(?:[>$❯›»➜λ] ?|[#%] |^\(\w+\) |^In \[\d+\]: )$")
_QUESTION = re.compile(r"\?|\by(?:es)?/no?\b", re.IGNORECASE)
_SECRET = re.compile(
    r"""(?<![/\w.-])  # not as a part of a path or a name
    (?: pass\ ?(?:w(?:or)?[dt]|phrase|code)?s? | pin | secret | token | otp | [2m]fa | cv[vc]
      | credentials?
      | (?:api|private|access|secret|licen[cs]e|recovery|encryption).key
      | (?:verification|security|one.time|access|authenticat\w+|recovery|\d.digit)\ code
      | kennwort | mot\ de\ passe | contraseña | senha | wachtwoord | пароль
      | (?<!last\ )login(?=\ ?:) | user\ ?name
    ) (?![\w/@-])
    | 密码 | パスワード | 비밀번호""",
    re.IGNORECASE | re.VERBOSE,
)
_REQUEST = re.compile(
    r"\b(?:(?:re-?)?(?:enter|type)|give|provide|input|paste|please)\b|[:?：]$", re.IGNORECASE
)
_ONCE_MORE = re.compile(
    r"\b(?:wrong|incorrect|invalid|bad|denied|failed|sorry|again|retry|confirm|repeat"
    r"|re-?(?:type|enter))\b",
    re.IGNORECASE,
)
_ROWS_ABOVE = 3  # rows with text in which a request for a password is looked for


def is_question(row: str) -> bool:
    """Whether it reads as a request for an answer, such as "Name:" or "Sure? [y/n]"."""
    return bool(_QUESTION.search(row)) or row.rstrip().endswith((":", "："))


class Prompts:
    """One program's prompts. `pattern` is the user's --prompt, which replaces the guesswork."""

    def __init__(self, program: Program, pattern: RowPattern | None) -> None:
        self.last: str | None = None  # the prompt at which a line was last typed
        self.answered: str | None = None  # text that we took for no prompt, but that got a line
        self._program, self._pattern = program, pattern
        self._used: set[str] = set()
        self._secret_prompt: str | None = None  # a password's, until a command has been typed

    def use(self, prompt: str) -> None:
        """Note that typing was seen at this prompt."""
        self.last, self.answered, self._secret_prompt = prompt, None, None
        self._used.add(prompt)

    def is_known(self, text: str) -> bool:
        """Whether it is known to show what is typed, and so is no hidden password's prompt."""
        return text in self._used or self._is_usual(text)

    def is_prompt(self, text: str) -> bool:
        if self._pattern:
            return bool(self._pattern.search(text))
        if not text.strip():
            return False
        has_returned = text == self.answered and not _QUESTION.search(text)
        return self.is_known(text) or has_returned or bool(_PROMPT_SHAPE.search(text))

    def wants_secret(self, prompt: str, above: list[str]) -> bool:
        """Whether a password is asked for: by the prompt, or by the rows since the last Enter."""
        above = above[-_ROWS_ABOVE:]
        if self._asks(prompt, above) or self._asks_again(prompt, above):
            self._secret_prompt = prompt
            return True
        return False

    def _asks(self, prompt: str, above: list[str]) -> bool:
        if any(_SECRET.search(row) and _REQUEST.search(row) for row in above):
            return True
        if self._is_usual(prompt):  # the output of a command may well mention a password
            return False
        return any(_SECRET.search(row) for row in [prompt, *above[-1:]])

    def _asks_again(self, prompt: str, above: list[str]) -> bool:
        if self._secret_prompt is None:
            return False
        is_same = prompt == self._secret_prompt
        if not above:
            return is_same
        # "Sorry" above the ordinary prompt means that the program has given up asking.
        return bool(_ONCE_MORE.search(above[-1])) and (is_same or not self.is_known(prompt))

    def _is_usual(self, text: str) -> bool:
        return bool(self._program.prompt and self._program.prompt.fullmatch(text))
