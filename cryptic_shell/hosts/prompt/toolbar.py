"""The line under the prompt: a fix, a warning or the line in plain words, and the keys that apply."""

from prompt_toolkit.styles import Style
from prompt_toolkit.utils import get_cwidth

from cryptic_shell.base.text import printable
from cryptic_shell.language.language import Language
from cryptic_shell.language.readback import read_back

Pieces = list[tuple[str, str]]

# The terminal's own colours and no backgrounds, so that dark and light themes both work. Whatever a
# colour says is also said in words or by underlining, for NO_COLOR.
STYLE = Style.from_dict(
    {
        "prompt": "ansicyan bold",
        "auto-suggestion": "#808080 dim",
        "hint": "#808080",
        "changed": "bold underline ansigreen",
        "warning": "bold ansired",
        "completion-menu": "bg:default fg:default",
        "completion-menu.completion.current": "bg:default fg:default reverse",
        "completion-menu.meta.completion": "bg:default #808080",
        "completion-menu.meta.completion.current": "bg:default fg:default reverse",
    }
)
KEYS = (
    ("→ End Ctrl-E Ctrl-F", "take the grey text"),
    ("Alt-→ Ctrl-→ Alt-F", "take one word"),
    ("Tab", "apply a fix, or menu"),
    ("Shift-Tab", "menu"),
    ("↑ Ctrl-R", "search history"),
    ("Shift-Delete", "forget the grey text"),
    ("leading space", "do not record"),
    ("Enter", "send what you typed"),
    ("Ctrl-C", "clear the line"),
    ("Ctrl-D", "leave"),
)
WARNING = ("class:warning", "! destructive  ")


def key_help() -> Pieces:
    rows = [piece for key, does in KEYS for piece in (("bold", f"{key:20}"), ("", f"{does}\n"))]
    return [*rows, ("class:hint", "F1 closes this")]


def status(
    typed: str, ghost: str | None, fix: tuple[str, str] | None, language: Language, width: int
) -> Pieces:
    """`ghost` runs from the line's start. `fix` is a line and its correction."""
    offered = fix[1] if fix else ghost or typed
    pieces = [("", " ")] + [WARNING] * language.is_destructive(offered[:2000])
    phrases = read_back(typed if fix else offered, language)
    pieces += [("class:warning", f"! {printable(p.text)}  ") for p in phrases if p.impossible]
    if fix:
        room = width - _width(pieces) - len("did you mean  ?  Tab fix ")
        pieces += [("", "did you mean "), *_marked(*fix, room), ("", " ?")]
        return _fitted(pieces, ["Tab fix"], width, keep_hint=True)
    pieces.append(
        ("", " · ".join(printable(phrase.text) for phrase in phrases if not phrase.impossible))
    )
    hints = (
        ["→ all  Alt-→ word  Tab more  F1 keys", "→ all  F1 keys"]
        if ghost
        else ["Tab more  F1 keys"]
    )
    return _fitted(pieces, [*hints, "F1 keys"], width)


def notice(text: str, width: int) -> Pieces:
    return _clipped([("", " " + printable(text))], width - 1)


def _marked(wrong: str, right: str, room: int) -> Pieces:
    """`right` with what changed marked, from near the first change if it is too long."""
    from rapidfuzz.distance import Hamming, Levenshtein

    # Compared place by place where that is as short, so that a swap marks its own two characters.
    steps = min(Hamming.editops(wrong, right), Levenshtein.editops(wrong, right), key=len)
    changed = {min(step.dest_pos, len(right) - 1) for step in steps}
    start = max(min(changed, default=0) - room // 3, 0) if get_cwidth(right) > room else 0
    pieces = [("class:changed" * (i in changed), printable(c)) for i, c in enumerate(right)]
    return [("", "…")] * bool(start) + pieces[start:]


def _fitted(pieces: Pieces, hints: list[str], width: int, keep_hint: bool = False) -> Pieces:
    """With the longest hint that fits, at the right."""
    if keep_hint:
        pieces = _clipped(pieces, width - len(hints[-1]) - 3)
    for hint in hints:
        if (gap := width - 1 - _width(pieces) - get_cwidth(hint)) >= 2:
            return [*pieces, ("", " " * gap), ("class:hint", hint)]
    return _clipped(pieces, width - 1)


def _clipped(pieces: Pieces, width: int) -> Pieces:
    if _width(pieces) <= width:
        return pieces
    kept = []
    for style, character in ((style, character) for style, text in pieces for character in text):
        width -= get_cwidth(character)
        if width < 1:
            break
        kept.append((style, character))
    return [*kept, ("", "…")]


def _width(pieces: Pieces) -> int:
    return sum(get_cwidth(text) for _, text in pieces)
