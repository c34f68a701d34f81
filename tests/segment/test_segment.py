import json
from functools import cache
from itertools import accumulate
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell import Engine
from cryptic_shell.segment.criteria import RANKED
from cryptic_shell.segment.lattice import Lattice
from cryptic_shell.segment.lexicon import Lexicon
from cryptic_shell.segment.score import ballots, marked, score
from cryptic_shell.segment.segmenter import FINE, Segmenter, spaces_separate
from cryptic_shell.segment.vote import support
from tools.simulate.log import entries


@cache
def agent(seed=21):
    return [words for command, words in entries(seed, 2000) if command.ok]


@cache
def prose(alphabet="abcdefghijklmnopqrst"):
    """Lines of a made-up language whose word frequencies follow Zipf's law."""
    random = Random(0)
    words = ["".join(random.choices(alphabet, k=random.randint(2, 6))) for _ in range(150)]
    return [random.choices(words, [1 / (rank + 2) for rank in range(150)], k=7) for _ in range(400)]


def joined(gold):
    return ["".join(words) for words in gold]


@cache
def cryptic_segmenter():
    return Segmenter.learn(joined(agent()))


def boundary_f(segmenter, gold):
    return score(gold, marked(map(segmenter.split, joined(gold))))["boundary_f"]


@pytest.mark.parametrize("vote", ["ranked", "equal"])
@pytest.mark.parametrize(
    "gold",
    [agent(), prose(), prose("abcdefgh069&*(~%#"), prose("天地玄黄宇宙洪荒日月盈昃辰宿列张")],
    ids=["simulated Cryptic", "letters", "phonetic signs", "Chinese characters"],
)
def test_the_lexicon_improves_on_the_vote(gold, vote):
    found = boundary_f(Segmenter.learn(joined(gold), vote=vote), gold)
    assert found > max(85, score(gold, ballots(joined(gold))[f"{vote} vote"])["boundary_f"])


def test_the_words_carry_over_to_another_agent():
    assert boundary_f(cryptic_segmenter(), agent(22)) > 80


def test_the_fine_setting_cuts_where_it_is_a_close_call():
    segmenter = Segmenter(
        Lexicon({"in": -3, "to": -3, "into": -4, "day": -6, "today": -4}, {}, -9, False)
    )
    assert segmenter.split("intotoday") == ["into", "today"]
    assert segmenter.split("intotoday", bonus=FINE) == ["in", "to", "today"]


def test_spaces_and_changes_of_class_are_evidence():
    assert cryptic_segmenter().split("AN11AUGPARNCE") == ["AN", "11", "AUG", "PAR", "NCE"]
    assert cryptic_segmenter().split("AN98765 P AR/") == ["AN", "98765 ", "P ", "AR", "/"]


def test_the_log_tells_whether_spaces_separate():
    assert not spaces_separate(joined(agent()))
    assert spaces_separate(["ls"] * 99 + ["pwd", "make", "git status", "cd src"])
    assert Segmenter.learn(["git status"]).split(" git  commit -m") == [" git  ", "commit ", "-m"]


@given(st.lists(st.text(), max_size=5), st.text() | st.text("AN1PR /é"), st.booleans())
def test_no_character_is_lost(lines, line, finished):
    for segmenter in (Segmenter(), Segmenter.learn(lines, spaced=False), cryptic_segmenter()):
        words = segmenter.split(line, finished)
        assert "".join(words) == line and all(words)


def test_the_engine_keeps_the_users_own_spelling():
    assert Engine.train(joined(agent()), "amadeus").segment("an 11aug par nce") == [
        "an ", "11", "aug ", "par ", "nce",
    ]  # fmt: skip


@pytest.mark.parametrize(
    "line", ["a" * 30_000, "7" * 500, "".join(joined(prose()))], ids=["a", "7", "prose"]
)
def test_one_long_line(line):
    with np.errstate(over="raise", invalid="raise"):
        assert "".join(Segmenter.learn([line]).split(line)) == line


def test_cuts_stay_put_while_a_line_is_typed():
    segmenter, stayed = cryptic_segmenter(), []
    for line in set(joined(agent())):
        final = set(segmenter.cuts(line))
        stayed += [
            cut in final
            for n in range(len(line))
            for cut in segmenter.cuts(line[:n], finished=False)
        ]
    assert np.mean(stayed) > 0.95
    assert segmenter.split("AN11AUGPARN", finished=False) == ["AN", "11", "AUG", "PAR", "N"]


@given(st.text("ANPRCE1 /", max_size=14))
def test_word_starts_are_those_of_each_half_typed_line(line):
    starts = cryptic_segmenter().word_starts(line)
    for n in range(1, len(line) + 1):
        assert starts[: n + 1] == cryptic_segmenter().word_starts(line[:n])
        if line[n - 1] != " " and not line.startswith(" "):
            assert starts[n] == [0, *cryptic_segmenter().cuts(line[:n], finished=False)][-1]


def test_a_new_word_is_taken_in_at_its_second_use():
    segmenter = Segmenter.learn(joined(agent()))
    assert segmenter.split("FQDZQWZQW") != ["FQD", "ZQW", "ZQW"]
    segmenter.notice("AN11AUGPARZQW")
    assert "ZQW" not in segmenter.lexicon.words
    segmenter.notice("AN12AUGZQWPAR")
    assert segmenter.split("FQDZQWZQW") == ["FQD", "ZQW", "ZQW"]


def test_an_engine_that_starts_empty_finds_the_words():
    engine = Engine.train([])
    for line in joined(agent())[:400]:
        engine.learn(line)
    assert engine.segment("AN11AUG/")[:3] == ["AN", "11", "AUG"]


def test_given_words_are_used():
    segmenter = Segmenter.learn([], spaced=False, given={"red": 9, "fox": 9, "runs": 9})
    assert segmenter.split("foxrunsred") == ["fox", "runs", "red"]


def test_only_drops_words_with_their_letters():
    segmenter = Segmenter(Lexicon({"ab": -1, "bc": -2}, {"a": -1, "b": -1, "c": -1}, -9, False))
    assert segmenter.only("ab".__eq__) == Segmenter(
        Lexicon({"ab": -1}, {"a": -1, "b": -1}, -9, False)
    )


def test_lattice_chances_are_those_of_all_cuttings():
    # With odds of 2 a word: abc 2, a|bc 4, ab|c 4, a|b|c 8, of 18.
    lattice = Lattice(["abc"])
    chances = lattice.chances(lattice.spelling + np.log(2))
    assert chances[1:4, :3] * 18 == pytest.approx(np.array([[12, 4, 2], [8, 4, 0], [12, 0, 0]]))


def test_votes():
    cuts = {name: np.array([rank < 4, rank >= 5]) for rank, name in enumerate(RANKED)}
    assert support(cuts, "equal").tolist() == [0.4, 0.5]
    assert support(cuts, "ranked") == pytest.approx([34 / 55, 15 / 55])


@pytest.mark.parametrize("name", RANKED)
def test_each_criterion_beats_chance(name):
    everywhere = score(prose(), marked(prose()) | True)
    assert score(prose(), ballots(joined(prose()))[name])["precision"] > everywhere["precision"] + 5


def test_score_of_a_worked_example():
    # Of 9 gaps: 1 hit, 2 false cuts, 1 missed, 5 rightly left whole. 2 of 5 words found are among
    # the 4 true.
    found = score([["the", "cat", "sat"], ["on"]], marked([["the", "c", "ats", "at"], ["on"]]))
    assert list(found.values()) == pytest.approx([100 / 3, 50, 600 / 9, 100 / 6, 40, 400 / 9])


def test_the_command_prints_words_and_keeps_every_line(cryptic):
    lines = [*joined(prose()), "", "ü"]
    printed = cryptic("segment", "-", stdin="\n".join(lines)).stdout.splitlines()
    assert [line.replace(" ", "") for line in printed] == lines
    assert sum(line.split() == words for line, words in zip(printed, prose(), strict=False)) > 200


def test_the_command_cuts_more_when_fine(cryptic):
    usual, fine = (
        cryptic("segment", "-", *how, stdin="\n".join(joined(agent()))) for how in ([], ["--fine"])
    )
    assert fine.stdout.count(" ") > usual.stdout.count(" ")


def test_the_command_reads_a_log_without_its_rejected_lines(cryptic, tmp_path):
    (tmp_path / "a.jsonl").write_text('{"command": "AN11"}\n{"command": "NA11", "ok": false}\n')
    assert cryptic("segment", "a.jsonl").stdout == "AN 11\n"


def test_score_reports_every_method(cryptic, tmp_path):
    (tmp_path / "gold").write_text("\n".join(map(" ".join, prose())), "utf-16", newline="\r\n")
    scores = json.loads(cryptic("segment", "--score", "--json", "gold").stdout)
    assert list(scores) == ["cut everywhere", *RANKED, "equal vote", "ranked vote", "final"]
    assert (scores["cut everywhere"]["recall"], scores["cut everywhere"]["false_omission"]) == (
        100,
        0,
    )
    assert scores["final"]["boundary_f"] == pytest.approx(
        boundary_f(Segmenter.learn(joined(prose())), prose())
    )
    table = cryptic("segment", "--score", "gold").stdout.splitlines()
    assert (
        " ".join(table[0].split()) == "precision recall accuracy false omission boundary F word F"
    )
    assert table[-1].split() == ["final", *(f"{value:.1f}" for value in scores["final"].values())]


def test_explain_shows_each_vote_at_each_gap(cryptic):
    lines = joined(prose())[:60]
    blocks = (
        cryptic("segment", "--explain", "-", stdin="\n".join(lines)).stdout.strip().split("\n\n")
    )
    rows = {row[:12].strip(): row[12:] for row in blocks[-1].splitlines()}
    assert len(blocks) == 60 and {row[::2] for row in rows.values()} == {lines[-1]}
    for name, flags in ballots(lines).items():
        assert [mark == "|" for mark in rows[name][1::2]] == flags[-len(lines[-1]) : -1].tolist()
    ends = list(accumulate(map(len, rows["final"].replace(" ", "").split("|"))))
    assert ends[:-1] == Segmenter.learn(lines).cuts(lines[-1])


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (b" \n\n", [], "empty"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), [], "text"),
        (b"nospaces\n", ["--score"], "nothing to score against"),
    ],
)
def test_bad_input_gets_one_line(cryptic, tmp_path, content, options, cause):
    (tmp_path / "given").write_bytes(content)
    error = cryptic("segment", "given", *options, status=1).stderr
    assert error.startswith("cryptic: given: ") and cause in error and error.count("\n") == 1
