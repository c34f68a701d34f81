"""Splitting a line into words and the syntax between them, as sh, bash and zsh do.

No line is refused, and the time taken grows only with its length. An open quote runs to the end.
A finished substitution is part of a word. The `$(` of an unfinished one is an operator, because
what is being typed there is a new command.

>>> [token.typed for token in tokenize("cat 'a b' $(ls -t) 2>log | grep $(who")]
['cat', "'a b'", '$(ls -t)', '2>', 'log', '|', 'grep', '$(', 'who']
"""

import re
from typing import Literal, NamedTuple

from cryptic_shell.shell.words import unescape_in_double_quotes, without_quotes

# Substitutions inside each other. Deeper ones are read as unfinished, which bounds the recursion.
_DEEPEST = 16

# A run of a word that holds no substitution.
_PLAIN = r"""(?: [^ \t\r\n'"\\|&;<>()`$]++ | \\.?
               | '[^']*+'? | \$'(?:[^'\\]|\\.?)*+'?
               | "(?: [^"\\`$]++ | \\.? | \$(?!\() )*+ (?:"|\Z)
               | \$\{[^{}()`'"]*+\} | \$(?!\() )"""
_PLAIN_RUN = re.compile(f"{_PLAIN}*+", re.VERBOSE | re.DOTALL)
_NEXT_TOKEN = re.compile(
    rf"""(?: [ \t\r] | \\\n )*+
         (?: (?P<redirection> \d{{0,4}} (?: <<< | <<-? | >> | >\| | <> | [<>]& | [<>](?!\() )
                            | &>>? )
           | (?P<operator> \|\| | && | \|& | [|&;()\n] )
           | (?P<simple_word> (?!\#) {_PLAIN}++ (?! ["`] | [$<>]\( ) )
           | (?P<other> . ) )""",
    re.VERBOSE | re.DOTALL,
)
_SUBSTITUTION_START = re.compile(r"[$<>]\(|`")
_IN_DOUBLE_QUOTES = re.compile(r'(?:[^"\\`$]++|\\.?|\$(?!\())*+', re.DOTALL)
_IN_BACKTICKS = re.compile(r"(?:[^`\\]++|\\.?)*+", re.DOTALL)
HERE_DOCUMENT_OPERATORS = ("<<", "<<-")


class Word(NamedTuple):
    text: str  # without its quotes; variables, patterns and substitutions stay as typed
    typed: str  # as it stands in the line
    start: int  # where it stands
    substitutions: tuple[tuple["Token", ...], ...] = ()  # the inside of each `$(...)` in it

    @property
    def end(self) -> int:
        return self.start + len(self.typed)

    def tail(self, skipped: int) -> "Word":
        """The word without the first `skipped` characters of its text."""
        at = 0
        for character in self.text[:skipped]:
            at = self.typed.find(character, at) + 1
        return Word(self.text[skipped:], self.typed[at:], self.start + at)


class Syntax(NamedTuple):
    """Anything in a line that is not a word."""

    kind: Literal["operator", "redirection", "comment", "here-document"]
    typed: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.typed)


Token = Word | Syntax


def tokenize(line: str, comments: bool = True) -> list[Token]:
    """The tokens of `line`, in order. Without `comments`, a `#` is a character like any other."""
    return _Lexer(line, 0, len(line), comments, depth=0).read()


class _Lexer:
    """Reads `line[start:end]`. Each substitution is read by a lexer of its own."""

    def __init__(self, line: str, start: int, end: int, comments: bool, depth: int) -> None:
        self._line, self._end = line, end
        self._comments, self._depth = comments, depth
        self._tokens: list[Token] = []
        self._delimiters: list[str] = []  # of the here-documents that begin in the next row
        self.at = start
        self.met_closing_bracket = False

    def read(self, until_bracket: bool = False) -> list[Token]:
        open_brackets = 0
        while found := _NEXT_TOKEN.match(self._line, self.at, self._end):
            kind = found.lastgroup or ""
            typed, start = found[kind], found.start(kind)
            self.at = found.end()
            if kind == "simple_word":
                self._add_word(Word(without_quotes(typed), typed, start))
            elif kind == "redirection":
                self._tokens.append(Syntax("redirection", typed, start))
            elif typed == "#" and self._comments:
                self.at = self._end_of_row(start)
                self._tokens.append(Syntax("comment", self._line[start : self.at], start))
            elif kind == "other":
                self._read_word(start)
            elif typed == ")" and until_bracket and not open_brackets:
                self.met_closing_bracket = True
                return self._tokens
            else:
                self._tokens.append(Syntax("operator", typed, start))
                if typed == "(":
                    open_brackets += 1
                elif typed == ")":
                    open_brackets -= 1
                elif typed == "\n":
                    self._read_here_documents()
        self.at = self._end
        return self._tokens

    def _add_word(self, word: Word) -> None:
        if self._tokens and self._tokens[-1].typed in HERE_DOCUMENT_OPERATORS:
            self._delimiters.append(word.text.lstrip("\\"))
        self._tokens.append(word)

    def _read_word(self, start: int) -> None:
        """Read a word that may hold substitutions."""
        self.at = start
        texts: list[str] = []
        substitutions: list[tuple[Token, ...]] = []
        unfinished: list[Token] = []
        in_quotes = False
        while not unfinished:
            if in_quotes:
                texts.append(unescape_in_double_quotes(self._take(_IN_DOUBLE_QUOTES)))
            else:
                texts.append(without_quotes(self._take(_PLAIN_RUN)))
            end = self.at
            if self._line.startswith('"', self.at, self._end):
                in_quotes = not in_quotes
                self.at += 1
            elif opener := self._take(_SUBSTITUTION_START):
                inside, is_finished = self._read_substitution(opener)
                if is_finished or in_quotes:
                    texts.append(self._line[end : self.at])
                    substitutions.append(tuple(inside))
                else:
                    unfinished = [Syntax("operator", opener, end), *inside]
            else:
                break
        if end > start:
            self._add_word(Word("".join(texts), self._line[start:end], start, tuple(substitutions)))
        self._tokens += unfinished

    def _read_substitution(self, opener: str) -> tuple[list[Token], bool]:
        """The tokens that follow `opener`, and whether the substitution is closed."""
        if self._depth == _DEEPEST:
            return [], False
        start = self.at
        if opener == "`":
            self._take(_IN_BACKTICKS)
            inside = _Lexer(self._line, start, self.at, self._comments, self._depth + 1).read()
            is_finished = self.at < self._end
            self.at = min(self.at + 1, self._end)
            return inside, is_finished
        lexer = _Lexer(self._line, start, self._end, self._comments, self._depth + 1)
        inside = lexer.read(until_bracket=True)
        self.at = lexer.at
        return inside, lexer.met_closing_bracket

    def _read_here_documents(self) -> None:
        for delimiter in self._delimiters:
            start, end = self.at, self._end
            while self.at < self._end:
                row_start, row_end = self.at, self._end_of_row(self.at)
                self.at = min(row_end + 1, self._end)
                if self._line[row_start:row_end].strip() == delimiter:
                    end = row_start
                    break
            self._tokens.append(Syntax("here-document", self._line[start:end], start))
        self._delimiters.clear()

    def _take(self, pattern: re.Pattern[str]) -> str:
        """Move past what `pattern` matches here, if anything, and return that."""
        found = pattern.match(self._line, self.at, self._end)
        if not found:
            return ""
        self.at = found.end()
        return found[0]

    def _end_of_row(self, start: int) -> int:
        end = self._line.find("\n", start, self._end)
        return self._end if end < 0 else end
