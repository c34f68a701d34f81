"""What the editor offers for its line (a ghost, a fix and a list), and what keys do with that."""

from collections.abc import Callable
from typing import NamedTuple

from prompt_toolkit import PromptSession
from prompt_toolkit.document import Document

from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.prompt import settings
from cryptic_shell.hosts.prompt.adapter import Ghost
from cryptic_shell.hosts.prompt.advisor import Advisor, MarkedSuggestion
from cryptic_shell.hosts.prompt.line_list import LineList, list_height
from cryptic_shell.hosts.prompt.toolbar import Correction


class Notice(NamedTuple):
    """A message that stays for as long as the line is `typed`."""

    typed: str
    text: str


class Assistant:
    """Nothing here waits. A key that needs the server's answer takes effect when that comes."""

    def __init__(self, prompt: PromptSession[str], advisor: Advisor) -> None:
        self.buffer = prompt.default_buffer
        self.ghost = Ghost(prompt, self._suggest)
        self._prompt, self._advisor = prompt, advisor
        self._always_lists = settings.shows_list()
        self.start_line()

    def start_line(self) -> None:
        self.shows_keys = False
        self.shows_list = self._always_lists
        self._list = LineList()
        self._notice: Notice | None = None
        self._postponed: list[tuple[str, Callable[[], None]]] = []  # each with the line it is for
        self._drawn: object = None  # what the server's answers last put on the screen

    # What to draw

    @property
    def list_height(self) -> int:
        return list_height(self._prompt.output.get_size().rows) if self.shows_list else 0

    def chosen(self) -> MarkedSuggestion | None:
        """The row of the list that is on the line. Editing it ends the choice."""
        if self._list.chosen and self._list.chosen.text != self.buffer.text:
            self._list.chosen = None
        return self._list.chosen

    def line_list(self) -> LineList:
        """It stands still during a choice, and keeps its old rows until the new ones have come."""
        if not self.chosen() and self._is_advised():
            best = self._advisor.best_lines(self.buffer.text, self.list_height)
            self._list.update(self.buffer.text, best or [])
        return self._list

    def fix(self) -> Correction | None:
        """Of what is typed, or on an empty line of what was just rejected."""
        fix = None if self.chosen() else self._advisor.advice(self.buffer.text).fix
        if not fix:
            return None
        return Correction(self.buffer.text or self._advisor.rejected or "", fix.text)

    def notice(self) -> str | None:
        if self._notice and self._notice.typed == self.buffer.text:
            return self._notice.text
        return None

    def take_answer(self) -> None:
        """Do what keys have left undone, and draw what is new. An idle prompt writes nothing."""
        if not self._prompt.app.is_running:
            return
        postponed, self._postponed = self._postponed, []
        typed = self.buffer.text
        for line, action in postponed:
            if line == typed:  # and not if the user has typed on
                action()  # which postpones itself again if it must
        drawn = (
            self.buffer.text,
            self._suggest(self.buffer.text),
            self.fix(),
            self.line_list().rows,
            self._notice,
            self._advisor.language,
        )
        if drawn != self._drawn:
            self._drawn = drawn
            self.ghost.expire()
            self._prompt.app.invalidate()

    # What keys do

    def choose(self, step: int) -> None:
        """Put the list's next or previous row on the line. If it is off, it opens for once."""
        self.shows_list = True
        if not self._is_advised():
            self._postponed.append((self.buffer.text, lambda: self.choose(step)))
        elif self.line_list().rows:
            self.buffer.document = Document(self._list.move(step))

    def fix_or_choose(self) -> None:
        if fix := self.fix():
            self.buffer.document = Document(fix.right)
        elif self._is_advised():
            self.choose(+1)
        else:
            self._postponed.append((self.buffer.text, self.fix_or_choose))

    def switch_list(self) -> None:
        self._list.chosen = None
        self.shows_list = self._always_lists = not self.shows_list
        message = "" if self.shows_list else "The list is off. F2 brings it back."
        try:
            settings.remember_list(self.shows_list)
        except CrypticError as error:
            message = f"For this run only: {error}"
        self._notice = Notice(self.buffer.text, message)

    def forget(self) -> None:
        """The chosen row, or else the ghost's line."""
        found = self.chosen() or self.ghost.current()
        if not found:
            return
        if self.chosen():
            self.buffer.document = Document(self._list.typed)
        typed = self.buffer.text

        def tell(message: str) -> None:
            self._notice = Notice(typed, message)

        self._advisor.forget(found.text, tell)

    def _is_advised(self) -> bool:
        """Whether the server has said all that it will about the line. The list comes last."""
        if self.chosen():
            return True
        best = self._advisor.best_lines(self.buffer.text, self.list_height)
        return best is not None or not self._advisor.is_asking

    def _suggest(self, typed: str) -> Suggestion | None:
        ghost = None if self.chosen() else self._advisor.advice(typed).ghost
        return ghost.suggestion if ghost else None
