"""Lists of valid entries in each dialect, for the tests and for benchmarks/travel.py."""

from pathlib import Path


def displays_and_changes(dialect: str) -> tuple[list[str], list[str]]:
    """The entries that only show something, and those that change a booking."""
    parts = Path(__file__).with_name(f"{dialect}.txt").read_text("utf-8").split("\n\n")
    displays, changes = (
        [row for row in part.splitlines() if not row.startswith("# ")] for part in parts
    )
    return displays, changes


def valid_entries(dialect: str) -> list[str]:
    displays, changes = displays_and_changes(dialect)
    return displays + changes
