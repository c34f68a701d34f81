import json
import re

import pytest

from cryptic_shell.replay.peers import PEERS
from tests.support.screen import CRYPTIC, Screen
from tools.simulate.log import commands


@pytest.fixture
def log(tmp_path):
    rows = [{"command": c.text, "ok": c.ok} for c in commands(4, 300)]
    (tmp_path / "a&b.jsonl").write_text("\n".join(map(json.dumps, rows)))
    return "a&b.jsonl"


def test_replay_beats_every_peer_on_a_simulated_agent(cryptic, log):
    found = json.loads(cryptic("replay", log, "--last", 25, "--json").stdout)
    assert found["saved"] > 5 + max(peer["saved"] for peer in found["peers"].values())
    assert found["acsr"] > found["peers"]["suggest nothing"]["acsr"] > 50


def test_the_thesis_protocol_with_charts_and_a_report(cryptic, log, tmp_path):
    protocol = ["--split", "random", "--frozen", "--typos", 0.2, "--sizes", "20,200", "--last", 10]
    shown = cryptic("replay", log, "--method", "thesis", *protocol, "--html", "r.html").stdout
    assert all(text in shown for text in ("thesis method", "suggest nothing", "racsr", "█", "200"))
    page = (tmp_path / "r.html").read_text()
    assert "a&amp;b.jsonl" in page
    assert page.count("<svg") == 4
    assert "http" not in page


def test_the_report_never_replaces_a_log(cryptic, log):
    assert "is one of the inputs" in cryptic("replay", log, "--html", log, status=1).stderr


def test_the_report_replaces_only_a_page(cryptic, tmp_path):
    (tmp_path / "notes").write_text("mine")
    [line] = cryptic(
        "replay", "-", "--html", "notes", stdin="ls\nls\n", status=1
    ).stderr.splitlines()
    assert "not an HTML page" in line
    assert (tmp_path / "notes").read_text() == "mine"
    for count in (1, 2):
        cryptic("replay", "-", "--html", "r.html", stdin="ls\nls\n" * count)
    assert "over 2 commands" in (tmp_path / "r.html").read_text()


def test_a_profile_is_replayed_in_its_language_and_explained(cryptic, tmp_path):
    log = tmp_path / "log"
    log.write_text("SS1Y2\nER\nss 1y2\ner\n" * 30)  # two lines in its language, four in any other
    cryptic("train", log, "-p", "work", "-l", "amadeus")
    found = json.loads(cryptic("replay", log, "-l", "amadeus", "--last", 60, "--json").stdout)
    rival, best = max(found["peers"].items(), key=lambda peer: peer[1]["glance"])
    done = cryptic("replay", "-p", "work", "--last", 60)
    said = " ".join(done.stdout.split())
    assert f"{found['glance']:.1f}% of your keys (glance)" in said
    assert f"the best other rule, {rival}, {best['glance']:.1f}%" in said
    assert f"Its ACSR is {found['acsr']:.1f}%" in said
    assert f"nothing scores {found['peers']['suggest nothing']['acsr']:.1f}%" in said
    assert all(text in said for text in ("last 60 commands", "--last 0", "next1 lines guessed"))
    assert not done.stderr


def test_too_few_commands_get_a_warning(cryptic):
    done = cryptic("replay", "-", stdin="ls\nls\n")
    assert "over 1 command and 0 typos" in done.stdout
    assert "only 1 command scored" in done.stderr


def test_a_narrow_terminal_splits_no_name_number_or_bar(tmp_path):
    (tmp_path / "log").write_text("git status --short\n" * 12)
    with Screen(*CRYPTIC, "replay", "log", "--curve", columns=40, rows=250, cwd=tmp_path) as screen:
        assert screen.status() == 0
    rows = screen.text.splitlines()
    for name in PEERS:
        numbers = re.findall(r"\d+\.\d", " ".join(row for row in rows if row.startswith(name)))
        assert len(numbers) >= 14 + 2  # the tables, and two bars
    assert all(re.search(r"\d +█+$", row) for row in rows if "█" in row)


@pytest.fixture
def model(cryptic, tmp_path):
    (tmp_path / "may").write_text("git pull\nmake test\nls docs\n" * 20)
    cryptic("train", "may", "-o", "may.model")
    return tmp_path / "may.model"


def newest_match(done):
    return json.loads(done.stdout)["peers"]["newest match (fish)"]


def test_a_model_is_validated_on_all_of_an_unseen_log(cryptic, model):
    before = model.read_bytes()
    june = "git pull\nmake test\nls docs\npwd\nwhoami\npwd\n"
    frozen = cryptic("replay", "-", "-m", model, "--frozen", "--json", stdin=june)
    found = json.loads(frozen.stdout)
    assert (found["commands"], found["next1"], newest_match(frozen)["next5"]) == (6, 50, 50)
    learning = cryptic("replay", "-", "-m", model, "--json", stdin=june)
    assert newest_match(learning)["next5"] > 50
    assert "flatter" not in learning.stderr
    assert model.read_bytes() == before


def test_what_is_not_scored_is_not_added_to_a_model(cryptic, model):
    done = cryptic("replay", "-", "-m", model, "--last", 1, "--json", stdin="echo new\n" * 9)
    assert newest_match(done)["next5"] == 0


def test_a_model_that_has_seen_the_log_gets_a_warning(cryptic, model):
    assert "flatter" in cryptic("replay", "may", "-m", model, "--last", 2).stderr


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [("-m may", 1, "may: "), ("-m may.model --split random", 2, "trained already")],
)
def test_a_wrong_model_gets_one_line(cryptic, model, arguments, status, cause):
    [line] = cryptic("replay", "may", *arguments.split(), status=status).stderr.splitlines()
    assert cause in line


def test_the_language_is_told_from_the_log(cryptic, log):
    assert "Language: amadeus" in " ".join(cryptic("replay", log, "--last", 2).stdout.split())


def test_a_line_behind_a_space_is_not_replayed(cryptic):
    history = ": 1700000000:0;ls\n" * 4 + ": 1700000001:0; echo private\n" * 4
    assert json.loads(cryptic("replay", "-", "--json", stdin=history).stdout)["commands"] == 2
