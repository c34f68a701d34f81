"""`cryptic forget`."""

from collections import Counter
from contextlib import ExitStack

import click

from cryptic_shell.cli.options import profile_option
from cryptic_shell.text import printable

_SHOWN = 20


@click.command("forget")
@click.argument("text")
@profile_option("Only in this profile. By default, in all.")
@click.option("-y", "--yes", is_flag=True, help="Do not ask.")
def command(text: str, profile: str | None, yes: bool) -> None:
    """Erase every line that contains TEXT, from the files' bytes too.

    \b
    Example:
      cryptic forget hunter2 -p bash
    """
    from cryptic_shell.profile import Profile, profile_names

    if not text.strip():
        raise click.UsageError("TEXT is blank, and would match every line")
    with ExitStack() as stack:
        profiles = [
            stack.enter_context(Profile.existing(n)) for n in ([profile] if profile else profile_names())
        ]
        found = Counter((p.name, match) for p in profiles for match in p.store.matching(p.containing(text)))
        for (name, match), count in found.most_common(_SHOWN):
            click.echo(f"{name}: {printable(match)}" + (f"  ({count} times)" if count > 1 else ""))
        if len(found) > _SHOWN:
            click.echo(f"and {len(found) - _SHOWN:,} more")
        if found and not yes and not click.confirm("Forget these?", err=True):
            raise SystemExit(1)
        # With no match too: that finishes an earlier run that was cut short.
        for opened in profiles:
            opened.forget(opened.containing(text))
    click.echo(f"Forgotten: {found.total():,}." if found else "Nothing matches.")
