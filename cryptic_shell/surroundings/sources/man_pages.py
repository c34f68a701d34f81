"""The options and subcommands that a manual page lists, read from its roff source."""

import os
import re
import zlib
from collections.abc import Iterator
from itertools import product

from cryptic_shell.surroundings.disk.files import MOST_BYTES, is_file, lines_of, read_bytes

_COMMAND_SECTIONS = (1, 8)  # for users, and for administrators
_FONT_OR_SPACING = re.compile(r"\\f(?:\(..|\[\w*\]|.)|\\[&,/|^%:c]|\\s[-+]?\d|\\\*\(..")
_ITEM_MACROS = (".TP", ".TQ", ".PP", ".P", ".LP", ".sp", ".HP")  # the next line may name an item
_TITLE_MACROS = (".IP", ".It", ".SS")  # the rest of this line may
_OPTION = re.compile(r"(?<![^\s,|\"\[])(--?)(\[no-\])?([A-Za-z0-9][\w-]*)(=?)")
_GZIP = 16 + zlib.MAX_WBITS  # how zlib is told to expect that format
_BSD_MARKUP = re.compile(r"\b(?:Cm|Ic|Xo) ")
_BSD_DASH = re.compile(r"\bFl ")  # BSD's pages write `-a` as `Fl a`
_SUBCOMMAND = re.compile(r"([a-z][a-z0-9-]+)(?:$|,| [^a-z]| \w+\.\.\.)")


def find(command: str, shares: list[str]) -> str | None:
    name = command.replace(" ", "-")
    for share, section, suffix in product(shares, _COMMAND_SECTIONS, (".gz", "")):
        path = f"{share}/man/man{section}/{name}.{section}{suffix}"
        if is_file(path):
            return path
    return None


def words(path: str, command: str) -> list[str]:
    content = _content(path)
    if content.startswith(b".so "):  # the page is another one, named from the top of the manual
        name = next(lines_of(content)).removeprefix(".so ").strip()
        other = os.path.join(os.path.dirname(path), "..", name)
        content = _content(other) or _content(other + ".gz")
    found = []
    # A subcommand may be listed by the name of its own page, as in `git-add(1)`.
    own_page = re.compile(re.escape(command.replace(" ", "-")) + r"-([a-z][a-z0-9-]*) ?\(1\)")
    for section, item in _items(content):
        if item.startswith("-"):
            for dashes, negation, name, equals in _OPTION.findall(item):
                found.append(dashes + name + equals)
                if negation:
                    found.append(f"--no-{name}")
        elif "COMMAND" in section or section == "DESCRIPTION":
            subcommand = own_page.match(item) or _SUBCOMMAND.match(item.removeprefix(command + " "))
            if subcommand and subcommand[1] != command:
                found.append(subcommand[1])
    return found


def _content(path: str) -> bytes:
    content = read_bytes(path)
    if not path.endswith(".gz"):
        return content
    try:
        return zlib.decompressobj(_GZIP).decompress(content, MOST_BYTES)
    except zlib.error:
        return b""


def _items(content: bytes) -> Iterator[tuple[str, str]]:
    """The section and the plain text of each line that heads an item of a list."""
    section, is_item_due = "", False
    for line in lines_of(content):
        macro, rest = "", line
        if line.startswith("."):
            macro, _, rest = line.partition(" ")
        if macro in (".SH", ".Sh"):
            section = rest.strip('"').upper()
        elif macro in _TITLE_MACROS or (is_item_due and macro not in _ITEM_MACROS):
            yield section, _plain(rest)
        is_item_due = macro in _ITEM_MACROS


def _plain(roff: str) -> str:
    text = _FONT_OR_SPACING.sub("", roff).replace("\\-", "-").replace('"', "")
    return _BSD_MARKUP.sub("", _BSD_DASH.sub("-", text)).strip()
