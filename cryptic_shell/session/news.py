"""Knowing when a terminal should ask for its ghost again, though no key has been pressed.

No answer waits for long. So a folder's listing, or the step that follows the last command, may
come just after the ghost that needed it.
"""

import time

_LONGEST_WAIT = 5.0  # seconds after a ghost; a mount that hangs would be waited for without end
_MOST_ROUNDS = 10  # for one line; a path is listed a folder at a time, and each is a round


class NewsWatch:
    def __init__(self) -> None:
        self._typed: str | None = None  # the line of the last ghost
        self._basis: object = None  # what was known for it
        self._is_outdated = False
        self._rounds = 0
        self._deadline = 0.0

    @property
    def is_on(self) -> bool:
        return self._is_outdated or time.monotonic() < self._deadline

    def ghost_given(self, typed: str, basis: object) -> None:
        """`basis` stands for what was known, and compares equal for as long as that is the same."""
        self._rounds = self._rounds + 1 if typed == self._typed else 0
        self._typed, self._basis, self._is_outdated = typed, basis, False
        if self._rounds < _MOST_ROUNDS:
            self._deadline = time.monotonic() + _LONGEST_WAIT

    def other_answer_given(self, basis: object) -> None:
        """What has arrived since the ghost may have been taken in for this answer."""
        if self._typed is not None and basis != self._basis and self._rounds < _MOST_ROUNDS:
            self._is_outdated = True

    def take(self, is_under_way: bool, has_arrived: bool) -> bool:
        """Whether to ask again now. That is said once for each ghost."""
        has_news = self._is_outdated or (self.is_on and has_arrived)
        if has_news or not is_under_way:
            self._is_outdated, self._deadline = False, 0.0
        return has_news

    def stop(self) -> None:
        """The line has been entered."""
        self._typed, self._is_outdated, self._deadline = None, False, 0.0
