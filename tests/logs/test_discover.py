import pytest

from cryptic_shell.logs.discover import own_histories


@pytest.fixture
def saved(home, monkeypatch):
    for name in (
        "ATUIN_HOME",
        "HISTDB_FILE",
        "XONSH_DATA_DIR",
        "APPDATA",
        "XDG_STATE_HOME",
        "IPYTHONDIR",
    ):
        monkeypatch.delenv(name, raising=False)

    def save(name):
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text("ls")
        return home / name

    return save


@pytest.mark.parametrize(
    ("program", "name"),
    [
        ("zsh", ".histfile"),
        ("csh", ".history"),
        ("ksh", ".sh_history"),
        ("nu", ".config/nushell/history.sqlite3"),
        ("nushell", "Library/Application Support/nushell/history.txt"),
        ("xonsh", ".local/share/xonsh/xonsh-history.sqlite"),
        ("atuin", ".atuin/data/history.db"),
        ("histdb", ".histdb/zsh-history.db"),
        ("hishtory", ".hishtory/.hishtory.db"),
    ],
)
def test_each_shell_is_found(saved, program, name):
    assert own_histories() == []
    path = saved(name)
    assert own_histories() == own_histories(program) == [path]
    assert own_histories("bash") == []


def test_powershell_is_found_where_windows_keeps_it(saved, home, monkeypatch):
    monkeypatch.setenv("APPDATA", str(home / "Roaming"))
    folder = "Roaming/Microsoft/Windows/PowerShell/PSReadLine"
    paths = [
        saved(f"{folder}/ConsoleHost_history.txt"),
        saved(f"{folder}/Visual Studio Code Host_history.txt"),
    ]
    assert own_histories() == own_histories("pwsh") == own_histories("PowerShell") == paths


def test_a_repl_is_found_only_by_name(saved):
    path = saved(".ipython/profile_default/history.sqlite")
    assert (own_histories(), own_histories("ipython")) == ([], [path])


def test_only_xonsh_has_a_folder(saved):
    saved(".history/an-editor.json")
    session = saved(".local/share/xonsh/history_json/xonsh-1.json")
    assert own_histories() == [session.parent]


def test_histfile_is_first_and_belongs_to_one_shell(saved, monkeypatch):
    bash, zsh, odd = map(saved, (".bash_history", ".zsh_history", "typed"))
    monkeypatch.setenv("SHELL", "/bin/bash")
    monkeypatch.setenv("HISTFILE", "~/.zsh_history")
    assert (own_histories(), own_histories("bash")) == ([zsh, bash], [bash])
    monkeypatch.setenv("HISTFILE", str(odd))
    assert (own_histories("bash"), own_histories("zsh")) == ([odd, bash], [zsh])
