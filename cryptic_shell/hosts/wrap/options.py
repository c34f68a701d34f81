"""What the user has asked of the wrapper."""

import re
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from pathlib import Path


class WrapOptions(NamedTuple):
    """Those of `cryptic wrap`. With no model and no profile, the profile has the program's name."""

    model: "Path | None" = None
    profile: str | None = None
    language: str | None = None
    private: bool = False
    method: str | None = None
    editor: str | None = None  # "program" or "cryptic"; by default it is chosen at each prompt
    vi: bool = False
    prompt: re.Pattern[str] | None = None
