import os
import stat
import tempfile
from pathlib import Path

import pytest

from cryptic_shell.hosts.serve.address import socket_path


@pytest.fixture
def folders(monkeypatch):
    """The first choice and the second. pytest's own folders are too deep for a socket."""
    with (
        tempfile.TemporaryDirectory(dir="/tmp") as first,
        tempfile.TemporaryDirectory(dir="/tmp") as second,
    ):
        monkeypatch.setenv("XDG_RUNTIME_DIR", first)
        monkeypatch.setenv("TMPDIR", second)
        yield Path(first), Path(second)


def test_each_profile_of_each_home_has_a_stable_path(folders, monkeypatch):
    path = socket_path("work")
    assert path == socket_path("work") != socket_path("play")
    assert path.is_relative_to(folders[0]) and stat.S_IMODE(path.parent.stat().st_mode) == 0o700
    monkeypatch.setenv("CRYPTIC_HOME", "/" + "deep/" * 60)
    assert socket_path("work") != path and socket_path("work").parent == path.parent


def given_away(folder):
    if os.geteuid():
        pytest.skip("only root can give a folder away")
    folder.mkdir(0o700)
    os.chown(folder, 12345, -1)


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda folder: (folder.mkdir(), folder.chmod(0o777)), id="open to others"),
        pytest.param(lambda folder: folder.symlink_to(folder.parent), id="a link"),
        pytest.param(lambda folder: folder.touch(0o700), id="a file"),
        pytest.param(lambda folder: folder.parent.chmod(0o777), id="others can swap it"),
        pytest.param(given_away, id="a stranger's"),
    ],
)
def test_a_folder_that_is_not_private_is_passed_over(folders, spoil):
    spoil(folders[0] / f"cryptic-shell-{os.getuid()}")
    assert socket_path("work").is_relative_to(folders[1])


@pytest.mark.parametrize("name", ["x" * 90, "missing"])
def test_a_folder_that_is_too_deep_or_missing_is_passed_over(folders, monkeypatch, name):
    (folders[0] / ("x" * 90)).mkdir()
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(folders[0] / name))
    assert socket_path("work").is_relative_to(folders[1])
