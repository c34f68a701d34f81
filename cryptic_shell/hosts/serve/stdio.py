"""Serving a single client on stdin and stdout. It works on every system."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BufferedReader, UnsupportedOperation
from queue import Empty, Queue
from typing import cast

from cryptic_shell.hosts.serve.messages import CHUNK, Lines
from cryptic_shell.hosts.serve.protocol import (
    GREETING,
    IDLE_AFTER,
    IDLE_ROUND,
    NEWS_ROUND,
    Conversation,
)
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.source import EngineSource

Read = Callable[[int], bytes]  # gives what has come, up to so many bytes; nothing at the end


def replies(source: EngineSource, options: SessionOptions, read: Read) -> Iterator[str]:
    """The greeting, and then one reply for each request that is not blank, in order."""
    conversation, lines = Conversation(source, options), Lines()
    try:
        conversation.session.engine()  # starts loading, or refuses before the greeting
        yield GREETING
        pieces = _read_on_a_thread(read)
        has_ended = False
        patience = IDLE_AFTER
        while not has_ended:
            if news := conversation.news():
                yield news
            try:
                piece = pieces.get(timeout=NEWS_ROUND if conversation.awaits_news else patience)
            except Empty:
                if not conversation.awaits_news:
                    source.use_idle_time()
                    conversation.use_idle_time()
                    patience = IDLE_ROUND
                continue
            for line in lines.feed(piece):
                while (reply := conversation.answer(line)) is None:
                    source.loaded()
                yield reply
            has_ended, patience = not piece, IDLE_AFTER
    finally:
        conversation.close()


def take_stdin() -> Read:
    """Move the standard input to a descriptor of its own.

    On Windows, loading a library such as numpy hangs while another thread reads descriptor 0.
    """
    try:
        standard = sys.stdin.fileno()
    except UnsupportedOperation:  # a stream in memory
        return cast(BufferedReader, sys.stdin.buffer).read1
    own = os.dup(standard)
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), standard)
    return lambda most: os.read(own, most)


def _read_on_a_thread(read: Read) -> "Queue[bytes]":
    """Windows cannot wait for a pipe with a time limit, but it can for a queue."""
    pieces: Queue[bytes] = Queue(maxsize=1)  # so a client that is far ahead has to wait

    def read_all() -> None:
        with suppress(OSError):
            while piece := read(CHUNK):
                pieces.put(piece)
        pieces.put(b"")

    threading.Thread(target=read_all, daemon=True).start()
    return pieces
