"""Wrapping the bash or fish of a new terminal, whose user is waiting for the first prompt.

This is `run.py` in another order, and each step imports only what it needs:

1. Start the shell. Nothing imported above may load `re`, `typing`, `threading` or `pathlib`.
2. While it reads its start-up files, get ready to show its output.
3. While that output is shown, load the rest.
"""

from collections.abc import Sequence
from contextlib import ExitStack, closing

from cryptic_shell.hosts.serve import pause
from cryptic_shell.hosts.wrap.hooks.launch import new_mark, with_hook
from cryptic_shell.hosts.wrap.process.child import Child
from cryptic_shell.hosts.wrap.process.disguise import Disguise
from cryptic_shell.hosts.wrap.process.variables import pin_data_folder, variables_for


def run_in_place_of_shell(arguments: Sequence[str], profile: str, private: bool) -> int:
    """The shell's exit status. Raises CrypticError or OSError, having hung up on the shell."""
    with pause.pausable(), ExitStack() as closed_last, closing(Child()) as child:
        disguise, mark = Disguise(child, arguments[0]), new_mark()
        hooked_arguments, for_hook = with_hook(arguments, mark)
        child.start_shell(hooked_arguments, variables_for(child.tty_name) | for_hook)
        pin_data_folder()

        from cryptic_shell.hosts.wrap.hooks.reports import ReportSplitter
        from cryptic_shell.hosts.wrap.process.first_output import passing_output
        from cryptic_shell.hosts.wrap.process.terminal import Terminal
        from cryptic_shell.hosts.wrap.screen.widths import standing_in_for_wcwidth

        splitter = ReportSplitter(mark)
        with Terminal() as terminal:
            with passing_output(child, terminal, splitter) as shown, standing_in_for_wcwidth():
                from cryptic_shell.hosts.wrap.loop import relay_until_exit
                from cryptic_shell.hosts.wrap.options import WrapOptions
                from cryptic_shell.hosts.wrap.programs.running import WrappedPrograms
                from cryptic_shell.hosts.wrap.relay import Relay

                options = WrapOptions(profile=profile, private=private)
                programs = WrappedPrograms(arguments, options)
                closed_last.callback(programs.close)  # it may wait for the server

            relay = Relay(child, terminal, splitter, programs, disguise, is_a_shell=True)
            relay.follow(shown)
            return relay_until_exit(relay, options)
