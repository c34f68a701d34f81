import os
from pathlib import Path

import pytest
from platformdirs import user_data_path

from cryptic_shell.base.files import data_folder
from cryptic_shell.base.system import disks
from cryptic_shell.base.system.locks import file_lock
from cryptic_shell.base.system.processes import is_running

MOUNTS = r"""22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw
30 22 0:40 / /net/ann rw - autofs systemd-1 rw
31 30 0:52 / /net/ann rw,noatime shared:2 master:1 - nfs4 server:/ann rw
32 31 0:53 / /net/ann/scratch rw - tmpfs tmpfs rw
33 22 0:54 / /net/shared\040files rw - cifs //server/files rw
"""


@pytest.mark.parametrize(
    ("folder", "is_remote"),
    [
        ("/net/ann/.local/share", True),
        ("/net/ann/scratch/x", False),
        ("/net/anna", False),
        ("/net/shared files", True),
    ],
)
def test_the_nearest_mount_tells_a_network_folder(tmp_path, monkeypatch, folder, is_remote):
    (tmp_path / "mounts").write_text(MOUNTS)
    monkeypatch.setattr(disks, "_LINUX_MOUNTS", tmp_path / "mounts")
    assert disks.is_on_network(Path(folder)) == is_remote


def test_a_lock_has_one_holder(tmp_path):
    path = tmp_path / "lock"
    with file_lock(path), pytest.raises(TimeoutError), file_lock(path, wait=False):
        pass
    with file_lock(path, wait=False):
        assert path.exists()


def test_only_a_real_process_is_running():
    assert is_running(os.getpid()) and not is_running(2**31 - 2)


def test_the_data_folder_is_the_usual_one_of_the_system(monkeypatch):
    monkeypatch.delenv("CRYPTIC_HOME")
    assert data_folder() == user_data_path("cryptic-shell", appauthor=False)
