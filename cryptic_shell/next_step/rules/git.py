"""The repository shows why git failed."""

import os
import re

from cryptic_shell.next_step.checkout import Checkout
from cryptic_shell.next_step.nearby import only_subfolder_with
from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.next_step.vocabulary import nearest
from cryptic_shell.surroundings.disk.files import read_bytes
from cryptic_shell.surroundings.sources import starter

_REFUSED, _FATAL = 1, 128  # git's statuses: it would not, and it could not
_SWITCHING = ("git checkout", "git switch")
_COMBINING = ("git merge", "git rebase", "git pull", "git cherry-pick", "git revert", "git am")
_TRUNKS = {"main", "master", "trunk"}
_NO_SUCH_REF = r"did not match|invalid|not something we can|not found|not match any|unknown|find"
_MOST_FILES_NAMED = 3  # in a line that is still read at a glance


@rule("git push", chance=0.95)
def set_upstream(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or scene.status != _FATAL or checkout.upstream == checkout.refs.current:
        return None
    is_plain = set(scene.texts[2:]) <= {"-u", "--set-upstream", checkout.remote}
    return checkout.push_line() if is_plain and scene.may_say("upstream branch") else None


@rule("git push", "git pull", "git fetch", chance=0.9)
def name_the_remote(scene: Scene) -> str | None:
    """`git push main`, `git pull origin/main`"""
    checkout = Checkout.of(scene)
    if not checkout or len(scene.operands) != 1 or not scene.may_say("does not appear to be"):
        return None
    named = scene.operands[0]
    if named.text in checkout.refs.remote_branches:
        return scene.replacing(named.word, named.word.typed.replace("/", " ", 1))
    is_branch = named.text in checkout.refs.branches and named.text not in checkout.refs.remotes
    if is_branch and checkout.remote:
        return scene.replacing(named.word, f"{scene.quote(checkout.remote)} {named.word.typed}")
    return None


@rule("git push", chance=0.8)
def catch_up_before_pushing(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or scene.status != _REFUSED or scene.has("-f", "--force-with-lease", "--tags"):
        return None
    named = [operand.text for operand in scene.operands[1:]]
    if named not in ([], [checkout.refs.current]) or not scene.may_say("fetch first|fast-forward"):
        return None
    if scene.last.output is None and checkout.has_hook("pre-push"):
        return None
    # A pull would bring back the very commits that were rewritten.
    if checkout.last_move.startswith(("commit (amend)", "rebase", "reset")):
        return None if scene.says("fetch first") else scene.adding("--force-with-lease")
    return " ".join(["git pull --rebase", *(operand.word.typed for operand in scene.operands)])


@rule("git pull", chance=0.9)
def pull_from_namesake(scene: Scene) -> str | None:
    """A branch with no upstream, whose name the remote has too"""
    checkout = Checkout.of(scene)
    if not checkout or scene.operands or checkout.upstream or not scene.may_say("no tracking"):
        return None
    branch = checkout.refs.current
    namesake = f"{checkout.remote}/{branch}"
    if namesake not in checkout.refs.remote_branches:
        return None
    link = f"git branch --set-upstream-to={scene.quote(namesake)} {scene.quote(branch)}"
    return scene.preceded_by(link)


@rule("git pull", chance=0.82)
def pull_by_rebasing(scene: Scene) -> str | None:
    """Both sides have new commits, and git has not been told what to do then"""
    checkout = Checkout.of(scene)
    if not checkout or scene.status != _FATAL or scene.has("--rebase", "-r"):
        return None
    if scene.last.output is None and (checkout.knows_how_to_pull or not checkout.has_just_fetched):
        return None
    return scene.adding("--rebase") if scene.may_say("divergent|to fast-forward") else None


@rule(*_SWITCHING, "git branch", chance=0.9)
def switch_to_existing_branch(scene: Scene) -> str | None:
    """`git checkout -b feature`, which exists"""
    checkout = Checkout.of(scene)
    new = scene.value_of("-b", "-c")
    if scene.command == "git branch":
        new = scene.operands[0] if len(scene.words) == 3 and scene.operands else None
    if not checkout or not new or not scene.may_say("already exists"):
        return None
    if new.text not in checkout.refs.branches or new.text == checkout.refs.current:
        return None
    command = scene.command if scene.command in _SWITCHING else "git switch"
    return f"{command} {new.word.typed}"


@rule(
    *_SWITCHING,
    *_COMBINING,
    "git push",
    "git branch",
    "git log",
    "git diff",
    chance=0.86,
    respells=True,
)
def mistyped_branch(scene: Scene) -> str | None:
    """`git switch devlop`, and `git checkout master` where it is `main`"""
    checkout = Checkout.of(scene)
    if not checkout or not scene.may_say(_NO_SUCH_REF + "|does not appear"):
        return None
    if scene.command == "git branch" and not scene.has("-d", "-D", "--delete"):
        return None
    for operand in scene.operands:
        if operand.kind == "remote":
            meant = nearest(operand.text, checkout.refs.remotes)
        elif checkout.has_ref(operand.text) or operand.path.exists():
            continue
        else:
            meant = _meant_branch(checkout, operand.text)
        if meant:
            return scene.replacing(operand.word, scene.quote(meant))
    return None


@rule(*_SWITCHING, chance=0.7)
def create_branch(scene: Scene) -> str | None:
    """`git switch payments`, which does not exist"""
    checkout = Checkout.of(scene)
    if not checkout or len(scene.words) != 3 or not scene.operands:
        return None
    name = scene.operands[0]
    looks_like_file = re.search(r"\.[a-z]+$", name.text) or name.path.exists()
    if looks_like_file or checkout.has_ref(name.text) or not scene.may_say(_NO_SUCH_REF):
        return None
    return scene.adding("-c" if scene.command == "git switch" else "-b")


@rule("git branch", chance=0.6)
def delete_unmerged_branch(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or scene.texts[2:3] != ["-d"] or not scene.may_say("not fully merged"):
        return None
    others = set(checkout.refs.branches) - {checkout.refs.current}
    if len(scene.operands) == 1 and scene.operands[0].text in others:
        return scene.replacing(scene.words[2], "-D")
    return None


@rule(*_SWITCHING, *_COMBINING, "git commit", "git push", "git stash", chance=0.88)
def go_on_with_operation(scene: Scene) -> str | None:
    """A merge or a rebase is under way"""
    checkout = Checkout.of(scene)
    if not checkout or not checkout.operation:
        return None
    if scene.has("--abort"):
        return f"git {checkout.operation} --abort"
    go_on = f"git {checkout.operation} --continue"
    conflicts = checkout.conflicts
    if not conflicts:
        # A commit ends a merge too, so one that failed has some other trouble.
        return None if scene.command == "git commit" else go_on
    # A conflict in a binary file has no markers, so only a line that tries to go on is believed.
    is_going_on = scene.command == "git commit" or scene.has("--continue")
    is_edited = all(path.exists() and b"<<<<<<<" not in read_bytes(str(path)) for path in conflicts)
    if not is_going_on or not is_edited or len(conflicts) > _MOST_FILES_NAMED:
        return "git status"
    names = " ".join(
        scene.quote(os.path.relpath(path, scene.folder.resolve())) for path in conflicts
    )
    return f"git add {names} && {go_on}"


@rule(*_SWITCHING, *_COMBINING, chance=0.75)
def stash_first(scene: Scene) -> str | None:
    """Edits are in the way"""
    checkout = Checkout.of(scene)
    if not checkout or checkout.operation or not scene.may_say("stash them"):
        return None
    if scene.last.output is None:
        refs = [each.text for each in scene.operands if each.kind != "remote"]
        is_sound = all(map(checkout.has_ref, refs)) and (refs or checkout.upstream)
        is_offline = scene.command == "git pull" and not checkout.has_just_fetched
        if not is_sound or is_offline or not checkout.has_edits:
            return None
    return scene.preceded_by("git stash")


@rule("git commit", chance=0.85)
def stage_first(scene: Scene) -> str | None:
    """Nothing was staged"""
    checkout = Checkout.of(scene)
    if not checkout or scene.status != _REFUSED or scene.operands or checkout.operation:
        return None
    if not scene.may_say("no changes added|nothing added"):
        return None
    # Without a message the editor was left empty, and a hook may have had any reason.
    has_other_reason = not scene.has("-m") or checkout.has_hook("pre-commit", "commit-msg")
    if scene.last.output is None and has_other_reason:
        return None
    if (checkout.has_edits or scene.says("not staged")) and not scene.has("-a", "--all"):
        return scene.adding("-a")
    has_new_files = checkout.status and checkout.status.untracked
    return scene.preceded_by("git add -A") if has_new_files else None


@rule("git commit", chance=0.89)
def quote_message(scene: Scene) -> str | None:
    """`git commit -m fix the header`, `git commit "fix the header"`"""
    operands = scene.operands
    if (
        not operands
        or all(each.path.exists() for each in operands)
        or not scene.may_say("pathspec")
    ):
        return None
    first = scene.value_of("-m", "-am") or operands[0]
    last = operands[-1]
    words = [word for word in scene.words if first.word.start <= word.start <= last.word.start]
    is_unquoted = all(word.typed == word.text and word.text[0] != "-" for word in words)
    if len(words) == 1 and " " in first.text:
        message = first.word.typed
    elif len(words) > 1 and is_unquoted:
        message = '"' + " ".join(word.text for word in words) + '"'
    else:
        return None
    option = "" if scene.has("-m") else "-m "
    return scene.replacing(first.word, option + message, through=last.word)


@rule("git add", chance=0.6)
def add_ignored_file(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or scene.status != _REFUSED or not scene.may_say("are ignored"):
        return None
    # With a pattern or a folder, force would also add what nobody has looked at.
    are_files = len(scene.operands) == len(scene.words) - 2 > 0
    if are_files and all(operand.path.is_file() for operand in scene.operands):
        return scene.adding("-f")
    return None


@rule("git remote add", chance=0.8)
def change_remote(scene: Scene) -> str | None:
    checkout = Checkout.of(scene)
    if not checkout or len(scene.words) != 5 or scene.texts[3] not in checkout.refs.remotes:
        return None
    return scene.replacing(scene.words[2], "set-url") if scene.may_say("already exists") else None


@rule("git", chance=0.6)
def find_the_repository(scene: Scene) -> str | None:
    """There is none here"""
    if scene.status != _FATAL or Checkout.of(scene) or not scene.may_say("not a git repository"):
        return None
    if scene.command in ("git clone", "git init", "git config", "git ls-remote"):
        return None
    if inner := only_subfolder_with(scene.folder, ".git"):
        return scene.preceded_by(f"cd {scene.quote(inner)}")
    # A home, or a folder of other repositories, is not meant to become one.
    is_project = scene.folder != scene.path("~") and not any(scene.folder.glob("*/.git"))
    is_starting = scene.command in ("git status", "git add", "git commit", "git remote add")
    return "git init" if is_project and is_starting else None


@rule(chance=0.72)
def git_left_out(scene: Scene) -> str | None:
    """`checkout main`"""
    if scene.is_not_found and scene.texts[0] in starter.next_words(("git",)) and Checkout.of(scene):
        return scene.replacing(scene.words[0], f"git {scene.texts[0]}")
    return None


def _meant_branch(checkout: Checkout, typed: str) -> str | None:
    names = checkout.branch_names | set(checkout.refs.remote_branches)
    remote, slash, short = typed.rpartition("/")
    if short in _TRUNKS:
        trunks = names & {remote + slash + trunk for trunk in _TRUNKS}
        return trunks.pop() if len(trunks) == 1 else None
    # One who types `login` may mean feature/login.
    longer = [name for name in checkout.branch_names if name.endswith(f"/{typed}")]
    return longer[0] if len(longer) == 1 else nearest(typed, names)
