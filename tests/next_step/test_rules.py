"""What the line, the status and the disk tell with no output, as in zsh.

A row is the set-up, the line, its status, and the step.
"""

import doctest
import os
import shutil

import pytest

from cryptic_shell.next_step import layouts, uptake, vocabulary, wording

# fmt: off
FORM = [
    ("", "% ls -l", 127, "ls -l"),
    ("", "ann@box:~/src$ gti status", 127, "git status"),
    ("", "git commit -amend", 1, "git commit --amend"),
    ("", "git log –oneline", 128, "git log --oneline"),
    ("", "ls —l", 2, "ls -l"),
    ("", "grep “a b” 'c — “d”'", 2, "grep \"a b\" 'c — “d”'"),
    ("", "git\N{NO-BREAK SPACE}status", 127, "git status"),
    ("", "git git status", 1, "git status"),
    ("", "git clone git clone x", 129, "git clone x"),
    ("", "gi tstatus", 127, "git status"),
    ("", "gits tatus", 127, "git status"),
    ("", "git sta tus", 1, "git status"),
    ("", "git add.", 1, "git add ."),
    ("", "cd..", 127, "cd .."),
    ("", "ls - l", 2, "ls -l"),
    ("mkdir Docs", "CD dOCS", 127, "cd Docs"),
    ("", "Git commit -m Fix", 127, "git commit -m Fix"),
    ("", "пше ыефегы", 127, "git status"),
    ("", "git ыефегы", 1, "git status"),
    ("", "gti statsu", 127, "git status"),
    ("touch notes.txt", "cta ntoes.txt", 127, "cat notes.txt"),
    ("", "ls | grpe x", 127, "ls | grep x"),
    ("", "git stash pip", 1, "git stash pop"),
    ("", "cargo build --relase", 1, "cargo build --release"),
    ("", "htop", 127, None),
    ("", "rake", 127, None),
    ("", "jest", 127, None),
    ("", "grep ann’s x", 2, None),
]
DISK = [
    ("mkdir docs", "cp docs copy", 1, "cp -r docs copy"),
    ("mkdir docs", "sudo rm docs", 1, "sudo rm -r docs"),
    ("mkdir src", "grep TODO src", 2, "grep -r TODO src"),
    ("mkdir d; touch d/a", "rmdir d", 1, "rm -r d"),
    ("mkdir site", "zip site.zip site", 0, "zip -r site.zip site"),
    ("", "mkdir a/b", 1, "mkdir -p a/b"),
    ("touch a.iso", "mv a.iso old/2026/", 1, "mkdir -p old/2026 && mv a.iso old/2026/"),
    ("touch a; mkdir backups", "cp a bakcups/", 1, "cp a backups/"),
    ("", "ls > logs/today", 1, "mkdir -p logs && ls > logs/today"),
    ("script go.sh", "./go.sh now", 126, "chmod +x go.sh && ./go.sh now"),
    ("script go; chmod +x go", "go now", 127, "./go now"),
    ("touch tool.py", "tool.py", 127, "python3 tool.py"),
    ("mkdir s; script s/go.sh; chmod +x s/*", "./go.sh", 127, "s/go.sh"),
    ("mkdir src", "src/", 126, "cd src/"),
    ("mkdir src; touch src/a.py", "cd src/a.py", 1, "cd src"),
    ("mkdir components", "cd comp", 1, "cd components"),
    ("", "cd drafts", 1, "mkdir -p drafts && cd drafts"),
    ("mkdir logs", "cat logs", 1, "ls logs"),
    ("mkdir 'my conf'; touch 'my conf/a.yml'", "cat a.yml", 1, "cat 'my conf/a.yml'"),
    ("touch ../a.yml", "cat a.yml", 1, "cat ../a.yml"),
    ("touch a.py", "python3 project/a.py", 2, "python3 a.py"),
    ("touch report.py", "python3 report", 2, "python3 report.py"),
    ("touch 'a b.txt'", "cat a b.txt", 1, "cat 'a b.txt'"),
    ("printf 'PK\\3\\4' > a.zip", "tar xf a.zip", 2, "unzip a.zip"),
    ("touch a; tar czf a.tgz a", "tar xjf a.tgz", 2, "tar xf a.tgz"),
    ("touch target", "ln -s link target", 1, "ln -s target link"),
    ("", "python -V", 127, "python3 -V"),
    ("mkdir a b; touch a/x.yml b/x.yml", "cat x.yml", 1, None),
    ("touch log1.txt main.o test_a.py", "cat log2.txt", 1, None),
    ("touch main.o", "cat main.c", 1, None),
    ("touch test_a.py", "cat test_b.py", 1, None),
    ("touch notes.txt~", "rm notes.txt gone", 1, None),
    ("mkdir src", "grep TODO src/*", 1, None),
    ("", "mv gone old/2026/", 1, None),
    ("script go.sh", "make && ./go.sh", 2, None),
    ("", "cat " + "x" * 300, 1, None),
]
PROJECT = [
    ("package", "npm dev", 1, "npm run dev"),
    ("package", "nmp run biuld", 127, "npm run build"),
    ("package", "npm start", 1, "npm run dev"),
    ("package", "make build", 2, "npm run build"),
    ("package", "yarn dev", 127, "npm run dev"),
    ("mkdir web; cd web; package", "npm run dev", 254, "cd web && npm run dev"),
    ("echo test: > Makefile", "make tests", 2, "make test"),
    ("echo test: > ../Makefile", "make test", 2, "make -C .. test"),
    ("touch CMakeLists.txt", "make", 2, "cmake -B build"),
    ("environment .venv", "pytest -x", 127, "source .venv/bin/activate && pytest -x"),
    ("environment .venv", "source venv/bin/activate", 1, "source .venv/bin/activate"),
    ("", "gh pr list", 4, "gh auth login"),
    ("", "gh pr list", 1, None),
    ("package", "npm run build", 1, None),
    ("echo test: > Makefile", "make test", 2, None),
]
SEQUELS = [
    ("mkdir 'a b'", "mkdir 'a b'", 0, "cd 'a b'"),
    ("mkdir ./-x", "mkdir -- -x", 0, "cd ./-x"),
    ("mkdir widgets", "git clone git@example.com:ann/widgets.git", 0, "cd widgets"),
    ("mkdir mine", "git clone https://example.com/widgets mine", 0, "cd mine"),
    ("mkdir w ../w", "git clone --depth 1 ../w/", 0, "cd w"),
    ("mkdir app", "cargo new app", 0, "cd app"),
    ("mkdir v1; touch v1/a; tar czf x.tgz v1", "tar xzf x.tgz", 0, "cd v1"),
    ("mkdir v1; tar cf x.tar v1", "tar --extract --file=x.tar", 0, "cd v1"),
    ("mkdir '$(a)'; tar cf x.tar '$(a)'", "tar -xf x.tar", 0, "cd '$(a)'"),
    ("mkdir ./-P; tar cf x.tar ./-P", "tar -xf x.tar", 0, "cd ./-P"),
    ("touch x.zip", "wget https://example.com/x.zip", 0, "unzip x.zip"),
    ("environment env", "python3 -m venv env", 0, "source env/bin/activate"),
    ("script a; chmod +x a", "cc -o a a.c", 0, "./a"),
    ("printf '\\177ELF' > app; chmod +x app", "make", 0, "./app"),
    ("script a.sh; chmod +x a.sh", "chmod +x a.sh", 0, "./a.sh"),
    ("", "vim notes", 148, "fg"),
    ("", "vim notes", 130, None),
    ("mkdir a b", "mkdir a b", 0, None),
    ("mkdir -p a/a", "cd a && mkdir a", 0, None),
    ("mkdir v1; tar cf x.tar v1", "tar cf x.tar v1", 0, None),
    ("mkdir init", "du init", 0, None),
    ("touch key; chmod 700 key", "chmod 700 key", 0, None),
]
STOPPED = "diverged; git rebase topic; echo both > a.txt"
GIT = [
    ("remote; git switch -c x", "git push", 128, "git push --set-upstream origin x"),
    ("remote; change two", "git push", 1, "git pull --rebase"),
    ("remote; git commit --amend -m x", "git push", 1, "git push --force-with-lease"),
    ("remote", "git push origin master", 1, "git push origin main"),
    ("remote", "git remote add origin x", 3, "git remote set-url origin x"),
    ("repo; git branch x", "git checkout -b x", 128, "git checkout x"),
    ("repo", "git switch cart", 128, "git switch -c cart"),
    ("repo; git branch fix/cart", "git switch cart", 128, "git switch fix/cart"),
    ("repo; git branch topic", "git chekcout topci", 1, "git checkout topic"),
    ("diverged", "git branch -d topic", 1, "git branch -D topic"),
    ("diverged; echo edited > a.txt", "git merge topic", 1, "git stash && git merge topic"),
    ("diverged; git merge topic", "git merge topic", 1, "git status"),
    (f"{STOPPED}; git add .", "git pull", 1, "git rebase --continue"),
    (STOPPED, "git rebase --continue", 1, "git add a.txt && git rebase --continue"),
    (f"{STOPPED}; git add .", "git merge --abort", 128, "git rebase --abort"),
    ("repo; echo edited > a.txt", "git commit -m x", 1, "git commit -a -m x"),
    ("repo", "git commit -m fix the cart", 1, 'git commit -m "fix the cart"'),
    ("remote", "git pull origin/main", 1, "git pull origin main"),
    ("repo", "git checkoutmain", 1, "git checkout main"),
    ("mkdir -p a/b; touch a/b/c.py; repo", "python3 c.py", 2, "python3 a/b/c.py"),
    ("repo", "status", 127, "git status"),
    ("git init app", "git log", 128, "cd app && git log"),
    ("git init; touch b; git add b", "git add b", 0, "git commit"),
    ("remote; change two", "git commit -am two", 0, "git push"),
    ("remote; git tag v1", "git tag v1", 0, "git push origin v1"),
    ("remote; git switch -c x", "make test && git push", 128, None),
    ("remote; touch .git/hooks/pre-push", "git push", 1, None),
    ("remote", "git push", 128, None),
    ("repo", "git checkout gone.txt", 1, None),
    ("repo", "git commit -m one", 0, None),
    ("remote", "git commit --amend", 0, None),
]
# fmt: on
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
ROWS = FORM + DISK + PROJECT + SEQUELS + [pytest.param(*row, marks=needs_git) for row in GIT]


@pytest.mark.parametrize(("before", "line", "status", "expected"), ROWS)
def test_the_step_without_output(workplace, before, line, status, expected):
    workplace.arrange(before)
    assert workplace.next_line(line, status) == expected


def test_output_that_tells_another_story_overrules_the_disk(workplace):
    workplace.arrange("mkdir docs")
    assert workplace.next_line("cp docs copy", 1, "cp: No space left on device") is None


def test_a_destructive_mend_is_marked(workplace):
    workplace.arrange("mkdir docs")
    assert workplace.step("rm docs").is_destructive
    assert not workplace.step("cp docs copy").is_destructive


def test_fish_has_its_own_activation(workplace):
    workplace.arrange("environment .venv")
    assert workplace.next_line("uv venv", 0, program="fish") == "source .venv/bin/activate.fish"


def test_root_is_asked_for_only_where_it_helps(workplace, monkeypatch):
    denied = "Permission denied"
    assert workplace.next_line("apt install jq", 100, denied) == "sudo apt install jq"
    assert workplace.next_line("sudo apt install jq", 100, denied) is None
    assert workplace.next_line("git fetch", 128, f"{denied} (publickey)") is None
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    assert workplace.next_line("apt install jq", 100) == "sudo apt install jq"
    assert workplace.next_line("mkdir /opt", 1) == "sudo mkdir /opt"
    assert workplace.next_line("apt search jq", 100) is None


def test_the_disk_is_left_alone_when_it_is_not_the_hosts(workplace):
    assert workplace.next_line("mkdir a/b", cwd=None) is None
    assert workplace.next_line("acme up", 1, "Run `acme login`", cwd=None) == "acme login"


@pytest.mark.parametrize(
    "line", [" mkdir a/b", "TOKEN=ghp_" + "a1B2" * 9 + " mkdir a/b", "mkdir a/b\nls"]
)
def test_a_line_that_may_not_be_kept_has_no_step(workplace, line):
    assert workplace.next_line(line) is None


@pytest.mark.parametrize("module", [layouts, uptake, vocabulary, wording])
def test_the_docstrings_examples(module):
    assert doctest.testmod(module) == (0, 1)
