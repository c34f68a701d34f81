"""Python's virtual environments."""

from cryptic_shell.next_step.scene import Scene

_USUAL_NAMES = (".venv", "venv", "env", ".env")


def is_environment(scene: Scene, folder: str) -> bool:
    return (scene.path(folder) / "bin/activate").is_file()


def inactive_environment(scene: Scene) -> str | None:
    """The project's environment, unless the shell is in one."""
    shell = scene.shell
    for name in _USUAL_NAMES:
        is_active = "VIRTUAL_ENV" in shell.variables or str(scene.path(name) / "bin") in shell.path
        if is_environment(scene, name) and not is_active:
            return name
    return None


def activation(scene: Scene, folder: str) -> str:
    """The line that activates an environment in this shell."""
    script = "activate.fish" if scene.last.program == "fish" else "activate"
    return "source " + scene.quote(f"{folder.rstrip('/')}/bin/{script}")
