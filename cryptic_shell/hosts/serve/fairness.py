"""Sharing the server's time between clients, so that a program's flood does not delay a person."""

import math

# In seconds, all chosen and not measured.
_HALF_LIFE = 1.0  # in which the time spent on a client comes to count half as much against it
_HUMAN_GAP = 0.02  # a person leaves more between a reply and the next request; a program, less
_FLOOD_WORK = 0.5  # with no such gap, this much work is a flood; a person's line takes far less
_NEXT_KEY = 2.0  # after a person's request, in which their next key is expected

_FLOOD_SLOWDOWN = 30  # a flood is left waiting this many times as long as its last request took


class ClientUsage:
    """The time that one client has had.

    A request cannot be interrupted. So while a person types, a flood must leave the server idle
    for most of the time.
    """

    def __init__(self) -> None:
        self._recent_work = 0.0  # as of `_last_end`
        self._work_since_gap = 0.0
        self._last_work = 0.0  # on its last request
        self._last_end = -math.inf

    def on_input(self, now: float) -> None:
        """More has come from a client that had nothing waiting."""
        if now - self._last_end > _HUMAN_GAP:
            self._work_since_gap = 0.0

    def on_served(self, start: float, end: float) -> None:
        self._last_work = end - start
        self._recent_work = self.recent_work(end) + self._last_work
        self._work_since_gap += self._last_work
        self._last_end = end

    def recent_work(self, now: float) -> float:
        """The client with the least is served first."""
        half_lives = (now - self._last_end) / _HALF_LIFE
        return self._recent_work * math.pow(0.5, half_lives)

    @property
    def key_expected_until(self) -> float:
        """Until when floods give way to this client."""
        if self._is_flood:
            return -math.inf
        return self._last_end + _NEXT_KEY

    def due_at(self, keys_expected_until: float) -> float:
        """When its next request may be served."""
        if not self._is_flood:
            return -math.inf
        return min(keys_expected_until, self._last_end + _FLOOD_SLOWDOWN * self._last_work)

    @property
    def _is_flood(self) -> bool:
        # One slow request does not make a flood.
        return self._work_since_gap - self._last_work > _FLOOD_WORK
