"""What other tools see of the wrapper."""

import fcntl
import shutil
import signal
import struct
import sys
import termios
from pathlib import Path

import pytest

from cryptic_shell.base.system.other_processes import arguments_of, folder_of
from tests.hosts.wrap.wrapped import Wrapped

PRINT_PIXELS = """
import fcntl, struct, termios
while True:
    print(*struct.unpack("4H", fcntl.ioctl(0, termios.TIOCGWINSZ, bytes(8)))[2:], "pixels")
    input()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only there can a process change its title")
def test_it_has_the_name_and_folder_of_the_program_in_front(bash, home):
    """tmux reads the arguments and the folder of the process, and its plugins read the name."""
    wrapper = bash.child.pid

    def looks():
        name = Path(f"/proc/{wrapper}/comm").read_text().strip()
        return arguments_of(wrapper)[0].split()[0], name, folder_of(wrapper)

    (home / "sub").mkdir()
    shutil.copy(shutil.which("sh"), home / "vim")
    bash.at("$ ")
    assert looks()[:2] == ("bash", "bash")
    bash.send("(cd sub; exec ../vim -c 'read line')\r")  # which prints nothing
    bash.wait(lambda: looks() == ("vim", "vim", str(home / "sub")))
    bash.child.kill(signal.SIGTERM)  # as `pkill vim` would
    bash.send("\rcat\r")
    bash.wait(lambda: looks() == ("cat", "bash", str(home)))  # safe from `killall -9 cat`


def test_a_change_of_the_pixels_alone_is_passed_on():
    with Wrapped(sys.executable, "-c", PRINT_PIXELS, options=["--private"]) as screen:
        screen.wait("0 0 pixels")
        window = struct.pack("4H", screen.cells.lines, screen.cells.columns, 800, 600)
        fcntl.ioctl(screen.child.child_fd, termios.TIOCSWINSZ, window)
        screen.send("\r")
        screen.wait("800 600 pixels")
