"""Subcommands and options of the installed version of a program. It is never run to ask it."""

import os
import re
from functools import lru_cache

from cryptic_shell.base.names import Name
from cryptic_shell.surroundings.sources import fish_completions, man_pages, shell
from cryptic_shell.surroundings.sources.source import MOST_NAMES, Offer, Question

# Chosen weights: of all that a manual lists, little is ever typed.
SUBCOMMAND, OPTION = 0.3, 0.3
_OPTIONS_BEFORE_SUBCOMMAND = ("git", "docker", "podman")  # which refuse their own after one
_PLAIN_COMMAND = re.compile(r"\w[\w.+-]*(?: \w[\w-]*){0,2}")


def subcommands(question: Question) -> Offer:
    words = _words(question, question.place.command)
    names = [Name(word, SUBCOMMAND) for word in words if not word.startswith("-")]
    is_due = names and question.place.takes.kinds == ("subcommand",)
    return Offer(names, 0.7 if is_due else 0.0)  # aliases and plug-ins are in no manual


def options(question: Question) -> Offer:
    command = question.place.command
    parent = command.rpartition(" ")[0]
    words = _words(question, command)
    if not words and parent not in _OPTIONS_BEFORE_SUBCOMMAND:
        words = _words(question, parent)  # one page may be for all subcommands, as apt's is
    names = [Name(word, OPTION) for word in words if word.startswith("-")]
    return Offer(names, 0.5 if names else 0.0)  # nor are clusters such as `-la`


def _words(question: Question, command: str) -> list[str]:
    snapshot = question.snapshot
    # The search also tries lines whose first word is no program, and those must cost no read.
    program = command.partition(" ")[0]
    if not _PLAIN_COMMAND.fullmatch(command) or not shell.is_command(snapshot, program):
        return []
    return snapshot.read(read_words, command, snapshot.shell.path, snapshot.shell.home) or []


def read_words(command: str, path: tuple[str, ...], home: str) -> list[str]:
    """The subcommands and options of a command such as "git" or "git commit"."""
    # As man does, look beside each folder of the PATH: in /usr/share for /usr/bin.
    prefixes = [os.path.dirname(folder.rstrip("/")) for folder in path if folder.startswith("/")]
    prefixes += [f"{home}/.local", "/usr"]
    shares = [os.path.join(prefix, "share") for prefix in dict.fromkeys(prefixes)]
    page = man_pages.find(command, shares)
    completions = fish_completions.find(command.partition(" ")[0], shares)
    versions = tuple(os.path.getmtime(file) for file in (page, completions) if file)
    return _parse(command, page, completions, versions)


@lru_cache(maxsize=64)
def _parse(command: str, page: str | None, completions: str | None, _versions: object) -> list[str]:
    """`_versions` only tells the cache when a file has changed."""
    words = []
    if page:
        words += man_pages.words(page, command)
    if completions:
        words += fish_completions.words(completions, command)
    return list(dict.fromkeys(words))[:MOST_NAMES]
