"""Styled text, as prompt_toolkit draws it: pairs of a style and a piece of text."""

from prompt_toolkit.styles import Style
from prompt_toolkit.utils import get_cwidth

from cryptic_shell.base.text import printable
from cryptic_shell.language.readback import Phrase

Pieces = list[tuple[str, str]]

# The terminal's own colours and no backgrounds, so that dark and light themes both work. Whatever a
# colour says is also said in words, by a mark or by underlining, for NO_COLOR.
STYLE = Style.from_dict(
    {
        "prompt": "ansicyan bold",
        "auto-suggestion": "#808080 dim",
        "hint": "#808080",
        "changed": "bold underline ansigreen",
        "warning": "bold ansired",
        "chosen": "reverse",
    }
)
DESTRUCTIVE = ("class:warning", "! destructive  ")


def in_words(phrases: list[Phrase]) -> str:
    return " · ".join(printable(phrase.text) for phrase in phrases if not phrase.impossible)


def width_of(pieces: Pieces) -> int:
    """In columns, of which a wide character takes two."""
    return sum(get_cwidth(text) for _, text in pieces)


def clipped(pieces: Pieces, width: int) -> Pieces:
    """With an ellipsis in place of what does not fit."""
    if width_of(pieces) <= width:
        return pieces
    kept: Pieces = []
    room = width - len("…")
    for style, text in pieces:
        for character in text:
            room -= get_cwidth(character)
            if room < 0:
                return [*kept, ("", "…")]
            kept.append((style, character))
    return kept
