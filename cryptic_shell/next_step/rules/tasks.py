"""The project's own files show which tasks it has, and where they are run."""

from cryptic_shell.next_step.nearby import only_subfolder_with
from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.next_step.vocabulary import nearest
from cryptic_shell.surroundings.disk.files import nearest as nearest_file
from cryptic_shell.surroundings.disk.files import read_bytes
from cryptic_shell.surroundings.sources.just import read_recipes
from cryptic_shell.surroundings.sources.make import read_targets
from cryptic_shell.surroundings.sources.npm import read_scripts

_TASK_READERS = {
    "npm run": read_scripts,
    "yarn run": read_scripts,
    "pnpm run": read_scripts,
    "make": read_targets,
    "just": read_recipes,
}
_NO_SUCH_TASK = r"missing script|no rule to make|no targets|not contain recipe|not found|enoent"
# A script of one of these names is never what `npm NAME` failed for.
_NPM_COMMANDS = {
    "install", "ci", "test", "start", "stop", "restart", "publish", "pack", "version", "link",
    "update", "uninstall", "audit", "init", "outdated", "docs", "run",
}  # fmt: skip
_SAME_TASKS = ("start", "dev", "serve")  # projects differ in what they call it
_MAKEFILES = ("Makefile", "makefile", "GNUmakefile")
_PROJECT_FILES = {
    "npm": ("package.json",),
    "yarn": ("package.json",),
    "pnpm": ("package.json",),
    "cargo": ("Cargo.toml",),
    "go": ("go.mod",),
    "mvn": ("pom.xml",),
    "poetry": ("pyproject.toml",),
    "just": ("justfile", "Justfile"),
    "docker compose": ("compose.yaml", "compose.yml", "docker-compose.yml", "docker-compose.yaml"),
    "make": _MAKEFILES,
}
_NO_PROJECT = r"package\.json|Cargo\.toml|go\.mod|POM|pyproject|justfile|configuration file|make"


@rule("npm", chance=0.92, respells=True)
def npm_run(scene: Scene) -> str | None:
    """`npm dev`"""
    if len(scene.words) < 2 or scene.texts[1] in _NPM_COMMANDS:
        return None
    if scene.texts[1] in read_scripts(str(scene.folder)) and scene.may_say("unknown command"):
        return scene.replacing(scene.words[0], f"{scene.words[0].typed} run")
    return None


@rule(*_TASK_READERS, chance=0.87, respells=True)
def mistyped_task(scene: Scene) -> str | None:
    """`make tests`, `npm run biuld`"""
    tasks = _tasks(scene, scene.command)
    for operand in scene.operands:
        meant = nearest(operand.text, tasks)
        if meant and not operand.path.exists() and scene.may_say(_NO_SUCH_TASK):
            return scene.replacing(operand.word, scene.quote(meant))
    return None


@rule("npm start", "npm test", *_TASK_READERS, chance=0.75)
def task_by_another_way(scene: Scene) -> str | None:
    """`make test` where the tasks are in package.json, and `npm start` where it is called `dev`"""
    if scene.command in _TASK_READERS and len(scene.operands) != 1:
        return None
    runner = scene.command if scene.command in _TASK_READERS else "npm run"
    task = scene.texts[-1]
    if task in _tasks(scene, runner) or not scene.may_say(_NO_SUCH_TASK):
        return None
    synonyms = _SAME_TASKS if task in _SAME_TASKS else ()
    for name in (task, *synonyms):
        for other in (runner, "npm run", "make", "just"):
            if name in _tasks(scene, other) and scene.vocabulary.is_program(other.split()[0]):
                return f"{other} {scene.quote(name)}"
    return None


@rule("yarn", "pnpm", "bun", chance=0.75)
def npm_instead(scene: Scene) -> str | None:
    """`yarn dev`, where only npm is installed"""
    is_script = scene.texts[-1] in read_scripts(str(scene.folder))
    if scene.is_not_found and is_script and scene.vocabulary.is_program("npm"):
        return f"npm run {scene.words[-1].typed}"
    return None


@rule(*_PROJECT_FILES, chance=0.8)
def project_one_folder_away(scene: Scene) -> str | None:
    """`npm run dev`, where the package is in web/"""
    names = _PROJECT_FILES.get(scene.program) or _PROJECT_FILES["docker compose"]
    if scene.is_not_found or not scene.may_say(_NO_PROJECT):
        return None
    if scene.program == "make":  # the others look in the folders above by themselves
        if any(scene.path(name).exists() for name in names):
            return None
        if any(scene.path(f"../{name}").exists() for name in names):
            return scene.adding("-C ..")
    elif nearest_file(str(scene.folder), names):
        return None
    inner = only_subfolder_with(scene.folder, *names)
    return inner and scene.preceded_by(f"cd {scene.quote(inner)}")


@rule("npm run", "npm start", "npm test", "yarn", "pnpm", chance=0.72)
def install_packages(scene: Scene) -> str | None:
    """`npm run dev` in a new clone"""
    manifest = read_bytes(str(scene.path("package.json")))
    is_installed = nearest_file(str(scene.folder), (".pnp.cjs",)) or any(
        (folder / "node_modules").exists() for folder in (scene.folder, *scene.folder.parents)
    )
    if b"ependencies" not in manifest or is_installed or scene.is_not_found:
        return None
    if {"install", "add"} & set(scene.texts) or not scene.may_say("not found|cannot find"):
        return None
    return scene.preceded_by(f"{scene.program} install")


def _tasks(scene: Scene, runner: str) -> list[str]:
    read = _TASK_READERS.get(runner)
    return read(str(scene.folder)) if read else []
