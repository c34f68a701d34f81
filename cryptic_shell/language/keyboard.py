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
                return "".join(_key_at(rows, y + down, x + right) for down, right in _AROUND)
    return ""


def _key_at(rows: tuple[str, ...], y: int, x: int) -> str:
    """Nothing beyond the keyboard's edge."""
    is_on_keyboard = 0 <= y < len(rows) and 0 <= x < len(rows[y])
    return rows[y][x] if is_on_keyboard else ""


def unshifted(text: str) -> str:
    """What the same keys give without Shift."""
    return text.translate(_UNSHIFT).lower()
