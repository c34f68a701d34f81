"""Recognising the real typos in a log."""

from rapidfuzz.distance import OSA

from cryptic_shell.base.command import Command

_MOST_EDITS = 2  # a line that differs by more is another command, not a mended one. Not measured.


def is_typo(command: Command, retry: Command) -> bool:
    """Whether a line was rejected, and followed at once by a good one, an edit or two away."""
    if command.ok or not retry.ok or command.session != retry.session:
        return False
    return 1 <= OSA.distance(command.text, retry.text) <= min(_MOST_EDITS, len(retry.text) - 1)
