"""Choosing whole lines, for a list."""

from collections.abc import Callable, Iterator

from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.predict.search.endings import coins_word, finishes_name
from cryptic_shell.predict.search.explore import Branch, branches

_NOVEL = 0.025  # a line that was never typed is only noise if it is less likely than this
_LIKELY = 0.3  # from this chance on, it may have a word that was never typed either


def whole_lines(
    chances: Chances, root: Branch, head: str, may_offer: Callable[[str], bool]
) -> Iterator[tuple[str, float]]:
    """Lines with their chances, best first, and then the real names that the last word could be.

    `head` is the start of the line, which the search has not seen.
    """
    found = branches(root)[1:]
    lines: dict[str, Branch] = {}
    for branch in sorted(found, key=lambda branch: -branch.stop):
        if _is_a_line(chances, branch, head, len(root.text)):
            lines.setdefault(branch.text, branch)
    yield from ((text, branch.stop) for text, branch in lines.items() if may_offer(text))

    if chances.situation.surroundings:
        likeliest_first = sorted(found, key=lambda branch: -branch.chance)
        names = {branch.text: branch.chance for branch in likeliest_first}
        for text, chance in names.items():
            if text not in lines and finishes_name(chances, root.text, text) and may_offer(text):
                yield text, chance


def _is_a_line(chances: Chances, branch: Branch, head: str, typed: int) -> bool:
    situation = chances.situation
    if situation.forest.log.uses(head + branch.text).accepted:
        return True
    if branch.stop <= _NOVEL:
        return False
    if situation.formats:
        return situation.formats.language.is_well_formed(head + branch.text)
    if branch.hunches or branch.stop > _LIKELY:
        return True
    return not coins_word(chances, branch.text, typed)
