"""The shell's own names: programs on its PATH, built-ins, aliases, functions and variables."""

import os
from bisect import bisect_left
from functools import lru_cache
from itertools import islice

from cryptic_shell.base.names import Name
from cryptic_shell.shell.quoting import escape
from cryptic_shell.surroundings.disk.files import until_changed, with_pauses
from cryptic_shell.surroundings.line.table import command_table
from cryptic_shell.surroundings.snapshot import DiskSnapshot
from cryptic_shell.surroundings.sources import starter
from cryptic_shell.surroundings.sources.source import MOST_NAMES, NOTHING, Offer, Question, listed

MOST_PROGRAMS = 6000  # a full desktop has some 4,000
# Chosen weights. Most of a system's programs are never typed; what the user added is meant to be.
SYSTEM_PROGRAM = 0.05
FUNCTION = 0.1
OWN_PROGRAM = 0.3
KNOWN_PROGRAM = 0.5
ALIAS = 1.0
USUAL_ALIAS = 0.01
_SYSTEM_FOLDERS = ("/usr/bin", "/usr/sbin", "/bin", "/sbin")
_BUILT_IN = """
    alias bg builtin case cd command declare dirs disown echo eval exec exit export false fc fg for
    function hash history if jobs kill local logout popd printf pushd pwd read readonly return set
    shift source test time trap true type typeset ulimit umask unalias unset until wait which while
"""
_USUAL_VARIABLES = {
    "HOME": 0.4,
    "PATH": 0.4,
    "PWD": 0.1,
    "USER": 0.05,
    "SHELL": 0.05,
    "EDITOR": 0.05,
}


def first_words(snapshot: DiskSnapshot, *, is_piped: bool = False) -> Offer:
    shell = snapshot.shell
    names = snapshot.read(read_first_words, shell.path, shell.aliases, shell.functions, is_piped)
    if not names:
        return NOTHING
    # A shell that has not told its aliases may have any.
    required = 0.95 if shell.aliases or shell.functions else 0.7
    return Offer(names, required if len(names) < MOST_PROGRAMS else 0.0)


def is_command(snapshot: DiskSnapshot, word: str) -> bool:
    names = first_words(snapshot).names
    at = bisect_left(names, word, key=lambda name: name.text)
    return at < len(names) and names[at].text == word


def programs(question: Question) -> Offer:
    """Only the likelier ones, since these are merged on the thread that answers keys."""
    names = first_words(question.snapshot).names
    return Offer([name for name in names if name.exists > SYSTEM_PROGRAM and "\\" not in name.text])


def variables(question: Question) -> Offer:
    return listed(_public(question.snapshot.shell.variables), required=0.0)


def expansions(snapshot: DiskSnapshot, closing: str) -> Offer:
    """What may follow a `$`."""
    names = [
        Name(variable + closing, usual=_USUAL_VARIABLES.get(variable, 0.0))
        for variable in _public(snapshot.shell.variables)
    ]
    return Offer(sorted(names), required=0.7)


def _public(variables: frozenset[str]) -> list[str]:
    public = [name for name in variables if name.isidentifier() and not name.startswith("_")]
    return sorted(public)[:MOST_NAMES]


def read_first_words(
    path: tuple[str, ...], aliases: frozenset[str], functions: frozenset[str], is_piped: bool
) -> list[Name]:
    # A relative folder on the PATH is another one in every directory.
    folders = tuple((folder, _programs_in(folder)) for folder in path if folder.startswith("/"))
    return _first_words(folders, aliases, functions, is_piped)


@lru_cache(maxsize=4)
def _first_words(
    folders: tuple[tuple[str, frozenset[str]], ...],
    aliases: frozenset[str],
    functions: frozenset[str],
    is_piped: bool,
) -> list[Name]:
    weights = _program_weights(folders)
    for name in functions:
        if name[:1].isalpha():  # the others belong to plug-ins
            weights.setdefault(name, FUNCTION)
    weights |= dict.fromkeys(filter(None, aliases), ALIAS)
    usual = dict.fromkeys(aliases, USUAL_ALIAS) | starter.next_words(("|",) if is_piped else ())
    weights |= {name: 1.0 for name in usual if name in weights or name == "./"}
    likeliest = sorted(weights, key=weights.__getitem__, reverse=True)[:MOST_PROGRAMS]
    return sorted(
        Name(escape(name), weights[name], usual=usual.get(name, 0.0))
        for name in with_pauses(likeliest)
    )


def _program_weights(folders: tuple[tuple[str, frozenset[str]], ...]) -> dict[str, float]:
    weights = dict.fromkeys(_BUILT_IN.split(), OWN_PROGRAM)
    for folder, names in folders:
        weight = SYSTEM_PROGRAM if folder in _SYSTEM_FOLDERS else OWN_PROGRAM
        weights = dict.fromkeys(names, weight) | weights  # the earlier folder wins
    return weights | dict.fromkeys(command_table().well_known & weights.keys(), KNOWN_PROGRAM)


@until_changed(most=64)
def _programs_in(folder: str) -> frozenset[str]:
    try:
        with os.scandir(folder) as entries:
            some = with_pauses(islice(entries, MOST_PROGRAMS))
            files = [entry for entry in some if not entry.is_dir(follow_symlinks=False)]
    except (OSError, ValueError):
        return frozenset()
    is_system = folder in _SYSTEM_FOLDERS  # which hold only programs, and thousands of them
    return frozenset(entry.name for entry in files if is_system or os.access(entry.path, os.X_OK))
