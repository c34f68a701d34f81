"""Features from the formats of a language that has them. Elsewhere they are all zero."""

import numpy as np
from numpy.typing import ArrayLike

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.evidence import Evidence

VERDICTS = ("allows", "forbids")
# As `Outlook.traits` has them. That module is not imported, since a shell never needs it.
FIELDS = ("a code", "a keyword", "personal", "a date", "a place", "on the screen", "free text")
_NO_FIELD = (False,) * len(FIELDS)


def verdicts(e: Evidence) -> ArrayLike:
    """For each option. Where the line has left the formats, they neither allow nor forbid."""
    formats = e.situation.formats
    if not formats:
        return np.zeros((len(e.symbols), len(VERDICTS)), bool)
    outlooks = [formats.outlook(layout.line[:at]) for layout, at in e.positions]
    standard = formats.language.standard
    flags: list[bool] = []
    for character, position in zip(e.characters, e.position_of.tolist(), strict=True):
        outlook = outlooks[position]
        if not outlook or not character:
            flags += False, False
            continue
        allows = outlook.is_whole if character == END else outlook.allows(standard(character))
        flags += allows, not allows
    return flags


def fields(e: Evidence) -> ArrayLike:
    """For each position."""
    formats = e.situation.formats
    if not formats:
        return np.zeros((len(e.positions), len(FIELDS)), bool)
    outlooks = [formats.outlook(layout.line[:at]) for layout, at in e.positions]
    return [outlook.traits if outlook else _NO_FIELD for outlook in outlooks]
