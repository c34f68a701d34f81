"""`cryptic forget`."""

from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from typing import TYPE_CHECKING

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.options import profile_option
from cryptic_shell.cli.common.output import confirm, warn
from cryptic_shell.errors import CrypticError

if TYPE_CHECKING:
    from cryptic_shell.storage.profile import Profile

_SHOWN = 20  # lines that contain TEXT; the rest are counted


@click.command("forget")
@click.argument("text", required=False)
@click.option(
    "--secrets",
    is_flag=True,
    help="Instead of TEXT: the lines that hold a secret, by today's rules.",
)
@profile_option("Only in this profile. By default, in all.")
@click.option("-y", "--yes", is_flag=True, help="Do not ask.")
def command(text: str | None, secrets: bool, profile: str | None, yes: bool) -> None:
    """Erase every line that contains TEXT, from the files' bytes too.

    \b
    Examples:
      cryptic forget hunter2 -p bash
      cryptic forget --secrets
    """
    from cryptic_shell.storage.profile import Profile, profile_names

    if secrets == (text is not None):
        raise click.UsageError("give either TEXT or --secrets")
    if text is not None and not text.strip():
        raise click.UsageError("TEXT is blank, and would match every line")
    failures = []
    found: Counter[tuple[str, str]] = Counter()
    with ExitStack() as stack:
        # One profile that is damaged or read-only does not keep the text in the others.
        profiles = []
        for name in profile_names() if profile is None else [profile]:
            try:
                opened = stack.enter_context(Profile.existing(name))
                if text is None:
                    matches, shown = _secrets_of(opened)
                else:
                    matches, shown = opened.containing(text), str
                found.update((name, shown(match)) for match in opened.store.matching(matches))
                profiles.append((opened, matches))
            except CrypticError as error:
                failures.append(f"could not look in profile {name}: {error}")
        # The rules chose these lines, not the user, who must be able to check each one.
        _show(found, len(found) if secrets else _SHOWN)
        if found and not yes and not _confirmed():
            raise CrypticError("nothing was forgotten: answer y, or give --yes")
        # With no match too: that finishes an earlier run that was cut short.
        for opened, matches in profiles:
            try:
                opened.forget(matches)
            except CrypticError as error:
                failures.append(f"not forgotten in profile {opened.name}: {error}")
    for failure in failures:
        warn(failure)
    if failures:
        raise SystemExit(1)
    click.echo(f"Forgotten: {found.total():,}." if found else "Nothing matches.")


def _secrets_of(profile: "Profile") -> tuple[Callable[[str], bool], Callable[[str], str]]:
    """A test for the lines that hold a secret, and how to show one."""
    from cryptic_shell.language.language import PLAIN
    from cryptic_shell.privacy.gate import Gate

    gate = Gate(profile.language or PLAIN, warn)
    # Remembered, so that the lines erased are the lines shown, even if a slow pattern wavers.
    return cache(gate.holds_secret), cache(gate.masked)


def _show(found: Counter[tuple[str, str]], most: int) -> None:
    for (name, match), count in found.most_common(most):
        times = f"  ({count} times)" if count > 1 else ""
        click.echo(f"{name}: {printable(match)}{times}")
    if len(found) > most:
        click.echo(f"and {len(found) - most:,} more")


def _confirmed() -> bool:
    try:
        return confirm("Forget these?")
    except click.Abort:
        return False
