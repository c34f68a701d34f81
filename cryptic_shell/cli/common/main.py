"""The `cryptic` command: finds a subcommand, runs it, and turns failures into one line."""

import errno
import importlib
import io
import os
import sys
import warnings

import click

from cryptic_shell.base import system
from cryptic_shell.cli.common.output import warn
from cryptic_shell.errors import CrypticError

# What `--help` lists, in this order. Each is `command` in the module of `cli` with the same name,
# which is imported only when it is used. A summary fits on one row of 80 columns.
GROUPS = {
    "Type": {
        "practice": "Make a booking on a simulated airline host, with suggestions.",
        "setup": "Turn suggestions on in zsh, bash or fish.",
        "wrap": "Get suggestions in another program, such as sqlite3.",
        "shell": "Open the prompt, with no host behind it.",
    },
    "Train": {
        "train": "Learn from logs, into a profile or a model file.",
        "team": "Make a model for each person, and one for newcomers.",
        "read": "Show how a log is understood.",
    },
    "Validate": {
        "replay": "Measure keys saved and ACSR on logs, or validate a model.",
        "thesis": "Draw the thesis's chapter 7 for any text or log.",
    },
    "Keep control": {
        "pause": "Stop recording in this terminal.",
        "resume": "Record again in this terminal.",
        "history": "Print the commands that a profile holds.",
        "forget": "Erase lines for good.",
        "profiles": "List the profiles.",
    },
    "Look inside": {
        "insights": "Show your templates, sequences, typos and best aliases.",
        "explain": "Read an entry back in plain words.",
        "segment": "Find the words of a text that has no spaces.",
        "inspect": "Show the character, word and command trees.",
        "ngrams": "Count n-grams, and make character models and patterns.",
    },
    "Use from a program": {
        "suggest": "Print the suggestion for a half-typed line.",
        "correct": "Print the line that was likely meant.",
        "serve": "Answer another program in JSON Lines.",
        "init": "Print the code that a shell's start-up file runs.",
    },
    "Get help": {
        "doctor": "Find out why there are no suggestions.",
        "help": "Show a command's options and examples.",
    },
}
COMMANDS = sorted(name for group in GROUPS.values() for name in group)

_OWN_OPTIONS = ("-h", "--help", "--version")
# Exit statuses, as a shell gives them for SIGINT and SIGPIPE.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"cryptic_shell.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, COMMANDS))
        for use, summaries in GROUPS.items():
            with formatter.section(use):
                formatter.write_dl([(name.ljust(width), text) for name, text in summaries.items()])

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
        names_one = bool(args) and (not args[0].startswith("-") or args[0] in _OWN_OPTIONS)
        if not names_one and not ctx.resilient_parsing:
            args = ["shell", *args]
        return super().parse_args(ctx, args)


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="cryptic-shell", prog_name="cryptic")
def cryptic() -> None:
    """Predict, complete and correct commands from your own log.

    \b
    Examples:
      cryptic practice                      type, with suggestions
      cryptic train may.log -o may.model    train on a log
      cryptic replay june.log -m may.model  validate the model on another
      cryptic setup                         get suggestions in your own shell
    """


def run() -> int:
    """The exit status."""
    # Nothing here gains from a pool of BLAS threads, so do not pay for starting one.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    warnings.showwarning = lambda message, *_, **__: warn(str(message))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8 whatever the locale; a terminal gets what it can show.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        try:
            # On Windows click would take an entry such as `*R` for a pattern of files' names.
            status = cryptic.main(
                prog_name="cryptic", standalone_mode=False, windows_expand_args=False
            )
            return status or 0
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
        return _INTERRUPTED
    except OSError as error:
        if not _is_closed_pipe(error):
            return _fail(f"{error.filename or 'output'}: {error.strerror}")
        # Or Python would try to flush the rest as it ends, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls writing to one an invalid argument."""
    if system.IS_WINDOWS and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def _fail(message: str, status: int = 1) -> int:
    warn(" ".join(message.splitlines()))
    return status
