"""The public face: train, learn, suggest, complete, correct."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from cryptic_shell.base.command import STARTER, Command
from cryptic_shell.base.names import Surroundings
from cryptic_shell.base.suggestion import SHOWN, Proposal, Suggestion
from cryptic_shell.base.text import shared_start
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.predict.features.situation import Whereabouts
from cryptic_shell.predict.predictor import WINDOW, Predictor
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.envelope import Envelope
from cryptic_shell.storage.model import Model, opened
from cryptic_shell.trees.forest import Forest

if TYPE_CHECKING:
    from cryptic_shell.predict.explain import Reason
    from cryptic_shell.predict.thesis import ThesisMethod

# A small model learns its words again whenever it has grown by half. Beyond so many commands that
# would be a noticeable pause, and the words have settled.
_RELEARN_UP_TO, _RELEARN_GROWTH = 4000, 1.5
_PLAIN_TYPO = 0.9  # the chance of a fix, from which no line is listed that keeps the typo
_STARTING_LINES = 2000  # uses that `lines_starting` looks at


class Engine:
    """Predicts one person's commands. Make one with `train` or `load`. It is not thread-safe.

    `cwd` is the directory that a line is typed in. `session` says whose previous commands count;
    by default it is the session of the command learnt last. `surroundings` are what exists there,
    and `method` is "mixed" or "thesis".

    docs/library.md lists the methods that are promised to programs. The others serve our own hosts.
    """

    def __init__(
        self, model: Model, forest: Forest | None = None, file: Envelope | None = None
    ) -> None:
        """Grows the model's trees, unless they are given, as mapped from `file`."""
        forest = forest or model.grow()
        self._model = replace(model, commands=[])  # the forest's log has them from here on
        self._file = file
        self._gate = Gate(model.language)
        self._predictor = Predictor(forest, model.language)
        self._is_as_grown = file is None  # so its arrays can be saved as they are
        self._session = next(
            (command.session for command in forest.log.commands(len(forest.log) - 1)), None
        )
        self._thesis: ThesisMethod | None = None
        # Forgotten lines, which could still be composed from others. An engine that replaces this
        # one takes the set over.
        self.hidden: set[str] = set()

    @classmethod
    def train(
        cls,
        commands: Iterable[Command | str],
        language: str | PathLike[str] | Language | None = None,
    ) -> "Engine":
        """Learn from commands, oldest first. `language` is a shipped one's name, or a TOML file."""
        if isinstance(commands, str):
            raise TypeError("give a list of commands, not one string")
        if not isinstance(language, Language):
            language = Language.named(str(language)) if language else PLAIN
        model = Model(list(Gate(language).learnable(map(_command, commands))), language)
        model.learn_words()
        return cls(model)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Engine":
        """Raises CrypticError if the file is damaged, foreign or newer."""
        engine = cls.open(Path(path))
        engine.verify()
        return engine

    @classmethod
    def open(cls, path: Path) -> "Engine":
        """As `load`, but a large file's checksum is left for `verify`."""
        file = Envelope(path)
        return cls(*opened(file), file)

    def verify(self) -> None:
        """Raises CrypticError if the opened file is damaged. Another thread may call it."""
        if self._file:
            self._file.verify()

    def save(self, path: str | PathLike[str]) -> None:
        if self._is_as_grown:
            self._model.save(Path(path), self.forest)
        else:
            model = replace(self._model, commands=self.forest.log.commands())
            if len(model.commands) < len(self.forest.log):
                model.learn_words()  # or the lexicon would keep words of forgotten lines
            model.save(Path(path))

    @property
    def language(self) -> Language:
        return self._model.language

    @property
    def stamp(self) -> list[int]:
        """What the stored trees cover, as their maker noted it."""
        return self._model.stamp

    @property
    def forest(self) -> Forest:
        """The log and the trees, for reading."""
        return self._checked().forest

    def learn(self, command: Command | str) -> None:
        """Count a command at once, unless it holds a secret."""
        command = _command(command)
        is_at_prompt = self._predictor.is_at_prompt
        self.learn_all([command])
        if is_at_prompt:
            self.prepare(command.cwd, session=command.session)

    def prepare(
        self,
        cwd: str | None,
        *,
        session: str | None = None,
        surroundings: Surroundings | None = None,
    ) -> None:
        """The next line is about to be typed: start on it now rather than within a key."""
        self._checked().prepare(self._where(cwd, session, surroundings))

    def witness(self, command: Command) -> None:
        """Let a command be context for its session's next one, and learn nothing from it."""
        self._session = command.session
        for kept in self._gate.learnable([command]):
            self._checked().witness(kept)
            self._note_spelling(command)

    def expect(
        self,
        proposals: Iterable[Proposal],
        unwanted: Iterable[str] = (),
        *,
        session: str | None = None,
    ) -> None:
        """Say what the session's last command calls for. It holds until the next one is learnt.

        `unwanted` lines are not offered on the empty prompt, unless the person often repeats them.
        """
        normal = self.language.normal
        self._predictor.expect(
            [replace(proposal, text=normal(proposal.text)) for proposal in proposals],
            [normal(line) for line in unwanted],
            session or self._session,
        )

    def learn_all(self, commands: Iterable[Command]) -> None:
        """As `learn` for each, but several times quicker. It never searches ahead."""
        commands, model = list(commands), self._model
        self._session = commands[-1].session if commands else self._session
        if not (kept := list(self._gate.learnable(commands))):
            return
        self._is_as_grown, self._thesis = False, None
        self.hidden -= {command.text for command in kept if command.ok}
        self._checked().learn(kept)
        self._note_spelling(commands[-1])
        learnt = len(self._predictor.forest.log)
        if model.segmented < _RELEARN_UP_TO and learnt > _RELEARN_GROWTH * model.segmented:
            self._relearn_words()

    def forget(self, digests: Collection[int]) -> None:
        """Unlearn the lines whose normal forms have these digests, until they are learnt again."""
        self._is_as_grown, self._thesis = False, None
        self._checked().forget(set(digests))

    def hide(self, text: str) -> None:
        """Never offer `text`, a line in normal form, though other lines could compose it."""
        self.hidden.add(text)

    def observe(self, output: str, *, session: str | None = None) -> None:
        """Let the words that the host has printed be offered. They are never saved."""
        self._predictor.observe(
            output, session, lambda line: self._gate.why_not_keep(line) is not None
        )

    def end_session(self, session: str) -> None:
        """Free what was kept for a terminal that has closed."""
        self._predictor.end_session(session)

    def warm_up(self) -> None:
        """Prepare now what the first correction would have to."""
        self._checked().corrector.catch_up()
        self.language.warm_up()

    def suggest(
        self,
        typed: str,
        cwd: str | None = None,
        *,
        session: str | None = None,
        surroundings: Surroundings | None = None,
        method: str = "mixed",
    ) -> Suggestion | None:
        """The ghost: `typed` and as much more as is worth showing."""
        normal = self.language.normal(typed)
        found = self._method(method).suggest(
            normal, self._where(cwd, session, surroundings), self._refusal(normal)
        )
        return found and self._onto(typed, normal, found)

    def complete(
        self,
        typed: str,
        cwd: str | None = None,
        limit: int = 5,
        *,
        session: str | None = None,
        surroundings: Surroundings | None = None,
        method: str = "mixed",
    ) -> list[Suggestion]:
        """Whole lines that extend `typed`, best first."""
        normal, where = self.language.normal(typed), self._where(cwd, session, surroundings)
        lines = self._method(method).complete(normal, where, self._refusal(normal), max(limit, 0))
        return [self._onto(typed, normal, found) for found in lines]

    def best_lines(
        self,
        typed: str,
        cwd: str | None = None,
        limit: int = 5,
        *,
        session: str | None = None,
        surroundings: Surroundings | None = None,
        method: str = "mixed",
    ) -> list[Suggestion]:
        """The whole lines that may be meant, best first. A typo is corrected, then completed."""
        complete = partial(
            self.complete,
            cwd=cwd,
            limit=limit,
            session=session,
            surroundings=surroundings,
            method=method,
        )
        fixes = self.correct(
            typed, cwd, session=session, finished=False, surroundings=surroundings, method=method
        )
        if not fixes or fixes[0].confidence < SHOWN:
            return complete(typed)
        mended = complete(fixes[0].text) or fixes[:1]
        if fixes[0].confidence >= _PLAIN_TYPO:
            return mended[:limit]
        return [*mended[:1], *complete(typed)[:1], *mended[1:]][:limit]

    def correct(
        self,
        line: str,
        cwd: str | None = None,
        *,
        session: str | None = None,
        finished: bool = True,
        surroundings: Surroundings | None = None,
        method: str = "mixed",
    ) -> list[Suggestion]:
        """Other lines that may have been meant, best first. Show one from a confidence of 0.5.

        Unless `finished`, the line is taken to be half typed, and so are its fixes.
        """
        language, where = self.language, self._where(cwd, session, surroundings)
        fixes = self._method(method).correct(language.normal(line), where, finished)
        best: dict[str, float] = {}
        for fix in fixes:
            text = language.with_spaces_of(line, fix.text)
            best[text] = min(best.get(text, 0) + fix.confidence, 1.0)
        return [
            Suggestion(language.in_case_of(line, text), confidence, len(text))
            for text, confidence in sorted(best.items(), key=lambda item: -item[1])
            if text not in self.hidden
        ]

    def is_slip(
        self,
        line: str,
        cwd: str | None,
        session: str | None,
        surroundings: Surroundings | None = None,
    ) -> bool:
        """Whether a line that failed, though the host did not reject it outright, was mistyped."""
        return self._checked().is_slip(
            self.language.normal(line), self._where(cwd, session, surroundings)
        )

    def segment(self, line: str) -> list[str]:
        """The words of `line`, which join back to it."""
        kept = self.language.kept(line)
        normal_cuts = self._model.segmenter.cuts(self.language.normal(line), finished=False)
        cuts = [kept[cut] for cut in normal_cuts]
        return [line[start:end] for start, end in pairwise([0, *cuts, len(line)]) if start < end]

    def explain(
        self, typed: str, text: str, cwd: str | None, surroundings: Surroundings | None = None
    ) -> "list[Reason]":
        """The evidence for each character that `text` adds to `typed`."""
        from cryptic_shell.predict.explain import reasons

        normal = self.language.normal(text)
        start = shared_start(self.language.normal(typed), normal)
        cut = max(start - WINDOW, 0)
        chances = self._checked().chances(self._where(cwd, None, surroundings))
        return reasons(chances, normal[cut:], start - cut)

    def was_typed(self, line: str) -> bool:
        return self.forest.log.uses(self.language.normal(line)).accepted > 0

    def recent_lines(self, limit: int) -> list[str]:
        """The user's own distinct lines, newest first."""
        log = self.forest.log
        newest = reversed(log.commands(len(log) - 3 * limit))  # about one line in three is distinct
        own = [
            command.text for command in newest if not (command.session or "").startswith(STARTER)
        ]
        return list(dict.fromkeys(own))[:limit]

    def lines_starting(self, start: str, limit: int) -> list[str]:
        """Distinct stored lines that start so, in normal form, with `start` first if it is one."""
        forest = self.forest
        entries = forest.after("line", start[:WINDOW], _STARTING_LINES).entries.tolist()
        lines = {line for line in map(forest.line, entries) if line.startswith(start)}
        if any(forest.log.uses(start)):
            lines.add(start)
        return sorted(lines)[:limit]

    def _checked(self) -> Predictor:
        """The predictor, once it is safe to touch the mapped file."""
        if self._file:
            self._file.check_unchanged()
        return self._predictor

    def _relearn_words(self) -> None:
        """If the words come out differently, the trees must be grown again."""
        model, log = self._model, self._predictor.forest.log
        relearnt = replace(model, commands=log.commands())
        relearnt.learn_words()
        model.segmented = len(log)
        if relearnt.segmenter != model.segmenter:
            model.segmenter = relearnt.segmenter
            shown = self._predictor.shown
            self._predictor = Predictor(relearnt.grow(), model.language)
            self._predictor.shown = shown

    def _note_spelling(self, command: Command) -> None:
        if not command.ok:
            self._predictor.note_spelling(command)

    def _method(self, name: str) -> "Predictor | ThesisMethod":
        if name == "mixed":
            return self._checked()
        if name != "thesis":
            raise ValueError(f"method must be 'mixed' or 'thesis', not {name!r}")
        from cryptic_shell.predict.thesis import ThesisMethod

        forest = self.forest
        self._thesis = self._thesis or ThesisMethod(forest)
        return self._thesis

    def _where(
        self, cwd: str | None, session: str | None, surroundings: Surroundings | None
    ) -> Whereabouts:
        return Whereabouts(cwd and str(cwd), session or self._session, surroundings)

    def _refusal(self, typed: str) -> Callable[[str], bool]:
        """A test for what is not offered: a forgotten line, or a destructive one unasked."""
        is_empty, forest = not typed.strip(), self._predictor.forest
        ahead = tuple(line for line in self.hidden if len(line) > len(typed))

        def is_refused(text: str) -> bool:
            is_longer_variant = text.startswith(ahead) and not forest.starts_a_line(text)
            if text in self.hidden or is_longer_variant:
                return True
            return is_empty and self.language.is_destructive(text)

        return is_refused

    def _onto(self, typed: str, normal: str, found: Suggestion) -> Suggestion:
        """A suggestion for `normal`, as one for the line as the user wrote it."""
        more = self.language.in_case_of(typed, found.text[len(normal) :])
        return Suggestion(typed + more, found.confidence, found.word_end + len(typed) - len(normal))


def _command(given: Command | str) -> Command:
    """A string may be a file's line, with its end. A directory may be a `Path`."""
    if isinstance(given, str):
        return Command(given.rstrip("\r\n"))
    if given.cwd is None or isinstance(given.cwd, str):
        return given
    return replace(given, cwd=str(given.cwd))
