import gzip
import json
import os
import re
from itertools import pairwise

import pytest

from cryptic_shell import Command, Engine
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.replay.keys import keys_needed
from cryptic_shell.storage.envelope import Envelope
from cryptic_shell.storage.model import Model
from cryptic_shell.team.build import Team, TeamOptions
from cryptic_shell.trees.strings import Strings
from tools.simulate.log import commands

USUAL = ["git status", "make test", "git push origin main"]


@pytest.fixture
def logs(tmp_path):
    (tmp_path / "logs").mkdir()
    return tmp_path / "logs"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def write(path, log):
    given = [Command(c) if isinstance(c, str) else c for c in log]
    rows = [
        {"command": c.text, "ok": c.ok, "cwd": c.cwd, "session": c.session, "time": c.time}
        for c in given
    ]
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))


def strings_in(path):
    file = Envelope(path)
    tables = (Strings(file.arrays()[name]) for name in ("strings", "vocabulary", "alphabet"))
    return strings(file.content) | {text.lstrip("\n") for table in tables for text in table.all()}


def colleagues(logs, names=("ann", "bob", "cat")):
    for name in names:
        write(logs / f"{name}.jsonl", [*USUAL, f"vim {name}-diary.txt"] * 3)


def build(logs, out, warnings=None, **options):
    warn = pytest.fail if warnings is None else warnings.append
    return Team(logs, out, TeamOptions(**options)).build(warn, mapper=map)


def lines(model):
    return {command.text for command in model.commands}


def pairs(log):
    return {(a.text, b.text) for a, b in pairwise(log) if a.session == b.session}


def strings(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return {text for item in value for text in strings(item)}
    return {value} if isinstance(value, str) else set()


def files(out):
    return {
        path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in out.rglob("*.model")
    }


def test_a_newcomer_starts_from_the_team(cryptic, logs):
    colleagues(logs)
    printed = cryptic("team", "logs", "-o", "out").stdout
    assert "3 written" in printed and "3 lines and 8 words" in printed
    cryptic("train", "out/team.model", "-p", "new")
    assert cryptic("suggest", "-p", "new", "git p").stdout.strip() == "git push origin main"
    assert "git" not in cryptic("history", "-p", "new").stdout
    assert (
        cryptic("suggest", "-m", "out/people/bob.model", "vim").stdout.strip()
        == "vim bob-diary.txt"
    )


def test_own_habits_take_over(logs, out):
    colleagues(logs)
    build(logs, out)
    engine = Engine.load(out / "team.model")
    assert engine.complete("make ")[0].text == "make test"
    for line in ["git status", "make docs"] * 10 + ["git status"]:
        engine.learn(Command(line, session="own"))
    assert engine.complete("make ")[0].text == "make docs"


def test_a_simulated_newcomer_saves_more_keys(logs, out):
    for seed in range(5):
        write(logs / f"{seed}.jsonl", commands(seed, 200))
    build(logs, out)
    keys = []
    for engine in (Engine.train([]), Engine.load(out / "team.model")):
        keys.append(0)
        for command in commands(50, 20):
            keys[-1] += keys_needed(
                command.text, [engine.suggest(command.text[:n]) for n in range(len(command.text))]
            )
            engine.learn(command)
    assert keys[1] < keys[0]


def test_nothing_rare_is_in_the_bytes(logs, out):
    for i, name in enumerate(["ann", "bob", "cat", "dan"]):
        typed = [*USUAL, f"ssh {name}-private-host", *["cat merger-plan.txt"] * 40 * (i < 2)]
        typed += [f"ping shared-host -c {i}-times"] * (i < 3) + [
            "export API_TOKEN=hunter2hunter2hunter2"
        ]
        log = [
            Command(text, True, "/srv/projects", "login-4711", 1_700_000_000 + i) for text in typed
        ]
        write(logs / f"{name}.jsonl", [*log, Command("gti stauts", ok=False)])
    team = build(logs, out).team
    content = (out / "team.model").read_bytes()
    # Text is stored as it is, so there is no packed form in which it could hide.
    assert all(line.encode() in content for line in USUAL)
    for rare in (
        "private-host",
        "merger",
        "-times",
        "hunter2",
        "/srv",
        "login-4711",
        "stauts",
        "ann",
        "bob",
    ):
        assert rare.encode() not in content
    assert b"shared-host" in content
    assert lines(team) == set(USUAL)
    assert {(c.cwd, c.time, c.ok) for c in team.commands} == {(None, None, True)}
    assert team.stamp == []


@pytest.mark.parametrize("least", [2, 4])
def test_every_string_and_pair_of_an_unspaced_team_is_shared(logs, out, least):
    people = [commands(seed, 250) + [Command("RT/ЖУКОВ")] * 9 * (seed == 0) for seed in range(6)]
    for i, log in enumerate(people):
        write(logs / f"{i}.jsonl", log)
    team = build(logs, out, least=least, language=PLAIN).team
    accepted = [[command for command in log if command.ok] for log in people]
    texts = ["\n".join(command.text for command in log) for log in accepted]
    Model(segmenter=team.segmenter.only(lambda word: False)).save(out / "empty.model")
    held, frame = (strings_in(out / name) for name in ("team.model", "empty.model"))
    assert {"MD", "FQD"} <= team.segmenter.lexicon.words.keys() <= team.vocabulary.keys() <= held
    held -= frame | ({command.session for command in team.commands} - team.vocabulary.keys())
    assert all(sum(string in text for text in texts) >= least for string in held)
    names = lines(team) & team.vocabulary.keys()
    assert all(
        sum(line in text.split("\n") for text in texts) >= least for line in lines(team) - names
    )
    assert ("AN", "MD") in pairs(team.commands)
    for pair in pairs(team.commands):
        first, second = (re.escape(line) + r"(\d.*)?" * (line in names) for line in pair)
        assert sum(bool(re.search(f"^{first}\n{second}$", text, re.M)) for text in texts) >= least
    for i, log in enumerate(people):
        own = Model.load(out / "people" / f"{i}.model")
        assert [c.text for c in own.commands] == [c.text for c in log]
        text = "\n".join(command.text for command in log)
        assert all(word in text or word in team.vocabulary for word in own.segmenter.lexicon.words)
        assert ("Ж" in "".join(strings_in(out / "people" / f"{i}.model"))) == (i == 0)


def test_a_rare_order_of_shared_lines_is_not_kept(logs, out):
    write(logs / "ann.jsonl", ["make test", "git status"] * 20)
    for name in ("bob", "cat"):
        write(logs / f"{name}.jsonl", ["git status", "make test", f"echo {name}"])
    assert pairs(build(logs, out).team.commands) == {("git status", "make test")}


def test_one_person_with_many_logs_is_one_person(logs, out):
    (logs / "ann").mkdir()
    for i, name in enumerate(["ann/.bash_history", "ann/old", "ann.log", "ann.log.1"]):
        (logs / name).write_text(f"cat ann-only\necho {i}\nls -l\n")
    (logs / "ann.log.2.gz").write_bytes(gzip.compress(b"cat ann-only\n"))
    (logs / "ann copy.log").write_text("cat twice\nls -l\n")
    (logs / "ann copy 2.log").write_text("cat twice\nls -l\n")
    (logs / "ann.smith").write_text("ls -l\ncat twice\n")
    warnings = []
    assert lines(build(logs, out, warnings).team) == {"ls -l"}
    assert len(warnings) == 1 and "count as one person" in warnings[0]
    assert {path.stem for path in (out / "people").iterdir()} == {
        "ann",
        "ann copy",
        "ann copy 2",
        "ann.smith",
    }


def test_a_team_too_small_shares_nothing(logs, out):
    colleagues(logs, ["ann", "bob"])
    warnings = []
    team = build(logs, out, warnings).team
    assert (team.commands, team.vocabulary) == ([], {})
    assert "fewer than 3 people" in warnings[0]
    assert lines(build(logs, out, least=2).team) == set(USUAL)


def test_bad_logs_are_reported_and_the_rest_go_on(cryptic, logs, out):
    colleagues(logs)
    (logs / "cut.jsonl.gz").write_bytes(gzip.compress(b'{"command": "ls"}\n')[:12])
    (logs / "empty.log").touch()
    (logs / "gone.log").symlink_to("nowhere")
    (logs / "secret.log").write_text("export API_TOKEN=hunter2hunter2hunter2\n")
    os.mkfifo(logs / "pipe")
    done = cryptic("team", "logs", "-o", "out", status=1)
    named = ["cut.jsonl.gz", "empty.log", "gone.log", "pipe", "secret.log"]
    assert all(name in line for name, line in zip(named, done.stderr.splitlines(), strict=True))
    assert "3 written, 5 failed" in done.stdout
    assert lines(Model.load(out / "team.model")) == set(USUAL)


def test_a_second_run_redoes_only_what_changed(logs, out, monkeypatch):
    for seed in range(4):
        write(logs / f"{seed}.jsonl", commands(seed, 150))
    build(logs, out)
    before = files(out)
    with monkeypatch.context() as patch:
        patch.delattr("cryptic_shell.team.people.LogReader")
        assert build(logs, out).unchanged == 4
    assert files(out) == before

    write(logs / "1.jsonl", commands(1, 300))
    (out / "people" / "2.model").write_bytes(b"damaged")
    outcome = build(logs, out)
    assert (outcome.written, outcome.unchanged) == (2, 2)
    assert {name for name, state in files(out).items() if state == before[name]} == {
        "0.model",
        "3.model",
    }
    build(logs, out.with_name("fresh"))
    assert (out / "team.model").read_bytes() == (out.with_name("fresh") / "team.model").read_bytes()
    assert build(logs, out, language=Language.named("amadeus")).written == 4


def test_an_interrupted_run_is_finished_by_the_next(logs, out):
    colleagues(logs)

    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Team(logs, out, TeamOptions()).build(pytest.fail, map, interrupt)
    assert build(logs, out).written == 3


def test_a_new_secret_pattern_clears_every_model(logs, out, home):
    colleagues(logs)
    build(logs, out)
    (home / "cryptic").mkdir()
    (home / "cryptic" / "secrets.txt").write_text("origin\n")
    build(logs, out)
    assert [b"push origin" in path.read_bytes() for path in out.rglob("*.model")] == [False] * 4


def test_someone_who_leaves_is_forgotten(logs, out):
    colleagues(logs)
    write(logs / "dan.jsonl", ["git status"])
    build(logs, out)
    Engine.train(["ls"]).save(out / "people" / "not-ours.model")
    (logs / "cat.jsonl").unlink()
    outcome = build(logs, out)
    assert outcome.removed == 1 and lines(outcome.team) == {"git status"}
    assert {path.stem for path in (out / "people").iterdir()} == {"ann", "bob", "dan", "not-ours"}


def test_shell_histories_bring_their_language(logs, out):
    for i in range(3):
        (logs / f"{i}.history").write_text(f": 170000000{i}:0;rm -rf build\n: 1700000009:0;ls\n")
    assert build(logs, out).team.language.is_destructive("rm -rf build")


def test_amadeus_is_told_from_the_logs_and_its_names_are_shared(logs, out):
    for day, name in enumerate(("ann", "bob", "cat"), 1):
        write(
            logs / f"{name}.jsonl",
            ["JI1234AB/SU-hunter2", *[f"AN{day}MAYPARNCE", f"SS{day}Y1"] * 3],
        )
    team = build(logs, out).team
    assert b"hunter2".upper() not in (out / "people" / "ann.model").read_bytes().upper()
    assert (lines(team), ("AN", "SS") in pairs(team.commands)) == ({"AN", "SS"}, True)


def test_outputs_are_owner_only(logs, out):
    colleagues(logs)
    build(logs, out)
    assert [path.stat().st_mode & 0o077 for path in [out, *out.rglob("*")]] == [0] * 6


@pytest.mark.parametrize(
    ("folder", "output", "cause"),
    [
        ("nowhere", "out", "nowhere: cannot read"),
        ("logs/ann.jsonl", "out", "ann.jsonl: cannot read"),
        ("empty", "out", "empty: no logs"),
        ("bad", "out", "bad: none of the logs could be used"),
        ("logs", "logs/out", "would be read as logs"),
        ("logs", "bad/empty.log/out", "cannot create"),
    ],
)
def test_bad_folders(tmp_path, logs, folder, output, cause):
    colleagues(logs)
    (tmp_path / "empty").mkdir()
    (tmp_path / "bad").mkdir()
    (tmp_path / "bad" / "empty.log").touch()
    with pytest.raises(CrypticError, match=cause):
        build(tmp_path / folder, tmp_path / output, [])


def test_a_slow_pattern_is_named_with_each_log_that_loses_lines_to_it(logs, out, home):
    (home / "cryptic").mkdir()
    (home / "cryptic" / "secrets.txt").write_text("(a|aa)+$\n")
    colleagues(logs)
    for name in ("dan", "eve"):
        write(logs / f"{name}.jsonl", [*USUAL, f"echo {name} {'a' * 80}!"])
    warnings = []
    build(logs, out, warnings)
    for name, warning in zip(("dan", "eve"), warnings, strict=True):
        assert f"{name}.jsonl: pattern 1" in warning and "takes too long" in warning
        assert lines(Model.load(out / "people" / f"{name}.model")) == set(USUAL)
