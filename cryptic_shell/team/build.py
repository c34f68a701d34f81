"""From a folder of logs to a model for each person and one for the team."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from importlib.metadata import version
from pathlib import Path

from cryptic_shell.base.files import data_folder
from cryptic_shell.base.parallel import Mapper, in_processes
from cryptic_shell.errors import CrypticError
from cryptic_shell.language.language import SHIPPED, Language
from cryptic_shell.privacy.gate import PATTERNS_FILE, Gate
from cryptic_shell.storage.model import Model
from cryptic_shell.team.people import Person, ReadSettings, give_words, own_model, people_in, survey
from cryptic_shell.team.pool import Pool

TEAM_MODEL = "team.model"
PEOPLE = "people"


@dataclass(frozen=True)
class TeamOptions:
    least: int = 3  # how many people must have typed something for it to be shared
    language: Language | None = None
    format: str | None = None
    encoding: str | None = None
    day_first: bool | None = None


@dataclass
class TeamOutcome:
    """Counts of people, and the team's model."""

    written: int = 0
    unchanged: int = 0
    failed: int = 0
    removed: int = 0
    team: Model = field(default_factory=Model)


class Team:
    """The people in `folder`, whose models go to `output`."""

    def __init__(self, folder: Path, output: Path, options: TeamOptions) -> None:
        logs = folder.resolve()
        if output.resolve().is_relative_to(logs) or (output / PEOPLE).resolve() == logs:
            raise CrypticError(
                f"{output}: its models would be read as logs: name a folder outside {folder}"
            )
        self._folder, self._output, self._options = folder, output, options
        # Absolute, since a cluster's workers start elsewhere.
        self.people = people_in(folder.absolute(), output.absolute() / PEOPLE)

    def build(
        self,
        warn: Callable[[str], None],
        mapper: Mapper = in_processes,
        advance: Callable[[], None] = lambda: None,
    ) -> TeamOutcome:
        """`advance` is called twice a person. `warn` is told of each log that is left out."""
        reading = self._reading()
        self._make_folders()
        outcome, pool = TeamOutcome(), Pool(len(self.people), self._options.least)
        owners: dict[bytes, Person] = {}  # by the digest of their logs
        unfinished = []
        surveys = mapper(partial(survey, reading), self.people)
        for person, habits in zip(self.people, surveys, strict=True):
            advance()
            if isinstance(habits, CrypticError):
                warn(f"{habits}; left out")
                outcome.failed += 1
                continue
            for note in habits.notes:
                warn(note)
            if first := owners.get(habits.digest):
                warn(f"{person.logs[0]}: a copy of {first.logs[0].name}; they count as one person")
            else:
                owners[habits.digest] = person
                pool.add(habits)
            if habits.lacks_words:
                unfinished.append(person)
        self._check_size(len(owners), warn)

        outcome.team, segmenter = pool.learn()
        self._save(outcome.team)
        finish = partial(give_words, segmenter, frozenset(outcome.team.vocabulary))
        for _ in mapper(finish, unfinished):
            advance()
        outcome.written = len(unfinished)
        outcome.unchanged = len(self.people) - outcome.failed - outcome.written
        outcome.removed = self._remove_strays()
        return outcome

    def _check_size(self, people: int, warn: Callable[[str], None]) -> None:
        least = self._options.least
        if not people:
            raise CrypticError(f"{self._folder}: none of the logs could be used")
        if people < least:
            warn(f"{self._folder}: fewer than {least} people, so nothing can be shared")

    def _reading(self) -> ReadSettings:
        options, patterns = self._options, data_folder() / PATTERNS_FILE
        gates = {name: Gate(options.language or Language.named(name)) for name in SHIPPED}
        own_patterns = patterns.is_file() and patterns.read_bytes()
        settings = ascii((version("cryptic-shell"), options, own_patterns)).encode()
        return ReadSettings(gates, options.format, options.encoding, options.day_first, settings)

    def _make_folders(self) -> None:
        try:
            for folder in (self._output, self._output / PEOPLE):
                folder.mkdir(0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise CrypticError(f"{error.filename}: cannot create: {error.strerror}") from None

    def _save(self, team: Model) -> None:
        """An unchanged model keeps its date, so that nobody fetches it again."""
        path = self._output / TEAM_MODEL
        with suppress(CrypticError):
            if Model.load(path) == team:
                return
        team.save(path)

    def _remove_strays(self) -> int:
        """Remove the models whose log is gone, and count them. Also what killed workers left."""
        folder, wanted = self._output / PEOPLE, {person.model.name for person in self.people}
        unwanted = [path for path in folder.glob("*.model") if path.name not in wanted]
        gone = [path for path in unwanted if own_model(path)]
        for path in [*gone, *folder.glob(".*.model.*.part")]:
            path.unlink(missing_ok=True)
        return len(gone)
