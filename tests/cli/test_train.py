import gzip
import json

import pytest

from cryptic_shell import Engine
from cryptic_shell.cli.common.importing import import_logs
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import Language
from cryptic_shell.language.recognise import implied_name
from cryptic_shell.storage.model import Model
from cryptic_shell.storage.profile import Profile
from tests.storage.test_profiles import stored
from tests.support.screen import CRYPTIC, Screen
from tools.simulate.log import commands

WORK = ["git status", "git push", "make test", "make docs"] * 5


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "work.log"
    path.write_text("\n".join(WORK) + "\n")
    return path


def test_a_gzipped_log_becomes_a_model_and_a_summary(cryptic, tmp_path):
    rows = [{"command": text} for text in WORK] + [{"command": "git psuh", "ok": False}] * 9
    (tmp_path / "a.gz").write_bytes(
        gzip.compress("\n".join([*map(json.dumps, rows), "{cut"]).encode())
    )
    done = cryptic("train", "a.gz", "-o", "out.model")
    summary = done.stdout.splitlines()
    assert summary[:3] == [
        "Read 29 commands, 9 of them rejected; skipped 1 line",
        "Language: plain",
        "Found 6 words, separated by spaces",
    ]
    assert summary[3:5] == ["  git · status", "  make · test"]
    assert summary[5].startswith("Wrote out.model: 29 commands")
    assert "line 30" in done.stderr
    offered = [found.text for found in Engine.load(tmp_path / "out.model").complete("git p")]
    assert "git push" in offered and "git psuh" not in offered


def test_options_reach_the_model(cryptic, tmp_path):
    options = ("--vote", "equal", "--depth", 4, "--prune", 2, "-l", "shell")
    cryptic("train", "-", "-o", "out.model", *options, stdin="ls\nonce\nls\n")
    model = Model.load(tmp_path / "out.model")
    assert (model.vote, model.depth, model.language.name) == ("equal", 4, "shell")
    engine = Engine.load(tmp_path / "out.model")
    assert (engine.lines_starting("l", 5), engine.lines_starting("o", 5)) == (["ls"], [])


@pytest.mark.parametrize("language", ["shell", "amadeus"])
def test_pruning_drops_the_text_of_rare_lines(cryptic, tmp_path, language):
    rows = [{"command": "AN5MAYPARNCE"}] * 3 + [
        {"command": "NM1ZORBLAX/ANN MS", "cwd": "/ZORBLAX"},
        {"command": "NM1ZORBLAX/BOB MR", "ok": False},
    ]
    log = "".join(json.dumps(row) + "\n" for row in rows)
    done = cryptic("train", "-", "-o", "team.model", "--prune", 2, "-l", language, stdin=log)
    assert "Left out 2: seen under 2 times 2" in done.stdout
    assert b"ZORB" not in (tmp_path / "team.model").read_bytes()


def test_workers_read_a_folder_as_one_process_does(cryptic, tmp_path, monkeypatch):
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs" / "a.log").write_text("git status\nmake\n")
    (tmp_path / "logs" / "b.jsonl").write_text('{"command": "ls"}\n' * 9 + "{cut")
    alone = cryptic("train", "logs", "-o", "out.model")
    model = (tmp_path / "out.model").read_bytes()
    monkeypatch.setattr("cryptic_shell.cli.common.sources._WORTH_WORKERS", 0)
    monkeypatch.setattr("cryptic_shell.base.parallel.usable_cores", lambda: 2)
    shared = cryptic("train", "logs", "-o", "out.model")
    assert "Read 11 commands" in shared.stdout and "skipped 1 line" in shared.stderr
    assert (shared.stdout, shared.stderr) == (alone.stdout, alone.stderr)
    assert (tmp_path / "out.model").read_bytes() == model


def test_training_again_adds_only_what_is_new(cryptic, log):
    assert "20 new, 20 in all" in cryptic("train", log, "-p", "work").stdout
    assert " 0 new, 20 in all" in cryptic("train", log, "-p", "work").stdout
    log.write_text(log.read_text() + "git status\n")
    assert " 1 new, 21 in all" in cryptic("train", log.name, "-p", "work").stdout
    assert stored() == [*WORK, "git status"]


def test_a_model_starts_a_profile_without_becoming_its_history(cryptic, log):
    cryptic("train", log, "-o", "team.model")
    summary = cryptic("train", "team.model", "-p", "work").stdout
    assert summary.startswith("Started from 4 lines of others\n")
    assert "no commands of your own yet" in summary
    assert cryptic("profiles").stdout.split()[-1] == "plain"
    assert stored() == []
    assert cryptic("suggest", "git st", "-p", "work").stdout.strip() == "git status"
    assert "20 new, 20 in all" in cryptic("train", log, "-p", "work").stdout


@pytest.mark.parametrize(
    ("profile", "answers"),
    [
        ("work", {".bash_history?": "n\r", ".zsh_history?": "\r"}),
        ("zsh", {".zsh_history? [Y/n]": "\r", ".bash_history? [y/N]": "\r"}),
    ],
    ids=["one by one", "the profile's shell is the default"],
)
def test_own_histories_are_offered(home, profile, answers):
    (home / ".bash_history").write_text("from bash\n")
    (home / ".zsh_history").write_text(": 1700000000:0;from zsh\n")
    with Screen(*CRYPTIC, "train", "-p", profile, columns=200) as screen:
        for question, keys in answers.items():
            screen.wait(question)
            screen.send(keys)
        assert screen.status() == 0
    assert stored(profile) == ["from zsh"]


def test_with_nobody_to_ask_own_histories_are_only_named(cryptic, home):
    (home / ".bash_history").write_text("ls\n")
    assert ".bash_history" in cryptic("train", "-p", "work", status=2).stderr
    assert not (home / "cryptic").exists()


@pytest.mark.parametrize(
    ("args", "status", "cause"),
    [
        ("work.log", 2, "-o MODEL or -p PROFILE"),
        ("work.log -p a --prune 2", 2, "--prune needs -o"),
        ("work.log lost.log -p a", 1, "lost.log: cannot read"),
        ("work.log empty -o new.model", 1, "empty: the file is empty"),
        ("work.log -o work.log", 1, "work.log: is one of the inputs"),
        ("work.log -o old.model", 1, "old.model: exists and is not a model"),
        ("work.log -o lost/a.model", 1, "a.model: cannot write"),
        ("work.log -p a -l klingon", 1, "klingon: no such language"),
    ],
)
def test_a_refusal_is_one_line_and_changes_nothing(cryptic, tmp_path, log, args, status, cause):
    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    (tmp_path / "empty").touch()
    (tmp_path / "old.model").write_text("earlier work")
    before = files()
    [message] = cryptic("train", *args.split(), status=status).stderr.splitlines()
    assert cause in message
    assert files() == before


def test_an_empty_file_or_a_model_is_replaced(cryptic, tmp_path, log):
    (tmp_path / "m").touch()
    cryptic("train", log, "-o", "m")
    cryptic("train", "-", "-o", "m", stdin="ls\n")
    assert len(Model.load(tmp_path / "m").commands) == 1


def test_ctrl_c_ends_the_questions_row(home):
    (home / ".bash_history").write_text("ls\n")
    with Screen(*CRYPTIC, "train", "-p", "bash", columns=200) as screen:
        screen.wait("[Y/n]")
        screen.interrupt()
        assert screen.status() == 130
        assert (screen.cells.cursor.y, screen.cells.cursor.x) == (1, 0)


AGENT = ["JI1234AB/SU-secret1", "AN15MARLHRDXB", "SS1Y2", "TKOK", "ER"]


def test_an_amadeus_log_implies_its_language(cryptic, tmp_path):
    log = "\n".join(AGENT)
    assert "Language: amadeus, told from" in cryptic("train", "-", "-p", "work", stdin=log).stdout
    assert stored() == AGENT[1:]
    for options, kept in (([], AGENT[1:]), (["-l", "plain"], AGENT)):
        cryptic("train", "-", "-o", "m", *options, stdin=log)
        assert [command.text for command in Model.load(tmp_path / "m").commands] == kept


def test_a_few_entries_do_not_change_the_language_of_a_longer_history(cryptic, log):
    cryptic("train", log, "-p", "work")
    assert (
        "Language: plain" in cryptic("train", "-", "-p", "work", stdin="\n".join(AGENT[1:])).stdout
    )


@pytest.mark.parametrize(
    ("lines", "amadeus"),
    [
        ([command.text for command in commands(1, 60)], True),
        (["an 15mar lhr dxb", "ss1y2", "rfjd", "er", "ig"], True),
        (
            ["rm a", "df", "dd", "rm b", "cat 12jan", "clear", "ssh box", "jira list", "rtorrent"],
            False,
        ),
        (["rm 1", "df", "dc", "rm 2"], False),
        (["CALL p();", "ANALYZE t", "START TRANSACTION", "DO 1", "REINDEX t", "HELP"], False),
        (["df", "df.head()", "df2", "re.match(a, b)", "rt_value", "jid = 3", "help(df)"], False),
        ([*WORK, *AGENT], False),
        ([], False),
    ],
)
def test_only_amadeus_is_taken_for_amadeus(lines, amadeus):
    assert implied_name(lines, is_from_shell=False) == ("amadeus" if amadeus else "plain")


def test_an_earlier_copy_of_plain_implies_no_language(cryptic, tmp_path):
    Model(language=Language(destructive=["rm"])).save(tmp_path / "old.model")
    assert (
        "Language: amadeus"
        in cryptic("train", "old.model", "-", "-o", "m", stdin="\n".join(AGENT)).stdout
    )


def test_a_line_behind_a_space_is_not_imported_or_replayed(tmp_path):
    path = tmp_path / "typed"
    path.write_text(": 1700000000:0;ls\n: 1700000001:0; echo private\n")
    imported = import_logs([path], "work")
    assert (imported.added, imported.total, stored()) == (1, 1, ["ls"])
    assert "Left out 1: leading space 1" in imported.summary
    assert import_logs([path], "work").added == 0


def test_a_forgotten_line_is_counted_and_not_imported_again(log, tmp_path):
    import_logs([log], "work")
    with Profile("work") as profile:
        profile.forget(profile.containing("push"))
    (tmp_path / "other").write_text("git push\nls\n")
    assert "Left out 1: forgotten earlier 1" in import_logs([tmp_path / "other"], "work").summary
    assert "git push" not in stored()


def test_no_memory_for_the_model_loses_no_import(log, monkeypatch):
    def fail(*args, **options):
        raise MemoryError

    monkeypatch.setattr(Profile, "model", fail)
    with pytest.raises(CrypticError, match=r"out of memory .* 20 commands; they are stored"):
        import_logs([log], "work")
    assert stored() == WORK
