"""The thesis's own method: the likeliest path through the stored trees, in a sliding context.

docs/thesis.md says where it departs from the text.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations

from rapidfuzz.distance import OSA

from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.ngrams.estimates import discounted
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.correct.slips import allowed
from cryptic_shell.predict.features.situation import Whereabouts
from cryptic_shell.trees.forest import Forest
from cryptic_shell.trees.layout import LONGEST, NEVER_OFFERED
from cryptic_shell.trees.shapes import LONGEST_CONTEXT, names_key, word_path

# The thesis leaves these open; they were chosen by hand.
_HISTORY = 6  # commands in which a subsequence is looked for
_GAP = 0.5  # what is left of a match for each command that it skips
_MOST_STEPS = 12  # words that finish a line, and letters that finish a word
_LETTER_TREES = (("5 characters", 5), ("3 characters", 3), ("2 characters", 2), ("1 character", 1))

Children = dict[str, float]  # what followed a node, with its chance, likeliest first


class ThesisMethod:
    """Valid until the forest learns or forgets."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self._words_after = cache(self._look_up_words)
        self._names_after = cache(self._look_up_names)

    def suggest(
        self, typed: str, where: Whereabouts, refused: Callable[[str], bool]
    ) -> Suggestion | None:
        if len(typed) > LONGEST:
            return None
        *before, word = self._forest.segmenter.split(typed, finished=False) or [""]
        finished = self._finish_word(before, word, where)
        found = finished and self._finish_line(before, *finished, len(typed))
        return found if found and found.text != typed and not refused(found.text) else None

    def complete(
        self, typed: str, where: Whereabouts, refused: Callable[[str], bool], limit: int
    ) -> list[Suggestion]:
        """A line for each word that could be the one at the cursor."""
        *before, word = self._forest.segmenter.split(typed[:LONGEST], finished=False) or [""]
        words = self._words_in_context(before, word) if typed else self._next_names(where)
        lines = (
            self._finish_line(before, *option, len(typed))
            for option in list(words.items())[: limit + 1]
        )
        return [
            line for line in lines if line.text[:-1].startswith(typed) and not refused(line.text)
        ][:limit]

    def correct(self, line: str, where: Whereabouts, finished: bool = True) -> list[Suggestion]:
        """Each unknown word becomes the nearest one that its context allows (chapter 6).

        For a command's name, the context is the match of the recent commands in the command tree.
        """
        if len(line) > LONGEST:
            return []
        words: list[str] = []
        known = self._words_after("", 0)
        for word in self._forest.segmenter.split(line, finished):
            is_begun = (
                not finished and line.endswith(word) and any(w.startswith(word) for w in known)
            )
            if word not in known and not is_begun:
                expected = self._words_in_context(words, "") if words else self._next_names(where)
                word = _nearest(word, expected, known if words else self._names_after(()))
            words.append(word)
        fixed = "".join(words)
        return [Suggestion(fixed, 1.0, len(fixed))] if fixed != line else []

    def _look_up_words(self, path: str, length: int) -> Children:
        family = self._forest.words
        return discounted(self._forest.children(family, family.under(length, path)))

    def _look_up_names(self, names: tuple[str, ...]) -> Children:
        """The first words of the commands that followed commands with these names."""
        forest, family = self._forest, self._forest.commands
        found = family.under(len(names), "", given=names_key(names) if names else 0)
        first_words: Counter[str] = Counter()
        for line, times in forest.children(family, found).items():
            first_words["".join(forest.segmenter.split(line[:LONGEST])[:1])] += times
        return discounted(first_words)

    def _words_in_context(self, before: Sequence[str], start: str) -> Children:
        """The words that begin with `start`, sliding to shorter contexts until there is one."""
        for length in range(min(len(before) + 1, LONGEST_CONTEXT), 0, -1):
            children = self._words_after(word_path(before, length), length)
            fitting = {
                word: p
                for word, p in children.items()
                if word.startswith(start) and NEVER_OFFERED not in word
            }
            if fitting:
                return fitting
        return {}

    def _next_names(self, where: Whereabouts) -> Children:
        """The children of the command tree's path that best fits some of the last commands."""
        recent = [self._forest.name(line) for line in self._forest.trail(where.session)[-_HISTORY:]]
        best, best_score = self._names_after(()), 0.0
        for length in range(1, LONGEST_CONTEXT + 1):
            for chosen in combinations(range(len(recent)), length):
                children = self._names_after(tuple(recent[i] for i in chosen))
                name, chance = next(iter(children.items()), ("", 0.0))
                if [name.strip()] == recent[chosen[-1] + 1 : chosen[-1] + 2]:
                    continue  # what this match predicts has happened already
                skipped = len(recent) - chosen[0] - length
                if (score := length * _GAP**skipped * chance) > best_score:
                    best, best_score = children, score
        return {name: chance for name, chance in best.items() if NEVER_OFFERED not in name}

    def _finish_word(
        self, before: list[str], word: str, where: Whereabouts
    ) -> tuple[str, float] | None:
        """The word being typed, from the command or word tree, or else letter by letter."""
        words = self._words_in_context(before, word) if word else self._next_names(where)
        if words or not word:
            return next(iter(words.items()), None)
        chance = 1.0
        for _ in range(_MOST_STEPS):
            letter, share = self._next_letter(word)
            if letter == END or letter.isspace():
                break
            word, chance = word + letter, chance * share
        return word, chance

    def _next_letter(self, word: str) -> tuple[str, float]:
        forest = self._forest
        shorter = [(tree, word[-length:]) for tree, length in _LETTER_TREES]
        for tree, path in [("word", word), *shorter]:
            if children := discounted(forest.children(forest.characters, forest.after(tree, path))):
                return next(iter(children.items()))
        return END, 1.0

    def _finish_line(self, before: list[str], word: str, chance: float, typed: int) -> Suggestion:
        words = [*before, word]
        for _ in range(_MOST_STEPS):
            word, share = next(iter(self._words_in_context(words, "").items()), (END, 1.0))
            if word == END:
                break
            words.append(word)
            chance *= share
        end = len("".join(words[: len(before) + 1]))
        if end <= typed:  # that word is typed in full, so the next is the one to take
            end = len("".join(words[: len(before) + 2]))
        return Suggestion("".join(words), chance, end)


def _nearest(word: str, expected: Children, known: Children) -> str:
    """Among equally near words, the likeliest in the context, and then the commonest."""

    def rank(other: str) -> tuple[int, float, float]:
        return OSA.distance(word, other), -expected.get(other, 0), -known.get(other, 0)

    edits = allowed(word.strip())
    others = [other for other in known | expected if other != END]
    near = [other for other in others if OSA.distance(word, other) <= edits]
    return min(near, key=rank, default=word)
