import os
import re
import subprocess
import sys
from collections import Counter
from random import Random
from statistics import median

from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from cryptic_shell.language.dates import next_day_written
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.replay.mistype import mistype
from tools.simulate.log import commands, day_of, entries


def test_a_seed_is_one_person_in_any_process(tmp_path):
    for name in "12":
        subprocess.run(
            [
                sys.executable,
                "-m",
                "tools.simulate",
                tmp_path / f"{name}.gz",
                "--seed=4",
                "--size=300",
            ],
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
    assert 45 < len(mistakes) < 135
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
