"""The disk shows what was wrong with an argument."""

import os
import posixpath
import re
from pathlib import Path

from cryptic_shell.next_step.archives import is_unpacking, kind_of
from cryptic_shell.next_step.nearby import one_folder_away, respelt_path, subfolders
from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Argument, Scene
from cryptic_shell.surroundings.disk.files import read_bytes

# Kinds of commands.toml.
_MUST_EXIST = ("file", "folder", "path", "destination", "changed", "tracked")
_ONLY_FOLDERS = (("folder",), ("destination",))
_CONSUMING = ("rm", "rmdir", "mv", "unlink", "shred", "git rm", "git mv", "gzip", "gunzip", "xz")
_MISSING = r"no such file|not exist|not found|cannot (find|open|access)|can't open|did not match"
_NO_FOLDER = r"no such file or directory|not a directory|not exist|nonexistent"
_MOST_WORDS_IN_NAME = 6
_UNPACKERS = {"zip": "unzip", "7z": "7z x", "rar": "unrar x"}
_TAR_COMPRESSIONS = {"z": "gzip", "j": "bzip2", "J": "xz"}


@rule("rm", "cp", "scp", "grep", "egrep", "fgrep", "gzip", "git rm", chance=0.9)
def recurse(scene: Scene) -> str | None:
    """`cp assets backup`"""
    if scene.has("-r", "-R", "--recursive") or (scene.program == "cp" and scene.has("-a")):
        return None
    if "grep" in scene.program and scene.status == 1:  # it only found nothing
        return None
    sources = scene.operands[:-1] if scene.program in ("cp", "scp") else scene.operands
    has_folder = any(each.kind != "text" and each.path.is_dir() for each in sources)
    if scene.says("is a directory|omitting directory") or (
        has_folder and scene.may_say("directory|regular file|recursively")
    ):
        return scene.adding("-r")
    return None


@rule("rmdir", chance=0.7)
def remove_with_contents(scene: Scene) -> str | None:
    """`rmdir out`, which is not empty"""
    if (
        len(scene.operands) != 1
        or len(scene.words) != 2
        or not scene.may_say("not empty|not a dir")
    ):
        return None
    path = scene.operands[0].path
    if path.is_file():
        return scene.replacing(scene.words[0], "rm")
    return scene.replacing(scene.words[0], "rm -r") if any(path.iterdir()) else None


@rule("mkdir", chance=0.9)
def make_parents(scene: Scene) -> str | None:
    """`mkdir src/api/v2`"""
    lacks_parent = any(not operand.path.parent.exists() for operand in scene.operands)
    if lacks_parent and not scene.has("-p", "--parents") and scene.may_say(_NO_FOLDER):
        return scene.adding("-p")
    return None


@rule("mkdir", chance=0.6)
def enter_existing_folder(scene: Scene) -> str | None:
    """`mkdir build`, which is there"""
    if len(scene.operands) == 1 and scene.operands[0].path.is_dir() and scene.may_say("exists"):
        return f"cd {scene.operands[0].word.typed}"
    return None


@rule(chance=0.82)
def make_destination(scene: Scene) -> str | None:
    """`mv a.iso old/2026/`, `date > logs/today`"""
    written = [each for each in scene.arguments if each.kind == "new" and ":" not in each.text]
    if not written or scene.is_not_found or not scene.may_say(_NO_FOLDER):
        return None
    sources = [each for each in scene.arguments if each.kind in _MUST_EXIST]
    if scene.program in ("test", "[", "[[") or not all(each.path.exists() for each in sources):
        return None
    target = written[-1]
    # Several files can only be copied or moved into a folder.
    is_folder = scene.program in ("cp", "mv") and len(scene.operands) > 2
    folder = target.text if is_folder else posixpath.dirname(target.text)
    if not folder or os.path.lexists(scene.path(folder)):
        return None
    if (meant := respelt_path(scene, folder)) and scene.path(meant).is_dir():
        return scene.replacing(target.word, scene.quote(meant + target.text.removeprefix(folder)))
    return scene.preceded_by(f"mkdir -p {scene.quote(folder)}")


@rule("cd", "pushd", chance=0.9)
def enter_folder_of_file(scene: Scene) -> str | None:
    """`cd src/main.py`"""
    if len(scene.operands) != 1 or not scene.operands[0].path.is_file():
        return None
    file = scene.operands[0]
    folder = posixpath.dirname(file.text)
    if folder in ("", "."):
        return f"cat {file.word.typed}" if _is_text(file.path) else None
    return scene.replacing(file.word, scene.quote(folder))


@rule("cat", "less", "more", "bat", "head", "tail", chance=0.75)
def list_folder_instead(scene: Scene) -> str | None:
    """`cat logs`"""
    if len(scene.operands) == 1 and scene.operands[0].path.is_dir() and scene.may_say("directory"):
        return f"ls {scene.operands[0].word.typed}"
    return None


@rule(chance=0.9)
def quote_name(scene: Scene) -> str | None:
    """`cat meeting notes.txt`"""
    operands = scene.operands
    for at, first in enumerate(operands):
        for last in operands[at + 1 : at + _MOST_WORDS_IN_NAME]:
            name = scene.line[first.word.start : last.word.end]
            if scene.path(name).exists() and not (first.path.exists() and last.path.exists()):
                return scene.replacing(first.word, scene.quote(name), through=last.word)
    return None


@rule(chance=0.78, respells=True)
def mistyped_path(scene: Scene) -> str | None:
    """`cd documents`, `python report`, `cat src/mian.py`"""
    missing = _missing_path(scene)
    meant = missing and respelt_path(scene, missing.text)
    if missing and meant and _fits(scene, missing, meant):
        return scene.replacing(missing.word, scene.quote(meant))
    return None


@rule(chance=0.76)
def path_one_folder_away(scene: Scene) -> str | None:
    """`cat settings.yml`, which is in config/"""
    if missing := _missing_path(scene):
        for meant in one_folder_away(scene, missing.text):
            if _fits(scene, missing, meant):
                return scene.replacing(missing.word, scene.quote(meant))
    return None


@rule("cd", chance=0.7)
def finish_folder_name(scene: Scene) -> str | None:
    """`cd comp`, for components"""
    if missing := _missing_path(scene):
        begun = missing.path.name.lower()
        names = [name for name in subfolders(missing.path.parent) if name.lower().startswith(begun)]
        if len(names) == 1:
            meant = Path(missing.text).with_name(names[0])
            return scene.replacing(missing.word, scene.quote(meant))
    return None


@rule("tar", chance=0.82)
def make_folder_to_unpack_in(scene: Scene) -> str | None:
    """`tar xf site.tar -C out`"""
    folder = scene.value_of("-C")
    if folder and is_unpacking(scene) and not folder.path.exists() and scene.may_blame(folder.text):
        return scene.preceded_by(f"mkdir -p {folder.word.typed}")
    return None


@rule("zip", "rsync", chance=0.8, after="success")
def recurse_after_all(scene: Scene) -> str | None:
    """`zip site.zip site`, which takes the folder and leaves out what is in it"""
    sources = scene.operands[1:] if scene.program == "zip" else scene.operands[:-1]
    has_options = any(text.startswith("-") for text in scene.texts)
    if not has_options and len(scene.commands) == 1 and any(each.path.is_dir() for each in sources):
        return scene.adding("-r")
    return None


@rule("cd", chance=0.5)
def make_and_enter(scene: Scene) -> str | None:
    """`cd drafts`, which is nowhere near"""
    missing = _missing_path(scene)
    if not missing or len(scene.words) > 2 or missing.text.startswith(("/", "..", "-", "+")):
        return None
    return scene.preceded_by(f"mkdir -p {missing.word.typed}")


@rule("tar", "unzip", "gunzip", chance=0.85)
def other_unpacker(scene: Scene) -> str | None:
    """`tar xf site.zip`, `unzip site.tar.gz`, `tar xzf site.tar.xz`"""
    files = [each for each in scene.arguments if each.path.is_file()]
    if len(files) != 1 or len(scene.words) > 3 or not is_unpacking(scene):
        return None
    archive, kind = files[0], kind_of(files[0].path)
    if kind in _UNPACKERS:
        unpacker = _UNPACKERS[kind]
        return None if unpacker == scene.program else f"{unpacker} {archive.word.typed}"
    if not re.search(r"\.(tar|tgz|txz|tbz)", archive.text):
        return None
    # tar tells the compression by itself, unless it is told another.
    told = [name for letter, name in _TAR_COMPRESSIONS.items() if letter in scene.texts[1]]
    if scene.program != "tar" or told not in ([], [kind]):
        return f"tar xf {archive.word.typed}"
    return None


@rule("ln", chance=0.8)
def link_the_other_way(scene: Scene) -> str | None:
    """`ln -s link target`"""
    if len(scene.operands) != 2 or not scene.may_say("exists"):
        return None
    first, second = scene.operands
    if first.path.exists() or not second.path.is_file():
        return None
    swapped = f"{second.word.typed} {first.word.typed}"
    return scene.replacing(first.word, swapped, through=second.word)


def _missing_path(scene: Scene) -> Argument | None:
    """The argument that had to exist, and does not."""
    if scene.is_not_found or not scene.may_say(_MISSING):
        return None
    # `rm a b` has removed `a` before it fails on `b`. Only the output can tell the two apart.
    is_consuming = scene.command in _CONSUMING
    candidates = []
    for argument in scene.arguments:
        is_missing = _is_read(scene, argument) and not os.path.lexists(argument.path)
        if is_missing and scene.may_blame(argument.text):
            candidates.append(argument)
    if is_consuming and len(candidates) > 1:
        return None
    return candidates[0] if candidates else None


def _is_read(scene: Scene, argument: Argument) -> bool:
    """Whether it is a path that has to exist."""
    takes = argument.place.takes
    if argument.kind in _MUST_EXIST or argument.text.endswith(takes.suffixes):
        return argument.kind != "new"
    # Where other things may stand too, only what looks like a file's name is taken for one.
    if "." not in argument.text.lstrip("./"):
        return False
    return "changed" in takes.kinds or (argument.kind == "any" and scene.says(_MISSING))


def _fits(scene: Scene, argument: Argument, meant: str) -> bool:
    path = scene.path(meant)
    if any(path == other.path for other in scene.arguments):  # as in `mv notes notes.txt`
        return False
    if argument.place.takes.kinds in _ONLY_FOLDERS:
        return path.is_dir()
    return path.is_file() if argument.kind == "file" else path.exists()


def _is_text(path: Path) -> bool:
    return b"\0" not in read_bytes(str(path), most=1024)
