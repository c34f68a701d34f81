"""What a terminal costs: `python -m benchmarks.terminals DATA [LARGEST]`. It needs Linux, and zsh.

The profiles are made of the Unix logs: 10,000 commands, 100,000, and LARGEST (1,000,000). Times are
on the wall's clock, as a person waits for them, and the runs that are compared take turns.
"""

import compileall
import json
import os
import select
import shlex
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import islice
from pathlib import Path
from statistics import median, quantiles
from string import ascii_lowercase
from threading import Event, Thread
from time import perf_counter, sleep

import pexpect

from benchmarks.bash_terminals import python_megabytes
from cryptic_shell import Command
from cryptic_shell.hosts.serve.address import PACKAGE, socket_path
from cryptic_shell.hosts.serve.client import Client
from cryptic_shell.language.language import Language
from cryptic_shell.logs.reader import LogReader, log_paths
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.profile import Profile

CRYPTIC = [sys.executable, "-m", "cryptic_shell"]
BASELINE = [sys.executable, "-c", "import numpy, msgpack, sqlite3"]
LAUNCHES = 11
TYPED = ["ls -l", "cd ..", "more notes", "mail"]  # key by key, before memory is read
REGRETTED = ["ssh regretted-at-the-prompt", "scp regretted-in-another-process"]
KEY_GAP = 0.05  # seconds between questions while something else goes on


def run(data: Path, largest: int) -> None:
    compileall.compile_dir(PACKAGE, quiet=1)  # as an installer does
    log = [command for path in log_paths([data / "unix-logs"]) for command in LogReader(path)]
    with tempfile.TemporaryDirectory() as home:
        # The baseline gets the one BLAS thread that `cryptic` gives itself.
        os.environ.update(CRYPTIC_HOME=home, CRYPTIC_IDLE_SECONDS="2", OPENBLAS_NUM_THREADS="1")
        for name, size in (("small", 10_000), ("middle", 100_000), ("large", largest)):
            make_profile(name, islice(varied(log), size))
        measure(largest)


def measure(largest: int) -> None:
    launch(largest)
    memory(largest)
    ten_terminals("middle")
    flood("middle")
    forgetting("large", largest)


def varied(log: list[Command]) -> Iterator[Command]:
    """The log again and again, with its alphabet rotated each time so that its lines are new."""
    for turn in range(len(ascii_lowercase)):
        cipher = str.maketrans(
            ascii_lowercase, (ascii_lowercase * 2)[turn : turn + len(ascii_lowercase)]
        )
        for command in log:
            yield replace(
                command, text=command.text.translate(cipher), session=f"{turn} {command.session}"
            )


def make_profile(name: str, commands: Iterator[Command]) -> None:
    with Profile(name) as profile:
        profile.language = language = Language.named("shell")
        profile.store.add_log("log", Gate(language).passed(commands))
        profile.store.add_log("regretted", map(Command, REGRETTED * 5))
        start = perf_counter()
        profile.tidy()
        count, snapshot = profile.store.count(), profile.snapshot.path.stat().st_size
        history = profile.store.database.path.stat().st_size
    print(
        f"{count:,} commands: a merge takes {perf_counter() - start:.1f} s;"
        f" {history / count:.0f} bytes a command in the history"
        f" and {snapshot / count:.0f} in the snapshot",
        flush=True,
    )


def launch(largest: int) -> None:
    runs = [(_ending(BASELINE), _answering("small"), _answering("large")) for _ in range(LAUNCHES)]
    baseline, small, large = map(median, zip(*runs, strict=True))
    print(
        f"launch to the first answer: {small * 1000:.0f} ms at 10,000 commands,"
        f" {small / baseline:.2f}x the baseline; at {largest:,}, {large / small:.2f}x that",
        flush=True,
    )


def _ending(command: list[str]) -> float:
    start = perf_counter()
    subprocess.run(command, check=True)
    return perf_counter() - start


def _answering(profile: str) -> float:
    start = perf_counter()
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [*CRYPTIC, "serve", "-p", profile], stdin=pipe, stdout=pipe, bufsize=0
    ) as server:
        server.stdin.write(
            json.dumps({"op": "suggest", "text": "ssh reg", "cwd": str(Path.cwd())}).encode()
            + b"\n"
        )
        server.stdout.readline()
        assert json.loads(server.stdout.readline())["suggestions"]
        return perf_counter() - start


def memory(largest: int) -> None:
    sizes = []
    for profile in ("small", "large"):
        with closing(Client(profile)) as client:
            for typed in (line[:end] for line in TYPED for end in range(len(line) + 1)):
                client.call("suggest", text=typed, cwd=str(Path.cwd()))
                client.call("correct", text=typed, cwd=str(Path.cwd()), finished=False)
            sleep(1)  # the server uses a pause to prepare the corrector
            sizes.append(_megabytes(client.call("hello")["pid"], "RssAnon"))
    print(
        f"memory that no file backs: {sizes[0]:.0f} MB at 10,000 commands,"
        f" {sizes[1]:.0f} MB at {largest:,} ({sizes[1] / sizes[0]:.2f}x)",
        flush=True,
    )


def _megabytes(process: int, kind: str) -> float:
    after_label = Path(f"/proc/{process}/status").read_text().partition(f"{kind}:")[2]
    return int(after_label.split()[0]) / 1024


def ten_terminals(profile: str) -> None:
    """All that runs besides the shells, measured as bash_terminals.py does."""
    costs = []
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        init = f"{shlex.join(CRYPTIC)} init zsh -p {profile}"
        Path(folder, ".zshrc").write_text(f'PS1="ready> "\neval "$({init})"\n')
        variables = {**os.environ, "ZDOTDIR": folder, "TERM": "xterm-256color"}
        for _ in range(10):
            shell = stack.enter_context(pexpect.spawn("zsh", ["-di"], env=variables, timeout=60))
            shell.expect_exact("ready> ")
            shell.send("ssh regretted-a")
            shell.expect_exact("prompt")
            sizes = list(python_megabytes(f"ZDOTDIR={folder}"))
            costs.append(sum(sizes))
    print(
        f"zsh terminals on 100,000 commands (PSS): one {costs[0]:.0f} MB, ten {costs[-1]:.0f} MB"
        f" ({costs[-1] / costs[0]:.2f}x); Python processes: {len(sizes)}",
        flush=True,
    )


def flood(profile: str) -> None:
    keys = [line[:end] for line in TYPED for end in range(len(line))] * 4
    with closing(Client(profile)) as client, socket.socket(socket.AF_UNIX) as other:
        client.call("suggest", text="")
        alone = [_key(client, typed)[0] for typed in keys]
        other.connect(str(socket_path(profile)))
        is_over = Event()
        flooding = Thread(target=_flooding, args=(other, is_over))
        flooding.start()
        beside = [_key(client, typed)[0] for typed in keys]
        is_over.set()
        flooding.join()
        os.kill(client.call("hello")["pid"], signal.SIGTERM)  # or it would work through the queue
    alone, beside = (1000 * quantiles(times, n=20)[-1] for times in (alone, beside))
    print(
        f"p95 of a key's answer: {alone:.1f} ms alone, {beside:.1f} ms beside a client that floods",
        flush=True,
    )


def _flooding(server: socket.socket, is_over: Event) -> None:
    number = 0
    while not is_over.is_set():
        readable, writable, _ = select.select([server], [server], [], 0.1)
        if readable:
            server.recv(2**16)
        if writable:
            number += 1
            server.sendall(b'{"op": "complete", "text": "c", "cwd": "%d"}\n' % number)


def _key(client: Client, typed: str) -> tuple[float, str]:
    """Seconds to the ghost, and the ghost."""
    sleep(KEY_GAP)
    start = perf_counter()
    found = client.call("suggest", text=typed)["suggestions"]
    return perf_counter() - start, found[0]["text"] if found else ""


def forgetting(profile: str, size: int) -> None:
    with closing(Client(profile)) as client, ExitStack() as stack:

        def in_another_process(line: str) -> None:
            command = [*CRYPTIC, "forget", "--yes", "-p", profile, line]
            stack.enter_context(subprocess.Popen(command, stdout=subprocess.DEVNULL))

        ways = {
            "at the prompt": lambda line: client.request("forget", text=line),
            "by command": in_another_process,
        }
        for (way, forget), line in zip(ways.items(), REGRETTED, strict=True):
            gone, erased, slowest = _forgotten(client, profile, line, forget)
            print(
                f"forget {way} at {size:,} commands: the line is gone in {gone:.2f} s"
                f" and out of the files in {erased:.0f} s;"
                f" meanwhile the slowest key takes {slowest * 1000:.0f} ms",
                flush=True,
            )


def _forgotten(
    client: Client, name: str, line: str, forget: Callable[[str], object]
) -> tuple[float, ...]:
    assert _key(client, line[:-3])[1] == line
    with Profile(name) as profile:
        before, start, gone, waits = profile.snapshot.state(), perf_counter(), None, []
        forget(line)
        while profile.snapshot.state() == before:
            wait, ghost = _key(client, line[:-3])
            assert not (gone and ghost == line), "the line came back"
            if not gone and ghost != line:
                gone = perf_counter() - start
            waits += [wait, _key(client, "ls")[0]]
        erased = perf_counter() - start
        waits += [_key(client, "ls")[0] for _ in range(20)]  # while the new snapshot takes over
        assert not any(line.encode() in path.read_bytes() for path in profile.folder.iterdir())
    return gone, erased, max(waits)


if __name__ == "__main__":
    run(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 1_000_000)
