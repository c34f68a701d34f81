"""Refs in both of git's formats, compared with git itself. Reftables need git 2.45."""

import random
import subprocess

import pytest

from cryptic_shell.surroundings.git.repository import read_refs

REFTABLE = ("--ref-format=reftable",)


def start(desk, *options):
    try:
        desk.commit(*options)
    except subprocess.CalledProcessError:
        pytest.skip("this git has no reftables")


def assert_as_for_git(desk):
    def names(kind):
        return desk.git("for-each-ref", "--format=%(refname:strip=2)", f"refs/{kind}").split()

    refs = read_refs(str(desk.folder))
    assert refs.current == desk.git("branch", "--show-current").strip()
    assert sorted(refs.branches) == names("heads")
    assert sorted(refs.tags) == names("tags")
    assert {*refs.remote_branches, "origin/HEAD"} == {*names("remotes"), "origin/HEAD"}
    assert refs.is_complete
    return refs


@pytest.mark.parametrize("options", [(), REFTABLE, (*REFTABLE, "--object-format=sha256")])
def test_refs_are_those_that_git_lists(desk, options):
    start(desk, *options)
    many = "".join(f"create refs/heads/topic/{number}-of-many HEAD\n" for number in range(300))
    subprocess.run(["git", "update-ref", "--stdin"], input=many.encode(), cwd=desk.folder)
    desk.git("tag", "-am", "first", "v1")
    desk.git("update-ref", "refs/remotes/origin/theirs", "HEAD")
    desk.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/theirs")
    desk.git("switch", "-c", "first")
    desk.git("switch", "-c", "größer")
    desk.git("branch", "-D", "topic/7-of-many")
    assert assert_as_for_git(desk).used == ("größer", "first", "main")
    desk.git("pack-refs", "--all")
    assert assert_as_for_git(desk).used == ("größer", "first", "main")
    desk.git("switch", "--detach")
    assert_as_for_git(desk)
    desk.git("worktree", "add", "../linked", "-b", "side")
    desk.folder = desk.folder.parent / "linked"
    assert assert_as_for_git(desk).current == "side"


def test_a_damaged_reftable_gives_what_can_be_read(desk):
    start(desk, *REFTABLE)
    desk.git("switch", "-c", "other")
    desk.git("pack-refs")
    (table,) = (desk.folder / ".git/reftable").glob("*.ref")
    whole, rng = table.read_bytes(), random.Random(1)
    for length in range(len(whole)):
        table.write_bytes(whole[:length])
        assert not read_refs(str(desk.folder)).is_complete
    for at in range(len(whole)):
        table.write_bytes(whole[:at] + rng.randbytes(1) + whole[at + 1 :])
        assert read_refs(str(desk.folder)).current != ".invalid"
