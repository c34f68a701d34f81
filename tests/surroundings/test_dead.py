import json

import pytest

from cryptic_shell.surroundings.habits import MOST_KEPT, PathHabits
from cryptic_shell.surroundings.line.places import WordPlace

DEAD = [
    "cat gone", "cat READEM.md", "cat README ", "cat src/gone", "cat gone/main.py",
    "cat README.md/x", "cat gone README.md", "cat gone | wc", "vim gone.py", "rm -rf gone",
    "wc -l gone", "cp gone there", "cd gone", "cd 2023", "cd gone && ls", "cd src && cat README.md",
    "clear; cat gone", "sudo cat gone", "sort < gone", "cat gone > out", "cat ~/gone",
    "cat $HOME/gone", "cat /gone/for/good", "cat gone/*.py", "cat gone*", "cat 'gone file'",
    "./gone.sh", "python gone.py", "source gone/bin/activate", "grep word gone",
    "pytest src/gone.py::test_it", "make -C gone", "make --directory=gone",
    "pip install -r gone.txt", "tar -xzf gone.tgz", "scp gone.txt box:", "head -n 5 gone",
    "git add gone", "cat -- gone",
]  # fmt: skip
ALIVE = [
    "", "cat ", "cat REA", "cat README.md ", "cat src/", "cat src/../README.md ", "cd ..", "cd -",
    "cd ~", "cd .", "cd src && cat main.py ", "cd - && cat gone", "cd $X && cat gone",
    "(cd src); cat README.md ", "mkdir gone", "mkdir -p gone/deeper", "touch gone",
    "echo hi > gone", "ls 2>&1", "ls >> gone/log", "cp README.md gone", "mv README.md gone",
    "tar -czf gone.tgz src", "gcc -o gone src/main.py", "tee gone", "mkdir gone && cd gone",
    "make && ./gone", "echo hi > gone; cat gone", "git clone url && cd gone", "scp box:gone/file .",
    "scp bo", "rsync -a src box:gone", "ssh box cat gone", "docker exec box cat /gone",
    "open https://example.org/gone", "cat *.gone", "cat src/*.gone", "cat {a,b}", "cat $FILE",
    "cat ~other/gone", "cat $(ls)/gone", "cat `ls`", "diff <(ls) <(ls src)", "vim !$", "cat -",
    "cat /dev/fd/63", "cat <<EOF\ngone", "cat <<< gone", "cat README.md # gone", "grep gone",
    "head -n 5", "ls -w 80", "ls --color always", "python -m gone", "python -c 'gone'",
    "pytest -k gone", "pytest src/main.py::test_it", "vim +12 README.md", "chmod 755 README.md",
    "go test ./...", "OUT=gone/x.txt make", "unknown gone.txt", "gone", "echo gone/x",
    "git commit -m gone", "git checkout -b gone/x", "cat 'README.md'", "docker pull gone/image",
    "grep -e one -e two README.md", "rg --max-depth 2 word", 'watch "ls src/"',
    "cat " + "src/../" * 140,
]  # fmt: skip


def test_priors(desk):
    desk.write("README.md", "src/main.py")
    assert [line for line in DEAD if not desk.view.is_dead(line)] == []
    assert [line for line in ALIVE if desk.view.is_dead(line)] == []


def test_git_takes_deleted_files_and_revisions(desk):
    desk.write("kept.py", "old/removed.py")
    desk.commit()
    desk.git("branch", "fix/crash")
    (desk.folder / "old/removed.py").unlink()
    (desk.folder / "old").rmdir()
    alive = [
        "git restore old/removed.py ",
        "git add old/rem",
        "git add ol",
        "git add old ",
        "git diff fix/crash ",
    ]
    alive += [
        "git diff fix/c",
        "git diff HEAD~2 ",
        "git diff main..x ",
        "git show 3fa9c01 ",
        "git checkout ma",
    ]
    assert [line for line in alive if desk.view.is_dead(line)] == []
    dead = [
        "cat old/removed.py",
        "git add never.py",
        "git diff old/never.py",
        "git diff -- main ",
        "git diff ../x",
    ]
    assert [line for line in dead if not desk.view.is_dead(line)] == []


def test_a_replaced_cd_may_jump(desk):
    desk.machine.tell(functions=["cd"])
    assert not desk.view.is_dead("cd proj")
    assert desk.view.is_dead("cd ./proj")
    assert desk.view.is_dead("cd gone/proj")


def test_cdpath(desk):
    desk.write(f"{desk.home}/code/site/")
    assert desk.view.is_dead("cd site")
    desk.machine.tell(cdpath=f".:{desk.home}/code")
    assert not desk.view.is_dead("cd site")
    assert desk.lines("cd si")[0] == "cd site"
    assert desk.view.is_dead("cd other")


def test_a_jump_that_worked_is_offered_again(desk):
    desk.run("cd proj")
    assert not desk.view.is_dead("cd proj")
    assert desk.view.is_dead("cd gone")


@pytest.mark.parametrize(("line", "ok"), [("cat READEM.md", False), ("cat READEM.md | wc", True)])
def test_a_mistake_is_no_habit(desk, line, ok):
    for _ in range(5):
        desk.run(line, ok)
    assert desk.view.is_dead("cat READEM.md")


def test_a_removal_that_outran_the_look_is_no_habit(desk):
    desk.run("rm old.txt")
    assert desk.view.is_dead("rm old.txt")


def test_an_unknown_command_is_learnt_argument_by_argument(desk):
    desk.write("in.csv")
    assert desk.view.names("plot ").required < 0.2
    desk.run("plot in.csv --into chart.svg")
    assert desk.view.is_dead("plot gone.csv")
    assert desk.view.names("plot ").required > 0.4
    assert not desk.view.is_dead("plot in.csv --into other.svg")
    assert not desk.view.is_dead("plot help")


def test_an_output_that_is_overwritten_stays_alive(desk):
    desk.run("render page.html")
    desk.write("page.html")
    for _ in range(6):
        desk.run("render page.html")
    (desk.folder / "page.html").unlink()
    desk.machine.refresh()
    assert not desk.view.is_dead("render page.html")


def test_a_file_that_an_editor_made_and_then_read_can_die(desk):
    desk.run("vim new.py")
    desk.write("new.py")
    desk.run("vim new.py")
    (desk.folder / "new.py").unlink()
    desk.machine.refresh()
    assert desk.view.is_dead("vim new.py")


def test_habits_overrule_the_table(desk):
    for day in range(3):
        desk.run(f"nano day{day}.md", ok=None)
    assert not desk.view.is_dead("nano day9.md")
    assert desk.view.is_dead("vim day9.md")


def test_habits_are_stored_without_text(desk):
    desk.write("in.csv")
    desk.run("plot in.csv")
    desk.run("cd proj")
    assert desk.machine.habits.changed
    stored = json.dumps(desk.machine.habits.to_data())
    assert not desk.machine.habits.changed
    assert not any(word in stored for word in ("plot", "csv", "proj"))
    desk.machine.habits = PathHabits(json.loads(stored))
    desk.machine.refresh()
    assert desk.view.is_dead("plot gone.csv")
    assert not desk.view.is_dead("cd proj")


@pytest.mark.parametrize(
    "data", [None, 7, {"version": 99}, {"version": 1}, {"version": 1, "runs": [["x"]]}]
)
def test_damaged_habits_are_none(data):
    assert PathHabits(data).to_data() == PathHabits().to_data()


def test_habits_are_bounded():
    habits = PathHabits()
    for k in range(MOST_KEPT + 50):
        habits.count(WordPlace(f"tool{k}"), "x", existed=False, worked=True)
    data = habits.to_data()
    assert len(data["runs"]) == len(data["excused"]) == MOST_KEPT
