"""`cryptic serve`."""

import gc
import os
import sys
from pathlib import Path

import click

from cryptic_shell.base import system
from cryptic_shell.cli.common.options import (
    language_option,
    method_option,
    model_options,
    open_source,
    private_option,
    session_options,
)
from cryptic_shell.errors import CrypticError


@click.command("serve")
@model_options
@language_option
@click.option(
    "--default-language", metavar="NAME", help="The language of a profile that has none yet."
)
@private_option
@method_option
@click.option(
    "--listen", is_flag=True, help="Start the profile's shared server, and print its socket's path."
)
def command(
    model: Path | None, profile: str | None, language: str | None, default_language: str | None,
    private: bool, method: str, listen: bool,
) -> None:  # fmt: skip
    """Answer another program in JSON Lines, over stdin and stdout.

    The main ops are suggest, fix, complete, send, settle and forget. With no model named, the demo
    answers.

    \b
    Examples:
      echo '{"id": 1, "op": "suggest", "text": "AN"}' | cryptic serve
      cryptic serve -p work
      cryptic serve -p work --listen
    """
    from cryptic_shell.hosts.serve.daemon import YOUNG_OBJECTS, ensure_running

    if listen:
        if not system.HAS_UNIX_SOCKETS:
            raise CrypticError("--listen is not offered on Windows: use stdin and stdout")
        if profile is None or model or language or default_language or private or method != "mixed":
            raise click.UsageError(
                "--listen takes -p NAME only: each client gives the rest in its `hello`"
            )
        click.echo(os.fsencode(ensure_running(profile)))
        return

    gc.set_threshold(YOUNG_OBJECTS)
    from cryptic_shell.hosts.serve.stdio import replies, take_stdin

    options = session_options(language, private, default_language, method)
    for reply in replies(open_source(model, profile), options, take_stdin()):
        try:
            print(reply, flush=True)
        except OSError:
            # The client has gone, but its last commands may still be waiting to be learnt.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
