from datetime import date

import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import Language
from cryptic_shell.surroundings.disk.reader import PatientReader
from cryptic_shell.surroundings.machine import Machine


@pytest.fixture
def folder(tmp_path):
    project = tmp_path / "project"
    (project / "Tax Papers").mkdir(parents=True)
    (project / "README.md").touch()
    (project / "Makefile").write_text("test:\n\tfalse\ntests:\n\ttrue\nrelease-notes:\n\ttrue\n")
    return str(project)


@pytest.fixture
def here(folder, tmp_path):
    (tmp_path / "bin").mkdir()
    for program in ("git", "cat", "make", "clear", "ls", "grep", "mkdir"):
        (tmp_path / "bin" / program).touch(0o755)
    machine = Machine(reader=PatientReader())
    machine.tell(path=[str(tmp_path / "bin")])
    return machine.at(folder)


def ghost(lines, typed, folder, here):
    found = Engine.train(lines, "shell").suggest(typed, folder, surroundings=here)
    return found and found.text.rstrip()


@pytest.mark.parametrize(
    ("typed", "whole"),
    [
        ("cat REA", "cat README.md"),
        ("cd T", r"cd Tax\ Papers"),
        ("make rel", "make release-notes"),
        ("git stat", "git status"),
    ],
)
def test_what_exists_is_offered_from_the_first_minute(folder, here, typed, whole):
    assert ghost([], typed, folder, here).rstrip("/") == whole


def test_the_library_looks_at_no_disk_unless_asked(folder):
    assert ghost(["ls"], "cat REA", folder, None) is None


def test_a_file_that_is_gone_is_not_offered_but_one_to_be_made_is(folder, here):
    lines = ["cat REPORT.txt", "mkdir build"] * 5
    assert ghost(lines, "cat RE", folder, here) == "cat README.md"
    assert ghost(lines, "mkdir b", folder, here) == "mkdir build"


def test_no_word_is_invented_where_real_ones_fit(folder, here):
    assert ghost(["clear"] * 5, "cat rea", folder, here) is None


@pytest.mark.parametrize(
    ("line", "is_slip"),
    [
        ("git stauts -s", True),
        ("cat READEM.md", True),
        ("make tset", True),
        ("make test", False),
        ("grep needle README.md", False),
        ("git stash -s", False),
    ],
)
def test_a_failed_line_is_a_typo_only_if_it_looks_like_one(folder, here, line, is_slip):
    engine = Engine.train(["git status -s", "make tests"], "shell")
    assert engine.is_slip(line, folder, None, here) == is_slip


def test_the_fix_of_a_mistyped_file_comes_next(folder, here):
    engine = Engine.train([Command("cat READEM.md", ok=False, cwd=folder)], "shell")
    for typed in ("", "cat R"):
        assert engine.suggest(typed, folder, surroundings=here).text == "cat README.md"


@pytest.mark.parametrize(
    ("typed", "starts"), [("AN15", ("MAR", "APR")), ("AN15MARLI", ("LIS", "LIM", "LIN"))]
)
def test_a_new_agent_is_offered_near_dates_and_real_cities(typed, starts):
    formats = Formats(Language.named("amadeus"), date(2027, 3, 10))
    found = Engine.train([], "amadeus").suggest(typed, surroundings=formats)
    assert found.text.endswith(starts)


def test_a_printed_word_does_not_start_inside_a_code():
    formats = Formats(Language.named("amadeus"), date(2027, 3, 10))
    engine = Engine.train(["FXP", "RTQ1W2E3"] * 3, "amadeus")
    engine.observe("RP/LISSIM001/ 7KQZ2P")
    offered = [
        engine.suggest("FXL", surroundings=formats),
        *engine.complete("FXL", surroundings=formats),
    ]
    assert not any(found and "SIM" in found.text for found in offered)
    assert engine.suggest("RT7K", surroundings=formats).text == "RT7KQZ2P"


def test_the_next_command_is_offered_whole_after_the_surroundings_have_changed(folder, here):
    engine = Engine.train(["make release-notes", "git status --short --branch"] * 20, "shell")
    engine.learn_all([Command("make release-notes")])
    engine.suggest("", folder)
    assert engine.suggest("", folder, surroundings=here).text == "git status --short --branch"
