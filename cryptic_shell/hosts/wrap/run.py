"""Running a program wrapped, from its start to its exit status."""

import os
from collections.abc import Sequence
from contextlib import closing

from cryptic_shell.base.files import data_folder
from cryptic_shell.hosts.wrap.child import CannotStart, Child
from cryptic_shell.hosts.wrap.hooks import Hooks
from cryptic_shell.hosts.wrap.hosts import Hosts
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.terminal import Terminal

__all__ = ["WRAPPED", "WRAPPER", "CannotStart", "WrapOptions", "run_wrapped"]

# These name the pty and the wrapper's process, so that a shell can tell whether it is directly under one.
WRAPPED, WRAPPER = "CRYPTIC_WRAPPED", "CRYPTIC_WRAPPER"


def run_wrapped(arguments: Sequence[str], options: WrapOptions) -> int:
    """The program's exit status. Needs a terminal. Raises CrypticError or CannotStart."""
    hooks = Hooks()
    with closing(Hosts(arguments, options)) as hosts, closing(Child()) as child:
        variables: dict[str, str] = {}
        if hosts.main.program.is_local_shell:
            arguments, variables = hooks.launch(arguments)
        child.start(arguments, variables | {WRAPPED: child.tty_name, WRAPPER: str(os.getpid())})
        if "CRYPTIC_HOME" in os.environ:  # it may be relative, and we follow the shell's directory
            os.environ["CRYPTIC_HOME"] = str(data_folder())
        with Terminal() as terminal:
            # Only now, so that the program starts up while the emulator is imported.
            from cryptic_shell.hosts.wrap.loop import relay_until_exit

            return relay_until_exit(child, terminal, hooks, hosts, options)
