"""`cryptic practice`."""

import re
import sys
from pathlib import Path

import click

from cryptic_shell.base import system
from cryptic_shell.base.files import shipped
from cryptic_shell.base.system.console import can_edit
from cryptic_shell.cli.common.options import (
    check_source,
    method_option,
    model_options,
    prompt_options,
)
from cryptic_shell.cli.common.output import warn
from cryptic_shell.cli.wrap import wrapped
from cryptic_shell.hosts.wrap.options import WrapOptions


@click.command("practice")
@model_options
@prompt_options
@method_option
def command(model: Path | None, profile: str | None, private: bool, vi: bool, method: str) -> int:
    """Book and ticket on a simulated Amadeus host.

    The suggestions come from the demo, a simulated agent's log. Nothing is recorded unless you name
    a profile.

    \b
    Examples:
      cryptic practice
      cryptic practice -p learner      start from nothing, and keep what you type
    """
    from cryptic_shell.hosts.practice import __main__ as host

    check_source(model, profile)
    if not can_edit():
        warn("no terminal to edit on, so the host runs without suggestions")
        host.main()
        return 0

    if profile is None:
        model = model or shipped("demo.model")
    prompt = re.compile(f"^{host.PROMPT}$")
    options = WrapOptions(
        model=model,
        profile=profile,
        language="amadeus",
        private=private,
        method=method,
        editor="cryptic",
        vi=vi,
        prompt=prompt,
    )
    return wrapped([sys.executable, "-P", "-m", host.__name__], options, pipes=not system.HAS_PTY)
