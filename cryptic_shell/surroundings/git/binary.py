"""The way to write a number that git's index and its reftables share."""

_MORE_BYTES = 0x80  # this bit of a byte says that another follows
_MOST_BYTES = 10  # enough for 64 bits


def read_varint(content: bytes, at: int) -> tuple[int, int]:
    """The number at `at`, and where it ends. Raises IndexError or ValueError if there is none."""
    number = 0
    for position in range(at, at + _MOST_BYTES):
        byte = content[position]
        number = number << 7 | byte & ~_MORE_BYTES
        if not byte & _MORE_BYTES:
            return number, position + 1
        number += 1  # so that no number has two spellings
    raise ValueError("a number that does not end")
