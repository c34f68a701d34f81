"""How soon a further zsh terminal shows its first ghost: `python -m benchmarks.first_ghost DATA`.

The clock runs from the start of zsh to the ghost of a line that is typed at the first prompt. The
plugins have the same history, made of the Unix logs, and take turns. It needs zsh and
zsh-autosuggestions.
"""

import compileall
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from statistics import median
from time import perf_counter

import pexpect

from cryptic_shell.hosts.serve.address import PACKAGE
from cryptic_shell.hosts.startup.hook_line import hook_line
from cryptic_shell.logs.reader import LogReader, log_paths

CRYPTIC = Path(sys.executable).with_name("cryptic")
PEER = "zsh-autosuggestions"
# These are made before HOME is changed, so a `~` is spelled out.
PLUGINS = {
    PEER: "source /usr/share/zsh-autosuggestions/zsh-autosuggestions.zsh",
    "the line of `cryptic setup`": hook_line("zsh").replace("~/", f"{Path.home()}/"),
    "the `eval` line": f'eval "$({CRYPTIC} init zsh)"',
}
# The least that a start-up file holds, and what most hold: zsh's own completion.
SETTINGS = {"bare": "", "with compinit": "autoload -U compinit; compinit -u"}
SIZES = (100_000,)  # commands in the history
ROUNDS = 21
TYPED, GHOST = "echo fir", "stghost"
PATIENCE = 120  # seconds


@contextmanager
def terminal(home: Path, start_up: str) -> Iterator[float]:
    """An open terminal, and the seconds that it took to its first ghost."""
    history = "HISTFILE=~/.zsh_history HISTSIZE=1000000 SAVEHIST=0"
    (home / ".zshrc").write_text(f"PS1='ready> ' {history}\n{start_up}\n")
    with pexpect.spawn("zsh", ["-d"], cwd=home, timeout=PATIENCE) as zsh:
        start = perf_counter()
        zsh.delaybeforesend = zsh.delayafterread = None
        zsh.expect_exact("ready> ")
        zsh.send(TYPED)
        zsh.expect_exact(GHOST)
        yield perf_counter() - start


def measure(lines: list[str], home: Path) -> None:
    os.environ.update(HOME=str(home), CRYPTIC_HOME=str(home / "cryptic"))
    size = len(lines)
    # Not last, or it would be the ghost of the empty line, before any key.
    lines[-100:-100] = [TYPED + GHOST] * 10
    (home / ".zsh_history").write_text("".join(f"{line}\n" for line in lines))
    subprocess.run(
        [CRYPTIC, "train", home / ".zsh_history", "-p", "zsh"], check=True, capture_output=True
    )
    with terminal(home, hook_line("zsh")) as first:
        print(f"{size:,} commands; the terminal that starts the server: {1000 * first:.0f} ms")
        for name, settings in SETTINGS.items():
            times: dict[str, list[float]] = {plugin: [] for plugin in PLUGINS}
            for _ in range(ROUNDS):
                for plugin, line in PLUGINS.items():
                    with terminal(home, f"{settings}\n{line}") as seconds:
                        times[plugin].append(1000 * seconds)
            peer = times.pop(PEER)
            print(f"  {name}: {PEER} {median(peer):.0f} ms")
            for plugin, own in times.items():
                ratios = (
                    f"{median(own) / median(peer):.2f}x; quickest runs {min(own) / min(peer):.2f}x"
                )
                print(f"    {plugin}: {median(own):.0f} ms ({ratios})", flush=True)


def run(data: Path, sizes: list[int]) -> None:
    compileall.compile_dir(PACKAGE, quiet=1)  # as an installer does
    os.environ.update(TERM="xterm-256color", LANG="C.UTF-8", CRYPTIC_IDLE_SECONDS="2")
    os.environ.pop("ZDOTDIR", None)
    for size in sizes:
        texts = (
            command.text for path in log_paths([data / "unix-logs"]) for command in LogReader(path)
        )
        lines = list(islice((text for text in texts if text.isascii() and "\\" not in text), size))
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
            measure(lines, Path(home))


if __name__ == "__main__":
    run(Path(sys.argv[1]), [int(size) for size in sys.argv[2:]] or list(SIZES))
