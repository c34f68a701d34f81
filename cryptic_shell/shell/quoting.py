r"""From a text to the way it is typed in sh, bash, zsh or fish. words.py goes the other way.

Every new terminal waits for this module, so it imports only what Python has loaded anyway.

>>> print(quote("Tax Papers"), quote("it's", "fish"), escape("Tax Papers"), escape("$(x)", '"'))
'Tax Papers' 'it\'s' Tax\ Papers \$(x)
"""

import os

_HARMLESS = "_.,+@:-/"  # no shell acts on these, wherever they stand
_HARMLESS_LATER = "%="  # at the start of a word, zsh and fish expand these


def join(words: list[str], shell: str = "sh") -> str:
    """A command of these words."""
    return " ".join(quote(word, shell) for word in words)


def quote(word: str, shell: str = "sh") -> str:
    """`word` as one argument: in single quotes, if it needs any. Only "fish" differs from "sh"."""
    if _is_plain(word):
        return word
    if not word:
        return '""'
    if shell == "fish":
        return "'" + word.replace("\\", "\\\\").replace("'", "\\'") + "'"
    # Two quotes never stand side by side, as zsh's RC_QUOTES would read them as one.
    return "\\'".join(f"'{part}'" if part else "" for part in word.split("'"))


def escape(name: str, open_quote: str = "") -> str:
    """`name` as Tab would complete it inside `open_quote`: printable, and with backslashes.

    Each character is escaped by itself, so the result can go on from a half-typed word.
    """
    if _is_plain(name):
        return name
    return "".join(_escape_character(character, open_quote) for character in name)


def _is_plain(word: str) -> bool:
    if word.isalnum():
        return True
    if not word or word[0] in _HARMLESS_LATER:
        return False
    unusual = set(word).difference(_HARMLESS, _HARMLESS_LATER)
    return all(map(str.isalnum, unusual))


def _escape_character(character: str, open_quote: str) -> str:
    if not character.isprintable():
        codes = "".join(f"\\x{byte:02x}" for byte in os.fsencode(character))
        return f"{open_quote}$'{codes}'{open_quote}"
    if not character.isascii() or character.isalnum() or character in _HARMLESS:
        return character
    if not open_quote or (open_quote == '"' and character in '$`"\\'):
        return "\\" + character
    # Shells disagree on these inside quotes, so the quote is closed around them.
    disputed = "'\\" if open_quote == "'" else "!"
    if character in disputed:
        return f"{open_quote}\\{character}{open_quote}"
    return character
