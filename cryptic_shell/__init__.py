"""A command predictor that learns from your own log.

>>> engine = Engine.train(["git status", "git push", "git status"])
>>> engine.suggest("git s").text
'git status'
"""

# `cryptic init` runs at every shell's start, and importing `typing` would slow it.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from cryptic_shell.base.command import Command
    from cryptic_shell.base.suggestion import Suggestion
    from cryptic_shell.engine import Engine
    from cryptic_shell.errors import CrypticError
    from cryptic_shell.hosts.prompt.adapter import attach

__all__ = ["Command", "CrypticError", "Engine", "Suggestion", "attach"]

# Imported on first use, so that the prompt can be drawn before numpy is loaded.
_HOMES = {
    "Command": "base.command",
    "CrypticError": "errors",
    "Engine": "engine",
    "Suggestion": "base.suggestion",
    "attach": "hosts.prompt.adapter",
}


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
