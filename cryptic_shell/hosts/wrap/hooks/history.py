"""Telling from a shell's reports whether a line that runs is one that the user wants kept."""

import re

_LISTED_ENTRY = re.compile(r" *\d+[ *] (?P<text>.*)", re.DOTALL)  # as `history` lists it
_CHAIN = re.compile(r"[;&|\n]")
_COVERING_TRACKS = re.compile(
    r"""\bhistory\ +(?:-\w*[cd]|delete|clear)
      | \bunset\ [\w\ -]*\bHISTFILE\b
      | \bHISTFILE=["']*(?:/dev/null|[\s;&]|$)
      | \bHIST(?:FILE)?SIZE=0
      | \+o\ +history""",
    re.VERBOSE,
)


def covers_its_tracks(line: str) -> bool:
    """Whether it chains a command to one that erases history, as in `login x; history -d -1`.

    The shell reports a line before it runs, when its history is still on.
    """
    return bool(_CHAIN.search(line) and _COVERING_TRACKS.search(line))


class BashHistory:
    """Follows the newest entry of bash's history, which changes when a line is kept there."""

    def __init__(self) -> None:
        self._newest = ""  # with its number
        self._has_prompted = False

    def prompted(self, entry: str) -> None:
        self._newest, self._has_prompted = entry, True

    def ran(self, entry: str, is_first: bool = False) -> tuple[str, bool]:
        """The entry's text, and whether that is surely the line. If not, the line may repeat it."""
        # A bash that has inherited the hook reports no prompt before its first command.
        was_known = self._has_prompted or not is_first
        is_new = was_known and entry != self._newest
        self._newest, self._has_prompted = entry or self._newest, False
        listed = _LISTED_ENTRY.fullmatch(entry)
        return listed["text"] if listed else "", is_new
