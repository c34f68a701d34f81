"""The `cryptic` command: finds a subcommand, runs it, and turns failures into one line."""

import importlib
import io
import os
import sys
import warnings
from pathlib import Path

import click

from cryptic_shell.cli.common.output import warn
from cryptic_shell.errors import CrypticError

# Each is `command` in the module of `cli` with the same name, imported only when it is used.
COMMANDS = sorted(
    entry.stem
    for entry in Path(__file__).parents[1].iterdir()
    if entry.stem.isalpha() and entry.stem != "common"
)


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"cryptic_shell.cli.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not ctx.resilient_parsing:
            from difflib import get_close_matches

            near = get_close_matches(args[0].lower(), COMMANDS, 1)
            hint = f"Did you mean '{near[0]}'?" if near else "`cryptic --help` lists them."
            ctx.fail(f"No such command {args[0]!r}. {hint}")
        return super().resolve_command(ctx, args)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """With no subcommand, the arguments are those of `shell`."""
        own = ("-h", "--help", "--version")
        if not ctx.resilient_parsing and (
            not args or (args[0].startswith("-") and args[0] not in own)
        ):
            args = ["shell", *args]
        return super().parse_args(ctx, args)


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="cryptic-shell", prog_name="cryptic")
def cryptic() -> None:
    """Predict, complete and correct commands from your own log.

    \b
    Examples:
      cryptic setup              get suggestions in your shell
      cryptic practice           try it on a simulated airline host
      cryptic wrap -- sqlite3    get them in another program
    """


def run() -> int:
    """The exit status."""
    # Nothing here gains from a pool of BLAS threads, so do not pay for starting one.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    warnings.showwarning = lambda message, *_, **__: warn(str(message))
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Files and pipes get UTF-8 whatever the locale; a terminal gets what it can show.
        sys.stdout.reconfigure(
            encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace"
        )
    try:
        try:
            return cryptic.main(prog_name="cryptic", standalone_mode=False) or 0
        finally:
            sys.stdout.flush()
    except click.ClickException as error:
        return _fail(error.format_message(), error.exit_code)
    except CrypticError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail(
            "out of memory: the input is too large for the memory that this process may use"
        )
    except click.Abort:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _fail(f"{error.filename or 'output'}: {error.strerror}")


def _fail(message: str, status: int = 1) -> int:
    warn(" ".join(message.splitlines()))
    return status
