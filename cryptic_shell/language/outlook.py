"""What the formats say of the next character of an entry, as evidence for the mixer."""

from functools import cache, lru_cache

from cryptic_shell.language.codes import Codes, FieldKind
from cryptic_shell.language.grammar import State

_REMEMBERED = 4096  # entries; a search asks about the same few starts again and again


class Outlook:
    """`traits` tell if the next character may be in a code, a keyword, or each sort of field."""

    def __init__(self, table: Codes, entry: str, states: list[State]) -> None:
        self._table, self._entry, self._states = table, entry, states
        self._is_in_code = not entry or table.is_start(entry)
        self.is_whole = any(state.fits for state in states)
        self.allows = cache(self._allows)
        ways = [way for state in states for way in state.ways if way.term or way.rest]
        kinds = [table.kinds.get(field, FieldKind()) for field in {way.field for way in ways}]
        self.traits = (
            self._is_in_code,
            any(not way.field for way in ways),
            any(kind.personal for kind in kinds),
            any(kind.offers == "date" for kind in kinds),
            any(kind.offers == "big-place" for kind in kinds),
            any(kind.shown for kind in kinds),
            any(way.term == "any" for way in ways),
        )

    def _allows(self, character: str) -> bool:
        if self.is_whole and not character.isalnum():
            return True  # a mark may chain another entry
        if self._is_in_code and self._table.is_start(self._entry + character):
            return True
        return any(self._table.grammar.takes(state, character) for state in self._states)


@lru_cache(_REMEMBERED)
def outlook(table: Codes, entry: str) -> Outlook | None:
    """None if no format fits `entry` as it is."""
    states = [table.state(code, entry) for code in table.starting(entry) if code.form is not None]
    states = [state for state in states if state.ways]
    if entry and not states and not table.is_start(entry):
        return None
    return Outlook(table, entry, states)
