"""Where names come from.

To add a source: a file here, a row below, and its kind in line/commands.toml.
"""

from functools import cache
from importlib import import_module
from typing import cast

from cryptic_shell.surroundings.sources.source import Source

# These give whole words, unquoted. Paths, which are typed a folder at a time, are in paths.py.
SOURCES = {
    "command": "shell.programs",
    "program": "shell.programs",
    "variable": "shell.variables",
    "subcommand": "manuals.subcommands",
    "option": "manuals.options",
    "branch": "refs.branches",
    "local-branch": "refs.local_branches",
    "own-branch": "refs.own_branches",
    "ref": "refs.refs",
    "tag": "refs.tags",
    "remote": "refs.remotes",
    "make-target": "make.targets",
    "just-recipe": "just.recipes",
    "npm-script": "npm.scripts",
    "service": "compose.services",
    "host": "ssh.hosts",
    "host-path": "ssh.hosts_before_paths",
}


@cache
def source_of(kind: str) -> Source:
    """A source is imported when first needed, so that a terminal's start does not pay for all."""
    module, function = SOURCES[kind].split(".")
    return cast(Source, getattr(import_module(f"{__name__}.{module}"), function))
