"""What a model holds, and how it goes into a model file and comes out of one."""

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
    vocabulary: dict[str, int] = field(
        default_factory=dict
    )  # words known from elsewhere, with their counts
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

    def grow(self) -> Forest:
        return Forest.grow(self.commands, self.segmenter, self.depth, self.vocabulary, self.prune)

    def save(self, path: Path, forest: Forest | None = None) -> None:
        """Write the model with its trees. Give `forest` if it has just been grown."""
        trees, arrays = (forest or self.grow()).stored()
        seal(path, self._settings() | trees, arrays)

    def save_without_trees(self, path: Path) -> None:
        """Far quicker, for a file that will be written again. Whoever opens it has to grow them."""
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


def opened(envelope: Envelope) -> tuple[Model, Forest]:
    """A file's forest, and its model without the commands, which are in the forest's log."""
    with envelope.reading():
        if envelope.content.get("trees") == tree_names():
            model = _without_commands(envelope.content)
            return model, Forest.restore(
                envelope.content, envelope.arrays(), model.segmenter, model.depth
            )
    envelope.verify()
    model = _with_commands(envelope)  # an earlier release's, which stored no trees or other ones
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
            text, cwd, session = (
                [strings[i] for i in content[key]] for key in ("text", "cwd", "session")
            )
            model.commands = list(map(Command, text, content["ok"], cwd, session))
        else:
            model.commands = Log.restore(envelope.arrays()).commands()
    return model
