"""What real shells offer after real commands: `python -m benchmarks.next_step`.

Each case of cases.toml gets a new folder. Its line is run in the shell, and the ghost or the fix is
read off the next prompt with no key pressed. Then thefuck is asked about the same line, and its
first answer counts. Neither has a history to learn from.

It needs Linux, zsh, git, make, gcc, zip, pip, npm, cargo and thefuck. No case uses the network.

mended   failures after which a right line is offered
sequels  successes after which a right line is offered
wrong    cases, of any kind, after which another line is offered. thefuck sees only the failures
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from benchmarks.live import adopt_orphans, settle, words
from cryptic_shell.cli.common.output import print_table
from tests.support.screen import CRYPTIC, Screen

PROMPT = "ready> "
GROUPS = ("failures", "sequels", "silences")
CASES = tomllib.loads(Path(__file__).with_name("cases.toml").read_text(encoding="utf-8"))
OFFLINE = {
    "PIP_NO_INDEX": "1",
    "PIP_DISABLE_PIP_VERSION_CHECK": "1",
    "CARGO_NET_OFFLINE": "true",
    "npm_config_offline": "true",
    "npm_config_update_notifier": "false",
}
_FIX = re.compile(r"did you mean (.*) \?  Shift-Tab")


class Case(NamedTuple):
    group: str
    before: str
    line: str
    keys: str = ""
    next: Sequence[str] = ()

    def accepts(self, offered: str) -> bool:
        spelt = "\0".join(words(offered))
        patterns = ("\0".join(words(right)).replace("\0*\0", "\0*") for right in self.next)
        return any(fnmatchcase(spelt, pattern) for pattern in patterns)


def read_cases(only: str) -> Iterator[Case]:
    for group in GROUPS:
        for rows in CASES[group].values():
            yield from (Case(group, **row) for row in rows if re.search(only, row["line"]))


class Desk:
    """A scratch home, with a shell's start-up file and a folder for stand-in programs."""

    def __init__(self, shell: str, scratch: Path) -> None:
        self.shell = shell
        self._scratch = scratch
        self._stand_ins = scratch / "bin"
        home = scratch / "home"
        home.mkdir()
        self.variables = OFFLINE | {
            "HOME": str(home),
            "BIN": str(self._stand_ins),
            "PATH": f"{self._stand_ins}:/usr/bin:/bin:{Path.home()}/.cargo/bin",
            "RUSTUP_HOME": os.environ.get("RUSTUP_HOME", f"{Path.home()}/.rustup"),
            "CRYPTIC_HOME": str(home / ".cryptic"),
            "CRYPTIC_IDLE_SECONDS": "1",
            "EDITOR": "true",
            "PAGER": "cat",
            "LANG": "C.UTF-8",
        }
        (home / ".gitconfig").write_text("[user]\nname = A Person\nemail = a@example.com\n")
        # A private terminal learns nothing, so that no case helps or hinders a later one.
        start = self._run([*CRYPTIC, "init", shell, "--private"], home).stdout
        (home / f".{shell}rc").write_text(f"PS1='{PROMPT}'\n{start}")

    def lay_out(self, case: Case) -> Path:
        """Make the case's folder, and return it."""
        folder = Path(tempfile.mkdtemp(dir=self._scratch), "project")
        folder.mkdir()
        shutil.rmtree(self._stand_ins, ignore_errors=True)
        self._stand_ins.mkdir()
        self._run(["sh", "-c", CASES["prelude"] + case.before], folder)
        return folder

    def ask_thefuck(self, program: str, case: Case) -> str:
        """It runs the line again. It only prints its answer, which its alias would then run."""
        told = [f"TF_SHELL={self.shell}", f"TF_HISTORY={case.line}", "HISTFILE=/dev/null"]
        asked = ["env", *told, program, "--yes"]
        return self._run(asked, self.lay_out(case)).stdout.strip()

    def _run(self, command: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            command,
            cwd=folder,
            env=self.variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )


def enter(screen: Screen, line: str, keys: str = "") -> None:
    """Run a line, and wait until the next prompt has all that it will get."""
    screen.send(line)
    screen.wait(lambda: screen.typed == PROMPT + line)
    screen.send("\r")
    if keys:
        settle(screen)
        screen.send(keys)
    screen.wait(lambda: screen.typed == PROMPT)
    settle(screen)


def on_offer(screen: Screen) -> str:
    """The fix, if one is shown, and otherwise the ghost."""
    below = screen.row(screen.cells.cursor.y + 1)
    if fix := _FIX.search(screen.line + below):
        return fix[1]
    return screen.line[len(PROMPT) :]


def offers(desk: Desk, cases: list[Case]) -> Iterator[str]:
    with Screen(desk.shell, columns=200, rows=60, **desk.variables) as screen:
        screen.wait(lambda: screen.typed == PROMPT)
        settle(screen)
        for case in cases:
            enter(screen, f"cd {shlex.quote(str(desk.lay_out(case)))}; hash -r; clear")
            enter(screen, case.line, case.keys)
            yield on_offer(screen)
            if case.keys:
                enter(screen, "kill -9 %%")


def judge(case: Case, offered: str, contestant: str, tally: Counter[str]) -> None:
    if case.accepts(offered):
        tally[case.group] += 1
    elif offered or case.next:
        tally["wrong"] += bool(offered)
        print(f"{contestant}: {case.line}  ->  {offered or '(nothing)'}", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("data", nargs="?", help="not used; every benchmark is given it")
    parser.add_argument("--shells", nargs="+", choices=["bash", "zsh"], default=["bash", "zsh"])
    parser.add_argument("--only", default="", help="a regular expression for the cases' lines")
    parser.add_argument("--thefuck", default="thefuck", help="its program; skipped if missing")
    options = parser.parse_args()

    adopt_orphans()
    for name in ("ZDOTDIR", "HISTFILE", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "CARGO_HOME"):
        os.environ.pop(name, None)
    cases = list(read_cases(options.only))
    failures = [case for case in cases if case.group == "failures"]
    thefuck = shutil.which(options.thefuck)
    rows = []
    for shell in options.shells:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            desk = Desk(shell, Path(scratch).resolve())
            name, tally = f"cryptic in {shell}", Counter[str]()
            for case, offered in zip(cases, offers(desk, cases), strict=True):
                judge(case, offered, name, tally)
            rows.append([name, tally["failures"], tally["sequels"], tally["wrong"]])
            if thefuck:
                name, tally = f"thefuck in {shell}", Counter[str]()
                for case in failures:
                    judge(case, desk.ask_thefuck(thefuck, case), name, tally)
                rows.append([name, tally["failures"], "-", tally["wrong"]])
    sizes = Counter(case.group for case in cases)
    title = "Model-written cases: " + ", ".join(f"{sizes[group]} {group}" for group in GROUPS)
    print_table(["", "mended", "sequels", "wrong"], rows, title)


if __name__ == "__main__":
    main()
