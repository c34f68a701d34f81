"""A rule is one kind of next step.

Each is a function in a module of rules/, or a row of rules.toml:

    @rule("mkdir", chance=0.9)
    def make_parents(scene: Scene) -> str | None:
        if any(not operand.path.parent.exists() for operand in scene.operands):
            return scene.adding("-p")
        return None
"""

from collections.abc import Callable
from typing import NamedTuple

from cryptic_shell.next_step.scene import Scene

Proposer = Callable[[Scene], str | None]


class Rule(NamedTuple):
    name: str  # a person's uptake is counted under it
    propose: Proposer
    chance: float  # that its line is the next one, until a person's own counts say otherwise
    after: str  # an `LastCommand.ending`
    commands: tuple[str, ...] = ()  # such as "git" or "git push"; none stands for all
    repl: str | None = None  # the REPL that it is for, or "*" for all. None for the shells
    reads_disk: bool = True
    quotes_output: bool = False  # its line holds text that a program printed
    respells: bool = False  # it mends one slip, so the others of its like are asked for the next

    def applies_to(self, scene: Scene) -> bool:
        last = scene.last
        if self.after != last.ending or (self.reads_disk and not scene.works_here):
            return False
        if self.repl:
            return not last.is_shell and self.repl in ("*", last.program)
        if not scene.words:
            return False
        starts = tuple(f"{command} " for command in self.commands)
        return not starts or f"{scene.command} ".startswith(starts)


def rule(
    *commands: str,
    chance: float,
    after: str = "failure",
    repl: str | None = None,
    reads_disk: bool = True,
    quotes_output: bool = False,
    respells: bool = False,
) -> Callable[[Proposer], Rule]:
    """Make a function a rule, which is named as the function is."""

    def make(propose: Proposer) -> Rule:
        name = propose.__name__
        return Rule(
            name, propose, chance, after, commands, repl, reads_disk, quotes_output, respells
        )

    return make
