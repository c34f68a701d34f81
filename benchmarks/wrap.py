"""Heavy output under `cryptic wrap -- bash`, beside bash on a bare pty: `python -m benchmarks.wrap DATA`."""

import os
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import pexpect

MEGABYTES = 20
ROUNDS = 7


def run(data: Path) -> None:
    text = b"".join(path.read_bytes() for path in sorted((data / "texts").iterdir()))
    outputs = {
        "text": text,
        "coloured text": text.replace(b" the ", b" \x1b[1;31mthe\x1b[0m "),
        "one endless line": text.replace(b"\n", b" ").replace(b"\r", b" "),
    }
    with TemporaryDirectory() as folder:
        home = Path(folder)
        (home / ".bashrc").write_text("PS1='$ '\n")
        bare = shell(["bash"], home)
        wrapped = shell([sys.executable, "-m", "cryptic_shell", "wrap", "--", "bash"], home)
        size = MEGABYTES * 10**6
        for name, output in outputs.items():
            (home / "output").write_bytes((output * (size // len(output) + 1))[:size])
            seconds(wrapped)  # by the end of which the model has loaded
            rounds = [(seconds(bare), seconds(wrapped)) for _ in range(ROUNDS)]
            ratios = [theirs / ours for theirs, ours in rounds]
            theirs, ours = (MEGABYTES / median(times) for times in zip(*rounds, strict=True))
            print(
                f"wrap, {name}: {ours:.0f} MB/s, bare pty {theirs:.0f} MB/s,"
                f" ratio {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
            )
        bare.close()
        wrapped.close()


def shell(command: list[str], home: Path) -> "pexpect.spawn[bytes]":
    variables = {**os.environ, "HOME": str(home), "CRYPTIC_HOME": str(home / "cryptic"), "TERM": "xterm"}
    child = pexpect.spawn(command[0], command[1:], cwd=str(home), env=variables)
    child.expect_exact("$")
    return child


def seconds(child: "pexpect.spawn[bytes]") -> float:
    """From the key that sets off the output to its last byte. The reader draws nothing: the hardest case."""
    child.send("echo =$((6 * 6))=; read; cat output; echo =$((6 * 7))=\r")
    child.expect_exact("=36=")
    start, seen = perf_counter(), b""
    os.write(child.child_fd, b"\r")
    while b"=42=" not in seen:
        seen = seen[-4:] + os.read(child.child_fd, 65536)
    elapsed = perf_counter() - start
    while child.expect([pexpect.TIMEOUT, ".+"], timeout=0.3):  # until the prompt has settled
        pass
    return elapsed


if __name__ == "__main__":
    run(Path(sys.argv[1]))
