"""Each program's tables, and reading them while the program has them open."""

import gzip
import sqlite3
from contextlib import closing

import pytest

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.logs import databases
from cryptic_shell.logs.reader import LogReader
from tests.logs.conftest import EPOCH, texts

# Each holds "sl", which was not found, and then "é\nb".
# Where time gives the order, the rows are not in it.
SCHEMAS = {
    "atuin": f"""
        CREATE TABLE history (timestamp, exit, command, cwd, session, deleted_at);
        INSERT INTO history VALUES ({EPOCH + 1}000000000, -1, 'é\nb', 'unknown', 's', NULL),
            ({EPOCH}000000000, 127, 'sl', '/x', 's', NULL), (1, 0, 'deleted', '/', 's', 2);""",
    "mcfly": f"""
        CREATE TABLE commands (id, cmd, session_id, when_run, exit_code, dir);
        INSERT INTO commands VALUES (2, 'é\nb', 's', {EPOCH + 1}, 1, NULL),
            (1, 'sl', 's', {EPOCH}, 127, '/x');""",
    "histdb": f"""
        CREATE TABLE commands (id INTEGER PRIMARY KEY, argv);
        CREATE TABLE places (id INTEGER PRIMARY KEY, host, dir);
        CREATE TABLE history
            (id INTEGER PRIMARY KEY, session, command_id, place_id, exit_status, start_time);
        INSERT INTO commands VALUES (5, 'é\nb'), (6, 'sl'), (7, 'forgotten');
        INSERT INTO places VALUES (3, NULL, '/x');
        INSERT INTO history VALUES
            (1, 's', 5, NULL, NULL, {EPOCH + 1}), (2, 's', 6, 3, 127, {EPOCH});""",
    "hishtory": """
        CREATE TABLE history_entries
            (hostname, command, current_working_directory, home_directory, exit_code,
            start_time datetime);
        INSERT INTO history_entries VALUES
            ('s', 'é\nb', 'Unknown', '/x', 0, '2023-11-14 22:13:21+00:00'),
            ('s', 'sl', '~/', '/x', 127, '2023-11-14 23:13:20.000000000 +0100 CET m=+0.01');""",
    "nushell": f"""
        CREATE TABLE history (id, command_line, start_timestamp, session_id, cwd, exit_status);
        INSERT INTO history VALUES (1, 'sl', {EPOCH}000, 's', '/x', 127),
            (2, 'é\nb', {EPOCH + 1}000, 's', NULL, NULL);""",
    "xonsh": f"""
        CREATE TABLE xonsh_history (inp, rtn, tsb, sessionid, cwd);
        INSERT INTO xonsh_history VALUES ('é\nb\n', 0, {EPOCH + 1}, 's', NULL),
            ('sl', 127, {EPOCH}, 's', '/x');""",
}
TWO = [Command("sl", False, "/x", "s", EPOCH), Command("é\nb", True, None, "s", EPOCH + 1)]


def image(script):
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(script)
        return database.serialize()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("program", SCHEMAS)
def test_each_layout(log, program, pack):
    reader = log(pack(image(SCHEMAS[program])))
    assert (list(reader), reader.format, reader.is_from_shell) == (TWO, program, True)


def test_ipython_gives_what_was_typed(log):
    script = """CREATE TABLE history (session, line, source, source_raw);
        INSERT INTO history VALUES
            (2, 1, 'b', ' b'), (1, 1, 'get_ipython().system("ls")', '!ls');"""
    reader = log(image(script))
    assert (list(reader), reader.space_hides) == (
        [Command("!ls", session="1"), Command("b", session="2")],
        False,
    )


def test_columns_that_an_old_release_lacks(log):
    script = "CREATE TABLE xonsh_history (inp, tsb); INSERT INTO xonsh_history VALUES ('ls', 5)"
    assert list(log(image(script))) == [Command("ls", time=5)]


def test_atuin_leaves_out_what_agents_ran(log):
    script = """CREATE TABLE history (timestamp, command, hostname, author, author_kind);
        INSERT INTO history VALUES
            (1, 'mine', 'box:ann', 'ann', NULL), (2, 'agent', 'box:ann', 'bot', 2),
            (3, 'older agent', 'box:ann', 'codex', NULL), (4, 'a person', 'box:ann', 'codex', 1),
            (5, 'the user pi', 'box:pi', 'pi', NULL), (6, 'oldest', 'box:ann', NULL, NULL);"""
    reader = log(image(script))
    assert texts(reader) == ["mine", "a person", "the user pi", "oldest"]
    assert reader.left_out == {"run by an AI agent": 2}


@pytest.mark.parametrize(
    "script", ["CREATE TABLE history (url, title)", "CREATE VIEW commands AS SELECT 1 id, 'ls' cmd"]
)
def test_another_database_is_refused(log, script):
    with pytest.raises(CrypticError, match="not one of atuin"):
        list(log(image(script)))


@pytest.fixture
def live(tmp_path):
    """A path, and a connection to it that is kept open as its program would."""
    (tmp_path / "data").mkdir()
    path = tmp_path / "data/a#%41.db"  # as a URI, it would name another file
    with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as database:
        yield path, database


@pytest.mark.parametrize("mode", ["WAL", "DELETE"])
def test_a_reader_sees_one_moment_and_holds_up_no_writer(live, mode):
    path, database = live
    database.executescript(f"PRAGMA journal_mode = {mode}; {SCHEMAS['atuin']}")
    database.execute("BEGIN")
    database.execute("UPDATE history SET command = 'not committed'")
    commands = iter(LogReader(path))
    first = next(commands)
    database.execute("COMMIT")
    assert [first, *commands] == TWO


def test_a_closed_database_is_left_as_it_was(live):
    path, database = live
    database.executescript(f"PRAGMA journal_mode = WAL; {SCHEMAS['atuin']}")
    database.close()
    before = path.read_bytes()
    assert list(LogReader(path)) == TWO
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], before)


def test_a_write_that_a_crash_left_half_done_is_not_seen(live, tmp_path):
    path, database = live
    database.executescript(f"PRAGMA cache_size = 1; {SCHEMAS['atuin']}")
    database.execute("BEGIN")
    database.execute("UPDATE history SET command = hex(zeroblob(40000))")
    for file in path.parent.iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    assert list(LogReader(tmp_path / path.name)) == TWO
    assert (tmp_path / f"{path.name}-journal").exists()


def test_a_locked_database_is_one_line(live, monkeypatch):
    path, database = live
    monkeypatch.setattr(databases, "_LOCK_WAIT", 0)
    database.executescript(f"{SCHEMAS['atuin']} BEGIN EXCLUSIVE")
    with pytest.raises(CrypticError, match="database is locked"):
        list(LogReader(path))
