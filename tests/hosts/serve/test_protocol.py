import io
import json
import os
import re
import subprocess
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell import Engine
from cryptic_shell.hosts.serve.messages import MAX_REQUEST
from cryptic_shell.hosts.serve.stdio import replies
from cryptic_shell.language.language import Language
from cryptic_shell.session.model_source import ModelSource
from cryptic_shell.session.options import SessionOptions
from cryptic_shell.storage.profile import Profile
from tests.support import ROOT
from tests.support.running import cryptic_here
from tests.support.screen import CRYPTIC

WORK = ["git status", "git push origin main", "make test", "rm -rf build"] * 10


def talk(*requests, known=WORK):
    """The replies after the greeting, from a server that has learnt `known`."""
    requests = [*({"op": "learn", "text": text} for text in known), *requests]
    lines = b"\n".join(r if isinstance(r, bytes) else json.dumps(r).encode() for r in requests)
    answers = replies(
        ModelSource(), SessionOptions(language=Language.named("shell")), io.BytesIO(lines).read1
    )
    return [json.loads(line) for line in answers][1 + len(known) :]


def stored(name):
    with Profile.existing(name) as profile:
        return [(command.text, command.ok, command.cwd) for command in profile.commands()]


def test_suggest_complete_and_correct():
    ghost, menu, fixes, nothing = talk(
        {"id": 1, "op": "suggest", "text": "git pu"},
        {"id": "two", "op": "complete", "text": "git ", "limit": 2},
        {"id": 3, "op": "correct", "text": "mkae test", "limit": 1},
        {"op": "suggest", "text": "☃☃☃"},
    )
    assert [reply["id"] for reply in (ghost, menu, fixes, nothing)] == [1, "two", 3, None]
    [found] = ghost["suggestions"]
    assert (found["text"], found["word"], found["destructive"]) == (
        "git push origin main",
        "git push ",
        False,
    )
    assert 0 < found["confidence"] <= 1
    assert {found["text"] for found in menu["suggestions"]} == {
        "git status",
        "git push origin main",
    }
    assert [found["text"] for found in fixes["suggestions"]] == ["make test"]
    assert "error" not in nothing


def test_a_destructive_line_is_marked():
    [reply] = talk({"op": "suggest", "text": "rm -"})
    assert reply["suggestions"][0]["destructive"] is True


def test_a_rejected_line_is_not_offered():
    typo = {"op": "learn", "text": "gti status", "ok": False}
    *_, reply = talk(typo, typo, {"op": "complete", "text": "g"})
    assert reply["suggestions"]
    assert "gti status" not in [found["text"] for found in reply["suggestions"]]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (b"{oops", "not JSON"),
        (b"\xff\xfe\x00", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[1]", "object"),
        (b"x" * (3 * MAX_REQUEST), "limit"),
        (b"x" * MAX_REQUEST, "limit"),
        (b'{"id": NaN, "op": "suggest", "text": ""}', "'id'"),
        ({"op": "dance"}, "one of suggest"),
        ({"op": ["suggest"]}, "'op'"),
        ({"op": "suggest"}, "'text'"),
        ({"op": "suggest", "text": "", "cwd": 3}, "'cwd'"),
        ({"op": "complete", "text": "", "limit": True}, "'limit'"),
        ({"op": "complete", "text": "", "limit": 10**9}, "'limit'"),
        ({"op": "learn", "text": "ls", "ok": "no"}, "'ok'"),
        ({"op": "settle"}, "'ok'"),
        ({"op": "forget", "text": " "}, "blank"),
        ({"op": "suggest", "text": "", "protocol": 2}, "protocol 1"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_gets_an_error_and_the_next_an_answer(bad, cause):
    error, answer = talk(bad, b"", {"id": 9, "op": "learn", "text": "ls"}, known=[])
    assert cause in error["error"]
    assert answer == {"id": 9, "recorded": True}


def test_a_fault_in_prediction_is_one_error(monkeypatch):
    monkeypatch.setattr(Engine, "suggest", lambda *args, **options: 1 / 0)
    error, answer = talk({"id": 1, "op": "suggest", "text": "g"}, {"op": "complete", "text": "g"})
    assert error == {"id": 1, "error": "internal error (ZeroDivisionError)"}
    assert answer["suggestions"]


@given(
    st.text(st.characters(exclude_categories=()), max_size=12)
    | st.text("git \n\t\0\ud800", max_size=6)
)
def test_any_text_is_answered(text):
    ops = ("learn", "suggest", "complete", "correct")
    answers = talk(*({"op": op, "text": text, "cwd": text} for op in ops), known=WORK[:2])
    assert [answer.get("error") for answer in answers] == [None] * 4


def test_send_and_settle_store_the_verdict():
    requests = [
        {"op": "send", "text": "sl", "cwd": "/a"},
        {"op": "settle", "ok": False},
        {"op": "send", "text": "ls"},
    ]
    done = cryptic_here("serve", "-p", "work", stdin="\r\n".join(map(json.dumps, requests)))
    assert json.loads(done.stdout.splitlines()[0])["protocol"] == 1
    assert stored("work") == [("sl", False, "/a"), ("ls", True, None)]


def test_commands_are_learnt_after_the_client_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    request = b'{"op": "learn", "text": "exit"}\n'
    done = subprocess.run(
        [*CRYPTIC, "serve", "-p", "work"], input=request, stdout=writer, timeout=120
    )
    os.close(writer)
    assert done.returncode == 0
    assert stored("work") == [("exit", True, None)]


def test_a_missing_model_is_refused_before_the_greeting():
    done = cryptic_here("serve", "-m", "lost.model", status=1)
    assert not done.stdout and "lost.model" in done.stderr


def test_the_manuals_conversation():
    manual = (ROOT / "docs/serve.md").read_text("utf-8")
    sent, expected = (re.findall(rf"^    {arrow} (.*)", manual, re.MULTILINE) for arrow in "→←")
    done = cryptic_here("serve", "-p", "work", "-l", "shell", stdin="\n".join(sent))
    vague = re.compile(r'"confidence": [\d.]+')
    assert vague.sub("", done.stdout).splitlines() == [vague.sub("", line) for line in expected]


def test_an_endless_line_is_not_held():
    class Endless(io.RawIOBase):
        left = 40 * MAX_REQUEST

        def read1(self, size):
            self.left -= size
            return b"x" * size if self.left > 0 else b""

    answers = replies(source := ModelSource(), SessionOptions(), Endless().read1)
    next(answers)
    source.loaded()
    tracemalloc.start()
    try:
        assert "limit" in json.loads(next(answers))["error"]
        assert tracemalloc.get_traced_memory()[1] < 5 * MAX_REQUEST
    finally:
        tracemalloc.stop()
        answers.close()


def test_the_ops_for_a_prompt():
    before, words, recalled, language, menu, _, after = talk(
        {"op": "state"},
        {"op": "segment", "text": "git push"},
        {"op": "recall", "limit": 2},
        {"op": "language"},
        {"op": "complete", "text": "git st", "limit": 1},
        {"op": "learn", "text": "ls"},
        {"op": "state"},
    )
    assert words["words"] == ["git ", "push"]
    assert recalled["lines"] == ["rm -rf build", "make test"]
    assert Language.from_data(language["language"]) == Language.named("shell")
    assert menu["suggestions"][0]["known"] is True
    assert before["state"] and before["state"] != after["state"]


@pytest.mark.parametrize("bad", [{"language": "klingon"}, {"method": "guess"}, {"private": "yes"}])
def test_after_a_failed_hello_nothing_is_recorded(bad):
    learn = {"op": "learn", "text": "ls"}
    hello, refused, _, learnt = talk(
        {"op": "hello", **bad}, learn, {"op": "hello"}, learn, known=[]
    )
    assert "error" in hello and "hello" in refused["error"] and learnt["recorded"]


def test_a_fault_is_logged_without_the_text(monkeypatch, home):
    monkeypatch.setenv("CRYPTIC_DEBUG", "1")
    monkeypatch.setattr(Engine, "suggest", lambda self, typed, *args, **options: {}[typed])
    [reply] = talk({"op": "suggest", "text": "xyzzy"}, known=[])
    log = (home / "cryptic/debug.log").read_text()
    assert "KeyError while answering" in log and "xyzzy" not in log + reply["error"]
