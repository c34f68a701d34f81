import doctest
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell import Command, Engine
from cryptic_shell.base.text import digest
from cryptic_shell.ngrams.keys import END
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.storage.model import Model
from cryptic_shell.trees import retyped
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import Layout
from cryptic_shell.trees.shapes import names_key, word_path

LINES = ["git status", "git push", "git status", "make", "git status", "git push"]


def grown(lines, **options):
    return Forest.grow([Command(line) for line in lines], Segmenter(), **options)


def after(forest, text):
    return forest.children(forest.characters, forest.after("line", text))


def learnt(lines):
    forest = grown(lines[:2])
    forest.learn([Command(line) for line in lines[2:]])
    return forest


@pytest.mark.parametrize("make", [grown, learnt])
def test_each_family_counts_what_followed(make):
    forest = make(LINES)
    words, commands = forest.words, forest.commands
    assert after(forest, "git ") == {"s": 3, "p": 2}
    assert after(forest, "make") == {END: 1}
    assert forest.children(words, words.under(2, word_path(["git "], 2))) == {
        "status": 3,
        "push": 2,
    }
    assert forest.children(commands, commands.under(1, "", given=names_key(["make"]))) == {
        "git status": 1
    }


def test_old_lines_are_entered_once_and_keep_their_counts(monkeypatch):
    monkeypatch.setattr("cryptic_shell.trees.forest.RECENT", 1)
    forest = grown(LINES)
    assert len(forest.entries) == 3 + 1
    assert after(forest, "git ") == {"s": 3, "p": 2}


def test_pruning_drops_rare_children_and_keeps_the_log():
    forest = grown([*LINES, "git stash"], prune=2)
    assert after(forest, "git sta") == {"t": 3}
    assert after(forest, "") == {"g": 6}
    assert len(forest.log.commands()) == 7


@given(st.text("ab1 /é", max_size=12))
def test_a_position_is_described_alike_while_typed_and_once_learnt(line):
    whole = Layout(line, Segmenter())
    for at in range(len(line)):
        begun = Layout(line[:at], Segmenter())
        assert (begun.word(at), begun.run(at), begun.names[at], begun.slots[at]) == (
            (whole.word(at), whole.run(at), whole.names[at], whole.slots[at])
        )


def test_a_large_stored_log_is_looked_up_in_place_and_goes_on_learning(tmp_path):
    log = [
        Command(f"ping host{n}", n % 7 > 0, f"/d{n % 3}", "s")
        for n in Random(0).sample(range(9999), 700)
    ]
    Model(log).save(tmp_path / "m")
    engine = Engine.load(tmp_path / "m")
    engine.learn("ping gateway")
    assert engine.forest.log.commands() == [*log, Command("ping gateway")]
    assert [engine.was_typed(command.text) for command in log] == [command.ok for command in log]
    assert engine.lines_starting("ping g", 5) == ["ping gateway"]


@pytest.mark.parametrize("is_stored", [True, False])
def test_a_forgotten_line_leaves_every_answer_and_file_until_it_is_typed_again(tmp_path, is_stored):
    engine = Engine.train(["ssh payroll", "ls"] * 6)
    if is_stored:
        engine.save(tmp_path / "m")
        engine = Engine.load(tmp_path / "m")
    assert engine.correct("ssh pyaroll")[0].text == engine.suggest("ss").text == "ssh payroll"
    engine.forget([digest("ssh payroll")])
    assert (engine.suggest("ss"), engine.complete("ss")) == (None, [])
    assert all(fix.text != "ssh payroll" for fix in engine.correct("ssh pyaroll"))
    assert engine.recent_lines(9) == ["ls"]
    engine.save(tmp_path / "m")
    assert b"payroll" not in (tmp_path / "m").read_bytes()
    engine.learn("ssh payroll")
    assert engine.complete("ss")[0].text == "ssh payroll"


def test_the_example_of_a_retyped_line_is_true():
    assert doctest.testmod(retyped) == (0, 1)


@pytest.mark.parametrize("make", [grown, learnt])
@pytest.mark.parametrize(
    ("once", "habit", "is_typo"),
    [
        ("git stauts", "git status", True),
        ("dokcer ps", "docker ps", True),
        ("make tst", "make test", True),
        ("sl", "ls", True),
        ("ls -l", "ls -la", False),
        ("vi a.h", "vi a.c", False),
        ("ssh web2", "ssh web1", False),
        ("git pull", "git push", False),
    ],
)
def test_a_line_retyped_at_once_with_one_slip_mended_is_a_typo(make, once, habit, is_typo):
    forest = make([*[habit] * 4, once, habit])
    assert forest.log.uses(once).is_typo == is_typo
    assert (END in after(forest, once)) != is_typo
    assert Command(once) in forest.log.commands()


def test_a_line_that_is_used_again_is_no_typo():
    assert not grown(["cat logs", *["cat log"] * 4, "cat logs"]).log.uses("cat logs").is_typo


def test_a_forgotten_line_leaves_the_lexicon_too(tmp_path):
    engine = Engine.train(
        ["NM1ZORBLAX/ANN MS", "NM1ZORBLAX/BOB MR", "AN5MAYPARNCE", "ER"] * 8, "amadeus"
    )
    engine.forget([digest("NM1ZORBLAX/ANN MS"), digest("NM1ZORBLAX/BOB MR")])
    engine.save(tmp_path / "m")
    assert b"ZORB" not in (tmp_path / "m").read_bytes()


@pytest.mark.parametrize("size", [5, 700])  # a few texts are read at once, and many left in place
def test_what_a_stored_forest_has_learnt_since_is_stored_with_it(size):
    def stored_again(forest):
        return Forest.restore(*forest.stored(), forest.segmenter, forest.depth)

    old = [*(f"ping host{n}" for n in range(size)), *LINES]
    new = ["git stauts", "git status", "ping gateway", "make"]
    live = stored_again(grown(old))
    live.learn([Command(line) for line in new])
    stored = stored_again(live)
    assert stored.log.commands() == [Command(line) for line in old + new]
    assert stored.log.uses("git stauts").is_typo
    for line in old + new:
        assert stored.log.uses(line) == live.log.uses(line)
    for text in ("", "git sta", "ping ", "make"):
        assert after(stored, text) == after(live, text)
