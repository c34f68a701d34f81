"""What the simulated person does next. An activity yields each line before it takes effect."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tools.simulate.shell_work.person import VERBS, programs
from tools.simulate.shell_work.workspace import Workspace

FEWEST_FILES = 10  # none is removed below this
_PROGRAMS = programs()


class Step(NamedTuple):
    text: str
    effect: Callable[[], None] | None = None
    is_typo: bool = False
    needs: tuple[Path, ...] | None = None  # the paths that it names, if it can be run again


Activity = Callable[[Workspace], Iterator[Step]]


def steps(space: Workspace, harmless: bool) -> Iterator[Step]:
    """One person's lines, without end."""
    rng, person = space.rng, space.person
    shares = HARMLESS if harmless else HARMLESS | OTHERS
    weights = [share * rng.lognormvariate(0, 0.7) for share in shares.values()]
    earlier: deque[tuple[Path, Step]] = deque(maxlen=30)
    while True:
        again = [
            step
            for cwd, step in earlier
            if cwd == space.cwd
            and step.needs is not None
            and all(path.exists() for path in step.needs)
        ]
        if again and rng.random() < person.repeat_rate:
            chosen = iter([person.favourite(again)])
        else:
            chosen = rng.choices(list(shares), weights)[0](space)
        for step in chosen:
            earlier.appendleft((space.cwd, step))
            yield step._replace(text=person.shortened(step.text))


def next_file(space: Workspace) -> Path:
    """Files are worked on in bursts, and near each other."""
    rng, person = space.rng, space.person
    if space.lately and rng.random() < person.burst:
        return person.favourite(space.lately)
    near = space.cwd if space.cwd != space.root or not space.lately else space.lately[0].parent
    near = rng.choices((near, near.parent, space.root), (5, 2, 3))[0]
    inside = f"{near}/"
    return rng.choice([file for file in space.files if str(file).startswith(inside)] or space.files)


def fill(space: Workspace, template: str) -> Step:
    """A line from one of the templates in person.py."""
    rng, person, needs = space.rng, space.person, []

    def path(chosen: Path) -> str:
        needs.append(chosen)
        if chosen.is_dir() and chosen != space.cwd:
            return space.typed(chosen) + person.folder_end
        return space.typed(chosen)

    blanks: dict[str, Callable[[], object]] = {
        "file": lambda: path(next_file(space)),
        "other": lambda: path(rng.choice(space.files)),
        "folder": lambda: path(next_file(space).parent),
        "own": lambda: path(person.favourite(space.own_files)),
        "word": lambda: (
            person.favourite(space.words[::-1]) if rng.random() < 0.4 else rng.choice(space.words)
        ),
        "host": lambda: person.favourite(person.hosts),
        "service": lambda: person.favourite(person.services),
        "variable": lambda: person.favourite(person.variables[3:]),
        "program": lambda: rng.choice(_PROGRAMS),
        "port": lambda: person.favourite((8080, 3000, 5432, 8000)),
        "number": lambda: rng.randint(100, 30000),
        "small": lambda: person.favourite((5, 20, 10, 50, 3)),
    }
    text = re.sub(r"\{(\w+)\}", lambda blank: str(blanks[blank[1]]()), template)
    attended = [file for file in needs if file in space.files]
    return Step(text, partial(space.attend, attended[0]) if attended else None, needs=tuple(needs))


def go(space: Workspace, folder: Path) -> Iterator[Step]:
    if folder == space.cwd:
        return
    is_back = folder == space.last_cwd and space.rng.random() < 0.3
    word = "-" if is_back else space.typed(folder)
    if not word.endswith((".", "-")):
        word += space.person.folder_end
    yield Step(f"cd {word}", partial(space.go, folder))
    if space.rng.random() < 0.35:
        yield fill(space, space.person.passing[0])


def editing(space: Workspace) -> Iterator[Step]:
    file = next_file(space)
    if space.rng.random() < space.person.wander_rate:
        yield from go(space, file.parent if space.rng.random() < 0.7 else file.parent.parent)
    if not space.cwd.is_relative_to(space.root):
        yield from go(space, space.root)
    usual_editor, other_editor = space.person.editors
    editor = other_editor if space.rng.random() < 0.08 else usual_editor
    yield Step(f"{editor} {space.typed(file)}", partial(space.edit, file), needs=(file,))


def looking(space: Workspace) -> Iterator[Step]:
    yield fill(space, space.person.favourite(space.person.looking))


def passing(space: Workspace) -> Iterator[Step]:
    yield fill(space, space.person.favourite(space.person.passing))


def building(space: Workspace) -> Iterator[Step]:
    yield fill(space, space.person.favourite(space.person.building))


def operating(space: Workspace) -> Iterator[Step]:
    for _ in range(space.rng.randint(1, 3)):
        yield fill(space, space.person.favourite(space.person.operating))


def running_task(space: Workspace) -> Iterator[Step]:
    yield from go(space, space.root)
    person = space.person
    tasks = 2 if space.rng.random() < 0.1 else 1
    lines = [f"{person.runner} {person.favourite(person.tasks)}" for _ in range(tasks)]
    yield Step(" && ".join(dict.fromkeys(lines)), needs=())


def committing(space: Workspace) -> Iterator[Step]:
    rng = space.rng
    if not space.changed:
        return
    if rng.random() < 0.7:
        yield from go(space, space.root)
    for line in ("git status", "git diff", f"git diff {space.typed(rng.choice(space.changed))}"):
        if rng.random() < 0.35:
            yield Step(line)
    if rng.random() < 0.4:
        yield Step("git add ." if space.cwd == space.root else "git add -A", space.stage)
    while space.changed:
        files = rng.sample(space.changed, min(len(space.changed), rng.choice((1, 1, 1, 2, 3))))
        yield Step("git add " + " ".join(map(space.typed, files)), partial(space.stage, *files))
        if len(space.changed) > 3:
            yield Step("git add -A", space.stage)
    message = " ".join([space.person.favourite(VERBS), *rng.sample(space.words, rng.randint(1, 4))])
    line = f'git commit -m "{message}"' if rng.random() < 0.85 else "git commit --amend --no-edit"
    yield Step(line, partial(space.git, "commit", "-q", "--allow-empty", "-m", message))


def branching(space: Workspace) -> Iterator[Step]:
    person = space.person
    yield from committing(space)
    if space.rng.random() < 0.35:
        branch = space.new_branch_name()
        yield Step(f"git {person.switch_new} {branch}", partial(space.switch, branch))
    else:
        branch = person.favourite(space.branches[1:])
        yield Step(f"git {person.switch} {branch}", partial(space.switch, branch))


def sharing(space: Workspace) -> Iterator[Step]:
    person = space.person
    current, other = space.branches[0], person.favourite(space.branches[1:])
    lines = (
        "git push", "git pull", f"git push origin {current}", f"git merge {other}",
        "git fetch origin", f"git rebase origin/{person.trunk}", f"git push -u origin {current}",
        "git pull --rebase --autostash", f"git diff {other}", f"git log {other}",
        f"git cherry-pick {space.rng.getrandbits(28):07x}",
    )  # fmt: skip
    yield Step(person.favourite(lines))


def creating(space: Workspace) -> Iterator[Step]:
    rng, model = space.rng, next_file(space)
    folder = model.parent
    if (
        rng.random() < 0.25
        and not (inner := folder / rng.choice(space.words)).exists()
        and inner.name != "out"
    ):
        folder = inner
        yield Step(
            f"mkdir {rng.choice(('', '-p '))}{space.typed(folder)}",
            partial(space.make_folder, folder),
        )
    file = folder / (rng.choice("_-").join(rng.sample(space.words, 2)) + model.suffix)
    start = rng.choice(
        ("touch", space.person.editors[0], f"cp {space.typed(model)}", "echo TODO >")
    )
    yield Step(f"{start} {space.typed(file)}", partial(space.edit, file))


def removing(space: Workspace) -> Iterator[Step]:
    rng, file = space.rng, next_file(space)
    name = f"{rng.choice(space.words)}_{file.name}"[:60]
    if len(file.name) > 40:  # the suffix may have been cut off
        name += file.suffix
    renamed = file.with_name(name)

    def rename() -> None:
        space.remove(file)
        space.edit(renamed)

    if rng.random() < 0.4:
        yield Step(f"mv {space.typed(file)} {space.typed(renamed)}", rename)
    elif len(space.files) > FEWEST_FILES:
        yield Step(f"rm {space.typed(file)}", partial(space.remove, file))


def straying(space: Workspace) -> Iterator[Step]:
    file = space.person.favourite(space.own_files)
    yield Step(
        f"{space.person.editors[0]} {space.typed(file)}", partial(space.edit, file), needs=(file,)
    )


# How often each is chosen, before a person's own leanings. Guessed, not measured.
HARMLESS: dict[Activity, float] = {
    editing: 20,
    looking: 14,
    passing: 16,
    building: 12,
    running_task: 8,
    committing: 5,
    branching: 2.5,
    straying: 1,
}
OTHERS: dict[Activity, float] = {operating: 6, sharing: 4, creating: 2.5, removing: 1.5}
