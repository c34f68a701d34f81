"""Programs to wrap in tests.

`host.py [PROMPT]` is a line-mode host that does what the practice host does not: it asks for
passwords, and interrupts. `host.py --link PROGRAM...` stands for ssh: it puts its terminal in raw
mode and relays, with a delay, to a program on another pty.
"""

import getpass
import hashlib
import os
import pty
import signal
import sys
import termios
import time
import tty


def digest(text):
    """Shows that a text arrived whole, without showing the text."""
    return f"GOT {len(text)} {hashlib.sha256(text.encode()).hexdigest()[:8]}"


def masked(prompt):
    usual, typed = termios.tcgetattr(0), b""
    tty.setcbreak(0, termios.TCSANOW)
    print(prompt, end="", flush=True)
    while (key := os.read(0, 1)) not in b"\r\n":
        typed += key
        os.write(1, b"*")
    termios.tcsetattr(0, termios.TCSANOW, usual)
    print()
    return typed.decode()


def reply(entry):
    code, text = entry[:2], entry[2:]
    if code == "RM":
        return digest(text)
    if code == "PW":  # the text is the prompt
        return digest(getpass.getpass(text.replace("|", "\n")))
    if code == "PM":
        return digest(masked(text))
    if code == "PE":
        return digest(input(text.replace("|", "\n")))
    if code == "BG":  # on a signal, the text is printed or asked
        signal.signal(signal.SIGUSR1, lambda *_: interrupt(text))
        return f"PID {os.getpid()}."
    return "CHECK FORMAT"


def interrupt(text):
    if text.endswith(":"):
        print(digest(getpass.getpass(text)))
    else:
        print(text, flush=True)


def host(prompt=">"):
    while True:
        try:
            print(reply(input(prompt)))
        except KeyboardInterrupt:
            print("\nIGNORED")
        except EOFError:
            print("\nSIGNED OUT")
            return 3


def link(*program):
    def delayed(fd):
        time.sleep(0.01)
        return os.read(fd, 4096)

    return os.waitstatus_to_exitcode(pty.spawn(program, delayed, delayed))


if __name__ == "__main__":
    sys.exit(link(*sys.argv[2:]) if sys.argv[1:2] == ["--link"] else host(*sys.argv[1:]))
