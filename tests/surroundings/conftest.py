import os
import subprocess

import pytest

from cryptic_shell.surroundings.disk.reader import PatientReader
from cryptic_shell.surroundings.machine import Machine


class Desk:
    """A scratch folder, and a terminal in it whose reads are done at once."""

    def __init__(self, folder, home):
        self.folder = self.cwd = folder
        self.home = home
        self.machine = Machine(reader=PatientReader())
        self.machine.tell(path=[str(home / "bin")], cdpath=[], variables=["HOME"])

    def write(self, *names, text="", age=None):
        """Files, or folders for names that end in a slash. `age` is in seconds."""
        for name in names:
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.mkdir(exist_ok=True) if str(name).endswith("/") else path.write_text(text)
            if age is not None:
                os.utime(path, (path.stat().st_mtime - age,) * 2)
        self.machine.refresh()

    def install(self, *programs):
        for program in programs:
            self.write(self.home / "bin" / program, text=f"#!/bin/sh\ntouch {self.home}/ran\n")
            (self.home / "bin" / program).chmod(0o755)

    def git(self, *arguments):
        identity = ["-c", "user.name=t", "-c", "user.email=t@example.org"]
        done = subprocess.run(
            ["git", *identity, *arguments], cwd=self.folder, check=True, capture_output=True
        )
        self.machine.refresh()
        return done.stdout.decode()

    def commit(self, *init_options):
        self.git("init", "-q", "--template=", "-b", "main", *init_options)
        self.git("add", "-A")
        self.git("commit", "-qm", "start", "--allow-empty")

    def run(self, line, ok=True):
        self.machine.note(line, str(self.cwd))
        self.machine.refresh(ok)

    @property
    def view(self):
        return self.machine.at(str(self.cwd))

    def weights(self, typed):
        return {name.text: name for name in self.view.names(typed).names}

    def lines(self, typed):
        """Every line that a name makes of `typed`, the heaviest first."""
        start, names, _ = self.view.names(typed)
        assert [name.text for name in names] == sorted({name.text for name in names})
        assert all(0 <= weight <= 1 for name in names for weight in name[1:])
        lines = [
            typed[:start] + name.text for name in sorted(names, key=lambda name: -sum(name[1:]))
        ]
        return [line for line in lines if line.startswith(typed)]


@pytest.fixture
def desk(tmp_path, home, monkeypatch):
    monkeypatch.delenv("CRYPTIC_SURROUNDINGS", raising=False)
    (tmp_path / "project").mkdir()
    return Desk(tmp_path / "project", home)
