"""`cryptic practice`."""

import os
import re
import sys
from pathlib import Path

import click

from cryptic_shell.base.files import shipped
from cryptic_shell.cli.common.options import check_source, model_options, prompt_options
from cryptic_shell.cli.common.output import warn


@click.command("practice")
@model_options
@prompt_options
def command(model: Path | None, profile: str | None, private: bool, vi: bool) -> int:
    """Make a booking on a simulated Amadeus host, with suggestions.

    The suggestions come from the demo, a simulated agent's log, and nothing is recorded unless you name a
    profile.

    \b
    Examples:
      cryptic practice
      cryptic practice -p learner      start from nothing, and keep what you type
    """
    from cryptic_shell.hosts.practice import __main__ as host

    check_source(model, profile)
    if (
        os.name != "posix"
        or not (os.isatty(0) and os.isatty(1))
        or os.environ.get("TERM") == "dumb"
    ):
        warn("no terminal to edit on, so the host runs without suggestions")
        host.main()
        return 0

    from cryptic_shell.hosts.wrap.run import WrapOptions, run_wrapped

    if profile is None:
        model = model or shipped("demo.model")
    prompt = re.compile(f"^{host.PROMPT}$")
    options = WrapOptions(
        model=model,
        profile=profile,
        language="amadeus",
        private=private,
        editor="cryptic",
        vi=vi,
        prompt=prompt,
    )
    return run_wrapped([sys.executable, "-P", "-m", host.__name__], options)
