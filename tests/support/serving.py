"""Clients of the line protocol for tests: in this process, as a child, and on a socket."""

import json
import socket
import subprocess
import time

from cryptic_shell import Command
from cryptic_shell.hosts.serve.protocol import Conversation
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.session.profile_source import ProfileSource
from cryptic_shell.storage.profile import Profile, profile_names
from tests.support.screen import CRYPTIC

WORK = ["git status", "make test", "docker compose up"] * 10
PATIENCE = 120  # seconds; only a test that fails waits so long


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def stored(name="work"):
    """Empty until the profile has been made, so that a test can wait for a line."""
    if name not in profile_names():
        return []
    with Profile.existing(name) as profile:
        return [command.text for command in profile.commands()]


def imported(lines, source="log"):
    with Profile("work") as profile:
        return profile.store.add_log(
            source, (Command(c) if isinstance(c, str) else c for c in lines)
        )


def trained(lines):
    """The folder of the profile "work", with `lines` in its history and its snapshot."""
    imported(lines)
    with Profile("work") as profile:
        profile.tidy()
    return profile.folder


def holding(folder, text):
    """The files under `folder` that have `text` in their bytes."""

    def holds(path):
        try:
            return path.is_file() and text.encode() in path.read_bytes()
        except FileNotFoundError:
            return False

    return list(filter(holds, folder.rglob("*")))


class _Talker:
    def __init__(self):
        self.warnings = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def tell(self, op, text="", **more):
        self._write(json.dumps({"op": op, "text": text, **more}).encode() + b"\n")

    def hear(self):
        reply = json.loads(self._read())
        assert "error" not in reply, reply
        self.warnings += [reply["warning"]] if "warning" in reply else []
        return self.hear() if "protocol" in reply else reply

    def ask(self, op, text="", **more):
        self.tell(op, text, **more)
        return self.hear()

    def lines(self, typed, **more):
        return [
            found["text"] for found in self.ask("complete", typed, limit=20, **more)["suggestions"]
        ]


class Terminal(_Talker):
    """In this process, on the profile "work". With no `source`, it is as another process."""

    def __init__(self, source=None, **hello):
        super().__init__()
        self.source = source or ProfileSource("work")
        self.conversation = Conversation(self.source, SessionOptions())
        self.ask("hello", **hello)

    def _write(self, line):
        self._request = line

    def _read(self):
        while (reply := self.conversation.answer(self._request)) is None:
            self.source.loaded()
        return reply

    def awaited_news(self):
        """Whether any comes for the last ghost."""
        while self.conversation.awaits_news:
            if self.conversation.news():
                return True
            time.sleep(0.002)
        return False

    def close(self):
        self.conversation.close()


class Child(_Talker):
    """`cryptic serve` on the profile "work". `before` runs in the child."""

    def __init__(self, *options, before=None):
        super().__init__()
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.process = subprocess.Popen(
            [*CRYPTIC, "serve", "-p", "work", *options], preexec_fn=before, **pipes
        )

    def _write(self, line):
        self.process.stdin.write(line)
        self.process.stdin.flush()

    def _read(self):
        return self.process.stdout.readline()

    def close(self):
        _, errors = self.process.communicate(timeout=PATIENCE)
        assert not errors


class Peer(_Talker):
    """On a shared server's socket."""

    def __init__(self, path):
        super().__init__()
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(str(path))
        self.replies = self.socket.makefile("rb")

    def _write(self, line):
        self.socket.sendall(line)

    def _read(self):
        return self.replies.readline()

    def close(self):
        self.replies.close()
        self.socket.close()
