import shutil

import pytest

from cryptic_shell.surroundings.git import status
from cryptic_shell.surroundings.git.status import read_status


def changed_files(desk):
    found = read_status(str(desk.folder), str(desk.home))
    return {path for path in found.changed if path and not path.endswith("/")} | found.untracked


@pytest.mark.parametrize(
    ("init", "afterwards"),
    [
        ((), ()),
        ((), ("update-index", "--index-version=4")),
        (("--object-format=sha256",), ()),
        ((), ("update-index", "--skip-worktree", "same.py")),
    ],
)
def test_changes_are_those_that_git_sees(desk, init, afterwards):
    rules = "*.log\n!keep.log\n/top.txt\nbuild/\ndocs/*.html\n**/cache\nsrc/**/gen.py\n# note\n"
    desk.write(".gitignore", text=rules, age=100)
    desk.write("src/.gitignore", text="local*\n", age=100)
    desk.write(
        "same.py",
        "src/edited.py",
        "src/deep/gone.py",
        "docs/api/a.md",
        "é x",
        "long" * 50,
        "m",
        age=100,
    )
    desk.commit(*init)
    if afterwards:
        desk.git(*afterwards)
    desk.write("src/edited.py", "é x", text="more")
    (desk.folder / "src/deep/gone.py").unlink()
    desk.write(
        "a.log",
        "keep.log",
        "top.txt",
        "src/top.txt",
        "build/x",
        "src/build",
        "docs/a.html",
        "local.py",
    )
    desk.write(
        "docs/api/a.html",
        "src/cache/x",
        "src/gen.py",
        "src/deep/gen.py",
        "src/local.py",
        "new/file",
    )
    desk.write("venv/.gitignore", text="*\n")
    seen = changed_files(desk)
    assert seen == {
        entry[3:] for entry in desk.git("status", "--porcelain", "-z").split("\0") if entry
    }


def test_git_add_offers_the_way_to_a_changed_file(desk):
    desk.write("aaa/one.py", "app/one.py", "app/two.py", "app/three.py", age=100)
    desk.write(".gitignore", text="*.log\n", age=100)
    desk.commit()
    desk.write("app/two.py", "app/trace.log", text="more")
    for command in ("git add", "git diff", "git restore", "git -C . add -p"):
        assert desk.lines(f"{command} a")[0] == f"{command} app/"
        assert desk.lines(f"{command} app/t")[0] == f"{command} app/two.py"
    weights = desk.weights("git add app/")
    assert weights["two.py"].exists > 10 * weights["three.py"].exists
    assert "trace.log" not in weights
    assert desk.lines("vim a")[0] == "vim app/"
    assert desk.weights("vim app/")["three.py"].exists == 1
    desk.git("add", "-A")
    assert desk.weights("git add app/")["two.py"].exists < 0.1
    assert desk.lines("git restore --staged app/t")[0] == "git restore --staged app/two.py"
    desk.cwd = desk.folder / "aaa"
    (desk.folder / "app/one.py").unlink()
    assert desk.lines("git restore ../app/")[0] == "git restore ../app/one.py"


@pytest.mark.parametrize("is_packed", [False, True])
def test_branches_tags_and_remotes(desk, is_packed):
    desk.commit()
    for branch in ("fix/last", "fix/first", "fix/never"):
        desk.git("branch", branch)
    for branch in ("fix/first", "fix/last", "main"):
        desk.git("checkout", "-q", branch)
    desk.git("tag", "-a", "v1.0", "-m", "first")
    desk.git("remote", "add", "upstream", "../nowhere")
    desk.git("update-ref", "refs/remotes/upstream/theirs", "HEAD")
    if is_packed:
        desk.git("pack-refs", "--all")
    for command in (
        "git checkout fi",
        "git checkout fix/",
        "git switch fix/",
        "git merge f",
        "git branch -d f",
    ):
        assert [line.rpartition("/")[2] for line in desk.lines(command)] == [
            "last",
            "first",
            "never",
        ]
    assert desk.lines("git checkout th") == ["git checkout theirs"]
    assert desk.lines("git rebase up") == ["git rebase upstream/theirs"]
    assert desk.lines("git show v") == ["git show v1.0"]
    assert desk.lines("git push up") == ["git push upstream"]
    assert desk.lines("git push upstream ")[0] == "git push upstream main"
    assert desk.lines("git checkout -b fi") == desk.lines("git checkout -- fi") == []


def test_a_linked_working_tree(desk):
    desk.write("one.py", "other.py")
    desk.commit()
    desk.git("worktree", "add", "-q", "../linked", "-b", "side")
    desk.write("../linked/other.py", text="more")
    desk.cwd = desk.folder.parent / "linked"
    assert desk.lines("git push origin ")[0] == "git push origin side"
    assert desk.lines("git merge m") == ["git merge main"]
    assert (
        desk.weights("git add ")["other.py"].exists > 10 * desk.weights("git add ")["one.py"].exists
    )


def test_a_branch_name_stays_text(desk):
    desk.commit()
    desk.git("branch", "x$(id);y")
    assert desk.lines("git switch x") == [r"git switch x\$\(id\)\;y"]


@pytest.mark.parametrize(
    "damage",
    [lambda index: index[:40], lambda index: b"junk", lambda index: index[:12] + b"\xff" * 200],
)
def test_a_damaged_index_leaves_the_files(desk, damage):
    desk.write("one.py")
    desk.commit()
    index = desk.folder / ".git/index"
    index.write_bytes(damage(index.read_bytes()))
    assert desk.lines("git add o") == ["git add one.py"]


def test_a_split_index_is_not_taken_for_an_empty_one(desk):
    desk.write("one.py")
    desk.commit()
    desk.git("update-index", "--split-index")
    assert read_status(str(desk.folder), str(desk.home)) is None


def test_a_large_tree_is_compared_where_the_work_was(desk, monkeypatch):
    monkeypatch.setattr(status, "MOST_COMPARED", 3)
    desk.write(*(f"old{k}/file" for k in range(9)), age=9000)
    desk.write("work/file", age=100)
    desk.commit()
    desk.write("work/file", "old8/file", text="more")
    assert changed_files(desk) == {"work/file"}


def test_outside_a_repository(desk):
    desk.write("one.py")
    desk.commit()
    shutil.rmtree(desk.folder / ".git")
    assert desk.lines("git switch m") == []
    assert desk.view.names("git switch ").required == 0
