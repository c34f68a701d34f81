"""Importing logs into a profile."""

from collections import deque
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from cryptic_shell.base.text import printable
from cryptic_shell.cli.common.output import counted, file_size, warn
from cryptic_shell.cli.common.sources import Sources
from cryptic_shell.cli.common.summary import summary
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.logs.reader import log_paths
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.profile import Profile
from cryptic_shell.workbench import looks_foreign

_COMPARED = 5000  # newest commands of the profile and of a log, to tell if their languages differ


class Imported(NamedTuple):
    added: int  # commands that were new
    total: int  # commands that the profile now has
    summary: list[str]  # lines that are safe to print


def import_logs(
    paths: Sequence[Path], profile_name: str, language: Language | None = None
) -> Imported:
    """Add what is new in these files or folders to a profile, which is created if need be."""
    return import_sources(Sources.read(log_paths(paths, warn=warn)), profile_name, language, {})


def import_sources(
    sources: Sources, profile_name: str, language: Language | None, options: Mapping[str, object]
) -> Imported:
    """`language` replaces the profile's own. `options` are fields of `Model`, and are kept too."""
    with Profile(profile_name) as profile:
        store = profile.store
        language = language or profile.language
        implied = None if language else sources.implied_language(store.each(), store.count())
        if language := language or implied:
            profile.language = language  # if not, `wrap` or zsh may still give it theirs
        if options:
            store.configure("options", {**(store.setting("options") or {}), **options})
        gate = Gate(language or PLAIN, warn)
        added = _add(sources, gate, profile)
        total = store.count()
        lines = _rebuilt(sources, gate, profile, implied is not None)
    if lines is None:
        raise CrypticError(
            f"profile {profile_name}: out of memory while learning its {counted(total, 'command')};"
            " they are stored, so run this again with more memory"
        )
    own = f"{added:,} new, {total:,} in all" if total else "no commands of your own yet"
    lines.append(f"Profile {profile_name}: {own}, {file_size(profile.size)}")
    return Imported(added, total, [printable(line) for line in lines])


def _add(sources: Sources, gate: Gate, profile: Profile) -> int:
    """Returns how many commands were new."""
    store, normal = profile.store, gate.language.normal
    if sources.lent or sources.words:
        store.set_starter(list(gate.learnable(sources.lent)), gate.words(sources.words))
    known = [normal(command.text) for command in store.newest(_COMPARED)]
    added = 0
    for log in sources.logs:
        newest = deque(log.commands.texts(), _COMPARED)
        if known and looks_foreign(known, [normal(line) for line in newest]):
            warn(
                f"{log.reader.name}: looks like another language than profile {profile.name};"
                " it is imported anyway"
            )
        added += store.add_log(str(log.reader.path.resolve()), log.passed(gate))
    gate.left_out["forgotten earlier"] = store.still_forgotten
    return added


def _rebuilt(
    sources: Sources, gate: Gate, profile: Profile, is_language_implied: bool
) -> list[str] | None:
    """Learn the whole history again, and give the summary. None if memory runs out."""
    try:
        return summary(sources, gate, profile.model(warn), is_language_implied)
    except MemoryError:
        return None  # an error that was raised here would keep the half-built model in memory
