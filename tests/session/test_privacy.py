import os
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.cli.common.options import open_source
from cryptic_shell.session.session import Session
from tests.support.running import cryptic_here
from tests.support.screen import CRYPTIC, SHIFT_DELETE, Screen
from tests.support.serving import WORK, Child, Terminal, holding, imported, stored

SECRETS = [
    "mysql -u root -pxyzzy1",
    "export API_TOKEN=xyzzy2",
    "git clone https://ann:xyzzy3@example.org/a",
]
ESCAPES = ["echo \x1b]0;owned\x07", "echo \x9b2J", "echo \u202egnp.exe"]


def test_files_are_their_owners_alone(home):
    def permissive():
        os.umask(0)

    with Child(before=permissive) as server:
        server.ask("learn", "ls")
        server.lines("l")
        train = [*CRYPTIC, "train", "-", "-o", home / "out.model"]
        subprocess.run(train, input=b"ls\n", preexec_fn=permissive, check=True, capture_output=True)
        modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in home.rglob("*")}
    assert {
        "cryptic",
        "history.sqlite",
        "history.sqlite-wal",
        "snapshot.model",
        "out.model",
    } <= set(modes)
    assert set(modes.values()) == {0o600, 0o700}


def test_training_and_serving_on_stdin_open_no_socket():
    watched = (
        "import os, sys;"
        "sys.addaudithook(lambda event, _: event.startswith('socket.') and os._exit(9));"
        "from cryptic_shell.__main__ import main; main()"
    )
    for args, given in (("train -", "ls -l\n"), ("serve", '{"op": "suggest", "text": "l"}')):
        command = [sys.executable, "-c", watched, *args.split(), "-p", "work"]
        done = subprocess.run(command, input=given, text=True, capture_output=True)
        assert done.returncode == 0 and "ls" in done.stdout


@pytest.mark.parametrize("option", ["-p", "-o"])
def test_secrets_are_not_imported(tmp_path, option):
    done = cryptic_here(
        "train",
        "-",
        option,
        tmp_path / "work" if option == "-o" else "work",
        stdin="\n".join([*SECRETS, "kubectl get secrets"]),
    )
    assert "Left out 3: password 1, token 1, credential in a URL 1" in done.stdout
    assert "xyzzy" not in done.stdout + done.stderr
    assert holding(tmp_path, "kubectl get secrets") and not holding(tmp_path, "xyzzy")


def test_secrets_and_spaced_lines_are_not_recorded_at_the_prompt(home):
    with Terminal(language="shell") as server:
        for line in [*SECRETS, " echo xyzzy4", "cryptic forget xyzzy5"]:
            assert server.ask("learn", line) == {"id": None, "recorded": False}
            assert not any("xyzzy" in offered for offered in server.lines(line[:-2]))
        server.ask("learn", "echo public")
        assert holding(home, "echo public") and not holding(home, "xyzzy")


def test_the_library_saves_no_secret(tmp_path):
    engine = Engine.train([SECRETS[0], "echo public"])
    engine.learn(SECRETS[1])
    engine.save(tmp_path / "out.model")
    assert holding(tmp_path, "echo public") and not holding(tmp_path, "xyzzy")


def test_a_languages_private_entries_and_cards_are_left_out():
    log = ["AN11AUGPARNCE", "FPCCVI4" + "1" * 15 + "/1228", "SRDOCSAFHK1-P-FRA-X1234567-FRA"]
    assert (
        "Left out 2"
        in cryptic_here("train", "-", "-p", "work", "-l", "amadeus", stdin="\n".join(log)).stdout
    )
    assert stored() == log[:1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_the_users_own_patterns(home, encoding):
    (home / "cryptic").mkdir()
    (home / "cryptic/secrets.txt").write_bytes(
        "PATIENT-\\d+\r\n\r\n# a note\r\nZoë \r\n".encode(encoding)
    )
    done = cryptic_here(
        "train", "-", "-p", "work", stdin="open PATIENT-12\nmail Zoë\nopen PATIENT-list\n"
    )
    assert "pattern 1 of" in done.stdout and "pattern 4 of" in done.stdout
    assert stored() == ["open PATIENT-list"]


@pytest.mark.parametrize("command", [("train", "-"), ("serve",)])
def test_a_bad_pattern_stops_everything(home, command):
    (home / "cryptic").mkdir()
    (home / "cryptic/secrets.txt").write_text("fine\n(open\n")
    [message] = cryptic_here(*command, "-p", "work", stdin="ls\n", status=1).stderr.splitlines()
    assert "pattern 2 of" in message and "secrets.txt" in message


def test_a_private_run_suggests_and_records_nothing(home):
    with Child("--private") as server:
        server.ask("hello", private=False)
        server.ask("learn", "echo xyzzy")
    assert not list(home.iterdir())
    imported(WORK)
    with Terminal(private=True) as server:
        assert server.ask("learn", "echo xyzzy")["recorded"] is False
        assert "make test" in server.lines("ma") and "echo xyzzy" not in server.lines("ec")
    assert not holding(home, "xyzzy")


def test_shift_delete_forgets_the_suggestion(home):
    imported([*WORK, *["ssh xyzzy"] * 3])
    with Screen(*CRYPTIC, "shell", "-p", "work") as screen:
        screen.wait("cryptic›")
        screen.send("ssh")
        screen.wait(lambda: screen.line.endswith("ssh xyzzy"))
        screen.send(SHIFT_DELETE)
        screen.wait("forgotten: ssh xyzzy")
        assert "xyzzy" not in screen.line
        assert not holding(home, "xyzzy")
    assert stored() == WORK


def test_a_ghost_on_the_screen_goes_when_it_is_forgotten():
    imported([*WORK, *["ssh xyzzy"] * 3])
    with Screen(*CRYPTIC, "shell", "-p", "work") as screen:
        screen.wait("cryptic›")
        screen.send("ssh")
        screen.wait("ssh xyzzy")
        cryptic_here("forget", "--yes", "xyzzy")
        screen.wait(lambda: "xyzzy" not in screen.text)


def test_escape_sequences_never_reach_the_terminal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "log\x1b[2J.csv"
    rows = (
        [f"{line},/" for line in ESCAPES] + ["ls -l,/srv/\x1b[2J", "ls,/,\x1b[2J"] + ["pwd,/"] * 30
    )
    (tmp_path / name).write_text("\n".join(["command,cwd", *rows]), "utf-8")
    runs = [
        cryptic_here("read", name),
        cryptic_here("train", name, "-p", "work"),
        cryptic_here("history", "--json"),
        cryptic_here("forget", "--yes", "/srv"),
        cryptic_here("train", "no" + name, "-p", "work", status=1),
    ]
    assert "control character 3" in runs[1].stdout
    for done in runs:
        printed = done.stdout + done.stderr
        assert "[2J" in printed and printed.replace("\n", "").isprintable()
    assert set(stored()) == {"ls -l", "pwd"}


def test_a_hidden_composition_does_not_come_back_longer():
    with closing(Session(open_source(None, None))) as session:
        session.learn(Command("AN11AUGPARNCE"))
        assert session.forget(session.loaded().suggest("FQD").text).endswith("this run: FQDPARNCE")
        engine = session.loaded()
        offers = [engine.suggest("FQD"), *engine.complete("FQD")]
        assert not [offer for offer in offers if offer and offer.text.startswith("FQDPARNCE")]
        session.learn(Command("FQDPARNCE/ALH"))
        assert "FQDPARNCE/ALH" in [line.text for line in session.loaded().complete("FQDPARN")]


def test_a_private_terminal_beside_one_that_records(home):
    with Terminal(private=True) as private, Terminal(private.source) as other:
        assert private.ask("learn", "echo xyzzy")["recorded"] is False
        assert other.ask("learn", "echo public")["recorded"] is True
        assert "echo public" in private.lines("ec") and "echo xyzzy" not in other.lines("ec")
    assert not holding(home, "xyzzy")


def test_a_new_terminal_of_a_running_server_obeys_new_patterns(home):
    with Terminal() as old:
        (home / "cryptic/secrets.txt").write_text("xyzzy")
        with Terminal(old.source) as new:
            assert new.ask("learn", "echo xyzzy")["recorded"] is False


def test_indentation_is_no_wish_for_privacy():
    with Terminal() as terminal:
        assert terminal.ask("learn", "    return 1", indented=True)["recorded"] is True
        assert terminal.ask("learn", "    return 2")["recorded"] is False
    assert stored() == ["    return 1"]


@pytest.mark.parametrize(
    ("length", "recorded"), [(100_000, True), (100_001, False), (200_000, False)]
)
def test_the_longest_line(length, recorded):
    with Terminal() as terminal:
        assert terminal.ask("send", ("echo " * length)[:length])["recorded"] is recorded
        terminal.ask("withdraw")
