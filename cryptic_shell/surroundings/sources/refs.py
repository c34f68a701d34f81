"""git's branches, tags and remotes. The weights are chosen, not measured."""

from cryptic_shell.base.names import Name
from cryptic_shell.surroundings.git.repository import Refs, read_refs
from cryptic_shell.surroundings.sources.source import NOTHING, Offer, Question, by_rank

SELDOM = 0.1  # a tag or another's branch, where one's own branch is usual
USUAL = {"main": 0.3, "master": 0.3, "develop": 0.15, "origin": 0.8, "upstream": 0.1}
_NO_REFS = Refs("", (), (), (), (), (), is_complete=False)


def branches(question: Question) -> Offer:
    """What can be checked out: a remote's branch goes by its short name."""
    found = _refs(question)
    others = [name.partition("/")[2] for name in found.remote_branches] + list(found.tags)
    names = _other_branches(found) + [Name(name, SELDOM) for name in others]
    return _offer(found, names, required=0.9)


def local_branches(question: Question) -> Offer:
    found = _refs(question)
    is_existing = any(word in ("-d", "-D", "--delete") for word in question.place.words)
    return _offer(found, _other_branches(found), required=0.95 if is_existing else 0.3)


def own_branches(question: Question) -> Offer:
    """What is pushed and pulled: mostly the current branch."""
    found = _refs(question)
    names = [_by_convention(name, USUAL.get(name, 0.0)) for name in found.branches]
    names.append(Name(found.current or "HEAD", recent=1.0, usual=0.5))
    names.append(Name("HEAD", SELDOM))
    return _offer(found, names, required=0.85)


def refs(question: Question) -> Offer:
    found = _refs(question)
    names = _other_branches(found) + [Name(name, SELDOM) for name in found.tags]
    for name in found.remote_branches:
        short_name = name.partition("/")[2]
        names.append(_by_convention(name, USUAL.get(short_name, 0.0) / 2))
    if names:
        names.append(Name("HEAD", 0.5))
    if question.place.takes.kinds[0] == "changed":  # a file is likelier, as after `git diff`
        names = [
            Name(text, exists * SELDOM, recent * SELDOM, usual * SELDOM)
            for text, exists, recent, usual in names
        ]
    return _offer(found, names, required=0.6)


def tags(question: Question) -> Offer:
    return Offer([Name(name, SELDOM) for name in _refs(question).tags])


def remotes(question: Question) -> Offer:
    found = _refs(question)
    names = [Name(name, usual=USUAL.get(name, 0.0)) for name in found.remotes]
    return _offer(found, names, required=0.95)


def _refs(question: Question) -> Refs:
    if not question.folder or question.place.options_ended:  # after `--`, git takes only paths
        return _NO_REFS
    return question.snapshot.read(read_refs, question.folder) or _NO_REFS


def _other_branches(found: Refs) -> list[Name]:
    """The local branches, for a command that is seldom given the current one."""
    others = set(found.branches) - {found.current}
    last_used_first = [name for name in found.used if name in others]
    recent = {name: by_rank(rank) for rank, name in enumerate(last_used_first)}
    names = [Name(name, 1.0, recent.get(name, 0.0), USUAL.get(name, 0.0)) for name in others]
    if found.current in found.branches:
        names.append(Name(found.current, SELDOM))
    return names


def _by_convention(branch: str, usual: float) -> Name:
    """A branch that is seldom meant, unless it has a usual name such as `main`."""
    return Name(branch, usual=usual) if usual else Name(branch, SELDOM)


def _offer(found: Refs, names: list[Name], required: float) -> Offer:
    if found is _NO_REFS:
        return NOTHING
    return Offer(names, required if found.is_complete and names else 0.0)
