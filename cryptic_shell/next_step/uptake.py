"""How often one person follows each rule, which decides whether its steps are offered."""

from contextlib import suppress
from typing import TYPE_CHECKING

from cryptic_shell.base.text import digest
from cryptic_shell.shell.commands import simple_commands

if TYPE_CHECKING:  # they are slow to import, and this module is used on the keys' thread
    from cryptic_shell.next_step.finder import Step
    from cryptic_shell.next_step.rule import Rule

VERSION = 1
# All chosen, not measured. With them, a rule of chance 0.9 stops after six steps in a row are
# ignored, and one of 0.5 after three.
PRIOR_STEPS = 2  # a rule's own chance counts as so many steps
LEAST_CHANCE = 0.25  # of a step that is offered
MEMORY = 16  # steps, past which a rule's counts are halved so that a changed habit shows


class Uptake:
    """Counts under digests of the rules' names: no text is held. A profile's terminals share one.

    A rule that is no longer offered is still counted. It comes back if its lines get typed.
    """

    def __init__(self, data: object = None) -> None:
        """`data` is from `to_data`. Anything else is taken for none."""
        self.changed = False
        self._counts: dict[int, tuple[float, float]] = {}  # steps found, and steps taken
        if isinstance(data, dict) and data.get("version") == VERSION:
            with suppress(KeyError, TypeError, ValueError, OverflowError):
                for key, found, taken in data["rules"]:
                    if 0 <= taken <= found:
                        self._counts[int(key)] = float(found), float(taken)

    def to_data(self) -> dict[str, object]:
        """For JSON. It also clears `changed`."""
        self.changed = False
        rows = [[key, *counts] for key, counts in self._counts.items()]
        return {"version": VERSION, "rules": rows}

    def chance(self, rule: "Rule") -> float:
        found, taken = self._counts.get(digest(rule.name), (0.0, 0.0))
        return (taken + PRIOR_STEPS * rule.chance) / (found + PRIOR_STEPS)

    def is_welcome(self, rule: "Rule") -> bool:
        return self.chance(rule) >= LEAST_CHANCE

    def count(self, step: "Step", next_line: str) -> None:
        """`next_line` is what the person ran after the step was found."""
        key = digest(step.rule.name)
        found, taken = self._counts.get(key, (0.0, 0.0))
        if found >= MEMORY:
            found, taken = found / 2, taken / 2
        if is_taken(step.text, next_line):
            taken += 1
        self._counts[key] = found + 1, taken
        self.changed = True


def is_taken(step: str, next_line: str) -> bool:
    """Whether a line begins as the step does, however it is quoted.

    >>> is_taken("git commit", "git commit -m x"), is_taken("mkdir a && mv b a", "mkdir 'a/'")
    (True, True)
    """
    wanted = _first_words(step)
    return _first_words(next_line)[: len(wanted)] == wanted


def _first_words(line: str) -> list[str]:
    commands = simple_commands(line)
    return [text.rstrip("/") for text in commands[0].texts] if commands else [line]
