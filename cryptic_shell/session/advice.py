"""What a terminal shows unasked: a ghost, and a fix. Every host draws just what this decides."""

from typing import TYPE_CHECKING, Any, NamedTuple

from cryptic_shell.base.names import Surroundings
from cryptic_shell.base.suggestion import SHOWN, Suggestion
from cryptic_shell.session.next_steps import Expectation
from cryptic_shell.session.surroundings import has_command

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine


class Prompt(NamedTuple):
    """A terminal's prompt, as the engine is asked about it."""

    cwd: str | None
    session: str
    surroundings: Surroundings | None
    method: str
    rejected: str | None  # the line before it, if the host refused that
    expected: Expectation

    @property
    def context(self) -> dict[str, Any]:
        """The keyword arguments of the engine's questions."""
        return {"session": self.session, "surroundings": self.surroundings, "method": self.method}


class Fix(NamedTuple):
    wrong: str
    meant: Suggestion


def ghost(engine: "Engine", typed: str, prompt: Prompt) -> Suggestion | None:
    """While a fix of the last line is on offer, no other line is."""
    if typed or not (last := _fix_of_last_line(engine, prompt)):
        return engine.suggest(typed, prompt.cwd, **prompt.context)
    return None if engine.language.is_destructive(last.meant.text) else last.meant


def fix(engine: "Engine", typed: str, prompt: Prompt) -> Fix | None:
    """Of the half-typed line, or on an empty line of the one before."""
    if not typed:
        return _fix_of_last_line(engine, prompt)
    found = _sure_fix(engine, typed, prompt, finished=False)
    name = typed.partition(" ")[0]
    is_renamed = found and found.meant.text.partition(" ")[0] != name
    if is_renamed and engine.language.is_shell and has_command(prompt.surroundings, name):
        return None  # a command that exists is no typo, however new it is
    return found


def _fix_of_last_line(engine: "Engine", prompt: Prompt) -> Fix | None:
    """The corrector goes by spelling, and the next step by the cause of the failure.

    So the step wins, unless the correction is a line that the person has typed before.
    """
    step, is_destructive, failed = prompt.expected
    corrected = None
    if prompt.rejected:
        corrected = _sure_fix(engine, prompt.rejected, prompt, finished=True)
    if not step:
        return corrected
    if corrected and (corrected.meant.text == step.text or engine.was_typed(corrected.meant.text)):
        return corrected
    if is_destructive and failed:
        return Fix(failed, Suggestion(step.text, step.chance, len(step.text)))
    return None  # the step competes to be the ghost


def _sure_fix(engine: "Engine", line: str, prompt: Prompt, finished: bool) -> Fix | None:
    fixes = engine.correct(line, prompt.cwd, finished=finished, **prompt.context)
    if fixes and fixes[0].confidence >= SHOWN:
        return Fix(line, fixes[0])
    return None
