"""What the user has asked of the wrapper."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class WrapOptions:
    """Those of `cryptic wrap`. With neither a model nor a profile, the profile is named after the program."""

    model: Path | None = None
    profile: str | None = None
    language: str | None = None
    private: bool = False
    method: str | None = None
    editor: str | None = None  # "program" or "cryptic"; by default it is chosen at each prompt
    vi: bool = False
    prompt: re.Pattern[str] | None = None
