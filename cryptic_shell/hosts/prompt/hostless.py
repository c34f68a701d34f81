"""The prompt with no host behind it: a line is learnt and shown in words, and nothing runs."""

import sys
from collections.abc import Iterable

from prompt_toolkit import print_formatted_text
from prompt_toolkit.formatted_text import FormattedText

from cryptic_shell.base.text import printable
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.prompt.advisor import LONGEST_LINE, Advisor
from cryptic_shell.hosts.prompt.editor import Editor, run_advised
from cryptic_shell.hosts.prompt.pieces import STYLE
from cryptic_shell.hosts.serve import pause
from cryptic_shell.hosts.serve.client import Client

_NOT_RUN = "not executed"
_OWN_COMMANDS = {"cryptic pause": pause.pause, "cryptic resume": pause.resume}


def run_prompt(client: Client, greeting: str, vi: bool) -> None:
    editor = Editor(Advisor(client), vi)
    with editor.prompt.input.raw_mode():  # between prompts too, or keys typed ahead would be echoed
        run_advised(editor.advisor, _prompt_until_end(editor, greeting))


def take_lines(client: Client, lines: Iterable[str]) -> None:
    """With no terminal there is nothing to edit: each line is taken as sent."""
    print(f"cryptic: no host is attached, so lines are {_NOT_RUN}", file=sys.stderr)
    for line in lines:
        if (line := line.rstrip("\r\n")).strip():
            print(_in_words(client, line), flush=True)
            client.call("learn", text=line)
        _warn(client.warnings())


async def _prompt_until_end(editor: Editor, greeting: str) -> None:
    advisor = editor.advisor
    _say(("class:hint", greeting))
    while True:
        _warn(advisor.warnings())
        try:
            line = await editor.read([("class:prompt", "cryptic› ")])
        except KeyboardInterrupt:
            continue
        except EOFError:
            return _warn(advisor.warnings())
        if own_command := _OWN_COMMANDS.get(" ".join(line.lower().split())):
            try:
                _say(("class:hint", own_command()))
            except CrypticError as error:
                _warn([str(error)])
        elif line.strip():
            _learn(advisor.client, line)
            advisor.expire()


def _learn(client: Client, line: str) -> None:
    reply = client.call("learn", text=line) or {}
    note = _NOT_RUN if reply.get("recorded") else f"{_NOT_RUN}, not recorded"
    _say(("", "  " + _in_words(client, line[:LONGEST_LINE])), ("class:hint", f"  ({note})"))


def _in_words(client: Client, line: str) -> str:
    words = (client.call("segment", text=line) or {}).get("words") or [line]
    return printable(" · ".join(word.strip() for word in words))


def _say(*pieces: tuple[str, str]) -> None:
    print_formatted_text(FormattedText(pieces), style=STYLE)


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"cryptic: {printable(warning)}", file=sys.stderr)
