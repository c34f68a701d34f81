"""The list under the prompt: the best few whole lines, and what each means."""

from prompt_toolkit.utils import get_cwidth

from cryptic_shell.base.text import printable, shared_start
from cryptic_shell.hosts.prompt.advisor import MarkedSuggestion
from cryptic_shell.hosts.prompt.pieces import DESTRUCTIVE, Pieces, clipped, in_words, width_of
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import Phrase, meaning, read_back

_MOST_ROWS = 5  # few enough to take in at a glance
_SCREEN_ROWS_FOR_EACH = 4  # so that the list takes at most a quarter of a small terminal
_LINE_COLUMNS = 20  # the meanings start after these, so that they stay put as the lines change
_CONTEXT = 10  # characters of what is typed that are kept when a long line loses its start


def list_height(screen_rows: int) -> int:
    return max(1, min(_MOST_ROWS, screen_rows // _SCREEN_ROWS_FOR_EACH))


class LineList:
    """The rows for what was `typed`, and which of them is chosen."""

    def __init__(self) -> None:
        self.typed = ""
        self.rows: list[MarkedSuggestion] = []
        self.chosen: MarkedSuggestion | None = None

    def update(self, typed: str, best: list[MarkedSuggestion]) -> None:
        """The best is first. The others keep the order that they had, and new ones come last."""
        old_places = {row.text: place for place, row in enumerate(self.rows)}
        distinct = {row.text: row for row in best if row.text != typed}
        rows = list(distinct.values())
        rows[1:] = sorted(rows[1:], key=lambda row: old_places.get(row.text, len(old_places)))
        self.typed, self.rows = typed, rows

    def move(self, step: int) -> str:
        """Choose another row, and return its line. Beyond either end lies what was typed."""
        ring = [None, *self.rows]
        self.chosen = ring[(ring.index(self.chosen) + step) % len(ring)]
        return self.chosen.text if self.chosen else self.typed

    def drawn(self, language: Language, width: int) -> Pieces:
        pieces: Pieces = []
        for row in self.rows:
            if pieces:
                pieces.append(("", "\n"))
            pieces += clipped(self._drawn_row(row, language, width - 1), width - 1)
        return pieces

    def _drawn_row(self, row: MarkedSuggestion, language: Language, width: int) -> Pieces:
        marker, style = ("› ", "class:chosen") if row == self.chosen else ("  ", "")
        warning = [DESTRUCTIVE] if row.is_destructive else []
        room = width - len(marker) - len("  ") - width_of(warning)  # the warning is never cut
        line = clipped([(style, self._shortened(row.text, room))], room)
        gap = " " * max(min(_LINE_COLUMNS, room) - width_of(line), 0) + "  "
        words = _in_few_words(row.text, language)
        return [("", marker), *line, ("", gap), *warning, ("class:hint", words)]

    def _shortened(self, line: str, room: int) -> str:
        """Long lines lose the start that is already typed, since they differ only after it."""
        start = shared_start(self.typed, line) - _CONTEXT
        if start > 0 and get_cwidth(line) > room:
            line = "…" + line[start:]
        return printable(line)


def _in_few_words(line: str, language: Language) -> str:
    """As the toolbar says it, but without the first code, which stands right beside it."""
    phrases = read_back(line, language)
    if first := meaning(line, language):
        phrases[0] = Phrase(first)
    return in_words(phrases)
