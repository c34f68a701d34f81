"""Looking around for the path that was meant."""

import os
from collections.abc import Iterator
from pathlib import Path

from cryptic_shell.next_step.checkout import Checkout
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.next_step.vocabulary import nearest
from cryptic_shell.surroundings.disk.listing import list_folder

_MOST_SUBFOLDERS = 100  # that are looked into; chosen
_OTHERS_FOLDERS = {"node_modules", "__pycache__", "venv", "vendor"}  # no work of one's own is there


def subfolders(folder: Path) -> list[str]:
    names = sorted(list_folder(str(folder)).folders - _OTHERS_FOLDERS)
    return [name for name in names if not name.startswith(".")][:_MOST_SUBFOLDERS]


def only_subfolder_with(folder: Path, *names: str) -> str | None:
    """The subfolder that holds one of `names`, if just one does."""
    found = [
        inner
        for inner in subfolders(folder)
        if any(os.path.lexists(folder / inner / name) for name in names)
    ]
    return found[0] if len(found) == 1 else None


def respelt_path(scene: Scene, text: str) -> str | None:
    """`text` with the slips in its parts mended, if that is a path which exists."""
    parts = text.split("/")
    for at, part in enumerate(parts):
        if not part or scene.path("/".join(parts[: at + 1])).exists():
            continue
        above = "".join(f"{each}/" for each in parts[:at])
        names = list_folder(str(scene.path(above))).names
        # A name may also lack its suffix, as `report` does for report.py.
        longer = [name for name in names if name.startswith(part.rstrip(".") + ".")]
        meant = longer[0] if len(longer) == 1 else nearest(part, names)
        # main.c is no slip for main.o, nor app.js for app.ts.
        if not meant or _differ_in_type(part, meant):
            return None
        parts[at] = meant
    return "/".join(parts)


def _differ_in_type(typed: str, meant: str) -> bool:
    typed_suffix, meant_suffix = Path(typed).suffix.lower(), Path(meant).suffix.lower()
    is_replaced = len(typed_suffix) == len(meant_suffix) <= len(".js")
    return is_replaced and sorted(typed_suffix) != sorted(meant_suffix)


def one_folder_away(scene: Scene, text: str) -> Iterator[str]:
    """Where the relative path `text` does exist, the likeliest place first."""
    if text.startswith(("/", "~")):
        return
    text = text.removeprefix("./")
    first, _, rest = text.partition("/")
    # One who is in src/ already, or has come up from it, types src/a.py or ../a.py.
    if rest and first in (scene.folder.name, "..") and scene.path(rest).exists():
        yield rest
    if first == "..":
        return
    if inner := only_subfolder_with(scene.folder, text):
        yield f"{inner}/{text}"
    if rest and (inner := only_subfolder_with(scene.path(first), rest)):
        yield f"{first}/{inner}/{rest}"
    if scene.path(f"../{text}").exists() and text.rstrip("/") != scene.folder.name:
        yield f"../{text}"
    if deeper := _only_tracked_file(scene, text):
        yield deeper


def _only_tracked_file(scene: Scene, text: str) -> str | None:
    """git's index knows every file of a project, so one that is further away costs no search."""
    checkout = Checkout.of(scene)
    if not checkout or not checkout.status:
        return None
    folders = checkout.status.index.folders
    found = [checkout.root / folder / text for folder in folders if text in folders[folder]]
    return os.path.relpath(found[0], scene.folder.resolve()) if len(found) == 1 else None
