"""Which keys are next to which, on a QWERTY keyboard."""

from functools import cache

_PLAIN = ("1234567890-=", "qwertyuiop[]\\", "asdfghjkl;'", "zxcvbnm,./")
_SHIFTED = ("!@#$%^&*()_+", "QWERTYUIOP{}|", 'ASDFGHJKL:"', "ZXCVBNM<>?")
_AROUND = ((0, -1), (0, 1), (-1, 0), (-1, 1), (1, -1), (1, 0))
_UNSHIFT = str.maketrans("".join(_SHIFTED), "".join(_PLAIN))


@cache
def neighbours(character: str) -> str:
    """What the keys around this one give, with Shift as it was."""
    for rows in (_PLAIN, _SHIFTED):
        for y, row in enumerate(rows):
            if (x := row.find(character)) >= 0:
                near = ((y + dy, x + dx) for dy, dx in _AROUND)
                return "".join(
                    rows[j][i] for j, i in near if 0 <= j < len(rows) and 0 <= i < len(rows[j])
                )
    return ""


def unshifted(text: str) -> str:
    """What the same keys give without Shift."""
    return text.translate(_UNSHIFT).lower()
