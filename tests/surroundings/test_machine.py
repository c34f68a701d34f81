import os
import sys
import threading

import pytest

from cryptic_shell.surroundings import snapshot
from cryptic_shell.surroundings.disk import reader as reading
from cryptic_shell.surroundings.disk.reader import Reader
from cryptic_shell.surroundings.machine import Machine

PATIENCE = 30  # seconds; only a failing test waits so long
LINES = [
    "",
    "make ",
    "just ",
    "npm run ",
    "docker compose up ",
    "git add ",
    "git checkout ",
    "tool --",
    "ssh ",
]


@pytest.fixture
def reader(desk):
    """Gives the desk real workers."""
    reader = Reader()
    desk.machine = Machine(reader=reader)
    desk.machine.tell(path=[str(desk.home / "bin")])
    return reader


@pytest.fixture
def hang(monkeypatch):
    """Makes a function of `os` block on paths with `hung` in them, as on a dead mount."""
    released, calls = threading.Event(), []

    def patch(name):
        real = getattr(os, name)

        def blocking(path, *arguments, **options):
            if "/hung" in str(path):
                calls.append(threading.current_thread())
                released.wait(PATIENCE)
            return real(path, *arguments, **options)

        monkeypatch.setattr(os, name, blocking)
        return calls

    patch.release = released.set
    yield patch
    released.set()


def eventually(condition):
    for _ in range(PATIENCE * 100):
        if condition():
            return True
        threading.Event().wait(0.01)
    return False


def test_the_first_key_after_a_command_sees_its_effect(desk, reader, monkeypatch):
    monkeypatch.setattr(snapshot, "WAIT_SECONDS", PATIENCE)
    monkeypatch.setattr(reading, "SLOW_SECONDS", PATIENCE)
    desk.write("old.txt")
    assert desk.lines("cat o") == ["cat old.txt"]
    (desk.folder / "old.txt").rename(desk.folder / "other.txt")
    desk.machine.refresh()
    assert desk.lines("cat o") == ["cat other.txt"]
    assert desk.view.is_dead("cat old.txt")


def test_a_view_lasts_until_something_changes(desk, reader, monkeypatch):
    monkeypatch.setattr(reading, "FRESH_SECONDS", 0.01)
    monkeypatch.setattr(reading, "REST_FACTOR", 0)
    desk.write("old.txt")
    assert eventually(lambda: desk.lines("cat o"))
    assert reader.wait_until_idle(PATIENCE)
    view = desk.view
    before = view.names("cat o")
    assert reader.wait_until_idle(PATIENCE)
    assert desk.view is view
    (desk.folder / "other.txt").touch()  # by another program: no command has run here
    assert eventually(lambda: len(desk.lines("cat o")) == 2)
    assert view.names("cat ot").names is before.names


def test_a_running_line_is_judged_by_what_it_was_typed_with(desk, monkeypatch):
    monkeypatch.setattr(reading, "FRESH_SECONDS", 0)
    desk.write("old.txt")
    desk.machine.note("rm old.txt && false", str(desk.cwd))
    (desk.folder / "old.txt").unlink()
    assert not desk.machine.as_typed(str(desk.cwd)).is_dead("rm old.txt && false")
    desk.machine.refresh(ok=False)
    assert desk.view.is_dead("rm old.txt && false")


def test_a_mount_that_hangs_holds_up_nothing_else(desk, reader, hang):
    desk.write("hung/inner/file", "near/file")
    hang("stat")
    stuck = hang("scandir")
    other = Machine(reader=reader)
    for k in range(20):
        desk.machine.refresh()
        assert desk.lines(f"cat hung/inner{k}/f") == []
        assert not desk.view.is_dead(f"cat hung/gone{k}/file")
        assert not other.at(str(desk.folder / "hung")).is_dead("cat gone")
    desk.write("near/fresh")
    assert eventually(lambda: desk.lines("cat near/fr") == ["cat near/fresh"])
    assert eventually(lambda: desk.lines("cat hu") == ["cat hung/"])
    assert 0 < len(stuck) < 8
    assert threading.current_thread() not in stuck
    hang.release()
    assert eventually(lambda: desk.lines("cat hung/inner/f") == ["cat hung/inner/file"])


def test_a_listing_that_comes_after_the_last_key_is_news(desk, reader, hang):
    desk.write("hung/file")
    hang("scandir")
    assert desk.lines("cat hung/f") == []
    assert desk.machine.is_reading
    hang.release()
    assert reader.wait_until_idle(PATIENCE)
    assert desk.machine.has_news and not desk.machine.is_reading
    assert eventually(lambda: desk.lines("cat hung/f") == ["cat hung/file"])
    assert eventually(lambda: desk.lines("cat hung/f") and not desk.machine.has_news)


def test_special_files_are_not_opened(desk, reader):
    desk.commit()
    (desk.folder / ".git/index").unlink(missing_ok=True)
    for name in (
        "Makefile",
        "justfile",
        "package.json",
        ".gitignore",
        ".git/index",
        ".git/packed-refs",
    ):
        os.mkfifo(desk.folder / name)
    (desk.folder / "compose.yaml").symlink_to("/dev/zero")
    (desk.folder / "loop").symlink_to("loop")
    for line in [*LINES, "cat loop/"]:
        desk.lines(line)
    assert reader.wait_until_idle(PATIENCE)
    assert eventually(lambda: desk.lines("cat Ma") == ["cat Makefile"])


def test_nothing_is_run_or_written(desk):
    desk.install("tool")
    tool = desk.home / "bin/tool"
    desk.write("Makefile", text=f"X := $(shell {tool})\nall:\n")
    desk.write(".gitattributes", text="* filter=own\n")
    desk.commit()
    for setting in ("core.fsmonitor", "filter.own.clean"):
        desk.git("config", setting, str(tool))
    desk.write("Makefile", text=f"X := $(shell {tool})\nother:\n")
    events, is_watching = [], [True]

    def watch(event, arguments):
        is_write = (
            event == "open"
            and arguments[2] & (os.O_WRONLY | os.O_RDWR)
            and "pyc" not in str(arguments[0])
        )
        if is_watching and (
            is_write or event.startswith(("subprocess", "os.exec", "os.fork", "os.system"))
        ):
            events.append(event)

    sys.addaudithook(watch)
    try:
        for line in LINES:
            desk.lines(line)
    finally:
        is_watching.clear()  # a hook cannot be removed
    assert desk.lines("make o") == ["make other"]
    assert events == []
    assert not (desk.home / "ran").exists()


def test_a_read_that_fails_is_no_answer():
    reader = Reader()
    result = reader.ask((int, ("x",)), 0, urgent=True)
    assert reader.wait_until_idle(PATIENCE)
    assert result.value is None
    assert result.as_of > 0


def test_old_results_make_room(monkeypatch):
    monkeypatch.setattr(reading, "MOST_KEPT", 2500)
    reader = reading.PatientReader()
    results = [reader.ask((range, (k, k + 1000)), 0, urgent=True) for k in range(4)]
    assert reader.ask(results[3].read, 0) is results[3]
    assert reader.ask(results[0].read, 0).value is None


@pytest.mark.parametrize("cwd", [None, "", "relative", "/no/such/folder"])
def test_an_unknown_folder_has_no_paths(desk, cwd):
    view = desk.machine.at(cwd)
    assert not view.names("cat ").names
    assert not view.is_dead("cat gone")


@pytest.mark.parametrize("value", ["0", "off"])
def test_one_setting_turns_it_all_off(desk, monkeypatch, value):
    desk.write("README.md")
    monkeypatch.setenv("CRYPTIC_SURROUNDINGS", value)
    desk.machine = Machine(reader=reading.PatientReader())
    desk.run("cat README.md")
    assert desk.lines("cat R") == desk.lines("git ") == []
    assert not desk.view.is_dead("cat gone")
    assert not desk.machine.habits.changed
