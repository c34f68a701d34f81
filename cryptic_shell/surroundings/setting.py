"""The setting that turns the surroundings off. Clients read it too, so it imports only `os`."""

import os

SETTING = "CRYPTIC_SURROUNDINGS"


def is_enabled() -> bool:
    return os.environ.get(SETTING, "").lower() not in ("0", "off", "no", "false")
