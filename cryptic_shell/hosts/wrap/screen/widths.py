"""The width of a character, without the 3.8 MB that importing wcwidth costs every terminal.

pyte and our emulator want one function of that package. Python's own tables give the same answer
for nearly every character, and the package is imported only when one of the others is printed.
"""

import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

# Where wcwidth knows better: Hangul's fillers and vowels, and symbols that Unicode has made wide.
_EXCEPTIONS = (
    range(0x1160, 0x1200),
    range(0x2630, 0x2638),
    range(0x268A, 0x2690),
    range(0x3164, 0x3165),
    range(0x4DC0, 0x4E00),
    range(0xD7B0, 0xD800),
    range(0xFFA0, 0xFFA1),
    range(0x1D300, 0x1D380),
    range(0x1F1E6, 0x1F200),
)
_ACCENTS = ("Mn", "Me")
_VISIBLE = ("L", "N", "P", "S", "Zs", "Co")  # Co is private use, where prompts keep their icons
_WIDE = ("W", "F")


def wcwidth(character: str) -> int:
    """Columns: 0, 1 or 2, and -1 for a control character."""
    category = unicodedata.category(character)
    if category in _ACCENTS:
        return 0
    if category.startswith(_VISIBLE) and not any(ord(character) in each for each in _EXCEPTIONS):
        return 2 if unicodedata.east_asian_width(character) in _WIDE else 1

    import wcwidth as package

    return package.wcwidth(character)


@contextmanager
def standing_in_for_wcwidth() -> Iterator[None]:
    """What is imported meanwhile gets this module when it asks for that package."""
    this_module = sys.modules[__name__]
    is_standing_in = sys.modules.setdefault("wcwidth", this_module) is this_module
    try:
        yield
    finally:
        if is_standing_in:
            del sys.modules["wcwidth"]
