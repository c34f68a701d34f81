r"""What one word means once its quotes are gone. The word may be half typed.

>>> without_quotes("'Tax Papers'/$year"), unquote("'Tax Papers'/$year").text
('Tax Papers/$year', 'Tax Papers/')
"""

import os
import re
from typing import NamedTuple

_PIECE = re.compile(
    r"""\\(?P<escaped>.?)
      | \$'(?P<coded>(?:[^'\\]|\\.?)*+)'?
      | '(?P<single>[^']*+)(?P<single_end>')?
      | "(?P<double>(?:[^"\\]|\\.?)*+)(?P<double_end>")?
      | (?P<bare>[^\\'"$]++|\$)""",
    re.VERBOSE | re.DOTALL,
)
_QUOTING = re.compile(r"[\\'\"]")
_SYNTAX = re.compile(r"[\\'\"$`*?\[{(<>!]")
_EXPANSION_IN = {"bare": re.compile(r"[$`*?\[{(<>!]"), "double": re.compile(r"(?<!\\)[$`]")}
_OPEN_QUOTE_OF = {"single": "'", "double": '"'}
_ESCAPE_IN_DOUBLE_QUOTES = re.compile(r'\\([$`"\\])')
_CHARACTER_CODE = re.compile(rb"\\(?:x([0-9a-fA-F]{1,2})|([0-7]{1,3})|(.))", re.DOTALL)
_CODE_LETTERS = {b"n": b"\n", b"t": b"\t", b"r": b"\r", b"e": b"\x1b"}


class Unquoted(NamedTuple):
    text: str  # what the program would be given, as far as that can be told
    open_quote: str = ""  # the quote that is still open at the end, if any
    is_literal: bool = True  # false if `text` stops where a variable, pattern or command begins


def unquote(word: str) -> Unquoted:
    """Exactly what a program would be given, up to the first part that the shell would expand."""
    if not _SYNTAX.search(word):
        return Unquoted(word)
    text, open_quote, is_literal = "", "", True
    for piece in _PIECE.finditer(word):
        open_quote = _OPEN_QUOTE_OF.get(piece.lastgroup or "", "")
        if not is_literal:
            continue
        kind, content = _kind_and_content(piece)
        if kind in _EXPANSION_IN and (expansion := _EXPANSION_IN[kind].search(content)):
            content, is_literal = content[: expansion.start()], False
        text += _meaning(kind, content)
    return Unquoted(text, open_quote, is_literal)


def without_quotes(word: str) -> str:
    r"""The whole word as a person reads it: variables and patterns stay as they are typed.

    So does a backslash before a letter, which is far likelier to be that of C:\Users or CORP\ann
    than an escape.
    """
    if not _QUOTING.search(word):
        return word
    return _PIECE.sub(_as_read, word)


def unescape_in_double_quotes(content: str) -> str:
    return _ESCAPE_IN_DOUBLE_QUOTES.sub(r"\1", content)


def _as_read(piece: re.Match[str]) -> str:
    kind, content = _kind_and_content(piece)
    if kind == "escaped" and (content.isalnum() or content == "_"):
        return piece[0]
    return _meaning(kind, content)


def _kind_and_content(piece: re.Match[str]) -> tuple[str, str]:
    kind = (piece.lastgroup or "").removesuffix("_end")
    return kind, piece[kind]


def _meaning(kind: str, content: str) -> str:
    if kind == "double":
        return unescape_in_double_quotes(content)
    if kind == "coded":
        return os.fsdecode(_CHARACTER_CODE.sub(_decode, content.encode(errors="replace")))
    if kind == "escaped" and content == "\n":  # the word goes on in the next row
        return ""
    return content


def _decode(code: re.Match[bytes]) -> bytes:
    hexadecimal, octal, letter = code.groups()
    if letter:
        return _CODE_LETTERS.get(letter, letter)
    if hexadecimal:
        return bytes([int(hexadecimal, 16)])
    return bytes([int(octal, 8) % 256])
