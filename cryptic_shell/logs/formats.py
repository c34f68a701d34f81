"""Every format that can be read. `--help` lists them, so no reader is imported here."""

from typing import NamedTuple

from cryptic_shell.logs.layouts import LAYOUTS


class TextFormat(NamedTuple):
    reader: str  # "module:function" in this package; it takes a LogFile and yields Commands
    is_shell: bool = False  # only a shell writes it
    is_printed: bool = False  # it is made for a screen: colours and no-break spaces mean nothing
    may_be_reversed: bool = False  # people sort it, so its times tell which end is the oldest
    may_be_empty: bool = False  # the program writes such a file even when nothing was typed


TEXT_FORMATS = {
    "plain": TextFormat("listings:read_plain"),
    "jsonl": TextFormat("jsonl:read_jsonl"),
    "csv": TextFormat("tables:read_table", may_be_reversed=True),
    "tsv": TextFormat("tables:read_table", may_be_reversed=True),
    "numbered": TextFormat("listings:read_numbered", is_printed=True),
    "timestamped": TextFormat("listings:read_timestamped", is_printed=True, may_be_reversed=True),
    "prompted": TextFormat("prompts:read_prompted", is_printed=True),
    "script": TextFormat("recordings:read_script"),
    "asciinema": TextFormat("recordings:read_asciinema"),
    "bash": TextFormat("shells:read_bash", is_shell=True),
    "zsh": TextFormat("shells:read_zsh", is_shell=True),
    "fish": TextFormat("shells:read_fish", is_shell=True),
    "tcsh": TextFormat("shells:read_tcsh", is_shell=True),
    "ksh": TextFormat("shells:read_ksh", is_shell=True),
    "yash": TextFormat("shells:read_yash", is_shell=True),
    "nushell": TextFormat("shells:read_nushell", is_shell=True),
    "xonsh": TextFormat("shells:read_xonsh", is_shell=True, may_be_empty=True),
    "psreadline": TextFormat("powershell:read_psreadline", is_shell=True),
    "powershell-list": TextFormat("powershell:read_get_history", is_printed=True, is_shell=True),
    "fish-list": TextFormat("printouts:read_fish_list", is_printed=True, is_shell=True),
    "atuin-list": TextFormat(
        "printouts:read_atuin_list", is_printed=True, is_shell=True, may_be_reversed=True
    ),
    "libedit": TextFormat("repls:read_libedit"),
    "prompt-toolkit": TextFormat("repls:read_prompt_toolkit"),
    "psql": TextFormat("repls:read_psql"),
    "node": TextFormat("repls:read_node"),
    "rustyline": TextFormat("repls:read_rustyline"),
    "julia": TextFormat("repls:read_julia"),
}

# nushell and xonsh keep a text file or a database. One name stands for both.
FORMATS = tuple({**TEXT_FORMATS, **LAYOUTS})
SHELL_FORMATS = tuple(
    name for name in FORMATS if (TEXT_FORMATS.get(name) or LAYOUTS[name]).is_shell
)
