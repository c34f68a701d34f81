"""All that is learnt from a person's commands: the log, and three families of trees over it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from cryptic_shell.base.command import Command
from cryptic_shell.base.text import digest
from cryptic_shell.ngrams.keys import END, Keys
from cryptic_shell.segment.segmenter import Segmenter
from cryptic_shell.trees import shapes
from cryptic_shell.trees.carry import REMEMBERED, CarryHabits
from cryptic_shell.trees.family import Cells, Family, Occurrences
from cryptic_shell.trees.layout import LONGEST, NEVER_OFFERED, Layout
from cryptic_shell.trees.log import Log
from cryptic_shell.trees.retyped import is_retyped
from cryptic_shell.trees.shapes import DEPTH, LONGEST_CONTEXT, Circumstances
from cryptic_shell.trees.strings import Strings
from cryptic_shell.trees.table import Arrays, Rows

# Limits on size and work. They were chosen by hand, far beyond where they would cost keys.
RECENT = 15_000  # commands that are in all trees. An older line is entered once, in lasting trees
HORIZON = 2048  # entries whose circumstances are kept; the weights of older ones have faded
_VOCABULARY = 20_000  # words from elsewhere that are entered
_TRAIL = 24  # lines of a session that its next one may copy from
_BATCH = 4096  # lines that are entered at once
_LAYOUTS = 256  # that are kept: those of the trails, and of what is being typed
_NO_CIRCUMSTANCES = Circumstances(*[0] * len(Circumstances._fields))


class Forest:
    """An entry is an accepted line as the trees hold it. Entries are numbered from the oldest."""

    def __init__(
        self, log: Log, segmenter: Segmenter, depth: int, stored: Mapping[str, Arrays]
    ) -> None:
        """Use `grow` or `restore`."""
        self.log, self.segmenter, self.depth = log, segmenter, depth
        alphabet = Strings(stored.get("alphabet"))
        for symbol in ("", END):  # symbol 0 stands for any character that nothing expects
            alphabet.number(symbol)
        self.characters = Family(shapes.characters(depth), alphabet, stored.get("characters"))
        self.words = Family(shapes.WORDS, Strings(stored.get("vocabulary")), stored.get("words"))
        self.commands = Family(shapes.COMMANDS, log.strings, stored.get("commands"))
        self.families = self.characters, self.words, self.commands
        self.carry = CarryHabits()
        entries = stored.get("entries")
        # For each entry: the position of its first character, and how many commands it stands for.
        self.entries = Rows(entries["rows"]) if entries else Rows.empty(2)
        # Those of the last HORIZON entries.
        self.circumstances: Keys = entries["circumstances"] if entries else _as_keys([])
        self.layout = lru_cache(_LAYOUTS)(self._layout)
        self._trails: dict[str | None, list[str]] = {}

    @classmethod
    def grow(
        cls,
        commands: Sequence[Command],
        segmenter: Segmenter,
        depth: int = DEPTH,
        vocabulary: Mapping[str, int] | None = None,
        prune: int = 1,
    ) -> "Forest":
        """From commands in normal form, oldest first, and from words known from elsewhere."""
        forest = cls(Log.of(commands), segmenter, depth, {})
        forest._trails = {command.session: [] for command in commands}
        accepted = [command for command in commands if command.ok]
        typos = forest._typos_among(accepted[-RECENT:])
        accepted = [command for command in accepted if command.text not in typos]
        batches = forest._enter_old(accepted[:-RECENT], vocabulary or {})
        forest.layout = lru_cache(RECENT)(forest._layout)  # each line is needed several times
        batches += forest._enter_recent(accepted[-RECENT:])
        for number, family in enumerate(forest.families):
            family.plant([cells[number] for cells in batches], forest.entries.since()[:, 1], prune)
        forest.layout = lru_cache(_LAYOUTS)(forest._layout)
        forest._trails.clear()
        return forest

    def stored(self) -> tuple[dict[str, Any], dict[str, Arrays]]:
        """Plain data and arrays for a model file, of a forest that has forgotten nothing."""
        arrays = {
            **self.log.stored(),
            "entries": {
                "rows": self.entries.since(),
                "circumstances": self.circumstances,
                "typos": self.commands.withdrawn(),
            },
            "alphabet": self.characters.symbols.arrays(),
            "vocabulary": self.words.symbols.arrays(),
            **{family.shape.name: family.arrays() for family in self.families},
        }
        return {"trees": tree_names(), "carry": self.carry.stored()}, arrays

    @classmethod
    def restore(
        cls, data: dict[str, Any], arrays: Mapping[str, Arrays], segmenter: Segmenter, depth: int
    ) -> "Forest":
        """From what `stored` gave. It takes the same time for any size of log."""
        forest = cls(Log.restore(arrays), segmenter, depth, arrays)
        forest.carry = CarryHabits(data["carry"])
        if len(typos := arrays["entries"].get("typos", np.empty(0, int))):
            for family in forest.families:
                family.withdraw(typos)
        return forest

    def learn(self, commands: Sequence[Command]) -> None:
        """Add commands to the live part."""
        lines, circumstances, typos = [], [], []
        for command in commands:
            self.trail(command.session)  # is read from the log, so before the command is in it
            self.log.learn(command)
            if command.ok:
                if self.segmenter.notice(command.text[:LONGEST]):
                    self.layout.cache_clear()
                trail = self.trail(command.session)
                if trail and self._take_for_typo(trail[-1], command.text):
                    typos.append(self.log.strings.number(trail.pop()))
                lines.append(command.text)
                circumstances.append(self._follow(command, learn_habits=True))
        if lines:
            entered = self._enter(lines, [1] * len(lines), circumstances)
            for family, cells in zip(self.families, entered, strict=True):
                family.tree.add(np.concatenate(list(cells.values())))
        if typos:
            self._withdraw(typos)

    def witness(self, command: Command) -> None:
        """Let a command be context for its session's next one, and learn nothing from it."""
        if command.ok:
            self._follow(command, learn_habits=False)

    def forget(self, digests: Collection[int]) -> bool:
        """Take lines out of every answer, and say whether there were any."""
        if lines := list(self.log.forget(digests)):
            self._withdraw(lines)
            self._trails.clear()
        return bool(lines)

    def end_session(self, session: str | None) -> None:
        self._trails.pop(session, None)

    def trail(self, session: str | None) -> list[str]:
        """The session's last accepted lines, oldest first."""
        if session not in self._trails:
            latest = self.log.latest(session, 2 * _TRAIL)  # some were rejected
            lines = [command.text for command in latest if command.ok]
            still_accepted = [line for line in lines if self.log.uses(line).accepted]
            self._trails[session] = still_accepted[-_TRAIL:]
        return self._trails[session]

    def circumstances_of(self, cwd: str | None, session: str | None) -> Circumstances:
        """Of the session's next command."""
        trail = self.trail(session)
        names = [self.name(line) for line in trail[-LONGEST_CONTEXT:]]
        return Circumstances.of(cwd, session, trail[-1] if trail else "", names)

    def name(self, line: str) -> str:
        """A finished line's first word."""
        return next(iter(self.layout(line).words), "").strip()

    def is_in_vocabulary(self, word: str) -> bool:
        return self.log.strings.find(NEVER_OFFERED + word) is not None

    def line(self, entry: int) -> str:
        return self.log.strings[self.commands.sequence.row(entry)[0]]

    def rest(self, position: int) -> str:
        """The line that has the character at `position`, from there on."""
        entry = self.characters.sequence.row(position)[1]
        return self.line(entry)[position - self.entries.row(entry)[0] :]

    def after(self, tree: str, path: str, limit: int | None = None) -> Occurrences:
        """The newest characters after `path`, in a character tree that has no circumstance."""
        return self.characters.under(self.characters.tree_numbers[tree], path, limit)

    def lines_after(self, line: str, limit: int) -> Counter[str]:
        """What followed the newest runs of `line` in their sessions."""
        tree = self.characters.tree_numbers["line, after this command"]
        entries = self.characters.under(tree, "", limit, given=digest(line)).entries
        return Counter(map(self.line, entries.tolist()))

    def starts_a_line(self, text: str) -> bool:
        return len(self.after("line", text, 1).entries) > 0

    def children(self, family: Family, found: Occurrences) -> Counter[str]:
        """How often each symbol occurs. Among equals, `most_common` gives the newest first."""
        counts: Counter[int] = Counter()
        repeats = self.entries.take(found.entries)[:, 1]
        for symbol, times in zip(found.symbols[::-1].tolist(), repeats[::-1].tolist(), strict=True):
            counts[symbol] += times
        return Counter({family.symbols[symbol]: times for symbol, times in counts.items()})

    def _typos_among(self, commands: Sequence[Command]) -> set[str]:
        typos = set()
        last_lines: dict[str | None, str] = {}  # by session
        for command in commands:
            line = last_lines.get(command.session, "")
            if self._take_for_typo(line, command.text):
                typos.add(line)
            last_lines[command.session] = command.text
        return typos

    def _enter_old(
        self, commands: Sequence[Command], vocabulary: Mapping[str, int]
    ) -> list[list[Cells]]:
        """Enter each distinct line and word once. Returns the cells of each batch."""
        uses = Counter(command.text for command in reversed(commands))
        for word, _ in Counter(vocabulary).most_common(_VOCABULARY):
            uses[NEVER_OFFERED + word] += 1  # a line that cannot be offered: only its word counts
        oldest_first = list(reversed(uses.items()))  # the words count as older than any line
        batches = []
        for start in range(0, len(oldest_first), _BATCH):
            lines, repeats = zip(*oldest_first[start : start + _BATCH], strict=True)
            batches.append(self._enter(lines, repeats, None))
        return batches

    def _enter_recent(self, commands: Sequence[Command]) -> list[list[Cells]]:
        """Enter each command, with its circumstances. Returns the cells of each batch."""
        habits_start = len(commands) - REMEMBERED
        batches = []
        for start in range(0, len(commands), _BATCH):
            lines, circumstances = [], []
            for number, command in enumerate(commands[start : start + _BATCH], start):
                lines.append(command.text)
                circumstances.append(self._follow(command, learn_habits=number >= habits_start))
            batches.append(self._enter(lines, [1] * len(lines), circumstances))
        return batches

    def _take_for_typo(self, line: str, retry: str) -> bool:
        """Judge a line by the next of its session. Not in terse codes: a letter means much."""
        if abs(len(line) - len(retry)) > 1 or not self.segmenter.spaced:
            return False
        if self.log.uses(line).accepted != 1:
            return False
        if is_typo := is_retyped(line, retry, self.log.uses(retry).accepted):
            self.log.take_for_typo(line)
        return is_typo

    def _withdraw(self, lines: Sequence[int]) -> None:
        """Hide the entries of the lines with these numbers."""
        entries = np.isin(self.commands.sequence.since()[:, 0], lines).nonzero()[0]
        for family in self.families:
            family.withdraw(entries)

    def _layout(self, line: str) -> Layout:
        return Layout(line, self.segmenter)

    def _follow(self, command: Command, learn_habits: bool) -> Circumstances:
        """Put an accepted command on its session's trail. Returns its circumstances."""
        circumstances = self.circumstances_of(command.cwd, command.session)
        trail = self.trail(command.session)
        if learn_habits:
            self.carry.learn(self.layout(command.text), [self.layout(line) for line in trail])
        trail[:] = *trail[1 - _TRAIL :], command.text
        return circumstances

    def _enter(
        self,
        lines: Sequence[str],
        repeats: Sequence[int],
        circumstances: Sequence[Circumstances] | None,
    ) -> list[Cells]:
        """Make entries of lines, and return their cells for each family.

        Old lines have no circumstances, and go into the lasting trees only.
        """
        layouts = [self.layout(line) for line in lines]
        keys = _as_keys(circumstances or [_NO_CIRCUMSTANCES] * len(lines))
        sizes = np.array([len(layout.line) + 1 for layout in layouts])
        starts = len(self.characters.sequence) + sizes.cumsum() - sizes
        cells = []
        for family in self.families:
            trees = [
                i for i, tree in enumerate(family.shape.trees) if circumstances or tree.lasting
            ]
            cells.append(family.append(layouts, keys, len(self.entries), trees))
        self.entries.extend(np.array([starts, repeats]).T)
        self.circumstances = np.concatenate([self.circumstances, keys])[-HORIZON:]
        return cells


def tree_names() -> dict[str, list[str]]:
    """By family."""
    families = shapes.characters(), shapes.WORDS, shapes.COMMANDS
    return {family.name: [tree.name for tree in family.trees] for family in families}


def _as_keys(circumstances: Sequence[Circumstances]) -> Keys:
    return np.array(circumstances, np.uint64).reshape(-1, len(Circumstances._fields))
