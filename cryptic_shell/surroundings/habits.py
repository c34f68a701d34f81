"""Which arguments need their path to exist, learnt from whether it did when a line was run."""

from contextlib import suppress

from cryptic_shell.base.text import digest
from cryptic_shell.surroundings.line.places import WordPlace

VERSION = 1
# All chosen, not measured.
MOST_KEPT = 500  # places, and words; the least recently used go first
MEMORY = 40  # runs, past which a place's counts are halved so that a changed habit shows
TABLE_RUNS = 3  # the table's word that a path is read counts as so many runs in which it existed
DOUBT = 0.5  # the runs without the path that every place starts with
LAST_POSITION = 2  # later arguments are counted as one place
KEY_BITS = 32  # enough to tell the places apart, and too few to confirm a guess at a long word


class PathHabits:
    """Counts under short digests: no text is held. A profile's terminals share one."""

    def __init__(self, data: object = None) -> None:
        """`data` is from `to_data`. Anything else is taken for none: habits are soon relearnt."""
        self.changed = False
        # By place: the runs with the path there, and those without.
        self._runs: dict[int, tuple[float, float]] = {}
        self._excused: dict[int, None] = {}  # words that have worked while they were no path
        if isinstance(data, dict) and data.get("version") == VERSION:
            with suppress(KeyError, TypeError, ValueError, OverflowError):
                runs = {}
                for key, there, gone in data["runs"]:
                    runs[int(key)] = abs(float(there)), abs(float(gone))
                self._runs, self._excused = runs, dict.fromkeys(map(int, data["excused"]))

    def to_data(self) -> dict[str, object]:
        """For JSON. It also clears `changed`."""
        self.changed = False
        runs = [[key, *counts] for key, counts in self._runs.items()]
        return {"version": VERSION, "runs": runs, "excused": list(self._excused)}

    def count(self, place: WordPlace, word: str, *, existed: bool, worked: bool) -> None:
        """`worked` is true only if the command is known to have succeeded."""
        there, gone = self._runs.pop(_place_key(place), (0.0, 0.0))
        if there + gone >= MEMORY:
            there, gone = there / 2, gone / 2
        if existed:
            there += 1
        else:
            gone += 1
        self._runs[_place_key(place)] = there, gone
        # An editor makes a file once, and then reads it. An unknown program may write its output
        # every time, so its excuse stays.
        if existed and "any" not in place.takes.kinds:
            self._excused.pop(_key(place.command, word), None)
        elif worked and not existed:
            self._excused[_key(place.command, word)] = None
        for kept in (self._runs, self._excused):
            if len(kept) > MOST_KEPT:
                del kept[next(iter(kept))]
        self.changed = True

    def chance_of_existing(self, place: WordPlace, *, is_read: bool) -> float:
        """For a path at `place`. `is_read` is what the table says."""
        there, gone = self._runs.get(_place_key(place), (0.0, 0.0))
        if is_read:
            there += TABLE_RUNS
        return there / (there + gone + DOUBT)

    def is_excused(self, place: WordPlace, word: str) -> bool:
        return _key(place.command, word) in self._excused


def _place_key(place: WordPlace) -> int:
    # A word after an option that the table does not know may be its value, as in `-o out.txt`.
    if place.option and (place.value or "any" in place.takes.kinds):
        return _key(place.command, place.option)
    return _key(place.command, str(min(place.position, LAST_POSITION)))


def _key(*parts: str) -> int:
    return digest("\0".join(parts)) % (1 << KEY_BITS)
