"""The simulated host by itself: `python -m cryptic_shell.hosts.practice` answers each line."""

import io
import sys
from datetime import date

from cryptic_shell.base.text import printable
from cryptic_shell.hosts.practice.hints import WELCOME, next_step, way_out
from cryptic_shell.hosts.practice.host import PracticeHost

PROMPT = "> "


def main() -> None:
    for stream in (sys.stdin, sys.stdout):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a pipe its old code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    host = PracticeHost(date.today())
    last_step = advice = None
    print(*WELCOME, sep="\n")
    while host.area.is_signed_in:
        step = next_step(host.area)
        if not advice and step != last_step:
            advice, last_step = step, step
        if advice:
            print(f"\n  Hint: {advice}")
            advice = None
        try:
            line = input(PROMPT).strip("\ufeff\r")  # as PowerShell may pipe it
        except KeyboardInterrupt:
            print()
            continue
        except EOFError:
            print()
            return
        reply = host.answer(line)
        for row in reply:
            print(printable(row))
        advice = way_out(line, reply)


if __name__ == "__main__":
    main()
