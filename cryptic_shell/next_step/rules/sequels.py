"""It worked, and has a sequel."""

import os
import posixpath
import re
import signal
from pathlib import Path

from cryptic_shell.next_step.archives import is_unpacking, top_folder
from cryptic_shell.next_step.checkout import Checkout
from cryptic_shell.next_step.environments import activation, is_environment
from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.surroundings.disk.files import read_bytes
from cryptic_shell.surroundings.disk.listing import list_folder

_STOPPED = 128 + getattr(signal, "SIGTSTP", 20)  # the status after Ctrl-Z
_CREATING = re.compile(r"clone|new|init|create(-[\w-]+)?(@\w+)?|startproject")
_ARCHIVE = re.compile(r".+\.(zip|tar|tgz|txz|tbz2?|tar\.\w+)")
_COMPILERS = ("cc", "gcc", "g++", "c++", "clang", "clang++", "gfortran", "rustc", "ghc", "go build")
_BUILD_FOLDERS = (".", "build", "bin", "out")
_PROGRAM_STARTS = (b"\x7fELF", b"\xcf\xfa\xed\xfe")  # on Linux and on macOS


@rule(chance=0.85, after="signal", reads_disk=False)
def resume(scene: Scene) -> str | None:
    return "fg" if scene.status == _STOPPED else None


@rule("mkdir", chance=0.7, after="success")
def enter_made_folder(scene: Scene) -> str | None:
    return _enter(scene, scene.operands[0].text) if len(scene.operands) == 1 else None


@rule(chance=0.85, after="success")
def enter_new_project(scene: Scene) -> str | None:
    """`git clone URL`, `cargo new app`, `npm create vite app`, `git worktree add ../review`"""
    is_creating = any(_CREATING.fullmatch(text) for text in scene.texts[:3])
    if not is_creating and scene.command != "git worktree add":
        return None
    if not scene.vocabulary.may_have_subcommands(scene.program):  # as in `ls new`
        return None
    operands = [text for text in scene.texts[2:] if not text.startswith("-")]
    for text in reversed(operands):
        # A clone is named after the last part of its address.
        named = re.split("[/:]", text.rstrip("/").removesuffix(".git").rstrip("/"))[-1]
        for name in (named, text):
            if scene.is_fresh(scene.path(name)) and (line := _enter(scene, name)):
                return line
    return None


@rule("tar", "unzip", chance=0.8, after="success")
def enter_unpacked_folder(scene: Scene) -> str | None:
    archive = next((each.path for each in scene.arguments if each.path.is_file()), None)
    if not archive or not is_unpacking(scene):
        return None
    target = scene.value_of("-C", "-d", "--directory")
    folder = target.text if target else ""
    top = top_folder(archive)
    return _enter(scene, posixpath.join(folder, top)) or _enter(scene, folder)


@rule("curl", "wget", chance=0.6, after="success")
def unpack_download(scene: Scene) -> str | None:
    for word in reversed(scene.words):
        name = word.text.rpartition("/")[2] if "://" in word.text else word.text
        if _ARCHIVE.fullmatch(name) and scene.is_fresh(scene.path(name)):
            unpacker = "unzip" if name.endswith(".zip") else "tar xf"
            return f"{unpacker} {scene.quote(name)}"
    return None


@rule("venv", "virtualenv", "uv venv", chance=0.9, after="success")
def activate_new_environment(scene: Scene) -> str | None:
    for name in (*reversed(scene.texts), ".venv"):
        if is_environment(scene, name):
            return activation(scene, name)
    return None


@rule("chmod", chance=0.8, after="success")
def run_script(scene: Scene) -> str | None:
    if len(scene.operands) != 2:
        return None
    mode, script = scene.operands
    is_for_running = re.fullmatch(r"[ugoa]*\+r?w?x|0?7[57][457]", mode.text)
    return _run(scene, script.text) if is_for_running else None


@rule(*_COMPILERS, chance=0.8, after="success")
def run_compiled_program(scene: Scene) -> str | None:
    if {"-c", "-S", "-E", "-shared", "--version"} & set(scene.texts):
        return None
    named = scene.value_of("-o")
    return _run(scene, named.text) if named else _run_built_program(scene)


@rule("make", "gmake", "ninja", "cmake", chance=0.6, after="success")
def run_built_program(scene: Scene) -> str | None:
    if {"install", "test", "check", "run", "clean"} & set(scene.texts):
        return None
    return _run_built_program(scene)


@rule("git add", "git rm", "git mv", chance=0.7, after="success")
def commit(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or scene.has("-n", "--dry-run") or checkout.conflicts:
        return None
    if not checkout.has_just_staged:
        return None
    if checkout.operation in (None, "merge"):
        return "git commit"
    return f"git {checkout.operation} --continue"


@rule("git commit", chance=0.6, after="success")
def push(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or scene.has("--dry-run", "--help"):
        return None
    if checkout.operation:
        return f"git {checkout.operation} --continue"
    return None if scene.has("--amend", "--fixup") else checkout.push_line()


@rule("git pull", chance=0.6, after="success")
def push_after_catching_up(scene: Scene) -> str | None:
    """The pull has put one's own commits on top of the remote's, or merged the two."""
    checkout = Checkout.of(scene)
    if checkout and re.match(r"pull.*(\(finish\)|Merge made)", checkout.last_move):
        return checkout.push_line() if scene.may_say("rebased|Merge made") else None
    return None


@rule("git remote add", chance=0.7, after="success")
def push_to_new_remote(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if checkout and checkout.refs.branches and len(checkout.refs.remotes) == 1:
        return checkout.push_line()
    return None


@rule("git tag", chance=0.65, after="success")
def push_tag(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or not checkout.remote or not scene.operands:
        return None
    tag = scene.operands[0]
    is_making = all(word in ("-a", "-s", "-m", "-am") for word in scene.texts if word[:1] == "-")
    if is_making and tag.text in checkout.refs.tags:
        return f"git push {scene.quote(checkout.remote)} {tag.word.typed}"
    return None


@rule("git stash list", "git stash show", chance=0.5, after="success")
def pop_stash(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    is_about_latest = "stash@" not in scene.line
    return "git stash pop" if checkout and checkout.has_stash and is_about_latest else None


def _enter(scene: Scene, folder: str) -> str | None:
    path = scene.path(folder)
    if not path.is_dir() or path.resolve() == scene.folder.resolve():
        return None
    return f"cd {scene.quote(folder.rstrip('/'))}"


def _run(scene: Scene, program: str) -> str | None:
    path = scene.path(program)
    if not path.is_file() or not os.access(path, os.X_OK) or ".git" in path.parts:
        return None
    return scene.quote(program if program.startswith(("/", "./", "../", "~/")) else f"./{program}")


def _run_built_program(scene: Scene) -> str | None:
    """The line that runs the one program that the command has made."""
    built = []
    for folder in _BUILD_FOLDERS:
        for name in list_folder(str(scene.path(folder))).names:
            path = scene.path(folder) / name
            if path.suffix in ("", ".out") and scene.is_fresh(path) and _is_binary_program(path):
                built.append(f"{folder}/{name}")
    return _run(scene, built[0]) if len(built) == 1 else None


def _is_binary_program(path: Path) -> bool:
    return read_bytes(str(path), most=4) in _PROGRAM_STARTS
