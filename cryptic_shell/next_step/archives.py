"""What kind an archive is, and what it holds."""

import re
import tarfile
import zipfile
from itertools import islice
from pathlib import Path

from cryptic_shell.next_step.scene import Scene
from cryptic_shell.surroundings.disk.files import read_bytes

_MOST_MEMBERS = 20  # of a tar file that are looked at, since each must be unpacked to be passed
_LARGEST_PASSED = 1_000_000  # bytes of a member, for the same reason
# How each kind of file begins.
_STARTS = {
    "zip": b"PK\x03\x04",
    "7z": b"7z\xbc\xaf",
    "rar": b"Rar!",
    "gzip": b"\x1f\x8b",
    "bzip2": b"BZh",
    "xz": b"\xfd7zXZ",
    "zstd": b"\x28\xb5\x2f\xfd",
}


def kind_of(archive: Path) -> str | None:
    """One of `_STARTS`, whatever the file is called."""
    start = read_bytes(str(archive), most=8)
    return next((kind for kind in _STARTS if start.startswith(_STARTS[kind])), None)


def is_unpacking(scene: Scene) -> bool:
    """Whether a command such as `tar` or `unzip` was told to unpack."""
    if scene.program != "tar":
        return not scene.has("-l", "-t", "-p", "-v", "-Z")
    # tar's first word holds options even without a dash.
    first_word = "".join(scene.texts[1:2])
    return scene.has("-x", "--extract") or re.match(r"\w*x", first_word) is not None


def top_folder(archive: Path) -> str:
    """The folder that holds all of an archive, or nothing."""
    names = []
    try:
        if zipfile.is_zipfile(archive):
            with zipfile.ZipFile(archive) as members:
                names = members.namelist()
        else:
            with tarfile.open(archive) as entries:
                for entry in islice(entries, _MOST_MEMBERS):
                    names.append(entry.name)
                    if entry.size > _LARGEST_PASSED:
                        break
    except (tarfile.TarError, zipfile.BadZipFile, EOFError):
        return archive.name.partition(".tar")[0]  # a compression that Python lacks
    tops = {name.removeprefix("./").partition("/")[0] for name in names}
    tops -= {"", ".", "..", "__MACOSX"}
    return tops.pop() if len(tops) == 1 else ""
