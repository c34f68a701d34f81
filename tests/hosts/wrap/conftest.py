import socket
import struct
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from tests.hosts.wrap.wrapped import Wrapped

FISH_CONFIG = """
set fish_greeting
function fish_prompt; echo 'fish> '; end
function fish_right_prompt; echo RIGHT; end
"""


def furnish(home):
    """Start-up files, so that each shell has a plain prompt and starts quickly."""
    (home / ".config/fish").mkdir(parents=True)
    (home / ".config/fish/config.fish").write_text(FISH_CONFIG)
    (home / ".local/share/fish/generated_completions").mkdir(parents=True)  # or fish makes them
    (home / ".bashrc").write_text("PS1='$ '\nalias greet='echo hello from'\n")


@pytest.fixture(autouse=True)
def furnished(home, monkeypatch):
    monkeypatch.setenv("CRYPTIC_IDLE_SECONDS", "1")
    furnish(home)


@pytest.fixture
def bash(home):
    with Wrapped("bash", prompt="$ ", cwd=home) as screen:
        yield screen


@pytest.fixture
def postgres(monkeypatch):
    """Just enough of a server for psql: all but `select` and `set` is a syntax error."""

    def message(kind, body):
        return kind + struct.pack("!i", len(body) + 4) + body

    def body(stream):
        return stream.read(struct.unpack("!i", stream.read(4))[0] - 4)

    def talk(connection):
        ready = message(b"Z", b"I")
        with connection, connection.makefile("rb") as stream, suppress(OSError, struct.error):
            body(stream)
            settings = (
                b"server_version\x0015.0\0",
                b"is_superuser\0on\0",
                b"client_encoding\0UTF8\0",
            )
            greeting = b"".join(message(b"S", setting) for setting in settings)
            connection.sendall(message(b"R", bytes(4)) + greeting + ready)
            while stream.read(1) == b"Q":
                is_sound = body(stream).lower().startswith((b"select", b"set"))
                error = message(b"E", b"SERROR\0C42601\0Msyntax error\0\0")
                connection.sendall((message(b"C", b"DONE\0") if is_sound else error) + ready)

    def serve(server):
        with suppress(OSError):
            while True:
                threading.Thread(target=talk, args=[server.accept()[0]], daemon=True).start()

    # Not under tmp_path, which can be too long for a socket's address.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as server:
        server.bind(str(Path(folder, ".s.PGSQL.5432")))
        server.listen()
        threading.Thread(target=serve, args=[server], daemon=True).start()
        for name, value in {"PGHOST": folder, "PGPORT": "5432", "PGDATABASE": "db"}.items():
            monkeypatch.setenv(name, value)
        yield
