"""The delays of `cryptic wrap -- bash`, beside a bare pty: `python -m benchmarks.wrap DATA`."""

import os
import re
import select
import subprocess
import sys
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from time import perf_counter

import pexpect

MEGABYTES = 20
ROUNDS = 7
HISTORY = ["git status", "git commit --amend", "make test", "docker compose up --detach"]
KEY_GAP = 0.03  # seconds between keys: a very fast typist, whose ghost is drawn after each
OURS = re.compile(rb"\x1b7.*?(?:\x1b8|$)")  # drawing or erasing the ghost
CRYPTIC = [sys.executable, "-m", "cryptic_shell"]


def run(data: Path) -> None:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        home = Path(folder)
        variables = {
            **os.environ,
            "HOME": folder,
            "CRYPTIC_HOME": f"{folder}/cryptic",
            "TERM": "xterm",
        }
        variables["CRYPTIC_IDLE_SECONDS"] = "1"
        (home / ".bashrc").write_text("PS1='$ '\n")
        (home / "log").write_text("\n".join(HISTORY * 50))
        train = [*CRYPTIC, "train", str(home / "log"), "-p", "bash", "-l", "shell"]
        subprocess.run(train, env=variables, check=True, capture_output=True)
        bare, wrapped = (
            pexpect.spawn(command[0], command[1:], cwd=folder, env=variables)
            for command in (["bash"], [*CRYPTIC, "wrap", "--", "bash"])
        )
        bare.expect_exact("$")
        wrapped.expect_exact("$")
        wrapped.send("docker c")
        wrapped.expect_exact("ompose")  # the first ghost
        wrapped.send("\x15")
        echo(bare.child_fd, wrapped.child_fd)
        throughput(bare, wrapped, home, data)
        bare.close()
        wrapped.close()


def echo(bare: int, wrapped: int) -> None:
    theirs, ours = [], []
    for line in HISTORY * 4:
        for key in line:
            theirs.append(echo_time(bare, key))
            ours.append(echo_time(wrapped, key))
        for terminal in (bare, wrapped):
            echo_time(terminal, "\x15")  # clears the line
    delay = median(ours) - median(theirs)
    print(
        f"wrap, echo of a key: {median(ours):.2f} ms median,"
        f" {quantiles(ours, n=100)[-1]:.2f} at p99, bare pty {median(theirs):.2f} ms,"
        f" delay {delay:.2f} ms ({len(ours)} keys)"
    )


def echo_time(terminal: int, key: str) -> float:
    """Milliseconds until the program's echo of the key is printed."""
    drain(terminal, KEY_GAP)
    start, seen = perf_counter(), b""
    os.write(terminal, key.encode())
    while key.isprintable() and key.encode() not in OURS.sub(b"", seen):
        seen += os.read(terminal, 65536)
    return 1000 * (perf_counter() - start)


def throughput(
    bare: "pexpect.spawn[bytes]", wrapped: "pexpect.spawn[bytes]", home: Path, data: Path
) -> None:
    text = b"".join(path.read_bytes() for path in sorted((data / "texts").iterdir()))
    outputs = {
        "text": text,
        "coloured text": text.replace(b" the ", b" \x1b[1;31mthe\x1b[0m "),
        "one endless line": text.replace(b"\n", b" ").replace(b"\r", b" "),
    }
    size = MEGABYTES * 10**6
    for name, output in outputs.items():
        (home / "output").write_bytes((output * (size // len(output) + 1))[:size])
        rounds = [(flood_time(bare), flood_time(wrapped)) for _ in range(ROUNDS)]
        ratios = [theirs / ours for theirs, ours in rounds]
        theirs, ours = (MEGABYTES / median(times) for times in zip(*rounds, strict=True))
        print(
            f"wrap, {name}: {ours:.0f} MB/s, bare pty {theirs:.0f} MB/s,"
            f" ratio {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        )


def flood_time(child: "pexpect.spawn[bytes]") -> float:
    """Seconds from the key that starts the output to its end. No terminal slows it by drawing."""
    child.send(" echo =$((6 * 6))=; read; cat output; echo =$((6 * 7))=\r")
    child.expect_exact("=36=")
    start, seen = perf_counter(), b""
    os.write(child.child_fd, b"\r")
    while b"=42=" not in seen:
        seen = seen[-4:] + os.read(child.child_fd, 65536)
    elapsed = perf_counter() - start
    drain(child.child_fd, 0.3)
    return elapsed


def drain(terminal: int, quiet: float) -> None:
    while select.select([terminal], [], [], quiet)[0]:
        os.read(terminal, 65536)


if __name__ == "__main__":
    run(Path(sys.argv[1]))
