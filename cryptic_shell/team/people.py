"""One person: their logs, their model, and what they contribute. Workers run these tasks."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from cryptic_shell.base.command import Command
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import Language
from cryptic_shell.language.recognise import implied_name
from cryptic_shell.logs.reader import LogReader, log_paths
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.storage.model import Model

VERSION = 1  # of a person's stamp, which is this and a digest of all that the model was made from
_NEWEST = 2000  # commands of each person that count towards the team's model
_EXTENSIONS = re.compile(
    r"(?<=.)(\.(jsonl?|log|txt|[ct]sv|db|sqlite3?|history|gz|bz2|xz)(\.\d+)?)+$", re.I
)

Run = tuple[str, ...]  # a line, or two lines in a row


@dataclass(frozen=True)
class Person:
    logs: tuple[Path, ...]
    model: Path


@dataclass(frozen=True)
class ReadSettings:
    """How logs are read. It is made once and sent along, so no worker's own settings count."""

    gates: dict[str, Gate]  # by the language that a log implies
    format: str | None
    encoding: str | None
    day_first: bool | None
    settings: bytes  # when these change, every model is made again


@dataclass
class RunCounts:
    """How often a person typed each run, newest first. `digest` is that of their logs."""

    runs: Counter[Run]
    language: Language
    digest: bytes
    lacks_words: bool
    notes: list[str] = field(default_factory=list)


def people_in(folder: Path, models: Path) -> list[Person]:
    """Each file or folder is a person. Names that differ only in a log's extensions are one."""
    logs: dict[str, list[Path]] = {}
    try:
        for path in sorted(folder.iterdir()):
            if not path.name.startswith("."):
                logs.setdefault(_EXTENSIONS.sub("", path.name), []).append(path)
    except OSError as error:
        raise CrypticError(f"{folder}: cannot read: {error.strerror}") from None
    if not logs:
        raise CrypticError(f"{folder}: no logs in this folder")
    return [Person(tuple(paths), models / f"{name}.model") for name, paths in logs.items()]


def survey(reading: ReadSettings, person: Person) -> RunCounts | CrypticError:
    """Bring the person's commands up to date. A failure is returned, so that the others go on."""
    try:
        notes: list[str] = []
        paths = log_paths(person.logs, reading.format, reading.encoding, notes.append)
        digest = hashlib.sha256(b"".join(map(_digest, paths))).digest()
        made_from = hashlib.sha256(digest + reading.settings).digest()
        stamp = [VERSION, int.from_bytes(made_from[:8])]
        model = own_model(person.model)
        if model is None or model.stamp != stamp:
            model = _read(paths, reading, notes.append)
            model.stamp = stamp
            model.save_without_trees(person.model)  # they depend on the team's words
        return RunCounts(_runs(model), model.language, digest, not model.segmented, notes)
    except CrypticError as error:
        return error


def give_words(segmenter: Segmenter, shared: frozenset[str], person: Person) -> None:
    """Finish a person's model with the team's segmenter, less the rare words of the others."""
    model = Model.load(person.model)
    typed = "\n".join({command.text for command in model.commands})
    model.segmenter = segmenter.only(lambda word: word in shared or word in typed)
    model.segmented = len(model.commands)
    model.save(person.model)


def own_model(path: Path) -> Model | None:
    """The model at `path`, if it is whole and a team run wrote it."""
    try:
        model = Model.load(path)
    except CrypticError:
        return None
    return model if model.stamp else None


def _digest(path: Path) -> bytes:
    if not path.is_file():
        raise CrypticError(f"{path}: not a regular file")
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError as error:
        raise CrypticError(f"{path}: cannot read: {error.strerror}") from None


def _read(paths: list[Path], reading: ReadSettings, warn: Callable[[str], None]) -> Model:
    logs = {}
    for path in paths:
        reader = LogReader(path, reading.format, reading.encoding, reading.day_first)
        logs[reader] = list(reader)
        for note in reader.notes:
            warn(f"{reader.name}: {note}")
        if reader.problems:
            warn(f"{reader.name}: skipped {reader.skipped:,} of its lines ({reader.problems[0]})")
    lines = [command.text for log in logs.values() for command in log]
    language = implied_name(lines, any(reader.is_from_shell for reader in logs))
    gate = reading.gates[language].reporting_to(lambda note: warn(f"{paths[0]}: {note}"))
    commands: list[Command] = []
    for reader, log in logs.items():
        commands += gate.learnable(log, space_hides=reader.space_hides)
    if not commands:
        raise CrypticError(f"{paths[0]}: holds nothing but secrets and private entries")
    return Model(commands, gate.language)


def _runs(model: Model) -> Counter[Run]:
    runs: Counter[Run] = Counter()
    following: dict[str | None, str] = {}  # in each session, as the log is read backward
    for command in reversed(model.commands[-_NEWEST:]):
        if command.ok:
            runs[command.text,] += 1
            if command.session in following:
                runs[command.text, following[command.session]] += 1
            following[command.session] = command.text
    return runs
