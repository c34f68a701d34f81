import os
import shutil
import subprocess

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from cryptic_shell.shell.quoting import escape
from cryptic_shell.shell.words import unquote
from cryptic_shell.surroundings.disk import listing
from cryptic_shell.surroundings.sources import paths

HOSTILE = [
    "a b", "it's", 'say "hi"', "$(touch ran)", "`touch ran`", "a\nb", "a\x1b[31m", "a;b&c|d", "*",
    "~", "=ls", "#x", "a!b", "a\\b", "{a,b}", "naïve 日本", "a\u202eb", os.fsdecode(b"a\xff"), "%1",
    "a\tb", "<a>",
]  # fmt: skip


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ("cat REA", ["cat README.md"]),
        ("cat src/m", ["cat src/main.py"]),
        ("cat s", ["cat setup.py", "cat src/"]),
        ("cd s", ["cd src", "cd src/"]),
        ("cat Ta", [r"cat Tax\ Papers/"]),
        (r"cat Tax\ Papers/2", [r"cat Tax\ Papers/2024\ return.txt"]),
        ("cat 'Tax P", ["cat 'Tax Papers/"]),
        ('cat "Tax Papers/2', ['cat "Tax Papers/2024 return.txt"']),
        ("cat 'Tax Papers'/2", [r"cat 'Tax Papers'/2024\ return.txt"]),
        ("cat src/../REA", ["cat src/../README.md"]),
        ("cat ../project/REA", ["cat ../project/README.md"]),
        ("cat ~/no", ["cat ~/notes.txt"]),
        ("cat $HOME/no", ["cat $HOME/notes.txt"]),
        ('cat "${HOME}/no', ['cat "${HOME}/notes.txt"']),
        ("cat $ELSEWHERE/REA", []),
        ("cat '~'/no", []),
        ("ls | sudo -u root env A=1 cat REA", ["ls | sudo -u root env A=1 cat README.md"]),
        ("sudo cd se", []),
        ("cd src && cat m", ["cd src && cat main.py"]),
        ("cd - && cat REA", []),
        ("git -C src mv m", ["git -C src mv main.py"]),
        ("sort <REA", ["sort <README.md"]),
        ("echo hi 2> REA", ["echo hi 2> README.md"]),
        ("echo REA", []),
        ("echo $(cat REA", ["echo $(cat README.md"]),
        ("ls # REA", []),
        ("tool --config=src/m", ["tool --config=src/main.py"]),
        ("grep REA", []),
        ("grep -A 3 word REA", ["grep -A 3 word README.md"]),
        ("ssh box cat REA", []),
        ("./src/m", ["./src/main.py"]),
        ("cat linked/m", ["cat linked/main.py"]),
        ("cd lin", ["cd linked", "cd linked/"]),
        ("cat a\0/", []),
    ],
)
def test_the_word_at_the_cursor(desk, typed, lines):
    desk.write(
        "README.md",
        "setup.py",
        "src/main.py",
        "Tax Papers/2024 return.txt",
        desk.home / "notes.txt",
    )
    (desk.folder / "linked").symlink_to("src")
    assert sorted(desk.lines(typed)) == lines


def test_one_list_serves_a_whole_word(desk):
    desk.write("README.md")
    lists = [desk.view.names(typed).names for typed in ("cat ", "cat R", "cat REX")]
    assert lists[0] is lists[1] is lists[2]


def test_cd_goes_up_by_the_text_and_other_commands_by_the_disk(desk):
    desk.write("deep/inner/", "deep/beside/", "below/")
    desk.cwd = desk.folder / "link"
    desk.cwd.symlink_to("deep/inner")
    assert desk.lines("cd ../be")[0] == "cd ../below"
    assert desk.lines("cat ../be") == ["cat ../beside/"]


def test_the_last_changed_comes_first(desk):
    desk.write("a1", "a3", "a4", age=5000)
    desk.write("a2", age=60)
    desk.write("a0", age=900)
    assert desk.lines("cat a")[:2] == ["cat a2", "cat a0"]


def test_files_written_all_at_once_are_not_recent(desk):
    desk.write(*(f"file{k}" for k in range(30)), age=0)
    for path in desk.folder.iterdir():
        os.utime(path, (desk.folder.stat().st_mtime,) * 2)
    assert max(name.recent for name in desk.weights("cat ").values()) < 0.05


@pytest.mark.parametrize(
    ("typed", "likely", "unlikely"),
    [
        ("cat ", "a.py", ".a"),
        ("cat ", "a.py", "a.pyc"),
        ("cat ", "a.py", "a.png"),
        ("python ", "a.py", "a.sh"),
        ("./", "a.sh", "a.py"),
    ],
)
def test_what_fits_the_command_weighs_more(desk, typed, likely, unlikely):
    desk.write("a.py", ".a", "a.pyc", "a.png", "a.sh")
    (desk.folder / "a.sh").chmod(0o755)
    weights = desk.weights(typed)
    assert weights[likely].exists > 3 * weights[unlikely].exists


@pytest.mark.parametrize("shell", ["bash", "zsh"])
@pytest.mark.parametrize("quote", ["", "'", '"'])
def test_hostile_names_reach_the_program_as_they_are(desk, shell, quote):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    desk.write(*HOSTILE)
    words = [quote + text for text in desk.weights("cat " + quote) if not text.endswith("/")]
    assert all(word.isprintable() for word in words)
    assert not any(desk.view.is_dead(f"cat {word} ") for word in words)
    line = r"printf '%s\0' " + " ".join(words)
    printed = subprocess.run(
        [shell, "-c", line], cwd=desk.folder, capture_output=True, check=True
    ).stdout
    assert sorted(os.fsdecode(printed).split("\0")[:-1]) == sorted(HOSTILE)
    assert not (desk.folder / "ran").exists()


def test_a_name_is_not_offered_as_an_option(desk):
    desk.write("-delete")
    assert "./-delete" in desk.weights("cat ")
    assert "-delete" not in desk.weights("cat ")


@given(
    st.text(st.characters(exclude_categories=["Cs"]), min_size=1), st.sampled_from(["", "'", '"'])
)
def test_spelling_can_be_read_back(name, quote):
    assert unquote(quote + escape(name, quote) + quote) == (name, "", True)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(
    st.lists(
        st.sampled_from([*" \\'\"$(){}<>|&;`~/=-.@#\n\0\ud800é", "cd ", "git ", "cat ", "add "])
    ).map("".join)
)
def test_any_text_gets_an_answer(desk, typed):
    assert 0 <= desk.view.names(typed).start <= len(typed)
    assert desk.view.is_dead(typed) in (True, False)
    desk.machine.note(typed, str(desk.cwd))


def test_a_large_folder_is_offered_in_parts(desk, monkeypatch):
    monkeypatch.setattr(paths, "MOST_OFFERED", 20)
    monkeypatch.setattr(paths, "MOST_NEWEST", 20)
    desk.write(*(f"{letter}{k}" for letter in "abcdef" for k in range(10)))
    assert len(desk.view.names("cat ").names) == 20
    assert desk.view.names("cat ").required == 0
    assert len(desk.lines("cat e")) == 10
    assert desk.view.names("cat e").required > 0.9
    assert desk.view.names("cat e").names is desk.view.names("cat e4").names
    assert desk.view.is_dead("cat g")


def test_nothing_is_dead_in_a_folder_too_large_to_list(desk, monkeypatch):
    monkeypatch.setattr(listing, "MOST_LISTED", 10)
    desk.write(*(f"file{k}" for k in range(30)))
    assert len(desk.lines("cat f")) == 10
    assert desk.view.names("cat f").required == 0
    assert not any(desk.view.is_dead(f"cat file{k} ") for k in range(30))
