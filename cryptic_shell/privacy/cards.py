"""Recognising payment card numbers."""

import re

from cryptic_shell.privacy.found import Secret

_SHORTEST = 13  # digits
_DIGITS = re.compile(
    r"[0-9][0-9]{3}[ .-]?[0-9]{4}"
)  # a first test; `re` skips quickly to a lone class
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
_HEX = re.compile(r"[0-9a-f]{32}")


def cards(text: str) -> list[Secret]:
    if len(text) < _SHORTEST or not _DIGITS.search(text):
        return []
    secrets = [Secret("card number", *found.span(1)) for found in _BEHIND_VENDOR.finditer(text)]
    for found in _NUMBER.finditer(text):
        digits = re.sub(r"\D", "", found[1])
        if _ISSUED.fullmatch(digits) and _passes_luhn(digits):
            start, end = found.span(1)
            phone = len(digits) < 16 and text[start - 1 : start] == "+"
            if not phone and not _HEX.search(text, max(0, end - 32), start + 32):
                secrets.append(Secret("card number", start, end))
    return secrets


def _passes_luhn(digits: str) -> bool:
    return (
        sum(sum(divmod(int(digit) << (i % 2), 10)) for i, digit in enumerate(reversed(digits))) % 10
        == 0
    )
