"""Asking every rule what comes next, and keeping back what is not safe to offer."""

import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.base.files import data_folder
from cryptic_shell.base.patterns import SlowPatternError
from cryptic_shell.errors import CrypticError
from cryptic_shell.next_step import rules as rule_modules
from cryptic_shell.next_step.last_command import NOT_FOUND, LastCommand
from cryptic_shell.next_step.rows import read_rules
from cryptic_shell.next_step.rule import Rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.privacy.gate import Gate

OWN_RULES_FILE = "next-steps.toml"
_LONGEST_LINE = 1000  # characters; a longer line is a paste, and too long to be read as a ghost
_MOST_FURTHER_SLIPS = 2  # beyond that, the line was no slip of the fingers


class Step(NamedTuple):
    """A whole line that may come next."""

    text: str
    rule: Rule
    is_destructive: bool  # then it may be shown as a fix, and never as the ghost


def find_step(last: LastCommand, gate: Gate, warn: Callable[[str], None]) -> Step | None:
    """The step of the first rule that has one. It reads the disk, so it can hang.

    `warn` is told of a fault in the user's rules. The shipped ones serve all the same.
    """
    if len(last.line) > _LONGEST_LINE or not _may_show(last.line, gate):
        return None
    scene = Scene(last)
    for rule in [*_own_rules(warn), *shipped_rules()]:
        try:
            text = _ask(rule, scene)
        except SlowPatternError as error:
            warn(str(error))
            continue
        if text and rule.respells:
            text = _without_further_slips(text, last)
        if not text or text == scene.line or not _may_show(text, gate):
            continue
        is_destructive = gate.language.is_destructive(text)
        # Only a mend of the person's own failed line may be destructive.
        if is_destructive and (rule.quotes_output or not last.has_failed):
            continue
        return Step(text, rule, is_destructive)
    return None


def _ask(rule: Rule, scene: Scene) -> str | None:
    try:
        text = rule.propose(scene) if rule.applies_to(scene) else None
    except OSError:  # a folder that may not be read, or a word too long to be a path
        return None
    return None if text == scene.line else text


def _without_further_slips(line: str, last: LastCommand) -> str:
    """`git chekcout mian` is mended a word at a time, as if each mend had failed in its turn."""
    rules = [rule for rule in shipped_rules() if rule.respells]
    for _ in range(_MOST_FURTHER_SLIPS):
        scene = Scene(replace(last, line=line, status=NOT_FOUND, output=None))
        mended = next(filter(None, (_ask(rule, scene) for rule in rules)), None)
        if not mended:
            break
        line = mended
    return line


def _may_show(line: str, gate: Gate) -> bool:
    # A word processor's no-break space is not printable, but is a slip that can be mended.
    is_one_row = line.replace("\N{NO-BREAK SPACE}", " ").isprintable()
    return is_one_row and gate.why_not_keep(line, space_hides=True) is None


@cache
def shipped_rules() -> Sequence[Rule]:
    """Those of rules.toml and of every module in rules/, the likeliest first."""
    rules = read_rules(Path(__file__).with_name("rules.toml"), is_shipped=True)
    for found in pkgutil.iter_modules(rule_modules.__path__):
        module = import_module(f"{rule_modules.__name__}.{found.name}")
        rules += [value for value in vars(module).values() if isinstance(value, Rule)]
    return sorted(rules, key=lambda rule: rule.chance, reverse=True)


def _own_rules(warn: Callable[[str], None]) -> Sequence[Rule]:
    path = data_folder() / OWN_RULES_FILE
    if not path.is_file():
        return []
    try:
        return _rules_as_of(path, path.stat().st_mtime_ns)
    except CrypticError as error:
        warn(str(error))
        return []


@cache
def _rules_as_of(path: Path, _modified: int) -> Sequence[Rule]:
    """The time is only part of the cache's key, so that an edit counts from the next command."""
    return read_rules(path)
