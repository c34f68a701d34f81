"""What a model holds, and how it goes into a model file and comes out of one."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from cryptic_shell.base.command import Command
from cryptic_shell.language.language import PLAIN, Language
from cryptic_shell.segment.lexicon import Lexicon
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.storage.envelope import Envelope, seal
from cryptic_shell.trees.forest import Forest, tree_names
from cryptic_shell.trees.log import Log
from cryptic_shell.trees.shapes import DEPTH

_STORED_AS_THEY_ARE = ("vocabulary", "vote", "depth", "segmented", "stamp", "prune")


@dataclass
class Model:
    """What trees are grown from. `commands` are in normal form and free of secrets."""

    commands: list[Command] = field(default_factory=list)
    language: Language = PLAIN
    # Words known from elsewhere, with their counts.
    vocabulary: dict[str, int] = field(default_factory=dict)
    vote: str = "ranked"
    depth: int = DEPTH
    segmenter: Segmenter = field(default_factory=Segmenter)
    segmented: int = 0  # how many commands there were when the segmenter was learnt
    # What the model covers: so much of a profile's history, or a digest of a team member's logs.
    stamp: list[int] = field(default_factory=list)
    prune: int = 1  # the trees drop each child that followed its node fewer times than this

    def learn_words(self) -> None:
        lines = [command.text for command in self.commands if command.ok]
        self.segmenter = Segmenter.learn(lines, self.language.spaced, self.vote, self.vocabulary)
        self.segmented = len(self.commands)

    def drop_rare_lines(self) -> None:
        """Drop the commands whose line was seen under `prune` times. Call before `learn_words`."""
        uses = Counter(command.text for command in self.commands)
        self.commands = [command for command in self.commands if uses[command.text] >= self.prune]

    def grow(self) -> Forest:
        return Forest.grow(self.commands, self.segmenter, self.depth, self.vocabulary, self.prune)

    def save(self, path: Path, forest: Forest | None = None) -> None:
        """Write the model with its trees. Give `forest` if they are at hand."""
        trees, arrays = (forest or self.grow()).stored()
        seal(path, self._settings() | trees, arrays)

    def save_without_trees(self, path: Path) -> None:
        """Far quicker, for a file that will be written again. Whoever opens it grows them."""
        seal(path, self._settings(), Log.of(self.commands).stored())

    def _settings(self) -> dict[str, Any]:
        lexicon = self.segmenter.lexicon
        return {
            "language": self.language.to_data(),
            "lexicon": lexicon and asdict(lexicon),
            **{name: getattr(self, name) for name in _STORED_AS_THEY_ARE},
        }

    @classmethod
    def load(cls, path: Path) -> "Model":
        """Read every command of a model file of any version."""
        envelope = Envelope(path)
        envelope.verify()
        return _with_commands(envelope)


def has_todays_trees(envelope: Envelope) -> bool:
    """An earlier release stored no trees, or other ones. They are grown at each opening."""
    return envelope.content.get("trees") == tree_names()


def opened(envelope: Envelope) -> tuple[Model, Forest]:
    """A file's forest, and its model without the commands, which are in the forest's log."""
    with envelope.reading():
        if has_todays_trees(envelope):
            content = envelope.content
            model = _without_commands(content)
            return model, Forest.restore(content, envelope.arrays(), model.segmenter, model.depth)
    envelope.verify()
    model = _with_commands(envelope)
    forest, model.commands = model.grow(), []
    return model, forest


def _without_commands(content: dict[str, Any]) -> Model:
    return Model(
        language=Language.from_data(content["language"]),
        segmenter=Segmenter(content["lexicon"] and Lexicon(**content["lexicon"])),
        **{name: content[name] for name in _STORED_AS_THEY_ARE if name in content},
    )


def _with_commands(envelope: Envelope) -> Model:
    content = envelope.content
    with envelope.reading():
        model = _without_commands(content)
        if envelope.version == 1:
            strings = content["strings"]
            rows = zip(*(content[key] for key in ("text", "ok", "cwd", "session")), strict=True)
            model.commands = [
                Command(strings[text], ok, strings[cwd], strings[session])
                for text, ok, cwd, session in rows
            ]
        else:
            model.commands = Log.restore(envelope.arrays()).commands()
    return model
