"""The first and cheapest test, which settles most lines of a history: `cd src`, `make -j4 all`."""

import re
from string import ascii_lowercase, ascii_uppercase

from cryptic_shell.privacy.programs import table
from cryptic_shell.privacy.word_cues import TELLING

_PLAIN = re.compile(
    # Most words, at once: small letters, or too short for a password.
    r"[a-z.][a-z./]{0,11}|-[b-jl-oq-svx-z]|[\w.]{1,5}(?<!\d{4})|[|&;]"
    # The others: no option for a password, a key or a user,
    r"|(?![-/](?:[a-z]?[uUp]|[PwWkKaA])\b(?!/)|-[pP].{6}|--?(?:host|server)"
    # no part of a card's number or of an address,
    r"|(?=\D*+\d)(?:.*(?:\d{4}(?:$|[.-]\d)|\d\.\d+\.\d)"
    # not a digit with a capital or a symbol, unless in a path or a file's name,
    r"|(?![~.]\w*\.?/|[\w./*-]+\.(?:[a-z]{1,5}|[A-Z]{1,4})$)[^A-Z!#$^*?~+]*+.))"
    # and nothing as long as a key.
    r"(?:\w{1,11}+(?!\w)|[./*?!$~>+#^{}\[\]-]|<(?!<))++",
    re.ASCII,
)
_MARKS = "*?!$~<>#^{}[]"
# As word_cues.FOLDING, but also to lower case, and with a space for whatever may stand beside a program.
_FOLDING = bytes.maketrans(
    f"023456789{ascii_uppercase}{_MARKS}".encode(),
    f"111111111{ascii_lowercase}{' ' * len(_MARKS)}".encode(),
)
_TELLING = re.compile(rf"{TELLING.pattern}|\.exe|forget".encode())
_PROGRAMS = frozenset(
    name.encode().translate(_FOLDING)
    for name, lines in table().items()
    if not all(line.endswith(("NAME", "PORT")) for line in lines)
)
_LONGEST = 60  # characters of a line; longer ones are seldom plain, so that trying only costs time
_REMEMBERED = 2**15  # words; a few megabytes
_plain_words: set[str] = set()


def is_plain(line: str) -> bool:
    """Whether `line` starts with a word, is printable ASCII, and has nothing in it for any built-in rule."""
    if len(line) > _LONGEST:
        return False
    for word in line.split(" "):
        if word not in _plain_words:
            if not _PLAIN.fullmatch(word):
                return False
            # No rule reads the folders of a path.
            folded = word.rpartition("/")[2].encode().translate(_FOLDING)
            if _TELLING.search(folded) or not _PROGRAMS.isdisjoint(folded.split()):
                return False
            if len(_plain_words) < _REMEMBERED:
                _plain_words.add(word)
    return True
