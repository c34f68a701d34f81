"""The program could not be started, or was not allowed to do its work."""

import os
import re

from cryptic_shell.next_step.environments import activation, inactive_environment, is_environment
from cryptic_shell.next_step.last_command import NOT_RUNNABLE
from cryptic_shell.next_step.nearby import one_folder_away, respelt_path
from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.surroundings.disk.files import read_bytes

_INTERPRETERS = {".py": "python3", ".js": "node", ".rb": "ruby", ".pl": "perl"}
# What does the same work where a program is not installed. The first that is there is taken.
_STAND_INS = {
    "python": ["python3"],
    "py": ["python3", "python"],
    "pip": ["pip3", "python3 -m pip"],
    "pip3": ["python3 -m pip"],
    "docker-compose": ["docker compose"],
    "docker": ["podman"],
    "vim": ["nvim", "vi"],
    "nvim": ["vim", "vi"],
    "vi": ["vim", "nvim"],
    "node": ["nodejs"],
    "fd": ["fdfind"],
    "bat": ["batcat"],
    "open": ["xdg-open"],
    "xdg-open": ["open"],
    "ll": ["ls -l"],
    "la": ["ls -a"],
    "cls": ["clear"],
    "ifconfig": ["ip addr"],
    "ipconfig": ["ip addr", "ifconfig"],
}
_WRAPPER_SCRIPTS = {"gradle": "gradlew", "mvn": "mvnw"}
_DENIED = (
    r"permission denied|operation not permitted|are you root|must be (run as )?(root|superuser)"
    r"|(need|requires?) (to be )?(root|superuser)|unless you are root|only root|root privileges"
    r"|access denied|authentication (is )?required"
)
# Root would not help these, or would leave files of its own in a person's project.
_NEVER_AS_ROOT = re.compile(
    r"cd|source|\.|ssh|scp|sftp|git|gh|pip[\d.]*|python[\d.]*|pytest|npm|yarn|cargo|brew|find|grep"
    r"|mysql|psql|curl|aws|kubectl"
)
_NEEDS_ROOT = re.compile(
    r"(apt|apt-get|dnf|yum|zypper|snap) (install|remove|purge|update|upgrade|autoremove)\b"
    r"|systemctl (start|stop|restart|reload|enable|disable|daemon-reload)\b"
    r"|pacman -[SRU][yu]*\b|dpkg -i\b|(mount|umount|useradd|usermod) "
)


@rule(chance=0.9)
def allow_running(scene: Scene) -> str | None:
    """`./deploy.sh`, which lacks its run bit"""
    script = scene.words[0]
    path = scene.path(script.text)
    if scene.status != NOT_RUNNABLE or "/" not in script.text or not path.is_file():
        return None
    if path.name.startswith("activate") or os.access(path, os.X_OK):
        return None
    return _line_that_runs(scene, script.text)


@rule(chance=0.9)
def program_in_this_folder(scene: Scene) -> str | None:
    """`build.sh`, which needs its `./`"""
    name = _WRAPPER_SCRIPTS.get(scene.program, scene.texts[0])
    if scene.is_not_found and scene.path(name).is_file():
        return _line_that_runs(scene, f"./{name}")
    return None


@rule(chance=0.75)
def program_nearby(scene: Scene) -> str | None:
    """`./deploy.sh`, which is in scripts/, and `./depoly.sh`"""
    typed = scene.texts[0]
    if not scene.is_not_found or not ("/" in typed or "." in typed):
        return None
    for meant in (respelt_path(scene, typed), *one_folder_away(scene, typed)):
        if meant and scene.path(meant).is_file():
            return _line_that_runs(scene, meant if "/" in meant else f"./{meant}")
    return None


@rule(chance=0.85)
def enter_folder(scene: Scene) -> str | None:
    """`src/api`, `..`"""
    could_not_start = scene.is_not_found or scene.status == NOT_RUNNABLE
    if could_not_start and len(scene.words) == 1 and scene.path(scene.texts[0]).is_dir():
        return scene.replacing(scene.words[0], f"cd {scene.words[0].typed}")
    return None


@rule(chance=0.92)
def program_of_the_project(scene: Scene) -> str | None:
    """`pytest` or `eslint`, which only the project has installed"""
    name = scene.texts[0]
    if not scene.is_not_found or "/" in name:
        return None
    if scene.path(f"node_modules/.bin/{name}").is_file():
        return scene.replacing(scene.words[0], f"npx {scene.words[0].typed}")
    environment = inactive_environment(scene)
    if environment and name == "activate":
        return activation(scene, environment)
    if environment and scene.path(f"{environment}/bin/{name}").is_file():
        return scene.preceded_by(activation(scene, environment))
    return None


@rule("python", "python3", "pip", "pip3", "pytest", chance=0.85)
def activate_first(scene: Scene) -> str | None:
    """`python app.py`, whose packages are in an environment that is not active"""
    if not scene.says("No module named|externally-managed-environment") or "/" in scene.texts[0]:
        return None
    if environment := inactive_environment(scene):
        return scene.preceded_by(activation(scene, environment))
    return "python3 -m venv .venv" if scene.says("externally-managed-environment") else None


@rule(chance=0.9)
def activate_properly(scene: Scene) -> str | None:
    """`.venv/bin/activate`, `source .venv`, `source venv/bin/activate` where it is .venv"""
    is_sourced = scene.program in ("source", ".") and len(scene.words) == 2
    typed = scene.texts[1] if is_sourced else scene.texts[0]
    named = re.fullmatch(r"(.+?)(/(bin|Scripts))?/activate(\.fish)?", typed)
    folder = named[1] if named else typed
    if (named or is_sourced) and is_environment(scene, folder):
        return activation(scene, folder)
    environment = inactive_environment(scene) if named else None
    return environment and activation(scene, environment)


@rule(chance=0.8)
def other_name(scene: Scene) -> str | None:
    """`python`, where there is only `python3`"""
    if scene.is_not_found:
        for other in _STAND_INS.get(scene.texts[0], []):
            if scene.vocabulary.is_program(other.split()[0]):
                return scene.replacing(scene.words[0], other)
    return None


@rule(chance=0.75)
def as_root(scene: Scene) -> str | None:
    """`apt install jq`"""
    is_plain = scene.subject.words == scene.words and not scene.subject.redirections
    if not is_plain or scene.is_not_found or scene.status == NOT_RUNNABLE:
        return None
    if _NEVER_AS_ROOT.fullmatch(scene.program) or len(scene.commands) > 1:
        return None
    is_denied = scene.says(_DENIED) if scene.last.output is not None else _lacks_rights(scene)
    for runner in ("sudo", "doas"):
        if is_denied and scene.vocabulary.is_program(runner):
            return f"{runner} {scene.line}"
    return None


def _lacks_rights(scene: Scene) -> bool:
    """What the line and the disk tell, where the output is not seen."""
    if os.access("/", os.W_OK):  # only root can
        return False
    if _NEEDS_ROOT.match(scene.line) and not scene.has("--user"):
        return True
    for argument in scene.arguments:
        path = argument.path
        if argument.kind in ("new", "new-folder") or scene.program in ("rm", "rmdir"):
            nearest = next(each for each in (path, *path.parents) if os.path.lexists(each))
            if not os.access(nearest, os.W_OK):
                return True
        elif argument.kind != "text" and os.path.lexists(path) and not os.access(path, os.R_OK):
            return True
    return False


def _line_that_runs(scene: Scene, script: str) -> str | None:
    """The line with this file for its program. None if the file is no program."""
    path, typed = scene.path(script), scene.quote(script)
    line = scene.replacing(scene.words[0], typed)
    if os.access(path, os.X_OK):
        return line
    is_program = read_bytes(str(path), most=4).startswith((b"#!", b"\x7fELF"))
    was_started = scene.status == NOT_RUNNABLE and not path.suffix
    if is_program or was_started or path.suffix == ".sh":
        return f"chmod +x {scene.quote(script.removeprefix('./'))} && {line}"
    interpreter = _INTERPRETERS.get(path.suffix)
    if interpreter and scene.vocabulary.is_program(interpreter):
        bare = scene.quote(script.removeprefix("./"))
        return scene.replacing(scene.words[0], f"{interpreter} {bare}")
    return None
