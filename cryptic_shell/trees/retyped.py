"""Telling a typo that no host reported, from the line that was typed straight after it."""

import re

from cryptic_shell.base.text import shared_start

# Chosen by hand.
_HABIT = 3  # uses of the second line from which any one slip counts; a swap always does
_SHORTEST = 3  # letters in the word; shorter ones differ by one on purpose, as `a.c` and `a.h` do
_SHORT_OPTIONS = re.compile(r"-[^\W\d_]*")
_LETTERS = re.compile(r"[^\W\d_]*")


def is_retyped(line: str, retry: str, retry_uses: int) -> bool:
    """Whether `retry` is `line` with one slip of the fingers mended.

    Ask only of a line that was used once.

    >>> is_retyped("git stauts", "git status", 1), is_retyped("ls -l", "ls -la", 9)
    (True, False)
    """
    if abs(len(line) - len(retry)) > 1 or line == retry:
        return False
    start = shared_start(line, retry)
    end = shared_start(line[start:][::-1], retry[start:][::-1])
    wrong, right = line[start : len(line) - end], retry[start : len(retry) - end]
    is_swap = len(wrong) == 2 and wrong == right[::-1]
    is_one_letter = len(wrong) <= 1 and len(right) <= 1
    if not (is_swap or (is_one_letter and retry_uses >= _HABIT)):
        return False
    before, after = retry[:start].rpartition(" ")[2], retry[len(retry) - end :]
    if not (wrong + right).replace(" ", "").isalpha() or _SHORT_OPTIONS.fullmatch(before):
        return False
    around = _LETTERS.findall(before[::-1])[0] + _LETTERS.findall(after)[0]
    return len(around + right) >= _SHORTEST or (is_swap and not start)
