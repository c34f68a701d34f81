"""The `cryptic` program."""

import os
import sys

_INTERRUPTED = 130  # the status that shells give to Ctrl-C


def main() -> None:
    # The imports are in here so that Ctrl-C is quiet from the start.
    try:
        if sys.argv[1:2] == ["init"]:
            _init_quickly(sys.argv[2:])
        from cryptic_shell.cli.common.main import run

        sys.exit(run())
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _init_quickly(arguments: list[str]) -> None:
    """Every new terminal waits for `init`, so its usual forms end here, without loading click."""
    from cryptic_shell.hosts.startup.script import quick_script

    if script := quick_script(arguments):
        try:
            os.write(1, os.fsencode(script + "\n"))
        except OSError:
            return  # the usual way says what is wrong
        os._exit(0)  # there is nothing to clean up, and Python would take a while to find that out


if __name__ == "__main__":
    main()
