"""Which slips of the fingers would explain the difference between two lines."""

from collections import Counter

from rapidfuzz.distance import OSA, Levenshtein

from cryptic_shell.language.keyboard import neighbours, unshifted

MOST_EDITS = 3
_LONG = 7  # characters from which a text is recognisable after MOST_EDITS, or a word after two
SLIPS = (
    "swapped", "shift", "neighbour", "wrong", "missing", "missing double", "missing space",
    "extra", "extra double", "extra neighbour", "extra space", "digit", "mark",
    "at the start", "at the end",
)  # fmt: skip


def allowed(text: str) -> int:
    """The edits after which a text is still recognisable."""
    if len(text) < 2:
        return 1
    return 2 if len(text) < _LONG else MOST_EDITS


def changes_more_than_slips(typed: list[str], meant: list[str]) -> bool:
    """Whether a fix of several words also replaces a word that was typed on purpose.

    `kubctl get nodes` is three edits from `kubectl get pods`, but only one of them is a slip.
    """
    changed = [(a, b) for a, b in zip(typed, meant, strict=False) if a.lower() != b.lower()]
    if len(typed) != len(meant) or len(changed) < 2:
        return False
    return not all(_is_slip_of(word, fixed) for word, fixed in changed)


def _is_slip_of(word: str, fixed: str) -> bool:
    most_edits = 2 if len(fixed) >= _LONG else 1
    return OSA.distance(word, fixed) <= most_edits and _digits(word) == _digits(fixed)


def _digits(word: str) -> list[str]:
    return list(filter(str.isdigit, word))


def slips(typed: str, meant: str) -> Counter[str]:
    """How many of each of SLIPS turn `meant` into `typed`."""
    found: Counter[str] = Counter()
    steps = [(step.tag, step.src_pos, step.dest_pos) for step in Levenshtein.editops(typed, meant)]
    while steps:
        kind, i, j = steps.pop(0)
        got, wanted = typed[i : i + 1], meant[j : j + 1]
        touched = {"insert": wanted, "delete": got, "replace": got + wanted}[kind]
        # A swap comes as two steps side by side.
        if (
            steps
            and steps[0][1] <= i + 2
            and got != wanted
            and typed[i : i + 2] == meant[j : j + 2][::-1]
        ):
            slip = "swapped"
            steps.pop(0)
        elif kind == "replace" and _doubles_wrong_key(typed, meant, i, j):
            slip = "swapped"  # of the counts of two keys, as in TPP for TTP
        elif kind == "replace":
            slip = _wrong_key(got, wanted)
        elif kind == "insert":
            slip = "missing" + _beside(meant, j, "")
        else:
            slip = "extra" + _beside(typed, i, neighbours(got))
        found[slip] += 1
        if any(character.isdigit() for character in touched):
            found["digit"] += 1
        if any(not character.isalnum() and character != " " for character in touched):
            found["mark"] += 1
        if i == 0:
            found["at the start"] += 1
        last_place = len(typed) if kind == "insert" else len(typed) - 1
        if i >= last_place:
            found["at the end"] += 1
    return found


def _wrong_key(got: str, wanted: str) -> str:
    if unshifted(got) == unshifted(wanted):
        return "shift"
    if unshifted(got) in neighbours(unshifted(wanted)):
        return "neighbour"
    return "wrong"


def _doubles_wrong_key(typed: str, meant: str, i: int, j: int) -> bool:
    around = {typed[i - 1 : i], typed[i + 1 : i + 2]}
    return around == {typed[i], meant[j]}


def _beside(text: str, i: int, near: str) -> str:
    """Whether the missing or extra character at `i` is a space, a double, or by a key `near`."""
    around = text[max(i - 1, 0) : i] + text[i + 1 : i + 2]
    if text[i] == " ":
        return " space"
    if text[i] in around:
        return " double"
    if any(character in near for character in around):
        return " neighbour"
    return ""
