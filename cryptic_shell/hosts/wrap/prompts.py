"""Telling a prompt for a command from a question, a request for a password or a pause in the output."""

import re

from cryptic_shell.hosts.wrap.programs import Pattern, Program

_SHAPE = re.compile(r"(?:[>$❯›»➜λ] ?|[#%] |^\(\w+\) |^In \[\d+\]: )$")
_QUESTION = re.compile(r"\?|\by(?:es)?/no?\b", re.IGNORECASE)
_SECRET = re.compile(
    r"(?<![/\w.-])(?:pass ?(?:w(?:or)?[dt]|phrase|code)?s?|pin|secret|token|otp|[2m]fa|cv[vc]|credentials?"
    r"|(?:api|private|access|secret|licen[cs]e|recovery|encryption).key"
    r"|(?:verification|security|one.time|access|authenticat\w+|recovery|\d.digit) code"
    r"|kennwort|mot de passe|contraseña|senha|wachtwoord|пароль"
    r"|(?<!last )login(?= ?:)|user ?name)(?![\w/@-])|密码|パスワード|비밀번호",
    re.IGNORECASE,
)
_REQUEST = re.compile(
    r"\b(?:(?:re-?)?(?:enter|type)|give|provide|input|paste|please)\b|[:?：]$", re.IGNORECASE
)
_ONCE_MORE = re.compile(
    r"\b(?:wrong|incorrect|invalid|bad|denied|failed|sorry|again|retry|confirm|repeat|re-?(?:type|enter))\b",
    re.IGNORECASE,
)
_ROWS_ABOVE = 3  # rows with text in which a request for a password is looked for


class Prompts:
    """One program's prompts. `pattern` is the user's --prompt, which replaces the guesswork."""

    def __init__(self, program: Program, pattern: Pattern | None) -> None:
        self.last: str | None = None  # the prompt at which a line was last typed
        self.answered: str | None = (
            None  # text that we took for no prompt, at which a line was entered
        )
        self._program, self._pattern = program, pattern
        self._used: set[str] = set()
        self._secret: str | None = None  # the prompt of a password, until a command has been typed

    def use(self, prompt: str) -> None:
        """Note that typing was seen at this prompt."""
        self.last, self.answered, self._secret = prompt, None, None
        self._used.add(prompt)

    def is_known(self, text: str) -> bool:
        """Whether it is known to show what is typed, and so is no hidden password's prompt."""
        return text in self._used or self._is_usual(text)

    def is_prompt(self, text: str) -> bool:
        if self._pattern:
            return bool(self._pattern.search(text))
        has_returned = text == self.answered and not _QUESTION.search(text)
        return bool(text.strip()) and (
            self.is_known(text) or has_returned or bool(_SHAPE.search(text))
        )

    def wants_secret(self, text: str, above: list[str]) -> bool:
        """Whether a password is asked for: by the prompt, or by the rows `above` it since the last Enter."""
        above = above[-_ROWS_ABOVE:]
        asks = any(_SECRET.search(row) and _REQUEST.search(row) for row in above)
        if not self._is_usual(text):  # where the output of commands may well mention a password
            asks |= any(_SECRET.search(row) for row in [text, *above[-1:]])
        if self._secret is not None:
            asks |= bool(_ONCE_MORE.search(above[-1])) if above else text == self._secret
        self._secret = text if asks else self._secret
        return asks

    def _is_usual(self, text: str) -> bool:
        return bool(self._program.prompt and self._program.prompt.fullmatch(text))
