"""Writes a simulated agent's log: `python -m tools.simulate logs/agent.jsonl.gz`."""

import gzip
from pathlib import Path

import click

from cryptic_shell.base.text import json_line
from cryptic_shell.language.shipped import DIALECTS
from tools.simulate.log import commands


@click.command()
@click.argument("output", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--seed", default=0, show_default=True, help="Which agent.")
@click.option("--size", default=6000, show_default=True, help="How many entries.")
@click.option("--dialect", type=click.Choice(DIALECTS), default=DIALECTS[0], show_default=True)
def main(output: Path, seed: int, size: int, dialect: str) -> None:
    """Write the log of a simulated travel agent as gzipped JSON Lines.

    A file named *.txt gets plain text instead: the accepted entries, one a line.
    """
    log = commands(seed, size, dialect)
    if output.suffix == ".txt":
        output.write_bytes("".join(f"{command.text}\n" for command in log if command.ok).encode())
        return
    rows = ({"command": c.text, "ok": c.ok, "session": c.session, "time": c.time} for c in log)
    text = "".join(json_line(row) + "\n" for row in rows)
    output.write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
