import os
import subprocess
import sys

import pytest

from cryptic_shell.base.system import other_processes


@pytest.mark.parametrize("has_proc", sorted({sys.platform == "linux", False}))
def test_a_process_is_asked_about_without_starting_another(has_proc, tmp_path, monkeypatch):
    command = [sys.executable, "-c", "print(flush=True); input()", "two words"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, env={**os.environ, "A": "b=c"}, **pipes) as child:
        child.stdout.readline()
        monkeypatch.setattr(other_processes, "_HAS_PROC", has_proc)
        monkeypatch.delattr(subprocess, "Popen")
        assert other_processes.arguments_of(child.pid)[1:] == command[1:]
        assert other_processes.first_environment_of(child.pid)["A"] == "b=c"
        assert tmp_path.samefile(other_processes.folder_of(child.pid))
        assert other_processes.parent_of(child.pid) == os.getpid()
        child.communicate(b"\n")
    assert other_processes.arguments_of(child.pid) == []
    assert other_processes.folder_of(child.pid) == ""
