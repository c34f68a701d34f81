"""What the surroundings cost a key, beside reading the disk on the spot.

Run `python -m benchmarks.surroundings`.
The work is simulated, on the names of the files in Python's own library.
"""

import os
import sysconfig
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter, process_time, sleep

from cryptic_shell.surroundings.disk.reader import Reader
from cryptic_shell.surroundings.machine import Machine
from tools.simulate.shell_work import lay_out, work

TREE = Path(sysconfig.get_path("stdlib"))
COMMANDS = 40
PREFIXES = 25  # that the search asks about for one key
KEY_SECONDS = 0.02  # between keys: several times as fast as anybody types
LARGE_FOLDER = 200_000
ROUNDS = 20


def run(scratch: Path) -> None:
    ordinary_work(scratch)
    (large := scratch / "large").mkdir()
    for number in range(LARGE_FOLDER):
        os.link(_empty_file(scratch, number), large / f"file{number}")
    began = perf_counter()
    sorted(entry.name for entry in os.scandir(large))
    print(f"{LARGE_FOLDER:,} files, listed on the spot: {1000 * (perf_counter() - began):.0f} ms")
    troubled(f"{LARGE_FOLDER:,} files", large, scratch)
    (hung := scratch / "hung").mkdir()
    with hanging(hung):
        troubled("a folder that hangs", hung, scratch)


def ordinary_work(scratch: Path) -> None:
    lines = [command.text for command, _ in work(1, TREE, scratch / "drawn", COMMANDS)]
    space, reader = lay_out(1, TREE, scratch / "typed"), Reader()
    machine, root = Machine(reader=reader), str(space.root)
    machine.tell(path=space.path, home=str(space.home))
    keys, refreshes, seen = [], [], 0
    for number, line in enumerate(lines):
        keys += [key(machine, root, line, typed) for typed in range(len(line))]
        reader.wait_until_idle(60)
        (space.root / f"made{number}").touch()
        began = process_time()
        machine.refresh()
        seen += f"made{number}" in (name.text for name in machine.at(root).names("cat ").names)
        reader.wait_until_idle(60)
        refreshes.append(process_time() - began)
    report(f"{len(keys)} keys of ordinary work", keys)
    view, typed = machine.at(root), [f"cat made{number}" for number in range(1000)]
    for title, ask in (("names", view.names), ("is_dead", view.is_dead)):
        began = process_time()
        for text in typed:
            ask(text)
        seconds = (process_time() - began) / len(typed)
        print(f"{title}, for a new prefix in a known folder: {1e6 * seconds:.0f} µs")
    print(f"a new file is offered with no pause after its command: {seen} times of {len(lines)}")
    began = sum(os.times()[:4])
    for _ in range(ROUNDS):
        space.git("status")
    git = (sum(os.times()[:4]) - began) / ROUNDS
    ours = median(refreshes)
    print(f"CPU after a command: {1000 * ours:.1f} ms; `git status` there: {1000 * git:.1f} ms")


def troubled(title: str, folder: Path, elsewhere: Path) -> None:
    reader = Reader()
    inside, outside = Machine(reader=reader), Machine(reader=reader)
    here, there = [], []
    for _ in range(ROUNDS):
        inside.refresh()
        for typed in range(4, 10):
            here.append(key(inside, str(folder), "cat file123456", typed))
            there.append(key(outside, str(elsewhere / "typed"), "cat home/notes.md", typed))
    report(f"{title}, keys there", here)
    report(f"{title}, keys of another terminal", there)


def key(machine: Machine, cwd: str, line: str, typed: int) -> float:
    """The seconds that one key spends on the surroundings."""
    sleep(KEY_SECONDS)
    began = perf_counter()
    view = machine.at(cwd)
    for ahead in range(PREFIXES):
        view.names(line[: typed + ahead])
    view.is_dead(line)
    return perf_counter() - began


def report(title: str, seconds: list[float]) -> None:
    middle, high = 1000 * median(seconds), 1000 * quantiles(seconds, n=100)[98]
    print(f"{title}: median {middle:.2f} ms, 99th percentile {high:.1f} ms")


@contextmanager
def hanging(folder: Path) -> Iterator[None]:
    """Makes a listing of `folder` block, as on a mount whose server is gone."""
    real, released = os.scandir, threading.Event()
    os.scandir = lambda path: (path != str(folder) or released.wait()) and real(path)
    try:
        yield
    finally:
        os.scandir = real
        released.set()


def _empty_file(scratch: Path, number: int) -> Path:
    """Links are much quicker to make than files, but a file can have only so many."""
    file = scratch / f"empty{number // 50_000}"
    if number % 50_000 == 0:
        file.touch()
    return file


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        run(Path(name))
