"""Choosing the ghost: the continuation that is expected to save most keys."""

from collections.abc import Callable, Iterator

from cryptic_shell.predict.search import Branch

# What right text is worth, in keys. Text that was easy to predict would have been offered at the next
# key anyway, so a character counts for little and each doubt that it settles for more.
CHARACTER = 0.1
DOUBT = 1.0
WHOLE_LINE = 0.5
ERASE = 1.0
FIRST = 0.7
_LEAK = 0.01  # a smaller chance of leaving the path is not worth tracking


def ghosts(root: Branch, word_end: Callable[[str], int]) -> list[Branch]:
    """Where a ghost could end, best first. `word_end` tells where the accept-a-word key stops in a text."""
    scored: list[tuple[float, Branch]] = []
    for child in root.children:
        scored += _ends(root, child, word_end)
    scored.sort(key=lambda item: -item[0])
    return [branch for _, branch in scored]


def _ends(root: Branch, first: Branch, word_end: Callable[[str], int]) -> Iterator[tuple[float, Branch]]:
    typed = len(root.text)
    # With each branch: the worth of its text, and the (length, worth, chance) of each way to be partly right.
    stack: list[tuple[Branch, float, tuple[tuple[int, float, float], ...], tuple[float, ...]]] = [
        (first, 0.0, (), ())
    ]
    while stack:
        branch, worth, exits, worths = stack.pop()
        text = branch.text
        worths += (worth,)
        if not any(child.chance > branch.chance * 0.97 for child in branch.children):
            value = branch.chance * worth + (WHOLE_LINE * branch.stop if worth else 0)
            word = word_end(text) if exits else 0
            for length, partial, chance in exits:
                by_word = worths[word - typed - 1] if length >= word else 0
                value += chance * max(by_word, partial - ERASE * _erasing(text, length))
            yield value + 1e-3 * branch.chance, branch
        for child in branch.children:
            leak = branch.chance - child.chance
            gain = (CHARACTER if worth else FIRST) + DOUBT * leak / branch.chance
            more = ((len(text), worth, leak),) if leak > _LEAK and worth else ()
            stack.append((child, worth + gain, exits + more, worths))


def _erasing(text: str, length: int) -> int:
    """About how many keys cut `text` back to `length`, with Backspace and erase-word."""
    excess = text[length:]
    words = sum(not c.isalnum() for c in excess[:-1]) + 1
    return min(len(excess), words + (text[length - 1].isalnum() and excess[0].isalnum()))
