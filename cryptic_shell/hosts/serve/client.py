"""A client of the line protocol for hosts in Python. By itself it imports no numpy or SQLite."""
# pathlib would cost each terminal time and memory.
# ruff: noqa: PTH100, PTH110

import json
import os
import select
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from cryptic_shell.base import system
from cryptic_shell.base.debug import log_fault
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve.link import ChildLink, Link
from cryptic_shell.hosts.serve.messages import Message
from cryptic_shell.hosts.serve.pause import is_paused
from cryptic_shell.hosts.serve.waker import Waker
from cryptic_shell.surroundings.setting import is_enabled

if TYPE_CHECKING:
    from pathlib import Path

IN_PROCESS_VARIABLE = "CRYPTIC_IN_PROCESS"  # set to 1, any system does as Windows must
_RECORDING = ("send", "settle", "learn", "withdraw", "forget")  # ops that must not be lost
_MOST_UNANSWERED = 1000  # requests; beyond that only those ops are still queued
_TRIES = 3  # servers in a row that may fail without a reply, before another kind is tried
# In seconds.
_GREETING_PATIENCE = 10.0  # a shared server that takes longer to greet has been stopped, or hangs
_CLOSING_PATIENCE = 3.0  # for the last commands to be acknowledged
_RETRY_DELAYS = (1, 2, 4, 8, 15, 30, 60, 60)  # together they outlast a slow upgrade


class Client:
    """No method waits unless it says so. A thread finds or starts a server, and replaces it.

    A profile is reached through its shared server, or through a child where no socket can be made.
    A model, or the demo, has a child. On a system without Unix sockets, the server is a thread of
    this process. Every request gets one reply, if only an `error` from the client itself.
    """

    def __init__(
        self,
        profile: str | None = None,
        model: "Path | None" = None,
        *,
        private: bool = False,
        language: str | None = None,
        default_language: str | None = None,
        method: str | None = None,
        remote: bool = False,
        surroundings: bool = True,
        program: str | None = None,
    ) -> None:
        self._model, self._private = model, private
        self._profile = None if model else profile
        is_asked_for = os.environ.get(IN_PROCESS_VARIABLE) == "1"
        self._is_in_process = is_asked_for or not system.HAS_UNIX_SOCKETS
        hello = {
            "private": private,
            "language": _findable(language),
            "default_language": _findable(default_language),
            "method": method,
            "remote": remote,
            "surroundings": surroundings and is_enabled(),
            "program": program,
            "news": True,
        }
        # It guards all that follows, and is notified of each reply.
        self._state = threading.Condition()
        self._told: dict[str, Message] = {"hello": hello}  # what a new server must be told again
        self._unanswered: dict[int, Message] = {}
        self._unsent = bytearray()
        self._replies: dict[int, Message] = {}
        self._warnings: list[str] = []
        self._last_id = 0
        self._has_news = self._is_ready = self._is_closed = False
        self._failure: str | None = None
        self._delays_left: Iterator[float] = iter(())  # none until a server has been of use
        self._host_waker, self._thread_waker = Waker(), Waker()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def fileno(self) -> int:
        """Readable when there may be `replies`. It is the same for the client's whole life."""
        return self._host_waker.fileno()

    def request(self, op: str, **members: object) -> int:
        """Returns the `id` that the reply will have."""
        with self._state:
            self._last_id += 1
            request = {**members, "op": op, "id": self._last_id}
            if op in _RECORDING and is_paused():
                request["private"] = True
            is_behind = len(self._unanswered) >= _MOST_UNANSWERED and op not in _RECORDING
            if self._failure or is_behind:
                error = self._failure or "the server is far behind"
                self._deliver({"id": self._last_id, "error": error})
                return self._last_id
            if op == "hello":  # what it leaves out stays as it was, privacy above all
                request = self._told[op] | request
            if op in ("hello", "shell"):
                self._told[op] = self._told.get(op, {}) | members
            self._unanswered[self._last_id] = request
            self._unsent += _encoded(request)
            self._thread_waker.wake()
            return self._last_id

    def replies(self) -> list[Message]:
        """Those that have come, in order."""
        with self._state:
            self._host_waker.reset()
            replies, self._replies = self._replies, {}
        return list(replies.values())

    def take_news(self) -> bool:
        """Whether the server has said, since the last call, that it may have a better answer."""
        with self._state:
            has_news, self._has_news = self._has_news, False
        return has_news

    def call(self, op: str, timeout: float | None = None, **members: object) -> Message | None:
        """Wait for the reply. After `timeout` seconds it is None, and `replies` will have it."""
        with self._state:
            number = self.request(op, **members)
            self._state.wait_for(lambda: number in self._replies, timeout)
            return self._replies.pop(number, None)

    def warnings(self) -> list[str]:
        """Those not yet shown: the server's, and why there is no server if it has come to that."""
        with self._state:
            warnings, self._warnings = self._warnings, []
        return warnings

    def wait_ready(self, timeout: float | None = None) -> bool:
        """Wait until a server has accepted the options. Raises CrypticError if none will."""
        with self._state:
            self._state.wait_for(lambda: self._is_ready or self._failure, timeout)
            if self._failure:
                self._warnings.clear()
                raise CrypticError(self._failure)
            return self._is_ready

    def close(self) -> None:
        """Waits a moment if commands are still on their way."""
        with self._state:
            if self._is_closed:
                return
            self._state.wait_for(self._has_recorded_all, _CLOSING_PATIENCE)
            self._is_closed, self._failure = True, "the client is closed"
            self._state.notify_all()
            self._thread_waker.wake()
        if self._is_in_process:
            self._thread.join()  # no server outlives us, to finish the recording
        elif self._is_ready:
            self._thread.join(_CLOSING_PATIENCE)

    def _has_recorded_all(self) -> bool:
        return not any(request["op"] in _RECORDING for request in self._unanswered.values())

    # The rest runs on the thread.

    def _run(self) -> None:
        try:
            while not self._failure:
                complaint = self._use_servers()
                # An upgrade ends the shared server before the new files are all there. So a client
                # that has had a server tries again for a while, and its requests wait.
                delay = next(self._delays_left, None) if self._profile is not None else None
                if delay is None:
                    self._fail(complaint)
                with self._state:
                    self._state.wait_for(lambda: self._failure, delay)
        except Exception as error:
            log_fault("talking to the server", error)
            self._fail(f"internal error ({type(error).__name__})")

    def _use_servers(self) -> str:
        """Until none will start. Returns why."""
        if self._profile is not None and not self._is_in_process:
            with suppress(OSError, CrypticError):
                self._use_shared(self._profile)
        try:
            return self._use_own()
        except OSError as error:
            return f"cannot start the server: {error.strerror}"

    def _use_shared(self, profile: str) -> None:
        with suppress(OSError):  # mostly it runs already
            self._talk(Link.to_shared(profile, start=False))
        failures = 0
        while failures < _TRIES and not self._failure:
            has_served, _ = self._talk(Link.to_shared(profile, start=True))
            failures = 0 if has_served else failures + 1

    def _use_own(self) -> str:
        failures = 0
        while failures < _TRIES and not self._failure:
            has_served, complaint = self._talk(self._start_own())
            if complaint and not has_served:
                return complaint  # another would only say the same
            failures = 0 if has_served else failures + 1
        return "the server has stopped"

    def _start_own(self) -> Link:
        if not self._is_in_process:
            return ChildLink(_child_arguments(self._profile, self._model, self._private))
        from cryptic_shell.hosts.serve.thread_link import ThreadLink  # it brings the whole server

        return ThreadLink(self._model, self._profile, self._private)

    def _talk(self, link: Link) -> tuple[bool, str]:
        """Until the link ends. Returns whether the server was of use, and why our own ended."""
        with self._state:
            told = [{**members, "op": op, "id": op} for op, members in self._told.items()]
            self._unsent = bytearray(b"".join(map(_encoded, [*told, *self._unanswered.values()])))
        start, unread = time.monotonic(), b""
        has_greeted = has_served = False
        try:
            while not self._failure:
                patience = None
                if not has_greeted and link.is_shared:
                    patience = start + _GREETING_PATIENCE - time.monotonic()
                    if patience <= 0:
                        raise CrypticError("the server does not answer")
                piece = self._exchange(link, patience)
                if piece is None:
                    break
                *lines, unread = (unread + piece).split(b"\n")
                for line in lines:
                    has_greeted = True
                    has_served |= self._take(json.loads(line))
        finally:
            complaint = link.close()
        # One that has lived long has not failed, though it may have been asked nothing.
        has_served |= has_greeted and time.monotonic() - start > _GREETING_PATIENCE
        if has_served:
            self._delays_left = iter(_RETRY_DELAYS)
        return has_served, complaint

    def _exchange(self, link: Link, timeout: float | None) -> bytes | None:
        """Write and read what can be. None at the link's end."""
        writing = [link.writing] if self._unsent else []
        readable, writable, _ = select.select(
            [link.reading, self._thread_waker.fileno()], writing, [], timeout
        )
        with self._state:
            self._thread_waker.reset()
            if writable:
                try:
                    del self._unsent[: link.write(self._unsent)]
                except BlockingIOError:
                    pass
                except OSError:
                    self._unsent.clear()  # the server has gone, but its last replies are still read
        if link.reading not in readable:
            return b""
        try:
            return link.read() or None
        except OSError:
            return None

    def _take(self, reply: Message) -> bool:
        """Says whether it answers a request of the host's."""
        with self._state:
            if "warning" in reply:
                self._warnings.append(reply["warning"])
            if "event" in reply:
                self._has_news = True
                self._host_waker.wake()
                return False
            if "protocol" in reply or reply["id"] == "shell":
                return False
            if reply["id"] == "hello":
                if "error" in reply:
                    self._fail(reply["error"])
                self._is_ready = True
                self._state.notify_all()
                return False
            if not self._unanswered:
                return False
            # Replies come in order, and that to a request which was too long has no id.
            number = next(iter(self._unanswered))
            del self._unanswered[number]
            self._deliver(reply | {"id": number})
            return True

    def _fail(self, why: str) -> None:
        with self._state:
            if not self._failure:
                self._failure = why
                self._warnings.append(f"{why}; suggestions are off")
            for number in self._unanswered:
                self._deliver({"id": number, "error": why})
            self._unanswered.clear()
            self._host_waker.wake()
            self._state.notify_all()

    def _deliver(self, reply: Message) -> None:
        self._replies[reply["id"]] = reply
        self._host_waker.wake()
        self._state.notify_all()


def _child_arguments(profile: str | None, model: "Path | None", private: bool) -> list[str]:
    arguments = []
    if model:
        arguments.append(f"--model={model.absolute()}")
    if profile is not None:
        arguments.append(f"--profile={profile}")
    if private:
        arguments.append("--private")
    return arguments


def _findable(language: str | None) -> str | None:
    """A language's file, as the server can find it from another directory."""
    if not language or not os.path.exists(language):
        return language
    from cryptic_shell.language.shipped import SHIPPED

    return language if language in SHIPPED else os.path.abspath(language)


def _encoded(request: Message) -> bytes:
    return json.dumps(request).encode() + b"\n"
