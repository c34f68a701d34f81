"""Taking a shell's place as its wrapper, and turning back into a plain shell if that fails.

plan.py prints the line that runs this, with the arguments PROFILE PRIVATE SHELL [OPTIONS]...
"""

import os
import sys

from cryptic_shell.hosts.wrap.process.leader import become, take_foreground


def main() -> None:
    profile, private, *shell = sys.argv[1:]
    environment = dict(os.environ)
    try:
        take_foreground()  # if `cryptic init fish | source` was typed, that pipeline has it
        from cryptic_shell.hosts.wrap.new_terminal import run_in_place_of_shell

        status = run_in_place_of_shell(shell, profile, private == "true")
    except (Exception, KeyboardInterrupt) as error:
        try:
            _explain(error)
        finally:
            become(shell, environment | {"CRYPTIC_UNWRAPPED": str(os.getpid())})
        raise
    sys.exit(status)


def _explain(error: BaseException) -> None:
    from cryptic_shell.base.debug import log_fault
    from cryptic_shell.base.text import printable

    log_fault("wrapping a shell", error)
    cause = printable(str(error) or type(error).__name__)
    clear_row = "\r\x1b[K"  # the wrapped shell's prompt may be there already
    message = f"cryptic: {cause}; this shell has no suggestions: try `cryptic doctor`"
    print(clear_row + message, file=sys.stderr, flush=True)
