"""Options that several commands share."""

import os
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from cryptic_shell.cli.common.output import warn
from cryptic_shell.errors import CrypticError

if TYPE_CHECKING:
    from cryptic_shell.base.names import Surroundings
    from cryptic_shell.engine import Engine
    from cryptic_shell.session.options import SessionOptions
    from cryptic_shell.session.source import EngineSource
    from cryptic_shell.storage.profile import Profile

Function = TypeVar("Function", bound=Callable[..., object])

_MISSPELT = 0.75  # difflib's likeness of two names that differ by a letter in four


def _known_profiles() -> list[str]:
    """Where they are only a convenience, so that an unreadable folder stops nothing."""
    from cryptic_shell.storage.profile import profile_names

    try:
        return profile_names()
    except CrypticError:
        return []


def _profiles(context: click.Context, parameter: click.Parameter, begun: str) -> list[str]:
    return [name for name in _known_profiles() if name.startswith(begun)]


def with_wildcards(
    context: click.Context, parameter: click.Parameter, paths: tuple[Path, ...]
) -> tuple[Path, ...]:
    """The callback of an argument that takes several files."""
    from cryptic_shell.base.system.disks import files_meant

    return tuple(meant for path in paths for meant in files_meant(path))


def profile_option(help: str) -> Callable[[Function], Function]:
    return click.option("-p", "--profile", metavar="NAME", help=help, shell_complete=_profiles)


def language_option(function: Function) -> Function:
    return click.option(
        "-l",
        "--language",
        metavar="NAME",
        help="plain, shell, amadeus, sabre, apollo, galileo or a TOML file.",
    )(function)


def model_options(function: Function) -> Function:
    model = click.option(
        "-m", "--model", type=click.Path(path_type=Path), help="Use this model file."
    )
    return model(profile_option("Use this profile.")(function))


def private_option(function: Function) -> Function:
    option = click.option("--private", is_flag=True, help="Record and learn nothing in this run.")
    return option(function)


def prompt_options(function: Function) -> Function:
    function = private_option(function)
    return click.option("--vi", is_flag=True, help="Edit with vi keys.")(function)


def method_option(function: Function) -> Function:
    return click.option(
        "--method",
        type=click.Choice(["mixed", "thesis"]),
        default="mixed",
        help="Predict with the mixer, or as the thesis does.  [default: mixed]",
    )(function)


def json_option(function: Function) -> Function:
    return click.option("--json", "as_json", is_flag=True, help="Print JSON.")(function)


def cwd_option(function: Function) -> Function:
    return click.option(
        "--cwd",
        help="The directory that TEXT is typed in. With a shell's language, its files count too.",
    )(function)


def check_source(model: Path | None, profile: str | None) -> None:
    """Refuse -m with -p, and point out a profile's name that looks mistyped."""
    if model and profile is not None:
        raise click.UsageError("give -m or -p, not both")
    if profile is not None and sys.stderr.isatty():
        _warn_if_misspelt(profile)


def open_source(model: Path | None, profile: str | None) -> "EngineSource":
    """With neither a model nor a profile, the demo."""
    from cryptic_shell.session.opening import source_for

    check_source(model, profile)
    return source_for(model, profile)


def session_options(
    language: str | None = None,
    private: bool = False,
    usual: str | None = None,
    method: str = "mixed",
) -> "SessionOptions":
    """`usual` names the language of a profile that has none yet."""
    from cryptic_shell.language.language import Language
    from cryptic_shell.session.options import SessionOptions

    chosen, fallback = (Language.named(name) if name else None for name in (language, usual))
    return SessionOptions(private, chosen, fallback, method)


def _warn_if_misspelt(profile: str) -> None:
    from cryptic_shell.storage.profile import profile_exists

    names = _known_profiles()
    if names and not profile_exists(profile):
        from difflib import get_close_matches

        for near in get_close_matches(profile, names, 1, _MISSPELT):
            warn(f"profile {profile} is new and starts empty; there is also one named {near}")


def open_engine(model: Path | None, profile: str | None, language: str | None) -> "Engine":
    """For one answer. Nothing is recorded."""
    return open_engine_at(model, profile, language, None)[0]


def open_engine_at(
    model: Path | None, profile: str | None, language: str | None, cwd: str | None
) -> "tuple[Engine, Surroundings | None]":
    """As `open_engine`, with what a terminal in `cwd` would show it. That waits for the disk."""
    from cryptic_shell.session.session import Session

    if profile is not None:
        existing_profile(profile).store.close()
    elif model is None and sys.stderr.isatty():
        warn("the Amadeus demo answers; for your own commands, give -p PROFILE or -m MODEL")
    options = session_options(language, private=True)._replace(patient=True)
    with closing(Session(open_source(model, profile), options)) as session:
        session.loaded()
        session.source.is_sound()  # there will be no later answer to put right
        engine = session.loaded()
        surroundings = session.surroundings.at(cwd and os.path.abspath(cwd), engine.language)  # noqa: PTH100
    for message in session.warnings():
        warn(message)
    return engine, surroundings


def existing_profile(name: str | None) -> "Profile":
    """The named profile, or else the only one."""
    from cryptic_shell.storage.profile import Profile, profile_names

    if name is None:
        names = profile_names()
        if len(names) != 1:
            raise CrypticError(f"name a profile with -p: {', '.join(names) or 'there is none yet'}")
        name = names[0]
    return Profile.existing(name)
