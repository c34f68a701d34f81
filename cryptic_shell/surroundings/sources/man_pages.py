"""The options and subcommands that a manual page lists, read from its roff source."""

import os
import re
import zlib
from collections.abc import Iterator

from cryptic_shell.surroundings.disk.files import MOST_BYTES, is_file, lines_of, read_bytes

_FONT_OR_SPACING = re.compile(r"\\f(?:\(..|\[\w*\]|.)|\\[&,/|^%:c]|\\s[-+]?\d|\\\*\(..")
_ITEM_MACROS = (".TP", ".TQ", ".PP", ".P", ".LP", ".sp", ".HP")  # the next line may name an item
_TITLE_MACROS = (".IP", ".It", ".SS")  # the rest of this line may
_OPTION = re.compile(r"(?<![^\s,|\"\[])(--?)(\[no-\])?([A-Za-z0-9][\w-]*)(=?)")
_SUBCOMMAND = re.compile(r"([a-z][a-z0-9-]+)(?:$|,| [^a-z]| \w+\.\.\.)")


def find(command: str, shares: list[str]) -> str | None:
    name = command.replace(" ", "-")
    paths = (
        f"{share}/man/man{section}/{name}.{section}{suffix}"
        for share in shares
        for section in "18"
        for suffix in (".gz", "")
    )
    return next(filter(is_file, paths), None)


def words(path: str, command: str) -> list[str]:
    content = _content(path)
    if content.startswith(b".so "):  # the page is another one, named from the top of the manual
        other = os.path.join(os.path.dirname(path), "..", next(lines_of(content))[4:].strip())
        content = _content(other) or _content(other + ".gz")
    found = []
    own_page = re.compile(re.escape(command.replace(" ", "-")) + r"-([a-z][a-z0-9-]*) ?\(1\)")
    for section, item in _items(content):
        if item.startswith("-"):
            for dashes, negation, name, equals in _OPTION.findall(item):
                found += [dashes + name + equals] + [f"--no-{name}"] * bool(negation)
        elif "COMMAND" in section or section == "DESCRIPTION":
            subcommand = own_page.match(item) or _SUBCOMMAND.match(item.removeprefix(command + " "))
            found += [subcommand[1]] if subcommand and subcommand[1] != command else []
    return found


def _content(path: str) -> bytes:
    content = read_bytes(path)
    try:
        return (
            zlib.decompressobj(wbits=31).decompress(content, MOST_BYTES)
            if path.endswith(".gz")
            else content
        )
    except zlib.error:
        return b""


def _items(content: bytes) -> Iterator[tuple[str, str]]:
    """The section and the plain text of each line that heads an item of a list."""
    section, is_item_due = "", False
    for line in lines_of(content):
        macro, _, rest = line.partition(" ") if line.startswith(".") else ("", "", line)
        if macro in (".SH", ".Sh"):
            section = rest.strip('"').upper()
        elif macro in _TITLE_MACROS or (is_item_due and macro not in _ITEM_MACROS):
            text = _FONT_OR_SPACING.sub("", rest).replace("\\-", "-").replace('"', "")
            # BSD's pages write `-a` as `Fl a`.
            yield section, re.sub(r"\b(?:Cm|Ic|Xo) ", "", re.sub(r"\bFl ", "-", text)).strip()
        is_item_due = macro in _ITEM_MACROS
