"""A stand-in for a line-mode host: `host.py [PROMPT [echo]]`. It runs on every system.

With `echo` it sends each line back, as a terminal at the far end of a link does.
"""

import getpass
import hashlib
import sys
import threading
import time
from pathlib import Path


def digest(text):
    """Shows that a text arrived whole, without showing the text."""
    return f"GOT {len(text)} {hashlib.sha256(text.encode()).hexdigest()[:8]}"


def ask(prompt):
    line = input(prompt)
    if "echo" in sys.argv:
        print(line)
    return line


def print_when_there(flag, text):
    while not Path(flag).exists():
        time.sleep(0.01)
    print(text, end="", flush=True)


def reply(entry):
    code, text = entry[:2], entry[2:].replace("|", "\n")
    if code == "RM":
        return digest(text)
    if code == "AS":  # the text is asked
        return digest(ask(text))
    if code == "TT":  # the same on the terminal itself, as ssh does
        return digest(getpass.getpass(text))
    if code == "BG":  # the text is printed once the file "now" exists
        threading.Thread(target=print_when_there, args=("now", text), daemon=True).start()
        return "LATER"
    if code == "ZZ":
        print("BUSY", flush=True)
        while True:
            time.sleep(0.01)
    if code == "JO":
        print("LAST WORDS", end="")
        sys.exit(int(text))
    return "CHECK FORMAT"


def host(prompt="> "):
    while True:
        try:
            print(reply(ask(prompt)))
        except KeyboardInterrupt:
            print("IGNORED")
        except EOFError:
            print("SIGNED OUT")
            return 3


if __name__ == "__main__":
    sys.stdin.reconfigure(encoding="utf-8")
    sys.stdout.reconfigure(encoding="utf-8")
    sys.exit(host(*sys.argv[1:2]))
