"""A word moves only to a place of its own kind: in a shell, and where nobody described the host."""

from random import Random

import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.base.suggestion import SHOWN, Proposal
from cryptic_shell.surroundings.disk.reader import PatientReader
from cryptic_shell.surroundings.machine import Machine
from cryptic_shell.trees.classes import WordClasses
from tools.simulate.log import commands
from tools.simulate.person import CITIES

HABITS = ["git status", "git push --force", "make test", "ls -la", "cd src", "fg", "mv a b"]


def shell(*lines, language="shell"):
    return Engine.train([*Random(0).choices(HABITS, k=80), *lines], language)


def offers(engine, typed, **context):
    found = [engine.suggest(typed, **context), *engine.complete(typed, **context)]
    return [each.text for each in found if each]


@pytest.fixture
def look(tmp_path):
    """Gives what a prompt sees of the folder as it is now."""
    (tmp_path / "bin").mkdir()
    for program in ("git", "make", "ls", "mv", "tee", "npm", "fgrep"):
        (tmp_path / "bin" / program).touch(0o755)

    def context():
        machine = Machine(reader=PatientReader())
        machine.tell(path=[str(tmp_path / "bin")])
        return {"cwd": str(tmp_path), "surroundings": machine.at(str(tmp_path))}

    return context


@pytest.mark.parametrize("language", ["shell", None])
@pytest.mark.parametrize("typed", ["head -3", "tail -n5 -38", "git log -3"])
def test_a_hash_is_never_pasted_into_an_option(language, typed):
    engine = shell(*["git show 38cf81d", "git checkout 38cf81d"] * 3, language=language)
    engine.observe("38cf81d Mend the build")
    assert not any("8cf81d" in text for text in offers(engine, typed))


@pytest.mark.parametrize(
    ("habit", "typed", "foreign"),
    [
        ("git push --force", "git merge --f", "--force"),
        ("rsync --archive a b", "sudo tar --a", "--archive"),
        ("ls -la | grep --color x", "ls -la | sort --c", "--color"),
        ("cat report.txt", "rep", "report.txt"),
        ("make distclean", "git dist", "distclean"),
    ],
)
def test_a_word_stays_with_its_command(habit, typed, foreign):
    assert not any(foreign in text for text in offers(shell(*[habit] * 5), typed))


def test_an_option_moves_between_lines_of_its_own_command():
    engine = shell(*["git merge --no-edit main"] * 4)
    assert engine.suggest("git merge topic --no").text.startswith("git merge topic --no-edit")


def test_a_commands_own_option_is_offered_instead(look):
    assert shell().suggest("git merge --f", **look()).text.startswith("git merge --ff")


def test_a_whole_word_is_not_made_into_a_rarer_one(look):
    assert shell("fgrep x y").suggest("fg", **look()) is None


def test_a_word_that_is_used_once_is_offered_only_while_it_is_in_hand():
    numbers = [str(number) for number in Random(1).sample(range(10_000, 70_000), 20)]
    engine = shell("kill 98765", *(f"kill {number}" for number in numbers), *HABITS * 2)
    assert not offers(engine, "kill 987")
    engine.observe("98765 pts/1 sleep")
    assert engine.suggest("kill 987").text == "kill 98765"


@pytest.mark.parametrize(
    ("habit", "line"),
    [
        ("fg", "rg todo"),
        ("mv big.iso old", "pv big.iso"),
        ("tee docs", "tree docs"),
        ("npm install", "pnpm install"),
        ("cat notes", "bat notes"),
        ("top", "htop"),
    ],
)
def test_a_real_program_that_is_missing_is_no_typo(look, habit, line):
    engine = shell(*[habit] * 9, Command(line, ok=False))
    assert habit.split()[0] not in [fix.text.split()[0] for fix in engine.correct(line, **look())]
    undescribed = shell(*[habit] * 9, Command(line, ok=False), language=None)
    assert all(fix.confidence < SHOWN for fix in undescribed.correct(line))


def test_a_script_that_failed_is_offered_once_it_exists(look, tmp_path):
    engine = shell(Command("./deploy.sh", ok=False), "ls -la")
    assert not offers(engine, "./dep", **look())
    (tmp_path / "deploy.sh").touch(0o755)
    assert engine.suggest("./dep", **look()).text.rstrip() == "./deploy.sh"


def test_days_months_cities_and_names_form_classes_with_no_language():
    log = commands(5, 1500)
    classes = [found.words for found in WordClasses(Engine.train(log).forest).classes]
    names = [c.text[3:].partition("/")[0] for c in log if c.ok and c.text.startswith("NM")]
    months = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()  # noqa: SIM905
    kinds = {"days": {str(day) for day in range(32)}, "months": set(months), "cities": set(CITIES)}
    for kind, words in (kinds | {"surnames": set(names)}).items():
        own = max(classes, key=lambda found: sum(found[word] for word in words))
        share = sum(own[word] for word in words) / own.total()
        assert share > (0.5 if kind == "surnames" else 0.8), kind


class TestTheEmptyPrompt:
    def test_a_lone_name_that_is_always_about_is_not_offered(self):
        words = ["status", "diff", "log", "push", "pull", "fetch", "branch", "stash", "add ."]
        engine = Engine.train([f"git {word}" for word in Random(3).choices(words, k=150)], "shell")
        ghost = engine.suggest("")
        assert ghost is None or ghost.text.strip() != "git"

    def test_the_line_just_run_is_offered_again_only_by_habit(self):
        engine = Engine.train(["ls", "make test"], "shell")
        engine.expect([], ["make test"])
        assert "make test" not in [ghost.text for ghost in [engine.suggest("")] if ghost]
        retrier = Engine.train(["ls", *["make test"] * 9], "shell")
        retrier.expect([], ["make test"])
        assert retrier.suggest("").text == "make test"

    def test_a_proposal_is_the_ghost_until_the_next_command(self):
        engine = shell("mkdir zoo")
        engine.expect([Proposal("cd zoo", 0.7)])
        assert engine.suggest("").text == engine.suggest("cd").text == "cd zoo"
        engine.learn("git status")
        assert "cd zoo" not in offers(engine, "")

    def test_the_persons_own_sequel_beats_a_proposal(self):
        engine = shell(*["git add .", "make test"] * 4, "git add .")
        engine.expect([Proposal("git commit", 0.7)])
        assert engine.suggest("").text == "make test"

    def test_a_destructive_proposal_is_never_the_ghost(self):
        engine = shell("rm docs")
        engine.expect([Proposal("rm -r docs", 0.9)])
        assert not any(text.startswith("rm") for text in offers(engine, ""))
