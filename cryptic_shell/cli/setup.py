"""`cryptic setup`."""

import sys
from pathlib import Path

import click

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.output import confirm, counted, progress, warn
from cryptic_shell.cli.common.unix import UnixCommand
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.startup.hook_line import (
    hook_line,
    hooked_profile,
    runs_init,
    with_hook,
    without_hook,
)
from cryptic_shell.hosts.startup.rc_files import (
    login_shell,
    named_history,
    read_lines,
    shown,
    startup_files,
    startup_lines,
    write_lines,
)
from cryptic_shell.hosts.startup.script import SHELLS

# The replay should take a few seconds.
_SCORED = 100  # commands
_RECENT = 3000  # commands that are learnt from, at most
_FEWEST = 20  # commands; a figure from fewer would be chance


@click.command("setup", cls=UnixCommand)
@click.argument("shell", type=click.Choice(SHELLS), required=False)
@click.option("-y", "--yes", is_flag=True, help="Add the line without asking.")
@click.option("--undo", is_flag=True, help="Remove the line. What was learnt is kept.")
def command(shell: str | None, yes: bool, undo: bool) -> None:
    """Import your shell's history, and turn suggestions on in every new terminal.

    It adds one line to the shell's start-up file, after asking. It is safe to run again.

    \b
    Examples:
      cryptic setup            for your login shell
      cryptic setup fish --yes
      cryptic setup --undo
    """
    if undo:
        _undo((shell,) if shell else SHELLS)
        return
    from cryptic_shell.hosts.startup import checks

    shell = shell or login_shell()
    _say(f"Shell: {shell}")
    lines = startup_lines(shell)
    _import_history(shell, hooked_profile(shell, lines))
    _add_hook(shell, yes, {line.path for line in lines if runs_init(line.text)})
    for what, cure in checks.check_plugins(shell, lines):
        if cure:
            warn(f"{what}: {cure}")


def _import_history(shell: str, profile: str) -> None:
    from cryptic_shell.cli.common.importing import import_logs
    from cryptic_shell.logs.discover import own_histories

    named = named_history(shell)
    found = list(own_histories(shell))
    if named and named.is_file() and named.stat().st_size:
        found.insert(0, named)
    paths = list({path.resolve(): path for path in found}.values())  # each file once
    _say(f"History: {', '.join(map(shown, paths)) or 'none found, so it learns as you work'}")
    if not paths:
        return
    try:
        imported = import_logs(paths, profile)
    except CrypticError as error:
        warn(f"{error}; going on without that history")
        return
    _show_savings(profile)
    for line in imported.summary:
        if line.startswith(("Left out", "Profile")):
            _say(line)


def _show_savings(name: str) -> None:
    """Replay the newest commands, each with only the earlier ones known."""
    from cryptic_shell.language.language import Language
    from cryptic_shell.replay.contest import contest
    from cryptic_shell.replay.methods import Ours
    from cryptic_shell.replay.protocol import Protocol
    from cryptic_shell.storage.profile import Profile

    with Profile.existing(name) as profile:
        commands = profile.store.newest(_RECENT)
        language = profile.language or Language.named("shell")
    if len(commands) < _FEWEST:
        _say("That is too few commands to tell how many keys it would have saved you.")
        return
    protocol = Protocol(last=min(_SCORED, len(commands) // 2), size=_RECENT)
    with progress("Replaying your last commands", None):
        figures = contest([commands], {name: lambda past: Ours(past, language)}, protocol)[name]
    scored = counted(int(figures["commands"]), "command")
    saved = figures["saved"]
    _say(f"On your last {scored}, it would have saved you up to {saved:.0f}% of the keys.")


def _add_hook(shell: str, yes: bool, hooked: set[Path]) -> None:
    """`hooked` are the files that start cryptic already, be they start-up files or sourced ones."""
    paths = startup_files(shell)
    old = {path: read_lines(path) for path in paths if not hooked or path in hooked}
    new = {}
    for path, lines in old.items():
        if (changed := with_hook(lines, shell)) != lines:
            new[path] = changed
    if not new:
        _say(f"Already set up, in {' and '.join(sorted(map(shown, hooked)))}.")
        return
    click.echo()
    _say(f"This line goes into {' and '.join(map(shown, new))}:")
    _say(f"  {hook_line(shell)}")
    if not yes and not _agrees():
        _say("Not added. You can add it yourself, or run `cryptic setup` again.")
        return
    for path, lines in new.items():
        try:
            write_lines(path, lines)
        except CrypticError as error:
            raise CrypticError(f"{error}; add the line above yourself") from None
    _say(
        "Added. Open a new terminal, and press → to take the grey text."
        " `cryptic setup --undo` removes it."
    )


def _agrees() -> bool:
    try:
        return confirm("Add it?", default=sys.stdin.isatty())
    except click.Abort:
        if sys.stdin.isatty():
            raise
        raise CrypticError("no answer on standard input: give --yes to add the line") from None


def _undo(shells: tuple[str, ...]) -> None:
    has_removed = False
    for shell in shells:
        for path in startup_files(shell):
            lines = read_lines(path)
            if (kept := without_hook(lines)) != lines:
                write_lines(path, kept)
                _say(f"Removed the line from {shown(path)}. What was learnt is kept.")
                has_removed = True
    left = [line for shell in shells for line in startup_lines(shell) if runs_init(line.text)]
    if left:
        raise CrypticError(
            f"{left[0]}: starts cryptic in a way of your own, so remove that yourself"
        )
    if not has_removed:
        _say("Nothing to undo: no start-up file starts cryptic.")


def _say(text: str) -> None:
    click.echo(printable(text))
