"""The ignore rules, compared with git itself."""

import os
import random

import pytest

from cryptic_shell.surroundings.git.ignore import IgnoreRules
from cryptic_shell.surroundings.git.repository import find_repository
from cryptic_shell.surroundings.git.status import read_status

PARTS = ["a", "b", "*", "**", "*.log", "?", "[ab]", "[!a]", "[^b]", "a*", "[[:digit:]]", r"\*"]
ODD_LINES = ["x ", r"x\ ", r"\#x", "#x", r"\!x", "[", "\\", "/", "!", " x", "a//b", "[z-y]", "A"]
NAMES = ["c.log", "ab", "1", "*", "x", "x ", " x", "#x", "!x", "["]
FOLDERS = ["", "a/", "b/", "a/a/", "a/b/", "b/a/", "a/b/a/"]
ROUNDS = 40


@pytest.fixture(autouse=True)
def only_the_settings_of_the_test(monkeypatch):
    for variable in ("XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("GIT_CONFIG_SYSTEM", os.devnull)


def random_line(rng):
    if rng.random() < 0.15:
        return rng.choice(ODD_LINES)
    pattern = "/".join(rng.choices(PARTS, k=rng.choice([1, 1, 2, 3])))
    return rng.choice(["", "", "/", "!", "!/"]) + pattern + rng.choice(["", "", "/"])


def listed_by_git(desk, *arguments):
    return set(filter(None, desk.git(*arguments, "-z").split("\0")))


def assert_untracked_as_for_git(desk):
    rows = listed_by_git(desk, "status", "--porcelain")
    untracked = {row.removeprefix("?? ") for row in rows if row.startswith("?? ")}
    assert read_status(str(desk.folder), str(desk.home)).untracked == untracked
    return untracked


def test_random_rules_in_every_kind_of_file(desk):
    desk.commit()
    paths = [folder + name for folder in FOLDERS for name in NAMES]
    desk.write(*paths)
    files = [desk.home / ".config/git/ignore", ".git/info/exclude", ".gitignore", "a/.gitignore"]
    rng = random.Random(1)
    for number in range(ROUNDS):
        texts = ["\n".join(random_line(rng) for _ in range(rng.randrange(4))) for _ in files]
        for file, text in zip(files, texts, strict=True):
            desk.write(file, text=text, age=number)
        rules = IgnoreRules(find_repository(str(desk.folder)), str(desk.home))
        kept = listed_by_git(desk, "ls-files", "--others", "--exclude-standard")
        assert {path for path in paths if not rules.ignores(path)} == kept & set(paths), texts


@pytest.mark.parametrize(
    "files",
    [
        {".config/git/ignore": ".env"},
        {".gitconfig": "[core]\n\texcludesFile = ~/mine # all\n", "mine": ".env"},
        {".config/git/config": '[Core] excludesfile="~/my; own"', "my; own": ".env"},
        {".gitconfig": "[include]\npath = more", "more": "[core]\nexcludesfile=~/x", "x": ".env"},
        {
            ".gitconfig": '[includeIf "gitdir:project/"]\npath = yes\n'
            '[includeIf "gitdir:~/other/"]\npath = no',
            "yes": "[core]\nexcludesfile = ~/mine",
            "no": "[core]\nexcludesfile = ~/none",
            "mine": ".env",
        },
        {".gitconfig": "[core]\nignoreCase", ".config/git/ignore": ".ENV"},
    ],
)
def test_a_globally_ignored_file_is_not_offered_to_git_add(desk, files):
    desk.commit()
    for name, text in files.items():
        desk.write(desk.home / name, text=text + "\n")
    desk.write(".env", ".envrc", "new/.env", "new/.envrc", "secrets/.env")
    assert assert_untracked_as_for_git(desk) == {".envrc", "new/"}
    assert desk.lines("git add .en") == ["git add .envrc"]
    assert desk.lines("git add new/.en") == ["git add new/.envrc"]
    assert desk.lines("git add sec") == []
    assert "git add -f .env" in desk.lines("git add -f .en")
    assert "vim .env" in desk.lines("vim .en")


def test_the_folder_for_settings_can_be_moved(desk, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(desk.home / "settings"))
    desk.commit()
    desk.write(desk.home / "settings/git/ignore", text="one\n")
    desk.write(desk.home / ".config/git/ignore", text="two\n")
    desk.write("one", "two")
    assert assert_untracked_as_for_git(desk) == {"two"}


def test_an_ignored_folder_with_a_tracked_file(desk):
    desk.write("build/kept", age=100)
    desk.commit()
    desk.write(".gitignore", text="build/\n!build/new\n")
    desk.write("build/new", "empty/")
    assert assert_untracked_as_for_git(desk) == {".gitignore"}
    assert desk.lines("git add build/") == ["git add build/kept"]


def test_a_pattern_that_would_take_years_leaves_the_files(desk):
    desk.commit()
    desk.write(".gitignore", text="*a" * 30 + "[bc]\n")
    desk.write("a" * 200, "one.py")
    assert desk.lines("git add o") == ["git add one.py"]
