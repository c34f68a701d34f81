"""What is known of the booking in hand, from the entries that made it and the screens that show it.

A fact is a word of some kind: `2` as a party, `ZRH` as a place. The language's `kinds` say where
each may stand, and its `screens` how to find them in a reply. Facts live in memory only.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from re import Match
from typing import Any, NamedTuple

from cryptic_shell.base.patterns import SlowPatternError
from cryptic_shell.language.language import Language
from cryptic_shell.language.notation import PLACEHOLDER

_MOST_KEPT = 40  # facts of one kind. Chosen: more than a screen has rows
_ROW_LENGTH = 200  # characters of a row that are read: more than a screen is wide
# Entries that may be learnt before a need is forgotten. A host can report the one that met it last.
_NEED_OUTLASTS = 1

Screen = Mapping[str, Any]  # one of a language's `screens`
ByKind = Mapping[str, Sequence[str]]  # words, newest first


class Facts(NamedTuple):
    current: ByKind  # of the booking in hand
    earlier: ByKind  # of those before it


class ScreenReader:
    """Follows the replies in one terminal."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._current: dict[str, list[str]] = {}
        self._earlier: dict[str, list[str]] = {}
        self._entries_since_need = 0
        self.needed_code = ""  # of the entry that the host has just asked for
        self.invited_entry = ""  # one that the last screen makes likely, as a locator does RT

    def read(self, rows: Iterable[str]) -> None:
        """Take in a reply. A screen runs from its title to the next title."""
        screen: Screen = {}
        with suppress(SlowPatternError):
            for row in rows:
                row = row[:_ROW_LENGTH].rstrip()
                screen = self._screen_titled(row, screen)
                for pattern in screen.get("rows", ()):
                    for found in self._language.patterns.one("screens", pattern).finditer(row):
                        self._note(found)

    def note_entry(self, line: str) -> None:
        """A need ends when it is met, or when the person turns to something else."""
        self._entries_since_need += 1
        is_met = any(entry.startswith(self.needed_code) for entry in self._language.entries(line))
        if is_met:
            self.needed_code = ""
        if self._entries_since_need > _NEED_OUTLASTS:
            self.needed_code = self.invited_entry = ""

    def facts(self, lines: Sequence[str]) -> Facts:
        """`lines` are the last that the host accepted, oldest first."""
        current: dict[str, list[str]] = {}
        earlier: dict[str, list[str]] = {}
        for line in lines:
            for entry in self._language.entries(line):
                if self._language.ends_booking(entry):
                    earlier, current = _joined(current, earlier), {}
                for kind, word in _typed_facts(self._language, entry):
                    current.setdefault(kind, []).insert(0, word)
        return Facts(_joined(self._current, current), _joined(self._earlier, earlier))

    def _screen_titled(self, row: str, current: Screen) -> Screen:
        """The screen that `row` is in. A new one replaces what the last one like it showed."""
        patterns = self._language.patterns
        for screen in self._language.screens:
            title = patterns.one("screens", screen["title"]).search(row)
            if not title:
                continue
            if screen is current:  # it goes on, as with the way back under the way out
                return screen
            for pattern in (screen["title"], *screen.get("rows", ())):
                self._retire(map(_kind, patterns.one("screens", pattern).groupindex))
            self._note(title)
            if screen.get("closes"):
                self._retire(list(self._current))
            self.needed_code, self._entries_since_need = screen.get("needs", ""), 0
            self.invited_entry = _filled(screen.get("invites", ""), title)
            return screen
        return current

    def _note(self, found: Match[str]) -> None:
        for group, word in found.groupdict().items():
            words = self._current.setdefault(_kind(group), [])
            if word and word not in words and len(words) < _MOST_KEPT:
                words.append(word)

    def _retire(self, kinds: Iterable[str]) -> None:
        gone = {kind: self._current.pop(kind, []) for kind in kinds}
        self._earlier = _joined(gone, self._earlier)


def _kind(group: str) -> str:
    """The name of a pattern's group cannot hold a dash."""
    return group.replace("_", "-")


def _filled(template: str, found: Match[str]) -> str:
    """With each `{group}` replaced. Nothing if the title lacks one of them."""
    groups = found.groupdict()
    if not all(groups.get(name) for name in PLACEHOLDER.findall(template)):
        return ""
    return PLACEHOLDER.sub(lambda placeholder: groups[placeholder[1]], template)


def _typed_facts(language: Language, entry: str) -> Iterator[tuple[str, str]]:
    table = language.code_table
    for field in table.read(entry).fields:
        kind = table.kinds.get(field.kind)
        if kind and not kind.shown:
            yield field.kind, entry[field.start : field.end]


def _joined(newer: ByKind, older: ByKind) -> dict[str, list[str]]:
    return {
        kind: [*newer.get(kind, ()), *older.get(kind, ())][:_MOST_KEPT] for kind in {*newer, *older}
    }
