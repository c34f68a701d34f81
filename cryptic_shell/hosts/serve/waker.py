"""How one thread wakes another that is waiting in `select`."""

from contextlib import suppress

from cryptic_shell.base.system.sockets import connected_pair

_ALL_WAKINGS = 2**16  # bytes read at once; more than pile up


class Waker:
    """It is readable from `wake` until `reset`. Windows can wait for sockets, and not for pipes."""

    def __init__(self) -> None:
        self._reading, self._writing = connected_pair()
        self._reading.setblocking(False)
        self._writing.setblocking(False)

    def __del__(self) -> None:
        self._reading.close()
        self._writing.close()

    def fileno(self) -> int:
        return self._reading.fileno()

    def wake(self) -> None:
        with suppress(BlockingIOError):  # it is full, and so readable already
            self._writing.send(b"!")

    def reset(self) -> None:
        with suppress(BlockingIOError):
            self._reading.recv(_ALL_WAKINGS)
