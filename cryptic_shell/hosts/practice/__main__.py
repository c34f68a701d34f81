"""The simulated host by itself: `python -m cryptic_shell.hosts.practice` answers each line."""

import io
import sys
from datetime import date

from cryptic_shell.base.text import printable
from cryptic_shell.hosts.practice.hints import WELCOME, hint
from cryptic_shell.hosts.practice.host import PracticeHost

PROMPT = "> "


def main() -> None:
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    host, last_hint = PracticeHost(date.today()), None
    print(*WELCOME, sep="\n")
    while host.is_signed_in:
        if (advice := hint(host)) and advice != last_hint:
            print(f"\n  Hint: {advice}")
            last_hint = advice
        try:
            line = input(PROMPT)
        except KeyboardInterrupt:
            print()
            continue
        except EOFError:
            print()
            return
        for row in host.answer(line):
            print(printable(row))


if __name__ == "__main__":
    main()
