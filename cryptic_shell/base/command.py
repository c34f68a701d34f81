"""One line that a person sent."""

from dataclasses import dataclass

# Begins the session of a command that a team's model lent, and the user never typed.
STARTER = "starter "


@dataclass(frozen=True, slots=True)
class Command:
    """A line and what is known of its circumstances.

    `ok` is false when the host rejected the line (a typo), not when a valid command failed.
    Commands with the same `session` form one sequence. `time` is in seconds since the epoch.
    """

    text: str
    ok: bool = True
    cwd: str | None = None
    session: str | None = None
    time: float | None = None
