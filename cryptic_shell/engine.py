"""The public face: train, learn, suggest, complete, correct."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from os import PathLike
from os.path import commonprefix
from pathlib import Path

from cryptic_shell.history.command import Command
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.model import Model
from cryptic_shell.predict.explain import Reason, reasons
from cryptic_shell.predict.memory import WORD_MARK
from cryptic_shell.predict.predictor import WINDOW, Predictor
from cryptic_shell.predict.suggestion import Suggestion
from cryptic_shell.screening import Screening

_RELEARN_UP_TO = 4000  # commands; with more, learning the words again would be a noticeable pause
_VOCABULARY = 20_000


class Engine:
    """Predicts one person's commands. Make one with `train` or `load`. It is not thread-safe.

    `cwd` is the directory that a line is typed in. `session` says whose previous commands count;
    by default it is the session of the command learnt last.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self._screening = Screening(model.language)
        self._session = model.commands[-1].session if model.commands else None
        self._predictor = self._index()
        self._hidden: set[str] = set()  # forgotten lines, which could still be composed from others

    @classmethod
    def train(
        cls, commands: Iterable[Command | str], language: str | PathLike[str] | Language | None = None
    ) -> "Engine":
        """Learn from commands, oldest first. `language` is a shipped one's name, or a TOML file."""
        if isinstance(commands, str):
            raise TypeError("give a list of commands, not one string")
        if not isinstance(language, Language):
            language = Language.named(str(language)) if language else PLAIN
        model = Model(language=language)
        model.commands = list(Screening(model.language).learnable(map(_command, commands)))
        model.learn_words()
        return cls(model)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Engine":
        """Raises CrypticError if the file is damaged, foreign or newer."""
        return cls(Model.load(Path(path)))

    def save(self, path: str | PathLike[str]) -> None:
        self._model.save(Path(path))

    def learn(self, command: Command | str) -> None:
        """Count a command at once, unless it holds a secret."""
        command, model = _command(command), self._model
        self._session = command.session
        if self._screening.reason(command.text):
            return
        command = Command(model.language.normal(command.text), command.ok, command.cwd, command.session)
        model.commands.append(command)
        if model.segmented < _RELEARN_UP_TO and len(model.commands) > 1.5 * model.segmented:
            before = model.segmenter
            model.learn_words()
            if model.segmenter != before:
                self._predictor = self._index()
                return
        self._predictor.learn(command)
        self._predictor.retries(command.cwd, command.session)  # now, rather than within the next key

    def observe(self, output: str) -> None:
        """Make the words that the host has printed candidates for coming lines. They are never saved."""
        self._predictor.screen.see(output, lambda line: self._screening.reason(line) is not None)

    def suggest(self, typed: str, cwd: str | None = None, *, session: str | None = None) -> Suggestion | None:
        """The ghost: `typed` and as much more as is expected to save most keys."""
        normal = self._model.language.normal(typed)
        found = self._predictor.suggest(normal, cwd, session or self._session, self._refusal(typed))
        return found and self._onto(typed, normal, found)

    def complete(
        self, typed: str, cwd: str | None = None, limit: int = 5, *, session: str | None = None
    ) -> list[Suggestion]:
        """Whole lines that extend `typed`, best first."""
        normal = self._model.language.normal(typed)
        lines = self._predictor.complete(
            normal, cwd, session or self._session, self._refusal(typed), max(limit, 0)
        )
        return [self._onto(typed, normal, found) for found in lines]

    def correct(
        self, line: str, cwd: str | None = None, *, session: str | None = None, finished: bool = True
    ) -> list[Suggestion]:
        """Other lines that may have been meant, best first. Show one if its confidence is 0.5 or more.

        Unless `finished`, the line is taken to be half typed, and so are its fixes.
        """
        language = self._model.language
        fixes = self._predictor.correct(language.normal(line), cwd, session or self._session, finished)
        fixes = [fix for fix in fixes if fix.text not in self._hidden]
        return [
            Suggestion(language.in_case_of(line, fix.text), fix.confidence, fix.word_end) for fix in fixes
        ]

    def segment(self, line: str) -> list[str]:
        """The words of `line`, which join back to it."""
        language = self._model.language
        kept = language.kept(line)
        cuts = [kept[cut] for cut in self._model.segmenter.cuts(language.normal(line), finished=False)]
        return [line[start:end] for start, end in pairwise([0, *cuts, len(line)]) if start < end]

    def _was_typed(self, line: str) -> bool:
        return self._model.language.normal(line) in self._predictor.corrector.lines

    def _explain(self, typed: str, text: str, cwd: str | None) -> list[Reason]:
        normal = self._model.language.normal(text)
        added = len(normal) - len(commonprefix([self._model.language.normal(typed), normal]))
        tail = normal[-WINDOW - added :]
        return reasons(self._predictor.odds(cwd, self._session), tail, len(tail) - added)

    def _index(self) -> Predictor:
        model = self._model
        words = sorted(model.vocabulary, key=model.vocabulary.__getitem__)[-_VOCABULARY:]
        known = [Command(WORD_MARK + word, session=WORD_MARK) for word in words]
        return Predictor(known + model.commands, model.segmenter, model.depth)

    def _refusal(self, typed: str) -> Callable[[str], bool]:
        is_empty = not typed.strip()
        language, memory = self._model.language, self._predictor.memory
        ahead = tuple(line for line in self._hidden if len(line) > len(language.normal(typed)))
        return lambda text: (
            text in self._hidden
            or (text.startswith(ahead) and not memory.continuations(text, 1))  # a longer variant
            or (is_empty and language.is_destructive(text))
        )

    def _onto(self, typed: str, normal: str, found: Suggestion) -> Suggestion:
        """A suggestion for `normal`, as one for the line as the user wrote it."""
        more = self._model.language.in_case_of(typed, found.text[len(normal) :])
        return Suggestion(typed + more, found.confidence, found.word_end + len(typed) - len(normal))


def _command(given: Command | str) -> Command:
    """A string may be a file's line, with its end. A directory may be a `Path`."""
    if isinstance(given, str):
        return Command(given.rstrip("\r\n"))
    return given if given.cwd is None or isinstance(given.cwd, str) else replace(given, cwd=str(given.cwd))
