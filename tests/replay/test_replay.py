import json
import re

import pytest

from cryptic_shell import Command, Suggestion
from cryptic_shell.replay.contest import contest
from cryptic_shell.replay.keys import keys_needed, plain_typing
from cryptic_shell.replay.peers import PEERS
from cryptic_shell.replay.protocol import Protocol
from tests.support.screen import CRYPTIC, Screen
from tools.simulate.log import commands

LOG = [Command(f"line {n}") for n in range(100)]


@pytest.fixture
def log(tmp_path):
    rows = [{"command": c.text, "ok": c.ok} for c in commands(4, 300)]
    (tmp_path / "<b>.jsonl").write_text("\n".join(map(json.dumps, rows)))
    return "<b>.jsonl"


@pytest.mark.parametrize(
    ("ghost", "word_end", "keys"),
    [
        ("git status", 4, 1),  # take all
        ("git status docs", 4, 3),  # take all, erase a word, erase the space
        ("git push", 4, 7),  # take a word, type the rest
        ("make", 4, 10),  # type it all
    ],
)
def test_keys_needed(ghost, word_end, keys):
    assert keys_needed("git status", [Suggestion(ghost, 1, word_end), *[None] * 9]) == keys


def test_the_plain_typist_takes_only_a_ghost_that_is_wholly_right():
    ghosts = [
        Suggestion(text, 1, 1) if text else None
        for text in ("git push", None, "git ", *["git stash"] * 7)
    ]
    assert plain_typing("git status", ghosts) == (2 + 1 + 6, 1 + 6)


def test_figures_worked_by_hand():
    results = contest([[Command("abcd")] * 4], PEERS, Protocol())
    nothing, newest = results["suggest nothing"], results["newest match (fish)"]
    assert (nothing["saved"], nothing["acsr"], nothing["mcsr"], nothing["next1"]) == (
        0,
        62.5,
        50,
        0,
    )
    assert (newest["saved"], newest["acsr"], newest["mcsr"], newest["next1"]) == (75, 100, 100, 100)
    assert (nothing["plain"], nothing["wrong"], newest["plain"], newest["wrong"]) == (0, 0, 75, 0)


def test_real_typos_are_scored():
    log = [Command("make test")] * 4 + [Command("make tset", ok=False), Command("make test")]
    results = contest([log], PEERS, Protocol())
    assert [(row["typos"], row["fixed"]) for row in results.values()] == [
        (1, 0),
        (1, 0),
        (1, 100),
        (1, 0),
    ]


def test_a_frozen_contestant_learns_nothing():
    log = [Command("old")] * 5 + [Command("new line")] * 5
    frozen, learning = (
        contest([log], PEERS, Protocol(frozen=f))["newest match (fish)"] for f in (True, False)
    )
    assert (frozen["next1"], learning["next1"]) == (0, 80)


@pytest.mark.parametrize(
    ("protocol", "trained", "scored"),
    [
        (Protocol(), 50, 50),
        (Protocol(last=5), 50, 5),
        (Protocol(split="random"), 90, 10),
        (Protocol(last=5, size=20), 20, 5),
    ],
)
def test_no_scored_command_is_trained_on(protocol, trained, scored):
    training, turns = protocol.plan(LOG)
    assert (len(training), sum(turn.typed is not None for turn in turns)) == (trained, scored)
    assert not set(training) & {turn.command for turn in turns}


def test_simulated_typos_are_seeded():
    first, again, other = (Protocol(typos=0.5, seed=seed).plan(LOG)[1] for seed in (1, 1, 2))
    assert first == again != other
    assert 10 < sum(turn.typed != turn.command.text for turn in first) < 40


def test_replay_beats_every_peer_on_a_simulated_agent(cryptic, log):
    found = json.loads(cryptic("replay", log, "--last", 25, "--json").stdout)
    assert found["saved"] > 5 + max(peer["saved"] for peer in found["peers"].values())
    assert found["acsr"] > found["peers"]["suggest nothing"]["acsr"] > 50


def test_the_thesis_protocol_with_charts_and_a_report(cryptic, log, tmp_path):
    protocol = ["--split", "random", "--frozen", "--typos", 0.2, "--sizes", "20,200", "--last", 10]
    shown = cryptic("replay", log, "--method", "thesis", *protocol, "--html", "r.html").stdout
    assert all(text in shown for text in ("thesis method", "suggest nothing", "racsr", "█", "200"))
    page = (tmp_path / "r.html").read_text()
    assert "&lt;b&gt;.jsonl" in page
    assert page.count("<svg") == 2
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
    log.write_text(
        "SS1Y2\nER\nss 1y2\ner\n" * 30
    )  # only in its language are these two lines, not four
    cryptic("train", log, "-p", "work", "-l", "amadeus")
    found = json.loads(cryptic("replay", log, "-l", "amadeus", "--last", 60, "--json").stdout)
    rival, best = max(found["peers"].items(), key=lambda peer: peer[1]["saved"])
    done = cryptic("replay", "-p", "work", "--last", 60)
    said = " ".join(done.stdout.split())
    assert (
        f"{found['saved']:.1f}% of your keys; the best other rule, {rival}, {best['saved']:.1f}%"
        in said
    )
    assert all(text in said for text in ("last 60 commands", "--last 0", "next1 lines guessed"))
    assert not done.stderr


def test_too_few_commands_get_a_warning(cryptic):
    done = cryptic("replay", "-", stdin="ls\nls\n")
    assert "over 1 command and 0 typos" in done.stdout
    assert "only 1 command scored" in done.stderr


def test_a_narrow_terminal_splits_no_name_number_or_bar(tmp_path):
    (tmp_path / "log").write_text("git status --short\n" * 12)
    with Screen(*CRYPTIC, "replay", "log", "--curve", columns=40, rows=100, cwd=tmp_path) as screen:
        assert screen.status() == 0
    rows = screen.text.splitlines()
    for name in PEERS:
        cells = [
            cell for row in rows if row.startswith(f"{name}  ") for cell in row[len(name) :].split()
        ]
        assert (
            sum(bool(re.fullmatch(r"\d+\.\d", cell)) for cell in cells) == 9 + 1
        )  # the table, and a bar
    assert {bool(re.search(r"\d +█+$", row)) for row in rows if "█" in row} == {True}
