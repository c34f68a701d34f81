"""`cryptic wrap` on a test terminal, the programs to put behind it, and what it has stored."""

import re
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.storage.profile import Profile, profile_names
from tests.support.screen import CRYPTIC, Screen

HOST = [sys.executable, str(Path(__file__).with_name("host.py"))]
LINK = [*HOST, "--link"]
PYTHON = [sys.executable, "-q"]
SECRET = "zebraquilt"
both_ways = pytest.mark.parametrize("link", [[], LINK], ids=["local", "remote"])


def needs(program):
    return pytest.mark.skipif(not _is_installed(program), reason=f"{program} is not installed")


def _is_installed(program):
    """A version manager such as pyenv also has shims for versions not in use, which only fail."""
    path = shutil.which(program)
    if path and Path(path).parent.name == "shims":
        return subprocess.run([path, "--version"], capture_output=True).returncode == 0
    return bool(path)


class Wrapped(Screen):
    """`prompt` is what stands before the cursor on an empty line. The screen never scrolls."""

    def __init__(self, *program, options=(), prompt=">", launcher=CRYPTIC, **settings):
        settings = {"PYTHON_BASIC_REPL": "1", "CRYPTIC_SURROUNDINGS": "0", "rows": 120, **settings}
        super().__init__(*launcher, "wrap", *options, "--", *program, **settings)
        self.prompt = prompt

    @property
    def after_cursor(self):
        row, cursor = self.cells.buffer[self.cells.cursor.y], self.cells.cursor.x
        return "".join(row[x].data for x in range(cursor, self.cells.columns)).rstrip()

    @property
    def has_our_editor(self):
        """Whether the toolbar is under the cursor."""
        return bool(re.search("F1|Tab fix", self.row(self.cells.cursor.y + 1)))

    def at(self, text):
        self.wait(lambda: self.typed == text)

    def type(self, text):
        """At an empty prompt."""
        self.at(self.prompt)
        self.send(text)
        self.at(self.prompt + text)

    def edit(self, text=""):
        """Type at the prompt, and see it in our editor."""
        self.type(text)
        self.wait(lambda: self.has_our_editor)

    def enter(self, keys="", then=None):
        """Press Enter after these keys, and wait for the next prompt, which may be another one."""
        row, self.prompt = self.cells.cursor.y, self.prompt if then is None else then
        self.send(keys + "\r")
        self.wait(lambda: self.cells.cursor.y != row and self.typed == self.prompt)

    def run(self, line, reply="", then=None):
        self.type(line)
        self.enter(then=then)
        self.wait(reply)

    def ghost(self, typed, wanted):
        """Type, and wait for this ghost."""
        self.type(typed)
        self.wait(lambda: self.after_cursor.split("  ")[0] == wanted)

    def paste(self, text):
        self.send(f"\x1b[200~{text}\x1b[201~")

    def leave(self, *profiles, keys="\x04"):
        """The servers of `profiles` get time to start, as the wrapper waits only a moment."""
        for profile in profiles:
            self.wait(lambda: profile in profile_names())  # noqa: B023
            with closing(Client(profile)) as client:
                client.call("recall")
        self.at(self.prompt)
        self.send(keys)
        return self.status()


def stored(name):
    if name not in profile_names():
        return []
    with Profile.existing(name) as profile:
        return profile.commands()


def lines(name):
    return [command.text for command in stored(name)]


def verdicts(name):
    return [(command.text, command.ok) for command in stored(name)]


def on_disk(home):
    return b"".join(path.read_bytes() for path in (home / "cryptic").rglob("*") if path.is_file())
