import os
import subprocess

import pytest

from cryptic_shell.errors import CrypticError
from tools.simulate.shell_work import lay_out, work


@pytest.fixture
def tree(tmp_path):
    for folder in ("app", "app/models", "docs", "user guide"):
        (tmp_path / "tree" / folder).mkdir(parents=True)
        for name in ("index.md", "main.py", "parser.py", "it's here.txt"):
            (tmp_path / "tree" / folder / name).touch()
    return tmp_path / "tree"


def test_a_seed_is_one_person(tree, tmp_path):
    lines = [
        [command.text for command, _ in work(seed, tree, tmp_path / name, 60)]
        for seed, name in ((1, "a"), (1, "b"), (2, "c"))
    ]
    assert len(lines[0]) == 60
    assert lines[0] == lines[1]
    assert len(set(lines[0]) & set(lines[2])) < 10


def test_effects_show_in_the_surroundings(tree, tmp_path):
    removed, checked, typos = None, 0, 0
    for command, surroundings in work(5, tree, tmp_path / "scratch", 400):
        if removed:
            assert surroundings.is_dead(f"cat {removed} ")
            checked += 1
        removed = command.text[3:] if command.ok and command.text.startswith("rm ") else None
        typos += not command.ok
        if command.ok and command.text.startswith(("cd ", "git add ", "rm ", "cat ")):
            assert not surroundings.is_dead(command.text + " ")
    assert checked and typos


def test_harmless_work_runs_in_a_real_shell(tree, tmp_path):
    commands = [command for command, _ in work(3, tree, tmp_path / "a", 80, harmless=True)]
    space = lay_out(3, tree, tmp_path / "b")
    aliases = [f"alias {name}='{line}'" for name, line in space.person.aliases.items()]
    lines = [f"echo $PWD >&3; {command.text}" for command in commands]
    script = "\n".join(["shopt -s expand_aliases; exec 3>&1 >/dev/null", *aliases, *lines])
    environment = {"HOME": str(space.home), "PATH": os.pathsep.join(space.path)}
    done = subprocess.run(
        ["bash", "-c", script],
        cwd=space.root,
        env=environment,
        input="",
        capture_output=True,
        text=True,
    )
    assert done.stdout.splitlines() == [
        command.cwd.replace("/a/home/", "/b/home/") for command in commands
    ]
    assert "No such file" not in done.stderr
    assert "not found" not in done.stderr


def test_an_empty_tree_is_refused(tmp_path):
    (tmp_path / "empty").mkdir()
    with pytest.raises(CrypticError, match="no files"):
        lay_out(1, tmp_path / "empty", tmp_path / "scratch")
