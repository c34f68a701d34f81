"""git's branches, tags and remotes. The weights are chosen, not measured."""

from cryptic_shell.base.names import Name
from cryptic_shell.surroundings.git.repository import Refs, read_refs
from cryptic_shell.surroundings.sources.source import Offer, Question, by_rank

SELDOM = 0.1  # a tag or another's branch, where one's own branch is usual
USUAL = {"main": 0.3, "master": 0.3, "develop": 0.15, "origin": 0.8, "upstream": 0.1}
_NO_REFS = Refs("", (), (), (), (), (), is_complete=False)


def branches(question: Question) -> Offer:
    """What can be checked out: a remote's branch goes by its short name."""
    found = _refs(question)
    others = [name.partition("/")[2] for name in found.remote_branches] + list(found.tags)
    return _offer(found, _other_branches(found) + [Name(name, SELDOM) for name in others], 0.9)


def local_branches(question: Question) -> Offer:
    found = _refs(question)
    is_existing = any(word in ("-d", "-D", "--delete") for word in question.place.words)
    return _offer(found, _other_branches(found), 0.95 if is_existing else 0.3)


def own_branches(question: Question) -> Offer:
    """What is pushed and pulled: mostly the current branch."""
    found = _refs(question)
    names = [
        Name(name, 1.0 if name in USUAL else SELDOM, 0.0, USUAL.get(name, 0.0))
        for name in found.branches
    ]
    return _offer(
        found, [*names, Name(found.current or "HEAD", 1.0, 1.0, 0.5), Name("HEAD", SELDOM)], 0.85
    )


def refs(question: Question) -> Offer:
    found = _refs(question)
    scale = SELDOM if question.place.takes.kinds[0] == "changed" else 1.0
    names = _other_branches(found) + [Name(name, SELDOM) for name in found.tags]
    for name in found.remote_branches:
        usual = USUAL.get(name.partition("/")[2], 0.0)
        names.append(Name(name, 1.0 if usual else SELDOM, 0.0, usual / 2))
    names += [Name("HEAD", 0.5)] * bool(names)
    names = [
        Name(text, exists * scale, recent * scale, usual * scale)
        for text, exists, recent, usual in names
    ]
    return _offer(found, names, 0.6)


def tags(question: Question) -> Offer:
    return Offer([Name(name, SELDOM) for name in _refs(question).tags])


def remotes(question: Question) -> Offer:
    found = _refs(question)
    return _offer(found, [Name(name, usual=USUAL.get(name, 0.0)) for name in found.remotes], 0.95)


def _refs(question: Question) -> Refs:
    if not question.folder or question.place.options_ended:  # after `--`, git takes only paths
        return _NO_REFS
    return question.snapshot.read(read_refs, question.folder) or _NO_REFS


def _other_branches(found: Refs) -> list[Name]:
    """The local branches, for a command that is seldom given the current one."""
    others = set(found.branches) - {found.current}
    recent = {
        name: by_rank(rank) for rank, name in enumerate(filter(others.__contains__, found.used))
    }
    names = [Name(name, 1.0, recent.get(name, 0.0), USUAL.get(name, 0.0)) for name in others]
    return names + [Name(found.current, SELDOM)] * (found.current in found.branches)


def _offer(found: Refs, names: list[Name], required: float) -> Offer:
    return Offer(
        names if found is not _NO_REFS else (), required if found.is_complete and names else 0.0
    )
