"""Running a program wrapped, from its start to its exit status.

The program is started as early as can be, and the larger part of the wrapper is imported while it
starts up.
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager

from cryptic_shell.base.system.folders import data_folder_name
from cryptic_shell.hosts.serve import pause
from cryptic_shell.hosts.wrap.hooks.launch import with_hook
from cryptic_shell.hosts.wrap.hooks.reports import ReportSplitter
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.process.child import CannotStart, Child
from cryptic_shell.hosts.wrap.process.disguise import Disguise
from cryptic_shell.hosts.wrap.process.first_output import passing_output
from cryptic_shell.hosts.wrap.process.terminal import Terminal
from cryptic_shell.hosts.wrap.screen.widths import standing_in_for_wcwidth

__all__ = ["CannotStart", "WrapOptions", "run_in_place_of_shell", "run_wrapped"]


def run_wrapped(arguments: Sequence[str], options: WrapOptions) -> int:
    """The program's exit status. Needs a terminal. Raises CrypticError or CannotStart.

    Bad options are refused before the program starts.
    """
    from cryptic_shell.hosts.wrap.programs.running import WrappedPrograms

    with (
        pause.pausable(),
        closing(WrappedPrograms(arguments, options)) as programs,
        closing(Child()) as child,
    ):
        disguise, splitter = Disguise(child, arguments[0]), ReportSplitter()
        variables = _variables_for(child)
        if programs.main.program.is_local_shell:
            arguments, for_hook = with_hook(arguments, splitter.mark)
            variables |= for_hook
        child.start(arguments, variables)
        with _taken_terminal() as terminal:
            with standing_in_for_wcwidth():
                from cryptic_shell.hosts.wrap.loop import relay_until_exit
                from cryptic_shell.hosts.wrap.relay import Relay

            return relay_until_exit(Relay(child, terminal, splitter, programs, disguise), options)


def run_in_place_of_shell(arguments: Sequence[str], options: WrapOptions) -> int:
    """As `run_wrapped`, for the interactive bash or fish that a new terminal was opened with.

    The shell starts first and needs no leader, so its prompt comes sooner and costs less.
    """
    with pause.pausable(), ExitStack() as last_to_close, closing(Child()) as child:
        disguise, splitter = Disguise(child, arguments[0]), ReportSplitter()
        hooked, for_hook = with_hook(arguments, splitter.mark)
        child.start_shell(hooked, _variables_for(child) | for_hook)
        with _taken_terminal() as terminal:
            with passing_output(child, terminal, splitter) as shown, standing_in_for_wcwidth():
                from cryptic_shell.hosts.wrap.loop import relay_until_exit
                from cryptic_shell.hosts.wrap.programs.running import WrappedPrograms
                from cryptic_shell.hosts.wrap.relay import Relay

                programs = last_to_close.enter_context(closing(WrappedPrograms(arguments, options)))
            relay = Relay(child, terminal, splitter, programs, disguise, is_a_shell=True)
            relay.follow(shown)
            return relay_until_exit(relay, options)


def _variables_for(child: Child) -> dict[str, str]:
    """The first two of ours let a shell tell whether it is directly under a wrapper."""
    return {
        **os.environ,
        "CRYPTIC_WRAPPED": child.tty_name,
        "CRYPTIC_WRAPPER": str(os.getpid()),
        **pause.variables_for(child.tty_name),
    }


@contextmanager
def _taken_terminal() -> Iterator[Terminal]:
    if "CRYPTIC_HOME" in os.environ:  # it may be relative, and from now on we change our folder
        os.environ["CRYPTIC_HOME"] = data_folder_name()
    with Terminal() as terminal:
        yield terminal
