"""What a terminal shows unasked: a ghost, and a fix. Every host draws just what this decides."""

from typing import TYPE_CHECKING, Any, NamedTuple

from cryptic_shell.base.names import Surroundings
from cryptic_shell.base.suggestion import SHOWN, Suggestion

if TYPE_CHECKING:
    from cryptic_shell.engine import Engine


class Prompt(NamedTuple):
    """A terminal's prompt, as the engine is asked about it."""

    cwd: str | None
    session: str
    surroundings: Surroundings | None
    method: str
    rejected: str | None  # the line before it, if the host refused that

    @property
    def context(self) -> dict[str, Any]:
        """The keyword arguments of the engine's questions."""
        return {"session": self.session, "surroundings": self.surroundings, "method": self.method}


def ghost(engine: "Engine", typed: str, prompt: Prompt) -> Suggestion | None:
    """While a rejected line's fix is on offer, no other line is."""
    if typed or not (meant := fix(engine, typed, prompt)):
        return engine.suggest(typed, prompt.cwd, **prompt.context)
    return None if engine.language.is_destructive(meant.text) else meant


def fix(engine: "Engine", typed: str, prompt: Prompt) -> Suggestion | None:
    """Of the half-typed line, or on an empty line of the one that was just rejected."""
    wrong = typed or prompt.rejected
    if not wrong:
        return None
    fixes = engine.correct(wrong, prompt.cwd, finished=not typed, **prompt.context)
    if not fixes or fixes[0].confidence < SHOWN:
        return None
    name = typed.partition(" ")[0]
    is_renamed = fixes[0].text.partition(" ")[0] != name
    if name and is_renamed and not engine.language.codes and exists(name, prompt.surroundings):
        return None  # a command that exists is no typo, however new it is
    return fixes[0]


def exists(name: str, surroundings: Surroundings | None) -> bool:
    """Whether a shell is known to have a program, an alias or a function of this name."""
    if not surroundings:
        return False
    found = surroundings.names(name)
    return any(each.text == name[found.start :] for each in found.names)
