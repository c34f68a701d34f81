"""Payment card numbers."""

import re
from collections.abc import Iterator

from cryptic_shell.privacy.found import Secret

CUE = re.compile(r"\d{13}|(?<!\d)\d{4}(?:$|[.-]\d{4})")  # a whole number, or its first group

# A lookahead, so that a group of digits just before a card cannot hide it.
_NUMBER = re.compile(
    r"(?<!\d)(?<!\d\.)(?=(\d{13,19}|\d{4}([ .-])(?:\d{4}\2\d{4}\2\d{4}|\d{6}\2\d{4,5}))(?!\d))",
    re.ASCII,
)
# One number in ten passes the Luhn check by chance, so the issuer's prefix and length must fit too.
# That leaves out epoch times, 13-digit ticket numbers and nearly all phone numbers.
_ISSUED = re.compile(
    r"(?:[46]\d|5[0-8]|35|2[2-7])\d{14}|(?:4\d|6\d|35)\d{17}|3[47]\d{13}|3[0689]\d{12}"
)
# Behind an airline system's vendor code, a mistyped number still gives most of the card away.
_BEHIND_VENDOR = re.compile(r"(?i)CC ?(?:VI|CA|MC|AX|DC|DS|JC|TP|UP) ?(\d{13,})")
_LONGEST_PHONE = 15  # digits
_HASH_LENGTH = 32  # hexadecimal digits, at least
_HASH = re.compile(rf"[0-9a-f]{{{_HASH_LENGTH}}}")


def card_numbers(line: str) -> Iterator[Secret]:
    for found in _BEHIND_VENDOR.finditer(line):
        yield Secret("card number", *found.span(1))
    for found in _NUMBER.finditer(line):
        digits = re.sub(r"\D", "", found[1])
        if not _ISSUED.fullmatch(digits) or not _passes_luhn(digits):
            continue
        start, end = found.span(1)
        is_phone = len(digits) <= _LONGEST_PHONE and line.endswith("+", 0, start)
        is_in_hash = _HASH.search(line, max(0, end - _HASH_LENGTH), start + _HASH_LENGTH)
        if not is_phone and not is_in_hash:
            yield Secret("card number", start, end)


def _passes_luhn(digits: str) -> bool:
    """Every second digit from the right is doubled. All the digits must then sum to tens."""
    total = 0
    for place, digit in enumerate(map(int, reversed(digits))):
        if place % 2 == 1:
            digit *= 2
        total += digit // 10 + digit % 10
    return total % 10 == 0
