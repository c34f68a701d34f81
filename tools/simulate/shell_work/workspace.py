"""The simulated person's home and repository, on a real disk, under a simulated clock."""

import json
import os
import random
import re
import subprocess
from pathlib import Path

from cryptic_shell.errors import CrypticError
from cryptic_shell.shell.quoting import escape
from tools.simulate.shell_work.person import EDITORS, Person, programs

START = 1_700_000_000.0  # seconds since the epoch
DAY = 86_400
MOST_FILES = 350  # every one is looked at after every command
MOST_IN_FOLDER = 60
_LEFT_OUT = re.compile(
    r"\.git.*|__pycache__|node_modules|.*\.pyc|(?i:makefile|justfile)|package\.json"
)
# These run for real in harmless work. Every other program is a stand-in that does nothing.
_REAL = {
    "git", "cat", "head", "tail", "wc", "stat", "ls", "grep", "find", "diff", "sed", "sort", "du",
}  # fmt: skip
_OWN_FILES = (
    ".profile", "notes.md", "todo.txt", "Documents/Tax Papers/2023 return.txt",
    "Downloads/data (1).csv",
)  # fmt: skip


class Workspace:
    def __init__(self, person: Person, tree: Path, scratch: Path, rng: random.Random) -> None:
        self.person, self.rng, self.now = person, rng, START
        self.home = scratch.resolve() / "home"
        self.root = self.home / rng.choice(("src", "work", "code")) / person.made_up()
        self.cwd = self.last_cwd = self.root
        self.path = [str(self.home / "bin"), "/usr/bin", "/bin"]
        names = _sample(tree, rng)
        if not names:
            raise CrypticError(f"{tree}: no files to lay out")
        self.files = [self.root / name for name in names]
        self.words = sorted(
            {word.lower() for name in names for word in re.findall("[A-Za-z]{3,}", name)}
        )
        self.words += [person.made_up() for _ in range(10)]
        self.own_files = [self.home / name for name in _OWN_FILES]
        self.lately: list[Path] = []  # the files worked on, the latest first
        self.changed: list[Path] = []  # and not staged since
        self.branches = [person.trunk]  # the current one first
        self._write_home()
        self._write_project()

    def typed(self, path: Path) -> str:
        """How the person would type `path` from where they are."""
        relative = os.path.relpath(path, self.cwd)
        if relative.count("..") > 2 or not path.is_relative_to(self.root):
            return "~/" + escape(str(path.relative_to(self.home)))
        return escape(f"./{relative}" if relative.startswith("-") else relative)

    def go(self, folder: Path) -> None:
        self.last_cwd, self.cwd = self.cwd, folder

    def edit(self, file: Path) -> None:
        is_new = not file.exists()
        with file.open("a") as opened:
            opened.write("\n")
        self._stamp(file)
        if is_new:
            self._stamp(file.parent)
        if not file.is_relative_to(self.root):
            return
        if is_new:
            self.files.append(file)
        if file not in self.changed:
            self.changed.append(file)
        self.attend(file)

    def attend(self, file: Path) -> None:
        self.lately = [file, *(other for other in self.lately if other != file)][:8]

    def make_folder(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        self._stamp(folder, folder.parent)

    def remove(self, file: Path) -> None:
        file.unlink()
        self._stamp(file.parent)
        for files in (self.files, self.lately, self.changed):
            files[:] = [other for other in files if other != file]

    def stage(self, *files: Path) -> None:
        """These files; with none, everything."""
        self.git("add", "-A", "--", *(f":(literal){file}" for file in files))
        self.changed = [file for file in self.changed if files and file not in files]

    def switch(self, branch: str) -> None:
        self.git("checkout", "-qB", branch)  # -B brings the files along, so that none comes or goes
        self.branches = [branch, *(other for other in self.branches if other != branch)]

    def new_branch_name(self) -> str:
        start = self.person.branch_start.format(number=self.rng.randint(100, 999))
        name = start + "-".join(self.rng.sample(self.words, self.rng.randint(1, 3)))
        return self.new_branch_name() if name in self.branches else name

    def git(self, *arguments: str) -> None:
        environment = {
            "HOME": str(self.home),
            "PATH": os.environ["PATH"],
            "GIT_CONFIG_NOSYSTEM": "1",
        }
        subprocess.run(
            ["git", *arguments], cwd=self.root, env=environment, check=True, capture_output=True
        )

    def _stamp(self, *paths: Path) -> None:
        for path in paths:
            os.utime(path, (self.now, self.now))

    def _write_home(self) -> None:
        person = self.person
        for file in self.own_files:
            _write(file, "")
        _write(
            self.home / ".ssh/config", "".join(f"Host {host}\n" for host in sorted(person.hosts))
        )
        settings = (
            "[user]\nname = Sim\nemail = sim@example.org\n[core]\npager = cat\n[gc]\nauto = 0\n"
        )
        _write(self.home / ".gitconfig", settings + "[maintenance]\nauto = false\n")
        editors = {editor.split()[0] for editor in EDITORS}
        for program in {*programs(), person.own_program, "make"} - _REAL:
            action = 'for last; do :; done; echo >> "$last"' if program in editors else ""
            _write(self.home / "bin" / program, f"#!/bin/sh\n{action}\n").chmod(0o755)

    def _write_project(self) -> None:
        person, rng = self.person, self.rng
        # The file's order says nothing of their taste.
        tasks = rng.sample(person.tasks, len(person.tasks))
        services = "".join(f"  {name}:\n    image: x\n" for name in person.services)
        for file in self.files:
            _write(file, "")
        for name, text in {
            "Makefile": "".join(f"{task}:\n\t@true\n" for task in tasks),
            "justfile": "".join(f"{task}:\n    @true\n" for task in tasks),
            "package.json": json.dumps({"scripts": dict.fromkeys(tasks, "true")}),
            "compose.yaml": f"services:\n{services}",
            ".gitignore": "*.log\n/out/\n",
            "out/cache.bin": "",
            "debug.log": "",
        }.items():
            _write(self.root / name, text)
        # A checkout some time ago, and for some people work that their history does not show.
        self.now = START - rng.uniform(1, 60) * DAY
        self._stamp(*self.home.rglob("*"))
        for file in rng.sample(self.files, min(len(self.files), rng.choice((0, 5, 30)))):
            self.now += rng.random() * (START - self.now) / 4
            self._stamp(file)
            self.attend(file)
        self.now = START
        self.git("init", "-q", "--template=", "-b", person.trunk)
        self.stage()
        self.git("commit", "-qm", "Start")
        self.git("remote", "add", "origin", str(self.home / "origin.git"))
        self.git("update-ref", f"refs/remotes/origin/{person.trunk}", "HEAD")
        self.git("tag", f"v{rng.randint(0, 3)}.{rng.randint(0, 12)}.0")
        for _ in range(rng.randint(1, 8)):
            self.switch(self.new_branch_name())
        self.switch(person.trunk)


def _write(file: Path, text: str) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    return file


def _sample(tree: Path, rng: random.Random) -> list[str]:
    """The names of some files, taken a folder at a time so that neighbours stay together."""
    names: list[str] = []
    folders = [tree]
    while folders and len(names) < MOST_FILES:
        folder = folders.pop(rng.randrange(len(folders)))
        entries = sorted(path for path in folder.iterdir() if not _LEFT_OUT.fullmatch(path.name))
        entries = [path for path in entries if path.name.isprintable() and not path.is_symlink()]
        entries = [path for path in entries if path.name != "out" and path.suffix != ".log"]
        folders += [
            path for path in entries if path.is_dir() and os.access(path, os.R_OK | os.X_OK)
        ]
        files = [str(path.relative_to(tree)) for path in entries if path.is_file()]
        names += rng.sample(files, min(len(files), MOST_IN_FOLDER))
    return sorted(names)
