"""Running any program wrapped, from its start to its exit status."""

from collections.abc import Sequence
from contextlib import closing

from cryptic_shell.hosts.serve import pause
from cryptic_shell.hosts.wrap.hooks.launch import new_mark, with_hook
from cryptic_shell.hosts.wrap.hooks.reports import ReportSplitter
from cryptic_shell.hosts.wrap.options import WrapOptions
from cryptic_shell.hosts.wrap.process.child import Child
from cryptic_shell.hosts.wrap.process.disguise import Disguise
from cryptic_shell.hosts.wrap.process.terminal import Terminal
from cryptic_shell.hosts.wrap.process.variables import pin_data_folder, variables_for
from cryptic_shell.hosts.wrap.programs.running import WrappedPrograms
from cryptic_shell.hosts.wrap.screen.widths import standing_in_for_wcwidth

__all__ = ["WrapOptions", "run_wrapped"]


def run_wrapped(arguments: Sequence[str], options: WrapOptions) -> int:
    """The program's exit status. Needs a terminal. Raises CrypticError or CannotStart.

    Bad options are refused before the program starts.
    """
    with (
        pause.pausable(),
        closing(WrappedPrograms(arguments, options)) as programs,
        closing(Child()) as child,
    ):
        disguise, mark = Disguise(child, arguments[0]), new_mark()
        variables = variables_for(child.tty_name)
        if programs.main.program.is_local_shell:
            arguments, for_hook = with_hook(arguments, mark)
            variables |= for_hook
        child.start(arguments, variables)
        pin_data_folder()
        with Terminal() as terminal:
            # Only now, so that the program starts up while the emulator is imported.
            with standing_in_for_wcwidth():
                from cryptic_shell.hosts.wrap.loop import relay_until_exit
                from cryptic_shell.hosts.wrap.relay import Relay

            relay = Relay(child, terminal, ReportSplitter(mark), programs, disguise)
            return relay_until_exit(relay, options)
