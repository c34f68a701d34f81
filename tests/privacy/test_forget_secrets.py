import pytest
from click.testing import CliRunner

from cryptic_shell.base.command import Command
from cryptic_shell.cli.forget import command
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.storage.profile import Profile


def store(name, lines, language=PLAIN):
    """Past the gate, as an older version would have stored them."""
    with Profile(name) as profile:
        profile.language = language
        profile.store.add_log("old", [Command(line) for line in lines])


def stored(name):
    with Profile(name) as profile:
        return [kept.text for kept in profile.store.each()]


def test_lines_are_shown_masked_and_erased_from_the_files(home):
    store(
        "work",
        ["net user ann Fjord7!lamp /add", "git status", "open PATIENT-4711", "AUTH Kelp2Ridge9"],
    )
    (home / "cryptic" / "secrets.txt").write_text(r"PATIENT-\d+")
    result = CliRunner().invoke(command, ["--secrets"], input="y\n")
    assert result.stdout.splitlines()[:3] == [
        "work: net user ann **** /add",
        "work: open ****",
        "work: AUTH ****",
    ]
    assert "Forgotten: 3." in result.stdout
    assert stored("work") == ["git status"]
    content = b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file())
    assert not any(secret in content for secret in (b"Fjord7", b"4711", b"Kelp2"))


def test_nothing_is_erased_without_a_yes():
    store("work", ["AUTH Kelp2Ridge9"])
    assert isinstance(
        CliRunner().invoke(command, ["--secrets"], input="n\n").exception, CrypticError
    )
    assert stored("work") == ["AUTH Kelp2Ridge9"]


def test_a_private_entry_shows_only_its_code():
    store("desk", ["JI1234AB/SU-TULIP7", "AN11AUGPARNCE"], Language.named("amadeus"))
    store("other", ["AUTH Kelp2Ridge9"])
    result = CliRunner().invoke(command, ["--secrets", "-p", "desk", "--yes"])
    assert result.stdout == "desk: JI****\nForgotten: 1.\n"
    assert (stored("desk"), stored("other")) == (["AN11AUGPARNCE"], ["AUTH Kelp2Ridge9"])


@pytest.mark.parametrize("arguments", [[], ["text", "--secrets"]])
def test_it_takes_either_text_or_the_flag(arguments):
    result = CliRunner().invoke(command, arguments)
    assert (result.exit_code, "either TEXT or --secrets" in result.stderr) == (2, True)
