"""Simulated work, typed key by key into real shells, whose screens are scored.

Run `python -m benchmarks.live`. It needs Linux, git, fish, zsh and zsh-autosuggestions.

Each shell gets the same folder and the same history file, and then types and runs the same
commands. The work is that of tools/simulate/shell_work, on the names of files in Python's library.

saved  percent of keys that the best typist saves, with the same word key in every shell
plain  the same for one who presses Right only when the whole ghost is right
wrong  wrong ghosts that this one sees, per command
dead   percent of ghosts that add a path which was once right, but leads nowhere from here
"""

import argparse
import ctypes
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.cli.common.output import print_table
from cryptic_shell.replay.keys import keys_needed, plain_typing
from tests.support.screen import CRYPTIC, Screen
from tools.simulate.shell_work import lay_out, work

PROMPT = "ready> "
COLUMNS = 250  # so that no line wraps
QUIET = 0.008  # seconds of silence between two looks at processes; the wrapper draws after 0.004
TREES = ("email", "idlelib", "unittest", "xml", "asyncio")  # a simulated person has one each
FIRST_SEED = 1000  # of the people; those that the mixer is fitted on, in tools/fit, have others
_PR_SET_CHILD_SUBREAPER = 36
_WORD = re.compile(r"\s*(?:[^\s/]+[ /]?|/)")
_PLUGIN = Path("/usr/share/zsh-autosuggestions/zsh-autosuggestions.zsh")
_AUTOSUGGESTIONS = f"source {_PLUGIN}"


class Contestant(NamedTuple):
    shell: str
    plugin: str = ""  # lines for the start-up file
    has_cryptic: bool = False


CONTESTANTS = {
    "fish": Contestant("fish"),
    "zsh-autosuggestions": Contestant("zsh", _AUTOSUGGESTIONS),
    "zsh-autosuggestions, with completion": Contestant(
        "zsh", f"{_AUTOSUGGESTIONS}\nZSH_AUTOSUGGEST_STRATEGY=(history completion)"
    ),
    "cryptic in zsh": Contestant("zsh", has_cryptic=True),
    "cryptic in bash": Contestant("bash", has_cryptic=True),
}
# For each shell: its start-up file, and what that holds in any case.
START_UP = {
    "bash": (".bashrc", f"PS1='{PROMPT}' HISTSIZE=99999"),
    "zsh": (
        ".zshrc",
        f"PS1='{PROMPT}' HISTFILE=~/.zsh_history HISTSIZE=99999; bindkey -e\n"
        "autoload -U compinit; compinit -u",
    ),
    "fish": (
        ".config/fish/config.fish",
        f"set fish_greeting; function fish_prompt; echo '{PROMPT}'; end",
    ),
}


class Day:
    """One simulated person's past, the home that it has left, and the commands that come next."""

    def __init__(self, number: int, past: int, typed: int, scratch: Path) -> None:
        seed = FIRST_SEED + number
        tree = Path(sysconfig.get_path("stdlib"), TREES[number % len(TREES)])
        for name in ("work", "person"):
            (scratch / name).mkdir()
        self.aliases = lay_out(seed, tree, scratch / "person").person.aliases
        self.home, self._morning = scratch.resolve() / "work/home", scratch / "morning"
        commands: list[tuple[Command, list[str]]] = []  # each with its words that were paths
        for command, _ in work(seed, tree, scratch / "work", past + typed, harmless=True):
            if len(commands) == past:
                shutil.copytree(self.home, self._morning, symlinks=True)
            paths = [word for word in words(command.text)[1:] if self.has(word, command)]
            commands.append((command, paths))
        self.past, self.typed = commands[:past], [command for command, _ in commands[past:]]
        self.paths = {path for _, paths in commands for path in paths}

    def has(self, path: str, at: Command) -> bool:
        return os.path.lexists(Path(at.cwd or "", re.sub("^~", str(self.home), path)))

    def is_dead(self, ghost: str, typed: str, at: Command) -> bool:
        added = words(ghost)[max(len(words(f"{typed}x")) - 1, 1) :]
        creates = re.match("mkdir|touch", ghost) or ">" in ghost
        return not creates and any(word in self.paths and not self.has(word, at) for word in added)

    def begin(self, contestant: Contestant) -> dict[str, str]:
        """Put the home back as the past left it, and set up the shell. Returns its environment."""
        shutil.rmtree(self.home)
        shutil.copytree(self._morning, self.home, symlinks=True)
        variables = {"HOME": str(self.home), "PATH": f"{self.home}/bin:/usr/bin:/bin"}
        variables["CRYPTIC_HOME"] = str(self.home / ".cryptic")
        for git in self.home.glob("*/*/.git"):  # to git, a copied file may have changed
            subprocess.run(["git", "status"], cwd=git.parent, env=variables, capture_output=True)
        name, settings = START_UP[contestant.shell]
        aliases = [
            f"alias {alias}={shlex.quote(meaning)}" for alias, meaning in self.aliases.items()
        ]
        write(self.home / name, [settings, *aliases, contestant.plugin])
        self._write_history(contestant.shell)
        if contestant.has_cryptic:
            setup = [*CRYPTIC, "setup", contestant.shell, "--yes"]
            subprocess.run(setup, env=os.environ | variables, check=True, capture_output=True)
        return variables

    def _write_history(self, shell: str) -> None:
        if shell != "fish":
            write(self.home / f".{shell}_history", [command.text for command, _ in self.past])
            return
        rows = []
        for command, paths in self.past:
            rows += [f"- cmd: {command.text}", f"  when: {command.time:.0f}"]
            if paths:  # fish offers a line only while the paths noted with it exist
                rows += ["  paths:", *(f"    - {path}" for path in paths)]
        folder = self.home / ".local/share/fish"
        write(folder / "fish_history", [row.replace("\\", "\\\\") for row in rows])
        (folder / "generated_completions").mkdir()  # or it reads every manual page now


def words(line: str) -> list[str]:
    try:
        return shlex.split(line)
    except ValueError:  # a quote is still open
        return line.split()


def write(path: Path, lines: list[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines))


def adopt_orphans() -> None:
    """A server that leaves its shell then becomes our child, where `settle` can see it."""
    ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def is_at_work(pid: str) -> bool:
    """Whether one of its threads runs, or waits for the disk."""
    stats = (path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/stat"))
    return any(stat.rpartition(") ")[2].startswith(("R", "D")) for stat in stats)


def is_anything_running(pid: int | str) -> bool:
    """Whether a thread of any process below `pid` is at work."""
    with suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            for child in (task / "children").read_text().split():
                if is_at_work(child) or is_anything_running(child):
                    return True
        return False
    return True  # a process has just ended, and its parent may be about to draw


def settle(screen: Screen) -> None:
    """Wait until nothing prints and nothing runs, so that a slow suggestion counts too."""
    calm = 0
    while calm < 2:
        printed = len(screen.raw)
        assert screen.read(QUIET), f"the shell has ended:\n{screen.text}"
        calm = 0 if len(screen.raw) > printed or is_anything_running(os.getpid()) else calm + 1
    screen.raw = b""


def ghosts_of(screen: Screen, line: str) -> Iterator[Suggestion | None]:
    """Type `line`, and give what is shown before each key."""
    for typed, key in enumerate(line):
        # fish changes the case of what was typed to that of its ghost.
        screen.wait(lambda: screen.typed.lower().endswith((PROMPT + line[:typed]).lower()))  # noqa: B023
        settle(screen)
        cursor = screen.cells.cursor
        row = "".join(
            screen.cells.buffer[cursor.y][x].data for x in range(cursor.x - typed, COLUMNS)
        )
        text = row.rstrip().removesuffix("! destructive").rstrip()
        word = _WORD.match(text, typed) if len(text) > typed else None
        yield Suggestion(text, 1.0, word.end()) if word else None
        screen.send(key)


def score(day: Day, contestant: Contestant) -> Counter[str]:
    tally: Counter[str] = Counter()
    variables = day.begin(contestant)
    with Screen(
        contestant.shell, columns=COLUMNS, rows=12, cwd=day.typed[0].cwd, **variables
    ) as screen:
        for command in day.typed:
            line = command.text
            ghosts = list(ghosts_of(screen, line))
            shown = [(ghost.text, line[:typed]) for typed, ghost in enumerate(ghosts) if ghost]
            plain, wrong = plain_typing(line, ghosts)
            tally.update(
                commands=1, characters=len(line), best=keys_needed(line, ghosts), plain=plain
            )
            tally.update(
                wrong=wrong,
                ghosts=len(shown),
                dead=sum(day.is_dead(*pair, command) for pair in shown),
            )
            screen.send("\r")
    return tally


def figures(tally: Counter[str]) -> list[float]:
    saved = [100 - 100 * tally[typist] / tally["characters"] for typist in ("best", "plain")]
    return [
        *saved,
        tally["wrong"] / tally["commands"],
        100 * tally["dead"] / max(tally["ghosts"], 1),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("data", nargs="?", help="not used; every benchmark is given it")
    parser.add_argument("--people", type=int, default=1)
    parser.add_argument("--typed", type=int, default=40, help="commands that each person types")
    parser.add_argument(
        "--past", type=int, nargs="+", default=[1000], help="commands in the history"
    )
    parser.add_argument(
        "--only", default="", help="a regular expression for the contestants' names"
    )
    options = parser.parse_args()
    if not _PLUGIN.exists():  # zsh would go on without it, and score 0
        sys.exit(f"{_PLUGIN}: not found; install zsh-autosuggestions")

    adopt_orphans()
    for name in ("ZDOTDIR", "HISTFILE", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"):
        os.environ.pop(name, None)
    os.environ["CRYPTIC_IDLE_SECONDS"] = "1"
    for past in options.past:
        tallies = {name: Counter[str]() for name in CONTESTANTS if re.search(options.only, name)}
        for number in range(options.people):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                day = Day(number, past, options.typed, Path(scratch))
                for name, tally in tallies.items():
                    print(f"person {number + 1}: {name}", file=sys.stderr)
                    tally += score(day, CONTESTANTS[name])
        typing = f"{options.people} x {options.typed} commands"
        title = f"Simulated work: {typing}, after {past:,}"
        rows = [[name, *figures(tally)] for name, tally in tallies.items()]
        print_table(["", "saved", "plain", "wrong", "dead"], rows, title)


if __name__ == "__main__":
    main()
