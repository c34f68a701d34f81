import os

import pytest

from cryptic_shell.base.parallel import in_processes, step_done


def pid(_):
    return os.getpid()


def test_one_allowed_core_starts_no_workers(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    assert set(in_processes(pid, range(4))) == {os.getpid()}


def take_steps(count):
    for _ in range(count):
        step_done()
    return count


@pytest.mark.parametrize("items", [[5], [2, 3]])
def test_the_caller_hears_of_every_step(items):
    heard = []
    assert list(in_processes(take_steps, items, lambda: heard.append(1))) == items
    assert len(heard) == 5
