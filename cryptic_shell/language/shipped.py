"""The languages that come with the product, and how a stored copy of one is recognised."""

import tomllib
from pathlib import Path
from typing import Any

DIALECTS = ("amadeus", "sabre", "apollo", "galileo")  # the reservation systems
SHIPPED = ("plain", "shell", *DIALECTS)
# Version 1 stored a whole copy, with nothing to say where it came from. These are the digests of
# the shipped ones, so that a user's own file of the same name is not mistaken for them.
_VERSION_1_DIGESTS = {
    "plain": ("ae0e61703f3e700a", "5bb6791acb40d4a9", "508287b622d745be"),
    "shell": ("d07acf660afdf766", "6df43fd106fa502b", "b528c5b93d7dde4f"),
    "amadeus": ("cbd855f26b966f5b", "ed5cb466b7094f33"),
}


def read_shipped(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))


def is_shipped_copy(data: dict[str, Any]) -> bool:
    """Whether a stored language is a shipped one, of this release or an earlier one."""
    name = data.get("name")
    if name not in SHIPPED:
        return False
    if data.get("version") != 1:
        return data.get("shipped") is True
    import hashlib
    import json

    digest = hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()
    return digest[:16] in _VERSION_1_DIGESTS.get(name, ())
