"""What bash terminals cost: `python -m benchmarks.bash_terminals DATA`. It needs Linux.

The profiles are made of the Unix logs. The runs that are compared take turns.
"""

import compileall
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path
from statistics import median
from time import perf_counter

import pexpect

import cryptic_shell
from cryptic_shell.hosts.startup.hook_line import hook_line
from cryptic_shell.logs.reader import LogReader, log_paths

CRYPTIC = Path(sys.executable).with_name("cryptic")
BASELINE = [sys.executable, "-c", "pass"]
SIZES = (10_000, 100_000)  # commands in the profile
TERMINALS = 10
ROUNDS = 21
PROMPT = "ready> "
TYPED, GHOST = "echo fir", "stghost"
USES = {"after one command": "true", "after 120 full rows of output": "seq -f %060g 120"}
PATIENCE = 120  # seconds


def run(data: Path) -> None:
    compileall.compile_dir(cryptic_shell.__path__[0], quiet=1)  # as an installer does
    os.environ.update(TERM="xterm-256color", CRYPTIC_IDLE_SECONDS="2")
    for name in ("CRYPTIC_HOME", "XDG_DATA_HOME"):
        os.environ.pop(name, None)
    for size in SIZES:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
            os.environ["HOME"] = home
            train(data, size)
            memory(size)
            if size == SIZES[-1]:
                with terminal(hook_line("bash")) as bash:  # it keeps the server running
                    bash.expect_exact(PROMPT)
                    see_ghost(bash)
                    first_prompt()


def train(data: Path, size: int) -> None:
    commands = (command for log in log_paths([data / "unix-logs"]) for command in LogReader(log))
    lines = [command.text for command in islice(commands, size)]
    lines[-100:-100] = [TYPED + GHOST] * 10  # not last, or it would be the empty line's ghost
    log = Path.home() / "log"
    log.write_text("\n".join(lines))
    command = [CRYPTIC, "train", log, "-p", "bash", "-l", "shell"]
    subprocess.run(command, check=True, capture_output=True)


@contextmanager
def terminal(start_up: str) -> Iterator["pexpect.spawn[bytes]"]:
    (Path.home() / ".bashrc").write_text(f"{start_up}\nPS1='{PROMPT}'\n")
    with pexpect.spawn("bash", cwd=Path.home(), timeout=PATIENCE) as bash:
        bash.delaybeforesend = bash.delayafterread = None
        yield bash


def see_ghost(bash: "pexpect.spawn[bytes]") -> None:
    bash.send(TYPED)
    bash.expect_exact(GHOST)
    bash.send("\x15")


def first_prompt() -> None:
    lines = {
        "the line of `cryptic setup`": hook_line("bash"),
        "the `eval` line": f'eval "$({CRYPTIC} init bash)"',
    }
    baselines = []
    prompts: dict[str, list[float]] = {name: [] for name in lines}
    ghosts: dict[str, list[float]] = {name: [] for name in lines}
    for _ in range(ROUNDS):
        start = perf_counter()
        subprocess.run(BASELINE, check=True)
        baselines.append(perf_counter() - start)
        for name, line in lines.items():
            with terminal(line) as bash:
                start = perf_counter()
                bash.expect_exact(PROMPT)
                prompts[name].append(perf_counter() - start)
                see_ghost(bash)
                ghosts[name].append(perf_counter() - start)
    baseline = median(baselines)
    print(f"`python -c pass`: {1000 * baseline:.0f} ms")
    for name in lines:
        prompt, ghost = median(prompts[name]), median(ghosts[name])
        print(
            f"{name}: first prompt in {1000 * prompt:.0f} ms ({prompt / baseline:.1f}x;"
            f" quickest runs {min(prompts[name]) / min(baselines):.1f}x),"
            f" first ghost in {1000 * ghost:.0f} ms ({ghost / baseline:.1f}x)",
            flush=True,
        )


def memory(size: int) -> None:
    with ExitStack() as stack:
        terminals = []
        for _ in range(TERMINALS):
            terminals.append(stack.enter_context(terminal(hook_line("bash"))))
            terminals[-1].expect_exact(PROMPT)
        for use, line in USES.items():
            for bash in terminals:
                bash.send(f"{line}; echo =$((6 * 7))=\r")
                bash.expect_exact("=42=")
                bash.expect_exact(PROMPT)
                see_ghost(bash)
            sizes = sorted(python_megabytes(f"HOME={Path.home()}"))
            print(
                f"{TERMINALS} bash terminals on {size:,} commands, {use}: {sum(sizes):.0f} MB (PSS)"
                f" in {len(sizes)} Python processes, of which the server has {sizes[-1]:.0f} MB"
            )


def python_megabytes(variable: str) -> Iterator[float]:
    """The PSS of each Python process that was started with this NAME=VALUE.

    That is its own memory, and its share of what it has in common with other processes.
    """
    python = Path(sys.executable).resolve()
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            variables = os.fsdecode((process / "environ").read_bytes()).split("\0")
            if variable in variables and (process / "exe").readlink() == python:
                after_label = (process / "smaps_rollup").read_text().partition("\nPss:")[2]
                yield int(after_label.split()[0]) / 1024


if __name__ == "__main__":
    run(Path(sys.argv[1]))
