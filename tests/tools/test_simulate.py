import os
import re
import subprocess
import sys
from collections import Counter
from datetime import date
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import mean, median

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from cryptic_shell.hosts.practice.host import NOT_SIMULATED, PracticeHost
from cryptic_shell.language.dates import next_day_written
from cryptic_shell.language.language import Language
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.replay.mistype import mistype
from tools.simulate.log import commands, day_of, entries, exchanges

LOGS = Path(__file__).parents[2] / "logs"


def test_a_seed_is_one_person_in_any_process(tmp_path):
    for name in "12":
        arguments = [tmp_path / f"{name}.gz", "--seed=4", "--size=300"]
        subprocess.run(
            [sys.executable, "-m", "tools.simulate", *arguments],
            env=os.environ | {"PYTHONHASHSEED": name},
            check=True,
        )
    assert (tmp_path / "1.gz").read_bytes() == (tmp_path / "2.gz").read_bytes()
    assert [(c.text, c.ok) for c in LogReader(tmp_path / "1.gz")] == [
        (c.text, c.ok) for c in commands(4, 300)
    ]


def test_a_longer_log_goes_on_from_a_shorter_one():
    assert commands(1, 200)[:50] == commands(1, 50) != commands(2, 50)


def test_the_true_words_spell_each_accepted_entry():
    for command, words in entries(5, 2000):
        assert all(words)
        assert "".join(words) == (command.text if command.ok else "")


def test_a_mistake_is_rejected_and_typed_again():
    log = commands(6, 3000)
    mistakes = [(log[i], log[i + 1]) for i in range(len(log) - 1) if not log[i].ok]
    assert 35 < len(mistakes) < 135
    assert all(again.ok and OSA.distance(wrong.text, again.text) == 1 for wrong, again in mistakes)


def test_a_fare_display_repeats_the_cities_of_the_availability():
    cities, fares = None, 0
    for _, words in entries(7, 2000):
        if words[:1] in (["AN"], ["AD"], ["SN"]):
            cities = words[3:5]
        elif words[:1] == ["FQD"]:
            fares += 1
            assert words[1:3] == cities
    assert fares > 10


def test_agents_have_habits_of_their_own():
    signatures = [
        Counter(words[1] for _, words in entries(seed, 400) if words[:1] == ["RF"])
        for seed in range(5)
    ]
    assert [len(used) for used in signatures] == [1] * 5
    assert len(set().union(*signatures)) == 5


@given(st.text(min_size=1), st.integers(0, 99), st.integers(1, 3))
def test_a_typo_is_near_but_never_the_line_itself(line, seed, edits):
    typed = mistype(line, Random(seed), edits)
    assert typed.strip() and typed != line
    assert OSA.distance(typed, line) <= 2 * edits + 2


def test_entries_carry_their_day_and_travel_is_after_it():
    log = entries(9, 1500)
    assert [command.time for command, _ in log] == sorted(command.time for command, _ in log)
    assert len({(command.session, day_of(command)) for command, _ in log}) == int(
        log[-1][0].session
    )
    ahead = [
        (next_day_written(words[1] + words[2], day_of(command)) - day_of(command)).days
        for command, words in log
        if words[:1] == ["AN"]
    ]
    assert min(ahead) > 0 and 20 < median(ahead) < 60


def test_a_seed_does_the_same_work_in_every_dialect():
    def routes(dialect):
        lines = " ".join(command.text for command in commands(2, 300, dialect) if command.ok)
        return re.findall(r"(?:^| )(?:A[ND]?|SN|1)(\d+[A-Z]{9})", lines)[:15]

    assert len(routes("amadeus")) == 15
    assert routes("amadeus") == routes("sabre") == routes("apollo") == routes("galileo")


@pytest.mark.parametrize("name", ["agent.jsonl.gz", "sample.txt"])
def test_the_practice_host_answers_every_accepted_entry_of_a_shipped_log(name):
    host = PracticeHost(date(2025, 1, 1))
    accepted = [command.text for command in LogReader(LOGS / name) if command.ok]
    assert len(accepted) > 300
    for line in accepted:
        assert host.answer(line) not in ([], [NOT_SIMULATED], ["CHECK FORMAT"]), line


def test_the_host_rejects_the_mistakes_and_nothing_else():
    amadeus = Language.named("amadeus")
    for command, reply, _ in exchanges(0, 3000):
        assert reply and reply != NOT_SIMULATED
        assert amadeus.is_rejection(reply) != command.ok, command.text


def test_what_the_host_says_is_missing_is_supplied_next():
    codes = {"PHONE": "AP", "TICKETING": "TK", "RECEIVED": "RF", "FORM": "FP"}
    log = [exchange for exchange in exchanges(1, 3000) if exchange.command.ok]
    needs = [
        (asked.reply.split()[1], then.command.text[:2])
        for asked, then in pairwise(log)
        if asked.reply.startswith("NEED")
    ]
    assert set(needs) == set(codes.items())


def test_some_locators_were_printed_before_and_some_never():
    printed, was_printed = "", []
    for _, reply, words in exchanges(2, 2000):
        if words[:1] == ["RT"] and len(words) == 2:
            was_printed.append(words[1] in printed)
        printed += reply
    assert 0.25 < mean(was_printed) < 0.75


def test_surnames_seldom_recur():
    surnames = [words[2] for _, words in entries(3, 3000) if words[:1] == ["NM"]]
    assert len(set(surnames)) > 0.9 * len(surnames) > 50


def test_other_dialects_have_no_replies():
    assert {exchange.reply for exchange in exchanges(0, 200, "sabre")} == {""}
