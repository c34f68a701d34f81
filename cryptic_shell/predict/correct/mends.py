"""How this person mended the words that the host refused."""

from collections import Counter
from collections.abc import Callable, Iterator

from cryptic_shell.base.command import Command
from cryptic_shell.logs.typos import is_typo


class Mends:
    def __init__(self, split: Callable[[str], list[str]]) -> None:
        self._split = split
        self._refused: dict[str | None, Command] = {}  # by session: its last, if that was rejected
        self._retyped_as: dict[str, Counter[str]] = {}  # by the mistyped word
        self.rejected_names: Counter[str] = Counter()  # the first words of rejected lines

    def learn(self, command: Command) -> None:
        before = self._refused.pop(command.session, None)
        if not command.ok:
            self._refused[command.session] = command
            self.rejected_names.update(self._split(command.text)[:1])
        elif before and is_typo(before, command):
            for word in self._split(before.text):
                head, _, tail = before.text.partition(word)
                right = _between(head, command.text, tail)
                if right and word not in self._split(command.text):
                    self._retyped_as.setdefault(word, Counter())[right] += 1

    def mended(self, line: str) -> Iterator[tuple[str, int]]:
        """`line` with a word mended as it was before, and how often that was."""
        for word in self._split(line):
            if word not in self._retyped_as:
                continue
            head, _, tail = line.partition(word)
            for right, times in self._retyped_as[word].most_common(2):
                yield head + right + tail, times


def _between(head: str, line: str, tail: str) -> str:
    """What `line` has between `head` and `tail`. Nothing if it lacks either."""
    if not line.startswith(head) or not line.endswith(tail):
        return ""
    return line[len(head) : len(line) - len(tail)]
