import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.predict.prompt import PromptState
from cryptic_shell.predict.search.explore import Branch
from cryptic_shell.predict.search.ghost import BURST, ghosts
from cryptic_shell.storage.model import Model
from tests.support.habits import HABITS, habits


def with_habits(*lines):
    return Engine.train([*habits(100), *lines])


@pytest.mark.parametrize("make", [lambda line: Engine.train([line]), with_habits])
@pytest.mark.parametrize(
    "line",
    ["print 6*7+1000", "p total/count-1", "echo $((512*1024))", "x = price*1.2+fee", "calc 10/4"],
)
def test_a_ghost_never_ends_inside_a_word_or_an_expression(make, line):
    engine = make(line)
    ghosts = [
        found.text for typed in range(3, len(line)) if (found := engine.suggest(line[:typed]))
    ]
    assert ghosts
    assert all(f"{line} ".startswith(ghost.rstrip() + " ") for ghost in ghosts)


@pytest.mark.parametrize("word", ["frontend", "observability", "x86_toolchain"])
def test_a_copied_word_is_offered_whole(word):
    engine = with_habits(
        *(f"vim {name}.txt" for name in ("quick", "brown", "fox", "jumps", "over"))
    )
    line = f"mkdir {word} && cd {word}"
    ghosts = [engine.suggest(line[:typed]) for typed in range(len(line) - len(word) + 1, len(line))]
    assert {
        ghost.text.rstrip() for ghost in ghosts if ghost and line.startswith(ghost.text.rstrip())
    } == {line}


def test_an_unsure_ghost_stops_where_the_lines_part():
    spaces = ["alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel"]
    engine = with_habits(*(f"kubectl get pods -n {space}" for space in spaces), "ls -la")
    assert engine.suggest("kub").text == "kubectl get pods -n "


def test_a_ghost_stays_while_it_is_typed_along():
    lines = ["terraform plan", "terraform apply"]
    engine = with_habits(*lines, *lines[::-1], *HABITS)
    assert engine.suggest("terraform").text == engine.suggest("terraform ").text
    shown = {engine.suggest("docker compose up"[:typed]).text for typed in range(2, 17)}
    assert shown == {"docker compose up"}


def test_a_ghost_counts_as_ignored_only_after_a_burst_of_keys():
    prompt, ignored = PromptState(), []
    for typed in range(BURST + 1):
        prompt.move_to("terraform plan"[:typed])
        ignored.append(prompt.ignored)
        prompt.ghost = "terraform plan"
    assert ignored == [[]] * BURST + [["terraform plan"]]


@pytest.mark.parametrize(("chance", "shown"), [(0.55, "go west"), (0.9, "go east")])
def test_an_ignored_ghost_gives_way_only_if_it_was_unsure(chance, shown):
    def way(text, chance):
        end = Branch(text, chance, stop=chance)
        return Branch(text[:4], chance, children=[end])

    root = Branch("go ", 1.0, children=[way("go east", chance), way("go west", 1 - chance)])
    assert ghosts(root, [], len)[0][1].text == "go east"
    assert ghosts(root, ["go east"], len)[0][1].text == shown


def test_a_line_retyped_in_an_imported_history_is_a_typo():
    engine = Engine.train(
        ["git status", "ls", "git status", "git stauts", *["git status", "make"] * 4]
    )
    assert [found.text for found in engine.complete("git st")] == ["git status"]
    best = engine.correct("git stauts")[0]
    assert (best.text, best.confidence >= 0.5) == ("git status", True)


@pytest.mark.parametrize("first", ["doas docker run --rm ubuntu", "doas docker run --rm \\"])
def test_a_command_of_several_lines_is_offered_a_line_at_a_time(first):
    assert with_habits(*[f"{first}\necho done", "ls -la"] * 5).suggest("doa").text == first


def test_a_ghost_never_ends_at_an_escaped_space():
    lines = [rf"cat Tax\ Papers\ for\ the\ year\ {year}" for year in range(2020, 2029)]
    engine = with_habits(*lines)
    ghosts = [engine.suggest(lines[0][:typed]) for typed in range(2, len(lines[0]))]
    assert any(ghosts)
    assert not any(ghost.text.rstrip().endswith("\\") for ghost in ghosts if ghost)


def test_a_word_of_a_vocabulary_is_finished():
    engine = Engine(Model([Command(line) for line in HABITS], vocabulary={"kubernetes": 500}))
    assert engine.suggest("ls kubern").text == "ls kubernetes"


def test_a_new_history_is_not_recited_on_the_empty_prompt():
    engine = Engine.train([], "shell")
    for line in ("mkdir site", "cd site", "git init -q", "echo hello there", "ls"):
        engine.learn(line)
        assert engine.suggest("") is None
