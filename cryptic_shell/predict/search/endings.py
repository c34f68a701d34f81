"""Where a ghost may end, so that it reads as words: never half of one, or a made-up one."""

import re

from cryptic_shell.base.names import first_from
from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.search.chances import Chances
from cryptic_shell.predict.search.explore import Branch

# Chosen by hand.
_SURE = 0.5  # the chance from which a word may be one never seen, as `main.o` after `main.c`
_COMPOSED = 0.12  # the least chance of several words that no known line has in this order
_TELLING = 3  # characters of a word from which one at hand is shown, however unlikely
_LIKELY_START = 0.3  # the least chance of a lone name on the empty prompt
_YOUNG = 50  # commands in a history, below which the empty prompt needs that chance for any line
_NEWS = 1.5  # times its share of the session's last lines, which its chance must be too
_LEAST_FIELD = 0.1  # the least chance of a date or a city: hundreds are real, and all look alike
_NAME_IS_WHOLE = 0.3  # the least chance of a ghost that takes a person's name to be finished
_A_REAL_WAY = 0.05  # the least chance of each of the ways on from a fork
_PART_ENDS = "/.-_=:@,\"'("  # after these, a part of a path, an option or a call is whole
_EXPRESSION = re.compile(r"[*+%^<>]|(?<![\w/])\d+[-/]")
_NEXT_WORD = re.compile(r"\W*\w+[ /]?|\W+")


def may_show(chances: Chances, root: Branch, branch: Branch, worth: float) -> bool:
    """Whether `branch` can be the ghost where `root` is typed."""
    if _spoils_whole_word(chances, root, branch) or _is_idle_start(chances, root, branch):
        return False
    if _is_early_guess(chances, root, branch):
        return False
    if worth <= 0:  # a real name is still worth showing: it tells a newcomer what can stand here
        is_a_guess = bool(chances.situation.formats) and branch.chance < _LEAST_FIELD
        return not is_a_guess and finishes_name(chances, root.text, branch.text)
    if chances.situation.formats:
        # They tell where a field ends, and the judge asks them.
        return not _cuts_name_short(chances, root, branch)
    return _may_end(chances, branch) and not _rambles(chances, root, branch)


def _spoils_whole_word(chances: Chances, root: Branch, branch: Branch) -> bool:
    """Whether it makes another word of one that is likelier as it is, as `fgrep` of `fg`."""
    joint = branch.text[len(root.text) - 1 : len(root.text) + 1]
    if not root.text or not joint.isalnum() or not chances.situation.forest.segmenter.spaced:
        return False
    first = next(child for child in root.children if branch.text.startswith(child.text))
    answer = chances.after[root.text]
    is_a_word = answer.is_attested(END) or answer.is_attested(" ")
    return is_a_word and root.stop + answer.chance(" ") > first.chance


def _cuts_name_short(chances: Chances, root: Branch, branch: Branch) -> bool:
    """Whether it guesses that a name ends at the cursor, as ` MR` after `GIUL` does."""
    formats, cursor = chances.situation.formats, len(root.text)
    if not formats or branch.chance >= _NAME_IS_WHOLE or not root.text[-1:].isalnum():
        return False
    return any(word.kind.is_personal and word.end == cursor for word in formats.places(branch.text))


def _is_idle_start(chances: Chances, root: Branch, branch: Branch) -> bool:
    """Whether it puts on the empty prompt only a program's name, and one that is always about.

    A lone `git` tells nothing to someone who uses git all day. `cc` after `vi` does.
    """
    situation = chances.situation
    name = branch.text.rstrip()
    if root.text or " " in name or not situation.forest.segmenter.spaced:
        return False
    if branch.text == name and branch.stop > branch.chance / 2:
        return False  # it is a whole line
    runs = [layout for layout in situation.trail if layout.names[-1] == name]
    usual = (len(runs) + 1) / (len(situation.trail) + 2)
    return branch.chance < max(_LIKELY_START, _NEWS * usual)


def _is_early_guess(chances: Chances, root: Branch, branch: Branch) -> bool:
    """Whether it fills the empty prompt with an old line, only for want of any other."""
    if root.text or branch.hunches:
        return False
    return len(chances.situation.forest.log) < _YOUNG and branch.chance < _LIKELY_START


def finishes_name(chances: Chances, typed: str, text: str) -> bool:
    """Whether `text` only finishes the word at the cursor, as one known outside the history."""
    spaced = chances.situation.forest.segmenter.spaced
    start, names, _ = chances.situation.names(typed)
    is_begun = start < len(typed) if spaced else bool(typed)
    if is_begun and names:
        return first_from(names, text[start:]) == text[start:]
    answer, begun = chances.after.get(text), typed.rpartition(" ")[2]
    if not spaced or answer is None or len(begun) < _TELLING or " " in text[len(typed) :]:
        return False
    if chances.situation.forest.is_in_vocabulary(text.rpartition(" ")[2]):
        return True
    return not text.endswith("\\") and (answer.is_hinted(END) or answer.is_hinted(" "))


def _rambles(chances: Chances, root: Branch, branch: Branch) -> bool:
    """Whether it adds further words, on thin evidence, to make a line that was never typed."""
    adds_words = " " in branch.text[len(root.text) : -1]
    if branch.hunches or branch.chance >= max(_COMPOSED, root.stop) or not adds_words:
        return False
    return not chances.situation.forest.starts_a_line(branch.text)


def _may_end(chances: Chances, branch: Branch) -> bool:
    text = branch.text
    if branch.is_assumed or any(hunch.text.rstrip(END) == text for hunch in branch.hunches):
        return True
    if text not in chances.after:  # the search stopped here
        return text.endswith(" ") and _is_whole_word(chances, text[:-1], branch.chance)
    if not chances.situation.forest.segmenter.spaced:
        return _ends_unspaced_word(chances, branch)
    if text.endswith(" "):
        return bool(branch.hunches) or _is_whole_word(chances, text[:-1], branch.chance)
    return _is_whole_word(chances, text, branch.chance) or _is_fork(chances, text)


def coins_word(chances: Chances, text: str, typed: int) -> bool:
    """Whether a finished line would make the word at the cursor one that is attested nowhere."""
    is_in_word = typed > 0 and not text[typed - 1 : typed].isspace()
    if not is_in_word or not chances.situation.forest.segmenter.spaced:
        return False
    word = text[typed:].partition(" ")[0]
    return bool(word) and not _is_whole_word(chances, text[:typed] + word, 0)


def word_end(chances: Chances, text: str, typed: int) -> int:
    """Where the key that takes a word stops: two characters on or more, as one saves nothing."""
    segmenter = chances.situation.forest.segmenter
    if not segmenter.spaced:
        return next((cut for cut in segmenter.cuts(text) if cut > typed + 1), len(text))
    word = _NEXT_WORD.match(text, typed)
    if word and len(word[0]) < 2:
        word = _NEXT_WORD.match(text, typed + 1)
    return word.end() if word else len(text)


def _is_whole_word(chances: Chances, text: str, chance: float) -> bool:
    answer = chances.after.get(text)
    if text.endswith("\\"):  # a space after it is inside a name, as in `Tax\ Papers`
        return answer is not None and answer.is_attested("\n")
    if answer is None or any(map(answer.is_attested, (END, " ", "\n"))):
        return True
    return chance * (answer.chance(END) + answer.chance(" ")) >= _SURE


def _is_fork(chances: Chances, text: str) -> bool:
    """Whether real words go different ways after a whole part, as after `src/` or `main.`."""
    word = text.rpartition(" ")[2]
    if text[-1] not in _PART_ENDS or _EXPRESSION.search(word) or word == "-":
        return False
    answer = chances.after[text]
    return text[-1] == "/" or sum(map(answer.is_attested, answer.likely(_A_REAL_WAY))) > 1


def _ends_unspaced_word(chances: Chances, branch: Branch) -> bool:
    """By the segmenter, if the line goes on with its likeliest character."""
    text, onward = branch.text, chances.after[branch.text].likely(0)
    following = max(onward, key=onward.__getitem__, default=END)
    if following == END or not (text[-1] + following).isalpha():
        return True
    if finishes_name(chances, text[:-1], text):
        return True
    longer = text + following + chances.guess(text + following)
    return len(text) in chances.situation.forest.segmenter.cuts(longer, finished=False)
