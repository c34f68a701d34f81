"""The server on a thread of the client's process, as on Windows."""

import os
import threading
from contextlib import closing

import pytest

from cryptic_shell import CrypticError, Engine
from cryptic_shell.hosts.serve.client import IN_PROCESS_VARIABLE, Client
from tests.support.serving import PATIENCE, WORK, holding, stored, trained, until


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setenv(IN_PROCESS_VARIABLE, "1")


def lines(client, typed):
    return [row["text"] for row in client.call("complete", PATIENCE, text=typed)["suggestions"]]


def test_two_prompts_on_one_profile_lose_nothing_and_learn_from_each_other():
    sent = [f"echo {number} é" for number in range(60)]
    with closing(Client("work")) as one, closing(Client("work")) as other:
        assert one.call("hello", PATIENCE)["pid"] == os.getpid()
        one.call("learn", PATIENCE, text="make coffee")
        until(lambda: "make coffee" in lines(other, "make c"))
        for number, line in enumerate(sent):
            (one, other)[number % 2].request("learn", text=line)
    assert sorted(stored()) == sorted([*sent, "make coffee"])


def test_a_line_sent_just_before_leaving_is_kept():
    with closing(Client("work")) as client:
        client.request("send", text="exit")
    assert stored() == ["exit"]


def test_one_prompt_forgets_while_another_has_the_model_loaded():
    folder = trained([*WORK, "echo xyzzy"])
    with closing(Client("work")) as one, closing(Client("work")) as other:
        assert "echo xyzzy" in lines(other, "echo x")
        assert "forgotten:" in one.call("forget", PATIENCE, text="echo xyzzy")["message"]
        until(lambda: "echo xyzzy" not in lines(other, "echo x"))
        until(lambda: not holding(folder, "xyzzy"))
        assert not one.warnings() + other.warnings()


def test_no_request_waits_for_the_engine(monkeypatch):
    may_answer = threading.Event()
    monkeypatch.setattr(Engine, "segment", lambda *_: may_answer.wait(PATIENCE) and ["late"])
    with closing(Client()) as client:
        number = client.request("segment", text="AN")
        assert not client.replies()
        may_answer.set()
        assert until(client.replies) == [{"id": number, "words": ["late"]}]


def test_a_private_prompt_makes_no_profile(home):
    with closing(Client("work", private=True)) as client:
        assert client.call("learn", PATIENCE, text="ls")["recorded"] is False
    assert not (home / "cryptic" / "profiles").exists()


def test_a_missing_model_is_named(tmp_path):
    client = Client(model=tmp_path / "lost.model")
    with closing(client), pytest.raises(CrypticError, match=r"lost\.model"):
        client.wait_ready(PATIENCE)
