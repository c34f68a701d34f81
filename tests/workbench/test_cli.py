import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from cryptic_shell.base.command import Command
from cryptic_shell.cli import insights, ngrams
from cryptic_shell.errors import CrypticError
from cryptic_shell.storage.profile import Profile
from tools.simulate.log import commands

TEXT = "the cat sat on the mat\nthe cat ran\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs `cryptic ngrams` in this process, beside a.txt."""
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text(TEXT)

    def run(*args, command=ngrams.command):
        done = CliRunner().invoke(command, args, catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.stdout

    return run


def counts(output):
    return {row["ngram"]: int(row["count"]) for row in csv.DictReader(output.splitlines())}


@pytest.mark.parametrize("name", [None, *ngrams.command.commands])
def test_help_has_an_example(run, name):
    assert "  cryptic ngrams " in run(*filter(None, [name, "--help"]))


def test_count(run):
    assert counts(run("count", "a.txt", "--top", "1")) == {"the cat": 2}
    assert "mat the" not in counts(run("count", "a.txt"))
    assert "mat the" in counts(run("count", "a.txt", "--join"))
    run("count", "a.txt", "-o", "a.csv")
    grown = counts(run("count", "a.csv", "a.txt", "--remove", "cat ran"))
    assert grown["the cat"] == 4 and "cat ran" not in grown


@pytest.mark.parametrize(("between", "times"), [(" ", 10_000), ("\n", 50), ("\t", 5)])
def test_words_are_what_spaces_set_apart(run, between, times):
    Path("b.txt").write_text(between.join(["football", "foot", "ball", "isn't"] * times))
    assert counts(run("count", "b.txt", "-n", "1")) == dict.fromkeys(
        ["football", "foot", "ball", "isn't"], times
    )


def test_a_logs_sessions_and_rejections(run):
    rows = [("ls", True, "a"), ("top", True, "b"), ("pdw", False, "a"), ("cd x", True, "a")]
    Path("log").write_text(
        "\n".join(json.dumps({"command": c, "ok": ok, "session": s}) for c, ok, s in rows)
    )
    assert counts(run("count", "log", "--unit", "command")) == {"ls ⏎ cd x": 1}


def test_an_unspaced_log_has_the_segmenters_words(run):
    Path("log").write_text("\n".join(command.text for command in commands(1, 600)))
    assert counts(run("count", "log", "-n", "1"))["AN"] > 10
    assert any(
        "_" in row["template"]
        for row in json.loads(run("log", "--json", command=insights.command))["templates"]
    )


def test_lookup_and_stats(run):
    found = json.loads(run("lookup", "the", "a.txt", "--json"))
    assert (found["count"], found["frequency"], found["followers"]) == (
        3,
        3 / 9,
        {"cat": 2, "mat": 1},
    )
    run("count", "a.txt", "-o", "a.csv")
    for name in ("a.txt", "a.csv"):
        assert json.loads(run("stats", name, "--json"))["ngrams"] == [
            {"n": 1, "unique": 6, "total": 9},
            {"n": 2, "unique": 6, "total": 7},
        ]


def test_convert(run):
    run("count", "a.txt", "--unit", "char", "-n", "7", "--join", "-o", "a.csv")
    assert counts(run("convert", "a.csv", "--to", "word")) == counts(
        run("count", "a.txt", "-n", "1")
    )
    found = json.loads(run("convert", "a.csv", "--to", "word", "--score", "a.txt", "--json"))
    assert found["unique"] == {"precision": 1, "recall": 1}


def test_models(run):
    Path("b.txt").write_text("zwölf Boxkämpfer jagen Viktor\n", encoding="utf-8")
    direct = run("perplexity", "b.txt", "--train", "a.txt", "--letters")
    run("model", "a.txt", "--letters", "-o", "a.tsv")
    assert run("perplexity", "b.txt", "--train", "a.tsv") == direct
    assert run("generate", "a.tsv") == run(
        "generate", "a.txt", "--letters", "-n", "3", "--smoothing", "add-one"
    )
    assert run("identify", "a.txt", "--train", "b.txt", "--train", "a.txt").split()[1] == "a.txt"


def test_a_damaged_model_is_not_taken_for_a_text(run):
    Path("a.tsv").write_text("my model\n" + run("model", "a.txt"), encoding="utf-8")
    with pytest.raises(CrypticError, match="line 1: expected an n-gram"):
        run("generate", "a.tsv")


def test_profiles(run):
    for name, lines in {"pets": TEXT.splitlines(), "agent": ["AN11AUGPARNCE"], "empty": []}.items():
        with Profile(name) as profile:
            profile.store.add_log(name, [Command(line) for line in lines])
    assert run("count", "-p", "pets") == run("count", "a.txt")
    assert [row["name"] for row in json.loads(run("identify", "a.txt", "--json"))] == [
        "pets",
        "agent",
    ]
    assert "Commands: 0" in run("-p", "empty", command=insights.command)


def test_patterns(run):
    Path("b.txt").write_text("cp a backup\ncp b backup\n")
    assert run("patterns", "b.txt").splitlines()[1:] == ["cp _ backup,2,1,0.333333"]


@pytest.mark.parametrize("args", ["count", "patterns", "generate", "model -n 1", "lookup go", None])
def test_nothing_printed_acts_on_a_terminal(run, args):
    Path("b.txt").write_text("go \x1b[31mred \u202eon\n" * 9, encoding="utf-8")
    output = run(*args.split(), "b.txt") if args else run("b.txt", command=insights.command)
    assert "\x1b" not in output and "\u202e" not in output and "x1b" in output


@pytest.mark.parametrize(
    "args",
    [
        "count none.txt",
        "convert b.txt",
        "perplexity b.txt --train a.txt --letters",
        "model b.txt --letters",
    ],
)
def test_errors_name_the_file(run, args):
    Path("b.txt").write_text("???\n")
    with pytest.raises(CrypticError, match=rf"^{args.split()[1]}: "):
        run(*args.split())


def test_pipes(cryptic_process):
    table = cryptic_process("ngrams", "count", "-", stdin='{"command": "git add x"}\n').stdout
    assert counts(cryptic_process("ngrams", "count", "-", stdin=table).stdout) == {
        "git add": 1,
        "add x": 1,
    }
    assert (
        cryptic_process("ngrams", "count", "-", status=1).stderr
        == "cryptic: stdin: the file is empty\n"
    )


def test_a_byte_that_does_not_decode_is_warned_of(cryptic_process, tmp_path):
    (tmp_path / "text").write_bytes("déjà vu à la café\n".encode() * 5 + b"bad \xff byte\n")
    (warning,) = cryptic_process("ngrams", "count", "text").stderr.splitlines()
    assert warning.startswith("cryptic: text: line 6")


def test_generate_keeps_to_the_words_of_a_small_log(run):
    log = "git status\nmake test\ngit push origin main\nmake docs\n"
    Path("b.txt").write_text(log * 2)

    def strange(*options):
        return set(run("generate", "b.txt", *options).split()[:-1]) - set(log.split())

    assert not strange()
    assert strange("-n", "3", "--smoothing", "add-one")


def test_insights_with_nothing_to_show_print_no_table(run):
    Path("b.txt").write_text("ls\ncd\nls\nls\n")
    shown = run("b.txt", command=insights.command)
    assert "Aliases worth having: none found" in shown
    assert "alias for" not in shown


@pytest.mark.parametrize("name", ["count", "patterns", "model"])
def test_an_output_replaces_only_its_own_kind(run, name):
    with pytest.raises(CrypticError, match=r"a\.txt: exists and is not a"):
        run(name, "a.txt", "-o", "a.txt")
    assert Path("a.txt").read_text() == TEXT
    run(name, "a.txt", "-o", "out")
    before = Path("out").read_text()
    run(name, "a.txt", "a.txt", "-o", "out")
    assert Path("out").read_text() != before


def test_a_table_grows_in_place(run):
    run("count", "a.txt", "-o", "a.csv")
    run("count", "a.csv", "a.txt", "-o", "a.csv")
    assert Path("a.csv").read_text() == run("count", "a.txt", "a.txt")
