"""A zsh with the plugin, on the profile "zsh"."""

import shlex

from cryptic_shell.hosts.startup.hook_line import hook_line
from cryptic_shell.storage.profile import Profile
from tests.support.screen import CRYPTIC, Screen

SHIFT_TAB, CLEAR = "\x1b[Z", "\x15"
AWKWARD = r"""echo "é\n\\" $(touch a) `touch b` %F{red} ${x:=1} *[ 'word": "'"""
WORK = ["rm -rf build", AWKWARD, "echo one two three", "git status", "git push origin main"] * 12


class Zsh(Screen):
    def shows(self, typed, ghost=""):
        """Wait until the cursor's row is just so."""
        self.wait(lambda: self.typed == f"> {typed}" and self.line == f"> {typed}{ghost}".rstrip())

    def holds(self, typed):
        self.wait(lambda: self.typed == f"> {typed}")

    def run(self, line):
        """Enter a line, and wait for the next prompt."""
        prompts = self.raw.count(b"\x1b[?2004h")
        self.send(line + "\r")
        self.wait(lambda: self.raw.count(b"\x1b[?2004h") > prompts)

    def suggests(self):
        """Wait until a server answers, and leave the line empty."""
        self.send(CLEAR + "git pu")
        self.shows("git pu", "sh origin main")
        self.send(CLEAR)
        self.holds("")

    def offers(self, typed, start):
        """Type this, and wait until the ghost starts so."""
        self.send(CLEAR + typed)
        self.wait(lambda: self.typed == f"> {typed}" and self.line.startswith(f"> {typed}{start}"))

    def colours(self, start):
        """Those of the cursor's row, for as far as `start` goes, less the prompt."""
        return [self.cells.buffer[self.cells.cursor.y][x].fg for x in range(2, len(start))]


def init(options=""):
    """Our line in the start-up file: that of `cryptic setup`, or with options the manual's."""
    return f'eval "$({shlex.join(CRYPTIC)} init zsh {options})"' if options else hook_line("zsh")


def learnt():
    with Profile.existing("zsh") as profile:
        return profile.commands()[len(WORK) :]
