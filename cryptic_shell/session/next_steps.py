"""The step that follows a terminal's last command, found beside the keys by `next_step`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from cryptic_shell.base.suggestion import Proposal
from cryptic_shell.next_step.last_command import LastCommand
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.session.background import Background, reason
from cryptic_shell.session.source import EngineSource

if TYPE_CHECKING:
    from cryptic_shell.next_step.finder import Step
    from cryptic_shell.surroundings.snapshot import ShellFacts

# Seconds for which a prompt's first answer waits. Most searches take less, and then no other ghost
# flickers before the step. A step that comes later is sent as news.
_PATIENCE = 0.025
_CLOSING_PATIENCE = 1.0  # seconds; a thread that is cut off in C++ aborts the process
_MOST_STUCK = 4  # searches that may hang on a dead mount before no more are started


class Expectation(NamedTuple):
    """What the last command calls for at this prompt."""

    proposal: Proposal | None = None
    is_destructive: bool = False  # the proposal is then shown as a fix, and never as the ghost
    failed: str | None = None  # the last line, if it failed

    @property
    def proposals(self) -> list[Proposal]:
        """Those that may become the ghost."""
        return [self.proposal] if self.proposal and not self.is_destructive else []

    @property
    def unwanted(self) -> list[str]:
        return [self.failed] if self.failed else []


class NextSteps:
    def __init__(self, source: EngineSource, warn: Callable[[str], None]) -> None:
        self._source, self._warn = source, warn
        self._last: LastCommand | None = None
        self._has_started = False
        self._search: Background[Step | None] | None = None  # until its result is taken
        self._unfinished: list[Background[Step | None]] = []
        self._step: Step | None = None

    def follow(self, last: LastCommand) -> None:
        """A command has ended. The search waits for the shell to describe its new prompt."""
        self.drop()
        self._last = last

    def expectation(self, gate: Gate, shell: "ShellFacts | None") -> Expectation:
        """As far as it is known now. With no `shell`, the disk is not looked at."""
        if not self._last:
            return Expectation()
        if not self._has_started:
            last = replace(self._last, shell=shell) if shell else replace(self._last, cwd=None)
            self._start(last, gate)
        self._take_result()
        failed = self._last.line if self._last.has_failed else None
        step = self._step
        if not step or not self._source.uptake.is_welcome(step.rule):
            return Expectation(failed=failed)
        proposal = Proposal(step.text, self._source.uptake.chance(step.rule))
        return Expectation(proposal, step.is_destructive, failed)

    @property
    def is_searching(self) -> bool:
        return self._search is not None and not self._search.is_done

    @property
    def has_news(self) -> bool:
        """Whether the search has ended since `expectation` was last called."""
        return self._search is not None and self._search.is_done

    def count(self, next_line: str) -> None:
        """Learn from the line that the person has run, whether the step was welcome or not."""
        if self._step:
            self._source.uptake.count(self._step, next_line)
            self._source.save_uptake()

    def drop(self) -> None:
        self._last = self._search = self._step = None
        self._has_started = False

    def close(self) -> None:
        if self._unfinished:
            self._unfinished[-1].wait(_CLOSING_PATIENCE)

    def _start(self, last: LastCommand, gate: Gate) -> None:
        self._has_started = True
        self._unfinished = [search for search in self._unfinished if not search.is_done]
        if len(self._unfinished) < _MOST_STUCK:
            self._search = Background(
                "finding the next step", partial(_find, last, gate, self._warn)
            )
            self._unfinished.append(self._search)
            self._search.wait(_PATIENCE)

    def _take_result(self) -> None:
        if self._search and self._search.is_done:
            search, self._search = self._search, None
            try:
                self._step = search.result()
            except Exception as error:  # whatever it is, the other suggestions must go on
                self._warn(f"finding the next step failed: {reason(error)}")


def _find(last: LastCommand, gate: Gate, warn: Callable[[str], None]) -> "Step | None":
    from cryptic_shell.next_step.finder import find_step  # slow, so it is done on this thread

    return find_step(last, gate, warn)
