"""A client's share of the server's time. Times are in seconds, and the numbers were chosen, not measured."""

import math

_HALF_LIFE = 1.0  # in which the time spent on a client comes to count half as much against it
_BREATH = 0.02  # between a reply and the next request; a person takes one, and a program does not
_FLOOD = 0.5  # of work without a breath; a person's line takes far less
_REST = 30  # times as long as its last request took, for which a client that floods is then left waiting
_COMPANY = 2.0  # after a person's request, in which their next key is expected


class Share:
    """A request cannot be interrupted. So while a person types, a flood must leave the server mostly idle."""

    def __init__(self) -> None:
        self._lately = 0.0  # time spent on the client, as of `_ended`
        self._unbroken = 0.0  # time spent on it since it last took a breath
        self._last, self._ended = (
            0.0,
            -math.inf,
        )  # how long its last request took, and when that was over

    def on_input(self, now: float) -> None:
        """More has come from a client that had nothing waiting."""
        if now - self._ended > _BREATH:
            self._unbroken = 0.0

    def spend(self, start: float, end: float) -> None:
        self._last = end - start
        self._lately = self.load(end) + self._last
        self._unbroken += self._last
        self._ended = end

    def load(self, now: float) -> float:
        """The client with the least is served first."""
        return float(self._lately * 0.5 ** ((now - self._ended) / _HALF_LIFE))

    @property
    def expected_until(self) -> float:
        """Until when floods give way to this client."""
        return -math.inf if self._is_flood else self._ended + _COMPANY

    def due_at(self, others_until: float) -> float:
        """When its next request may be served, if keys are expected until that time."""
        return min(others_until, self._ended + _REST * self._last) if self._is_flood else -math.inf

    @property
    def _is_flood(self) -> bool:
        return self._unbroken - self._last > _FLOOD  # one slow request does not make one
