"""Telling how bytes spell text, or that they do not."""

import codecs
import re

from cryptic_shell.errors import CrypticError

# An error handler. Bytes that do not decode become lone surrogates, which `UNDECODED` finds.
KEEP = "cryptic-keep"
UNDECODED = re.compile("[\ud800-\udfff]")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # first, as it begins with the mark of UTF-16
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WESTERN = "cp1252"  # the commonest code page, and so the guess when nothing tells
_CENTRAL_EUROPEAN = "cp1250"
_OTHER_SCRIPTS = (
    "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950",
)  # fmt: skip
_FEWEST_HIGH_BYTES = 8  # that can tell another script from a few accents
# How zip, PNG, PDF, ELF, JPEG, bzip2, xz and zstd files start.
_BINARY_START = re.compile(
    rb"PK\x03\x04|\x89PNG|%PDF-|\x7fELF|\xff\xd8\xff|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd"
)
# Controls that no log is full of. A run of NULs, which a crash leaves in a history, counts once.
_BINARY_SIGN = re.compile("\x00+|[\x02-\x06\x0e-\x1a\x1c-\x1f]")
_BINARY_SHARE = 0.04  # of characters that are such signs; a tenth of random bytes are
_BINARY_SAMPLE = 16384  # characters
_UTF16_SAMPLE = 4096  # bytes
# Commands are mostly ASCII, whose high byte is zero in UTF-16. Padding with NULs makes both so.
_LEAST_ZERO_HIGH_BYTES = 0.3
_MOST_ZERO_LOW_BYTES = 0.05


def _keep(error: UnicodeError) -> tuple[str | bytes, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return "".join(chr(0xDC00 + byte) for byte in error.object[error.start : error.end]), error.end


codecs.register_error(KEEP, _keep)


def checked(encoding: str) -> str:
    """The standard name of a text encoding that a user has asked for."""
    try:
        b"text".decode(encoding, KEEP)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise CrypticError(
            f"unknown --encoding {encoding!r}; try utf-8, utf-16 or cp1252"
        ) from None


def evident_encoding(head: bytes, given: str | None) -> str | None:
    """By a byte-order mark, else as the user says, else UTF-16 if every other byte is zero."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:_UTF16_SAMPLE:2], head[1:_UTF16_SAMPLE:2]
    if even.count(0) > odd.count(0):
        order, high, low = "be", even, odd
    else:
        order, high, low = "le", odd, even
    if given in ("utf-16", "utf-32"):
        return f"{given}-{order}"
    if given:
        return given.removesuffix("-sig")
    is_high_zero = high.count(0) > len(high) * _LEAST_ZERO_HIGH_BYTES
    is_low_text = low.count(0) < len(low) * _MOST_ZERO_LOW_BYTES
    return f"utf-16-{order}" if is_high_zero and is_low_text else None


def is_binary(head: bytes, text: str) -> bool:
    """Whether a file is something other than text. It starts with `head`, decoded as `text`."""
    if _BINARY_START.match(head) or ("\0" in text and not text.strip("\0")):
        return True
    sample = text[:_BINARY_SAMPLE]
    return len(_BINARY_SIGN.findall(sample)) > max(2, len(sample) * _BINARY_SHARE)


def guess_code_page(sample: bytes) -> str:
    """The likeliest Windows code page for lines that are not UTF-8."""
    from charset_normalizer import from_bytes

    # An accented Latin letter mostly stands alone; in other scripts whole words are high bytes.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    size = sum(map(len, runs))
    is_latin = size < _FEWEST_HIGH_BYTES or size < 2 * len(runs)
    pages = [_WESTERN, _CENTRAL_EUROPEAN] if is_latin else [*_OTHER_SCRIPTS, _WESTERN]
    matches = from_bytes(sample, cp_isolation=pages, preemptive_behaviour=False)
    best = matches.best()
    if best is None:
        return _WESTERN
    # Short samples fit many pages equally well, and then the commonest page is the best bet.
    tied = any(
        _WESTERN in match.could_be_from_charset and match.chaos <= best.chaos for match in matches
    )
    return _WESTERN if is_latin and tied else best.encoding
