"""Files as they are really saved, and the command that shows them."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.logs import spool, stream
from cryptic_shell.logs.reader import LogReader, log_paths
from cryptic_shell.logs.source import MAX_LINE, MAX_TEXT_LINE, read_text
from tests.logs.conftest import texts

LINES = ["ls -l", "echo café", "cd Größe"]


@pytest.fixture
def saved(tmp_path):
    def save(content, name="log"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return path

    return save


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_however_it_was_saved(saved, encoding, newline, pack):
    assert texts(LogReader(saved(pack(newline.join(LINES).encode(encoding))))) == LINES


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_blocks_may_end_anywhere(saved, monkeypatch, encoding, newline):
    path = saved(newline.join(LINES * 9).encode(encoding))
    for size in range(8, 20):
        monkeypatch.setattr(stream, "BLOCK", size)
        assert list(read_text(path)) == LINES * 9


@pytest.mark.parametrize(
    ("encoding", "line"),
    [
        ("cp1252", "echo “déjà vu” – 5 €"),
        ("cp1252", "echo mañana è così"),
        ("cp1250", "echo zażółć gęślą jaźń, był mały błąd"),
        ("cp1251", "echo привет, это проверка кодировки файла"),
        ("cp932", "echo これは日本語のファイルを表示するテストです"),
    ],
)
def test_a_code_page_is_guessed_aloud(saved, encoding, line):
    reader = LogReader(saved(f"ls\n{line}\n".encode(encoding)))
    assert texts(reader) == ["ls", line]
    assert encoding in reader.notes[0] and "--encoding" in reader.notes[0]


def test_the_encoding_can_be_given(saved):
    path = saved("echo café".encode("cp850"))
    assert texts(LogReader(path, encoding="cp850")) == ["echo café"]
    for wrong in ("nothing", "hex", "idna"):
        with pytest.raises(CrypticError, match="--encoding"):
            list(LogReader(path, encoding=wrong))


@pytest.mark.parametrize(
    "bad", [b"a\xffb", b"a\0b", b"x" * (MAX_LINE + 1)], ids=["byte", "nul", "long"]
)
def test_one_bad_line_is_skipped(saved, bad):
    reader = LogReader(saved("é\n".encode() + bad + b"\nls\n"))
    assert (texts(reader), reader.skipped, reader.problems[0][:7]) == (["é", "ls"], 1, "line 2:")


def test_a_return_inside_a_command_stays(saved):
    assert texts(LogReader(saved(b"a\rb\x0cc\nls\n"))) == ["a\rb\x0cc", "ls"]


def test_truncated_gzip_keeps_the_whole_lines(saved):
    lines = [f"echo {i * i}" for i in range(2000)]
    reader = LogReader(saved(gzip.compress("\n".join(lines).encode())[:2000]))
    found = texts(reader)
    assert len(found) > 100 and found == lines[: len(found)]
    assert "cut short" in reader.problems[0]


@pytest.mark.parametrize("read", [LogReader, read_text])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(range(256)), "binary"),
        (bytes(64), "binary"),
        (b"\x1f\x8bnot gzip", "damaged gzip"),
        (b"SQLite format 3\0" + bytes(range(200)), "database|binary"),
        (gzip.compress(b"a" * 3_000_000), "limit of 2 MiB once unzipped"),
        (gzip.compress(b"a\n" * 2000), "limit of 1,000 lines"),
    ],
    ids=range(8),
)
def test_refusals_come_before_any_line(saved, monkeypatch, read, content, cause):
    monkeypatch.setattr(stream, "MAX_BYTES", 2 << 20)
    monkeypatch.setattr(stream, "MAX_LINES", 1000)
    with pytest.raises(CrypticError, match=f"log: .*({cause})"):
        next(iter(read(saved(content))))


def test_text_keeps_spaces_and_long_lines(saved):
    lines = [" a  b ", "", "x" * 3_000_000]
    assert list(read_text(saved("\n".join(lines).encode()))) == lines


def test_text_tells_of_bytes_that_do_not_decode(saved):
    warnings = []
    path = saved("é\né\né\n".encode() + b"a\xffb\n")
    assert list(read_text(path, warn=warnings.append))[-1] == "a\ufffdb"
    assert len(warnings) == 1 and warnings[0].startswith(f"{path}: line 4: ")


def test_folders(saved, tmp_path):
    kept = [saved(b"ls", f"logs/{name}") for name in (".bash_history", "a/z", "b")]
    saved(b"ls", "logs/.git/HEAD")
    saved(b"", "logs/.keep")
    assert log_paths([tmp_path / "logs", Path("-")]) == [*kept, Path("-")]
    for name, cause in (("home", "no logs"), ("missing", "cannot read")):
        with pytest.raises(CrypticError, match=cause):
            log_paths([tmp_path / name])


def test_a_folder_passes_over_what_is_not_a_log(saved, tmp_path):
    logs = [saved(b"AN11AUGPARNCE\n", "logs/agent.txt"), saved(gzip.compress(b"ls"), "logs/b.gz")]
    others = {
        "README": b"Logs of May",
        "blank": b"\n",
        "logo.png": b"\x89PNG\r\n",
        "report": b"<!DOCTYPE html>",
    }
    for name, content in others.items():
        saved(content, f"logs/{name}")
    with closing(sqlite3.connect(tmp_path / "logs" / "shop.db")) as database:
        database.execute("CREATE TABLE orders (id)")
    warnings = []
    assert log_paths([tmp_path / "logs"], warn=warnings.append) == logs
    (warning,) = warnings
    assert all(name in warning for name in [*others, "shop.db"])


def test_what_is_asked_for_is_never_passed_over(saved, tmp_path):
    notes = saved(b"ls", "texts/notes.md")
    assert log_paths([notes]) == log_paths([tmp_path / "texts"]) == [notes]
    both = [saved(b"a: 1\nb: 2\n", "logs/like-yaml"), saved(b"ls", "logs/plain")]
    assert log_paths([tmp_path / "logs"], format="plain") == both


@pytest.mark.parametrize("size", [1, 500, 2 * MAX_LINE, 3 * stream.BLOCK])
@pytest.mark.parametrize("stamp", [b"", b"#1700000000\n", b": 1700000000:0;", b"- cmd: "])
def test_padding_from_a_crash_costs_no_command(saved, stamp, size):
    for content in (b"%bls\n%b%bpwd\n", b"%bls\n%b\n%bpwd\n"):
        reader = LogReader(saved(content % (stamp, bytes(size), stamp)))
        assert (texts(reader), reader.skipped) == (["ls", "pwd"], 0)
        assert "NUL" in reader.notes[0]
    assert texts(LogReader(saved(bytes(size) + stamp + b"ls\n" + bytes(size + 1)))) == ["ls"]


def test_padding_to_the_end_of_a_line_leaves_its_text(saved):
    assert texts(LogReader(saved(b"git status\0\ngit push\0\0\0\nls\n"))) == [
        "git status",
        "git push",
        "ls",
    ]


def test_a_command_that_a_crash_cut_is_skipped(saved):
    reader = LogReader(saved(b"ls\nrm -r /tm" + bytes(90) + b"pwd\n"))
    assert (texts(reader), reader.problems[0][:17]) == (["ls", "pwd"], "line 2: cut short")


def test_a_spool_gives_back_what_it_took(monkeypatch):
    monkeypatch.setattr(spool, "_IN_MEMORY", 100)
    commands = [Command(f"echo é{i}", i % 3 > 0, "/x", None, i / 2) for i in range(1200)]
    held = spool.Spool(iter(commands), "log")
    assert list(zip(held, held.texts(), strict=True)) == [
        (command, command.text) for command in commands
    ]
    assert (held.count, held.rejected) == (1200, 400)


def test_the_command_prints_safe_rows_and_warns(cryptic):
    done = cryptic("read", "-", stdin='{"command": "a\\u001b\\u009b", "cwd": "/"}\n{oops\n')
    assert json.loads(done.stdout) == {"command": "a\x1b\x9b", "ok": True, "cwd": "/"}
    assert done.stdout.strip().isprintable()
    assert done.stderr == "cryptic: stdin: skipped 1 line (line 2: not valid JSON)\n"


def test_a_line_of_text_has_a_limit_too(saved):
    assert len(next(read_text(saved(b"a" * MAX_TEXT_LINE)))) == MAX_TEXT_LINE
    with pytest.raises(CrypticError, match="line 2: longer than the limit of 5,000,000"):
        list(read_text(saved(b"a\n" + b"a" * (MAX_TEXT_LINE + 1))))
