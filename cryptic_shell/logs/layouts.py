"""Where each program keeps its commands in its SQLite database."""

from typing import NamedTuple


class DatabaseLayout(NamedTuple):
    """Each part is SQL, with every column written `table.column`.

    A database has this layout if it has the columns in `text` and `order`. Any other column that it
    lacks, as one from an older release may, reads as NULL.
    """

    tables: str
    text: str
    order: str  # oldest first
    status: str = "NULL"  # the exit code
    cwd: str = "NULL"
    session: str = "NULL"
    time: str = "NULL"  # since the epoch, in seconds to nanoseconds, or a date as text
    is_deleted: str = "NULL"
    is_by_agent: str = "NULL"  # an AI agent ran it, so it is no habit of the user's
    is_shell: bool = True


LAYOUTS = {
    "atuin": DatabaseLayout(
        tables="history",
        text="history.command",
        order="history.timestamp, history.rowid",
        status="history.exit",
        cwd="history.cwd",
        session="history.session",
        time="history.timestamp",
        is_deleted="history.deleted_at IS NOT NULL",
        # Kind 1 is a person and 2 an agent. Older rows have only the author's name, which for a
        # person is the login in "host:login". The names are those that atuin takes for agents.
        is_by_agent="""coalesce(
            history.author_kind = 2,
            history.author IN ('claude-code', 'codex', 'copilot', 'opencode', 'pi')
                AND history.hostname NOT LIKE '%:' || history.author
        )""",
    ),
    "mcfly": DatabaseLayout(
        tables="commands",
        text="commands.cmd",
        order="commands.id",
        status="commands.exit_code",
        cwd="commands.dir",
        session="commands.session_id",
        time="commands.when_run",
    ),
    "histdb": DatabaseLayout(
        tables="""history
            JOIN commands ON commands.rowid = history.command_id
            LEFT JOIN places ON places.rowid = history.place_id""",
        text="commands.argv",
        order="history.start_time, history.rowid",
        status="history.exit_status",
        cwd="places.dir",
        session="coalesce(places.host || ' ', '') || history.session",  # each host counts from 0
        time="history.start_time",
    ),
    "hishtory": DatabaseLayout(
        tables="history_entries",
        text="history_entries.command",
        # The times are text with a zone. Where SQLite cannot read them, the text itself decides.
        order="""julianday(history_entries.start_time), history_entries.start_time,
            history_entries.rowid""",
        status="history_entries.exit_code",
        cwd="""CASE WHEN history_entries.current_working_directory LIKE '~%'
            THEN rtrim(
                history_entries.home_directory
                    || substr(history_entries.current_working_directory, 2),
                '/'
            )
            ELSE history_entries.current_working_directory END""",
        session="history_entries.hostname",
        time="history_entries.start_time",
    ),
    "nushell": DatabaseLayout(
        tables="history",
        text="history.command_line",
        order="history.id",
        status="history.exit_status",
        cwd="history.cwd",
        session="history.session_id",
        time="history.start_timestamp",
    ),
    "xonsh": DatabaseLayout(
        tables="xonsh_history",
        text="xonsh_history.inp",
        order="xonsh_history.tsb, xonsh_history.rowid",
        status="xonsh_history.rtn",
        cwd="xonsh_history.cwd",
        session="xonsh_history.sessionid",
        time="xonsh_history.tsb",
    ),
    "ipython": DatabaseLayout(
        tables="history",
        text="history.source_raw",  # as typed; `source` has the magics spelled out as calls
        order="history.session, history.line",
        session="history.session",
        is_shell=False,
    ),
}
