import doctest
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from threadpoolctl import ThreadpoolController

import cryptic_shell
from cryptic_shell import Command, Engine
from cryptic_shell.base.files import shipped
from cryptic_shell.base.text import digest
from cryptic_shell.predict.mixer import Mixer
from tests.support.habits import HABITS, habits
from tools.simulate.log import commands


@pytest.fixture(scope="module")
def shell():
    return Engine.train(habits())


@pytest.fixture(scope="module")
def demo():
    return Engine.load(shipped("demo.model"))


def test_the_package_docstring_is_true():
    assert doctest.testmod(cryptic_shell, extraglobs={"Engine": Engine}) == (0, 2)


def test_an_empty_engine_answers_nothing_then_learns_at_once():
    engine = Engine.train([])
    assert (engine.suggest(""), engine.complete("g"), engine.correct("gti")) == (None, [], [])
    engine.learn("git status")
    assert engine.suggest("gi").text == "git status"


def test_the_ghost_extends_what_was_typed_and_knows_its_first_word(shell):
    found = shell.suggest("git p")
    assert found.text == "git push origin main"
    assert found.text[: found.word_end] == "git push "
    assert 0.5 < found.confidence <= 1


def test_the_menu_is_ranked_and_limited(shell):
    lines = shell.complete("git ", limit=2)
    assert {line.text for line in lines} == {"git status", "git push origin main"}
    assert lines[0].confidence >= lines[1].confidence
    assert shell.complete("", limit=0) == []


def test_the_next_command_follows_the_previous_one():
    engine = Engine.train(["make", "./run", "vi notes", "ls"] * 20 + ["make"])
    assert engine.suggest("").text == engine.complete("")[0].text == "./run"


@pytest.fixture
def varied():
    words = ["quick", "brown", "fox", "jumps", "over", "the", "lazy", "dog"]
    return Engine.train(
        [*HABITS, *(f"{name} {word}.txt" for word in words for name in ("more", "vim"))]
    )


@pytest.mark.parametrize(
    ("typed", "cwd", "whole"),
    [
        ("mkdir frontend && cd fr", None, "mkdir frontend && cd frontend"),
        ("vim tele", "/home/me/telescope", "vim telescope"),
    ],
)
def test_a_new_word_is_finished_from_the_line_or_the_directory(varied, typed, cwd, whole):
    assert varied.suggest(typed, cwd).text.startswith(whole)


def test_a_rejected_line_lends_its_arguments_to_the_next_line_only(varied):
    def offers(typed):
        return " ".join(
            found.text for found in [varied.suggest(typed), *varied.complete(typed)] if found
        )

    varied.learn(Command("zzyx quarterly.txt", ok=False))
    assert varied.suggest("vim qua").text == "vim quarterly.txt"
    assert "quart" not in offers("zzyx qua")
    assert "zzy" not in offers("z") + offers("vim z")
    varied.learn("ls -la")
    assert "quart" not in offers("vim qua")


def test_the_directory_decides_between_equals():
    random = Random(1)
    log = [
        Command(f"make {name}", cwd=f"/{name}")
        for name in random.choices(["docs", "kernel"], k=100)
    ]
    engine = Engine.train(log)
    assert [engine.suggest("make ", cwd).text for cwd in ("/docs", "/kernel")] == [
        "make docs",
        "make kernel",
    ]


def test_interleaved_sessions_keep_their_own_sequences():
    random, steps = Random(2), {"a": 0, "b": 0}
    cycle = ["edit", "build", "verify", "publish"]
    engine = Engine.train([])
    for session in random.choices("ab", k=200):
        engine.learn(Command(cycle[steps[session] % 4], session=session))
        steps[session] += 1
    for session, step in steps.items():
        assert engine.suggest("", session=session).text == cycle[step % 4]


def test_an_argument_carries_into_a_line_never_typed():
    random = Random(3)
    names = ["".join(random.choices("bcdfgklmnoprstu", k=6)) + ".c" for _ in range(40)]
    engine = Engine.train([f"{verb} {name}" for name in names for verb in ("vi", "cc")])
    engine.learn("vi zebra.c")
    assert engine.suggest("cc ").text == "cc zebra.c"


@pytest.mark.parametrize("cities", ["PARNCE", "OSLLIM", "DUBHEL"])
def test_the_demo_carries_cities_into_the_fare_entry(cities):
    engine = Engine.load(shipped("demo.model"))
    engine.learn(f"AN11AUG{cities}")
    assert engine.suggest("FQD").text.startswith(f"FQD{cities}")


def test_a_long_known_line_is_offered_whole():
    line = "rsync -av " + " ".join(f"--exclude=folder{n}x" for n in range(20))
    assert Engine.train([*habits(), line, "ls -la", line]).suggest("rsync").text == line


@pytest.mark.parametrize("line", ["git fetch", "exit", "rm -rf dist", "pip list", "whoami", "git"])
def test_no_made_up_word_or_bare_space_is_glued_on(shell, line):
    found = shell.suggest(line)
    added = found.text[len(line) :] if found else ""
    assert not added.isspace()
    assert set((line + added).split()) <= {*line.split(), *" ".join(HABITS).split()}


def test_lines_of_a_file_and_paths_are_taken_as_meant(tmp_path):
    engine = Engine.train(["git status\r\n", Command("ls", cwd=tmp_path)])
    engine.save(tmp_path / "m")
    assert Engine.load(tmp_path / "m").complete("git s", tmp_path)[0].text == "git status"
    with pytest.raises(TypeError, match="list of commands"):
        Engine.train("git status")


def test_two_new_letters_are_no_typo_yet_unless_swapped():
    engine = Engine.train(["ls", "make"] * 10)
    assert all(fix.text != "ls" for fix in engine.correct("ps", finished=False))
    assert engine.correct("sl", finished=False)[0].text == "ls"


def test_one_letter_does_not_call_up_a_printed_word_of_prose():
    engine = Engine.load(shipped("demo.model"))
    engine.observe("END OF TRANSACTION COMPLETE - K7QZ2P")
    assert all("RANSACT" not in found.text for found in engine.complete("RT"))
    assert engine.suggest("RTK").text == "RTK7QZ2P"


def test_a_very_long_line_is_no_trouble(shell):
    typed = "x " * 50_000 + "docker comp"
    assert shell.suggest(typed).text.startswith(typed + "ose")
    assert shell.correct(typed) == []


def test_a_rejected_line_is_never_suggested_and_its_fix_is():
    engine = Engine.train(habits())
    for _ in range(5):
        engine.learn(Command("gti status", ok=False))
    assert engine.suggest("").text == "git status"
    assert all(line.text != "gti status" for line in engine.complete("gt"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("gti status", "git status"),
        ("git stats", "git status"),
        ("git sttatus", "git status"),
        ("mske test", "make test"),
        ("GIT STATUS", "git status"),
        ("gitstatus", "git status"),
        ("git sta tus", "git status"),
        ("dcoker compse upp", "docker compose up"),
    ],
)
def test_typos_are_corrected(shell, typed, meant):
    best = shell.correct(typed)[0]
    assert (best.text, best.confidence >= 0.5) == (meant, True)


def test_a_half_typed_line_is_corrected(shell):
    assert shell.correct("dokcer comp", finished=False)[0].text == "docker comp"


def test_an_unspaced_typo_is_corrected(demo):
    assert demo.correct("NA11AUGPARNCE")[0].text == "AN11AUGPARNCE"


@pytest.mark.parametrize(
    "line", ["git status", "git push origin dev", "cd tests", "python report.py"]
)
def test_a_valid_line_is_left_alone(shell, line):
    assert all(fix.confidence < 0.5 for fix in shell.correct(line))


def test_a_persons_own_way_of_mending_a_word_is_learnt():
    log = []
    for name in ("src", "docs", "tests"):
        log += [Command(f"move {name}", ok=False), Command(f"mv {name}"), Command(f"more {name}")]
    taught, untaught = (
        Engine.train(habits() + log),
        Engine.train(habits() + [c for c in log if c.ok]),
    )
    assert [e.correct("move notes")[0].text for e in (taught, untaught)] == [
        "mv notes",
        "more notes",
    ]


def test_a_destructive_line_is_not_offered_on_an_empty_line():
    engine = Engine.train(["make", "rm -rf build"] * 20 + ["make"])
    offered = [*engine.complete(""), engine.suggest("")]
    assert not any(found and found.text.startswith("rm -rf") for found in offered)
    assert engine.suggest("r").text == "rm -rf build"


def test_printed_words_are_candidates_and_are_not_saved(tmp_path):
    engine = Engine.train(habits())
    engine.observe("quarterly_report.txt\nnotes.md\n")
    assert engine.suggest("cat qua").text == "cat quarterly_report.txt"
    engine.save(tmp_path / "m")
    assert b"quarterly" not in (tmp_path / "m").read_bytes()


def test_forgetting_a_line_also_drops_the_words_that_it_printed():
    engine = Engine.train([*habits(), "echo zebra77x"])
    engine.observe("zebra77x")
    assert engine.suggest("cat zeb").text == "cat zebra77x"
    engine.forget({digest("echo zebra77x")})
    assert engine.suggest("cat zeb") is None


def test_confidence_is_about_how_often_a_suggestion_is_right():
    log = commands(7, 500)
    engine, claimed, right = Engine.train(log[:440]), [], []
    for command in log[440:]:
        for typed in range(len(command.text) * command.ok):
            if found := engine.suggest(command.text[:typed]):
                claimed.append(found.confidence)
                right.append(command.text.startswith(found.text))
        engine.learn(command)
    sure = [i for i, confidence in enumerate(claimed) if confidence > 0.7]
    assert len(sure) > 50
    assert sum(right[i] for i in sure) == pytest.approx(sum(claimed[i] for i in sure), rel=0.12)


@given(st.text(max_size=30) | st.text("AN1 PRCE/\t", max_size=14))
def test_any_text_gets_well_formed_answers(shell, demo, typed):
    for engine in (shell, demo):
        assert "".join(engine.segment(typed)) == typed
        for found in filter(None, [engine.suggest(typed), *engine.complete(typed)]):
            assert found.text.startswith(typed)
            assert len(typed) < found.word_end <= len(found.text)
            assert 0 <= found.confidence <= 1
        assert all(fix.text != typed and 0 <= fix.confidence <= 1 for fix in engine.correct(typed))


@given(st.lists(st.text(max_size=12), max_size=6))
def test_any_log_can_be_learnt(lines):
    engine = Engine.train(lines)
    for line in lines:
        engine.learn(line)
        assert (found := engine.suggest(line[:1])) is None or found.text.startswith(line[:1])


def test_the_mixer_runs_on_one_thread_and_gives_the_others_back(monkeypatch):
    blas = ThreadpoolController().select(user_api="blas")
    if not blas.info():
        pytest.skip("this numpy's BLAS has no pool of threads to limit")
    layers, during = Mixer.layers, set()

    def watched(*arguments):
        during.update(pool["num_threads"] for pool in blas.info())
        return layers(*arguments)

    monkeypatch.setattr(Mixer, "layers", watched)
    with blas.limit(limits=2):
        Engine.train(habits()).suggest("git s")
        assert during == {1}
        assert {pool["num_threads"] for pool in blas.info()} == {2}


@pytest.mark.parametrize("text", ["", "git", "git status"])
def test_a_text_that_adds_nothing_has_no_reasons(shell, text):
    assert shell.explain("git status", text, None) == []
