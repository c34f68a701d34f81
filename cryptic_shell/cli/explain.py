"""`cryptic explain`."""

import sys
from collections.abc import Iterator

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import language_option
from cryptic_shell.errors import CrypticError

_LONGEST = 100_000  # bytes of a line that are looked at; the rest is skipped, not held in memory


# Unknown options pass as TEXT, since a name in Sabre starts with a dash: -SILVA/ANA.
@click.command("explain", context_settings={"ignore_unknown_options": True})
@click.argument("text")
@language_option
def command(text: str, language: str | None) -> None:
    """Read an entry back in plain words; with -, each line of stdin.

    Prints one line for each line given, which is empty if the code is unknown. The language is
    amadeus unless you name another.

    \b
    Examples:
      cryptic explain AN15MARLISZRH
      cryptic explain -l sabre - < entries.txt
    """
    from cryptic_shell.language.language import Language
    from cryptic_shell.language.readback import read_entry

    chosen = Language.named(language or "amadeus")
    if not chosen.codes:
        raise CrypticError(f"language {chosen.name} has no codes to explain")
    for line in _lines_of_stdin() if text == "-" else [text]:
        entries = filter(None, (read_entry(entry, chosen) for entry in chosen.entries(line)))
        said = "; ".join(" · ".join(phrase.text for phrase in phrases) for phrases in entries)
        click.echo(printable(said))


def _lines_of_stdin() -> Iterator[str]:
    """As they arrive, so that another program can ask and wait."""
    if sys.stdin is None:
        raise CrypticError("stdin: cannot read: it is closed")
    while line := sys.stdin.buffer.readline(_LONGEST):
        yield line.decode("utf-8-sig", "replace").strip()
        while line and not line.endswith(b"\n"):
            line = sys.stdin.buffer.readline(_LONGEST)
