"""`cryptic shell`, which is also plain `cryptic`."""

import sys
from contextlib import closing
from pathlib import Path

import click

from cryptic_shell.base.system.console import has_terminal
from cryptic_shell.cli.common.options import (
    check_source,
    language_option,
    method_option,
    model_options,
    prompt_options,
)

_DEMO = "Demo, from a simulated travel agent.\nTry AN11AUGPARNCE, Enter, then FQD.\n"
_NO_HOST = "Nothing is executed. Ctrl-D leaves."


@click.command("shell")
@model_options
@language_option
@prompt_options
@method_option
def command(
    model: Path | None,
    profile: str | None,
    language: str | None,
    private: bool,
    vi: bool,
    method: str,
) -> None:
    """Open the prompt, with no host behind it. With no model named, this is the demo.

    \b
    Examples:
      cryptic shell
      cryptic shell -p work --vi
    """
    from cryptic_shell.hosts.serve import pause
    from cryptic_shell.hosts.serve.client import Client

    check_source(model, profile)
    with (
        pause.pausable(),
        closing(
            Client(profile, model, private=private, language=language, method=method)
        ) as client,
    ):
        # Imported while the server starts.
        from cryptic_shell.hosts.prompt.hostless import run_prompt, take_lines

        client.wait_ready()
        if has_terminal():
            run_prompt(client, _NO_HOST if model or profile else _DEMO + _NO_HOST, vi)
        else:
            take_lines(client, (line.decode("utf-8-sig", "replace") for line in sys.stdin.buffer))
