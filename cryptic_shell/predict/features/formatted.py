"""Features from the formats of a language that has them. Elsewhere they are all zero."""

import numpy as np
from numpy.typing import ArrayLike

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.features.evidence import Evidence

VERDICTS = ("allows", "forbids")
# As `Outlook.traits` has them. That module is not imported, since a shell never needs it.
FIELDS = ("a code", "a keyword", "personal", "a date", "a place", "on the screen", "free text")
_NO_FIELD = (False,) * len(FIELDS)


def verdicts(evidence: Evidence) -> ArrayLike:
    """For each option. Where the line has left the formats, they neither allow nor forbid."""
    formats = evidence.situation.formats
    if not formats:
        return np.zeros((len(evidence.symbols), len(VERDICTS)), bool)
    outlooks = [formats.outlook(layout.line[:at]) for layout, at in evidence.positions]
    standard = formats.language.standard
    flags: list[bool] = []
    for character, position in zip(evidence.characters, evidence.position_of.tolist(), strict=True):
        outlook = outlooks[position]
        if not outlook or not character:
            flags += False, False
            continue
        allows = outlook.is_whole if character == END else outlook.allows(standard(character))
        flags += allows, not allows
    return flags


def fields(evidence: Evidence) -> ArrayLike:
    """For each position."""
    formats = evidence.situation.formats
    if not formats:
        return np.zeros((len(evidence.positions), len(FIELDS)), bool)
    outlooks = [formats.outlook(layout.line[:at]) for layout, at in evidence.positions]
    return [outlook.traits if outlook else _NO_FIELD for outlook in outlooks]
