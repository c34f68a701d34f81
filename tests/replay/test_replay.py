from datetime import date, datetime

import pytest

from cryptic_shell import Command, Engine, Suggestion
from cryptic_shell.language.language import Language
from cryptic_shell.replay.contest import Replay, contest, contests, curve_sizes, steps
from cryptic_shell.replay.keys import glancing_keys, keys_needed, plain_typing, withdrawals
from cryptic_shell.replay.measures import common_string_ratios
from cryptic_shell.replay.methods import Ours
from cryptic_shell.replay.peers import PEERS
from cryptic_shell.replay.protocol import Protocol

LOG = [Command(f"line {n}") for n in range(100)]
CYCLE = ["git pull", "make build", "make test", "git diff", "ls docs", "vim notes"]


def ghosts(*texts):
    return [Suggestion(text, 1, 1) if text else None for text in texts]


def picked(row, measures):
    return [row[measure] for measure in measures.split()]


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
    shown = ghosts("git push", None, "git ", *["git stash"] * 7)
    assert plain_typing("git status", shown) == (2 + 1 + 6, 1 + 6)


@pytest.mark.parametrize(
    ("shown", "keys"),
    [
        (["abcdef"] * 6, (1 + 2 + 3) / 3),  # seen before the first key, the second or the third
        ([None, "abcdef", *[None] * 4], (6 + 2 + 6) / 3),  # two of the three miss it
        (["a", "ab", "abc", "abcd", "abcde", "abcdef"], 6),  # one letter is not worth a key
        (["abcdeX"] * 6, 6),
    ],
)
def test_the_glancing_typist(shown, keys):
    assert glancing_keys("abcdef", ghosts(*shown)) == pytest.approx(keys)


def test_a_right_ghost_that_goes_or_turns_wrong_is_withdrawn():
    shown = ghosts("abcdefg", "abcdefg", None, "abcdefg", "abcdX", "abcdefg", "abcdefg")
    assert withdrawals("abcdefg", shown) == (3, 2)


def test_the_thesis_s_ratios_worked_by_hand():
    found = common_string_ratios("ab cd", ["ax", "ab cx", "ab ", "ab cd", "ab cd"], [3])
    racsr = (1 / 5 + 4 / 5 + 0 + 1 + 1) / 5
    assert found == pytest.approx({"acsr": 18 / 25, "mcsr": 4 / 5, "racsr": racsr})


def test_figures_worked_by_hand():
    results = contest([[Command("abcd")] * 4], PEERS, Protocol())
    measures = "glance saved plain wrong acsr mcsr next1"
    assert picked(results["suggest nothing"], measures) == [0, 0, 0, 0, 62.5, 50, 0]
    assert picked(results["newest match (fish)"], measures) == [50, 75, 75, 0, 100, 100, 100]


def test_acsr_scores_the_best_whole_line_and_not_the_ghost(monkeypatch):
    monkeypatch.setattr(Engine, "suggest", lambda *_, **__: None)
    [found] = contest([[Command("abcd")] * 8], {"ours": Ours}, Protocol()).values()
    assert picked(found, "acsr ghost_acsr") == [100, 62.5]


def test_real_typos_are_scored():
    log = [Command("make test")] * 4 + [Command("make tset", ok=False), Command("make test")]
    results = contest([log], PEERS, Protocol())
    assert {row["typos"] for row in results.values()} == {1}
    assert [row["fixed"] for row in results.values()] == [0, 0, 100, 0]


@pytest.mark.parametrize(("frozen", "learnt", "next1"), [(True, 5, 0), (False, 10, 80)])
def test_a_frozen_contestant_learns_nothing(frozen, learnt, next1):
    log = [Command("old")] * 5 + [Command("new line")] * 5
    ours = Ours(log[:5])
    results = contest([log], {"ours": lambda _: ours, **PEERS}, Protocol(frozen=frozen))
    assert len(ours.engine.forest.log) == learnt
    assert results["newest match (fish)"]["next1"] == next1


@pytest.mark.parametrize("split", ["time", "random"])
def test_a_frozen_contestant_still_sees_the_previous_commands(split):
    log = [Command(line) for line in CYCLE * 40]
    results = contest([log], {"ours": Ours, **PEERS}, Protocol(split, last=12, frozen=True))
    assert results["ours"]["next1"] == results["frecency (deja)"]["next1"] == 100


def test_the_engine_is_shown_the_formats_of_the_command_s_day(monkeypatch):
    days = set()
    monkeypatch.setattr(
        Engine, "suggest", lambda *_, **asked: days.add(asked["surroundings"].today)
    )
    log = [Command("ER", time=datetime(2021, 3, day, 12).timestamp()) for day in (1, 2, 3, 4)]
    contest([log], {"ours": lambda past: Ours(past, Language.named("amadeus"))}, Protocol())
    assert days == {date(2021, 3, 3), date(2021, 3, 4)}


def test_progress_is_told_for_each_scored_command():
    groups = [[Replay(LOG, Protocol(last=7).plan(LOG), PEERS)]]
    told = []
    contests(groups, lambda: told.append(1))
    assert len(told) == steps(groups) == 7


def test_a_curve_ends_at_all_that_can_be_trained_on():
    assert curve_sizes([LOG], Protocol(last=10)) == [10, 30, 90]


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
    assert not set(training) & {turn.command for turn in turns if turn.typed}


def test_simulated_typos_are_seeded():
    first, again, other = (Protocol(typos=0.5, seed=seed).plan(LOG)[1] for seed in (1, 1, 2))
    assert first == again != other
    assert 10 < sum(turn.typed != turn.command.text for turn in first) < 40
