"""A folder with stand-in programs on its PATH, in which a command is said to have ended."""

import os
import subprocess
import time

import pytest

from cryptic_shell.language.language import Language
from cryptic_shell.next_step.finder import find_step
from cryptic_shell.next_step.last_command import LastCommand
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.surroundings.snapshot import ShellFacts

PROGRAMS = "acme apt cargo cat cp git grep ls make mkdir mv npm python3 rm sudo tar top unzip"
HELPERS = """
repo() { git init -q -b main . && echo one > a.txt && git add . && git commit -qm one; }
remote() { repo && git clone -q --bare . ../origin && git remote add origin ../origin &&
  git push -qu origin main; }
change() { echo "$1" > a.txt && git commit -qam "$1"; }
diverged() { repo && git switch -qc topic && change theirs && git switch -q main && change ours; }
script() { echo '#!/bin/sh' > "$1"; }
package() { echo '{"scripts": {"build": "", "dev": ""}}' > package.json; }
environment() { mkdir -p "$1/bin" && touch "$1/bin/activate" "$1/bin/pytest"; }
"""


class Workplace:
    def __init__(self, scratch):
        self.home, self.folder, self.bin = scratch, scratch / "project", scratch / "bin"
        self.warnings = []
        self.folder.mkdir()
        self.bin.mkdir()
        for name in PROGRAMS.split():
            (self.bin / name).touch(mode=0o755)
        (scratch / ".gitconfig").write_text("[user]\nname = Ann\nemail = ann@example.com\n")

    def arrange(self, script):
        if script:
            variables = {"HOME": str(self.home), "PATH": os.environ["PATH"]}
            command = ["sh", "-c", HELPERS + script]
            subprocess.run(command, cwd=self.folder, env=variables, capture_output=True)

    def step(self, line, status=1, output=None, **facts):
        """Without `output`, it is as in zsh."""
        facts = {
            "has_failed": status not in (0, 130, 148),
            "program": "bash",
            "cwd": str(self.folder),
            "shell": ShellFacts(str(self.home), (str(self.bin),)),
            "began": time.time() + 1 if status else 0.0,  # a failure has made nothing
        } | facts
        last = LastCommand(line, status, output=output, **facts)
        gate = Gate(Language.named("shell" if last.is_shell else "plain"))
        return find_step(last, gate, self.warnings.append)

    def next_line(self, *ending, **facts):
        step = self.step(*ending, **facts)
        return step and step.text


@pytest.fixture
def workplace(home, monkeypatch):
    monkeypatch.setenv("CRYPTIC_HOME", str(home))
    return Workplace(home)
