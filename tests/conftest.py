import os
import signal
import subprocess
import sys
from contextlib import chdir

import pytest
from hypothesis import settings

from cryptic_shell.base import system
from cryptic_shell.predict import mixer
from tests.support.running import cryptic_here
from tests.support.unix_only import is_unix_only

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

# Or each of the hundreds of programs that the tests start would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# The mixer looks for BLAS's threads once. Let that be now: the command, run in this process, would
# later tell it that there are none. They are then cut to one, or idle ones would spin beside the
# other tests.
os.environ.pop("OPENBLAS_NUM_THREADS", None)
mixer._thread_pools().limit(limits=1)

# A background job starts with Ctrl-C ignored, and the programs under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_ignore_collect(collection_path):
    """Some of these files cannot even be imported on Windows."""
    if system.IS_WINDOWS and is_unix_only(collection_path):
        return True
    return None


def pytest_runtest_setup(item):
    if system.IS_WINDOWS and is_unix_only(item.path, getattr(item, "originalname", "")):
        pytest.skip("listed in tests/unix_only.txt")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees or touches the real user's files."""
    folder = tmp_path / "home"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("USERPROFILE", str(folder))  # Windows' name for it
    monkeypatch.setenv("CRYPTIC_HOME", str(folder / "cryptic"))
    # Or each test's server would outlive it by a minute.
    monkeypatch.setenv("CRYPTIC_IDLE_SECONDS", "1")
    for name in (
        "APPDATA",
        "HISTFILE",
        "ZDOTDIR",
        "XDG_DATA_HOME",
        "XDG_CONFIG_HOME",
        "NO_COLOR",
        "COLUMNS",
        "LINES",
    ):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture
def cryptic(tmp_path):
    """Runs the command in a scratch folder, in this process, and checks its exit status."""

    def run(*args, **options):
        with chdir(tmp_path):
            return cryptic_here(*args, **options)

    return run


@pytest.fixture
def cryptic_process(tmp_path):
    """The same in a process of its own, which takes some tenths of a second longer."""

    def run(*args, stdin="", status=0):
        done = subprocess.run(
            [sys.executable, "-m", "cryptic_shell", *map(str, args)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            cwd=tmp_path,
            env=os.environ,
            timeout=120,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run
