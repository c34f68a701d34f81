"""Finding the lines that may have been meant, and how likely the character mixer finds each."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA, Postfix, Prefix

from cryptic_shell.ngrams.keys import END
from cryptic_shell.predict.correct.formatted import well_formed_fixes
from cryptic_shell.predict.correct.known import listed_parts, near_names, well_known_programs
from cryptic_shell.predict.correct.slips import MOST_EDITS, allowed, changes_more_than_slips
from cryptic_shell.predict.correct.usage import Tally, Usage
from cryptic_shell.predict.features.evidence import Span
from cryptic_shell.predict.search.chances import Chances

# All chosen by hand. They decide only which candidates the mixer gets to judge. A nat is the unit
# of a natural logarithm of a chance: 2 nats are one in 7, and 5 nats one in 150.
_EDIT_NATS = 5  # how much likelier a line must become for each edit, for the search to go on
_SURPRISE_NATS = 2  # edits are tried at a character that is less likely than this
_ORDINARY_NATS = 4  # a line with no character less likely than this needs no further edit
_LATER_NATS = 0.05  # for each character into the line: after a slip, all that follows surprises too
_LIKELY = 0.05  # the least chance of a character that is put in
_REACH = 6  # positions after an edit whose chances are taken to change
_NEAR_LINES, _NEAR_BEGINNINGS, _NEAR_WORDS = 6, 4, 4  # candidates of each kind
_DOUBLE = re.compile(r"([^\W\d])\1")

# For a line: of each character and, if it is finished, of its END.
LogChances = dict[str, list[float]]


class Allowance(NamedTuple):
    """The bounds of a search for fixes."""

    rounds: int  # of edits, each on the best line of the last
    positions: int  # that one round may newly ask the character mixer about
    kept: int  # the likeliest fixes, which the second mixer judges


FOR_A_LINE = Allowance(rounds=MOST_EDITS, positions=220, kept=40)
# While a line is typed, each key builds on what the earlier ones asked.
FOR_A_KEY = Allowance(rounds=1, positions=24, kept=4)


def candidates(
    line: str, finished: bool, usage: Usage, chances: Chances, allowance: Allowance
) -> LogChances:
    """`line` itself first. Unless `finished`, it is half typed, and so are the others."""
    whole = Span(line, 0, _last_position(line, finished))
    chances.prepare([whole])
    found = {line: chances.log_chances(whole)}
    if not finished and min(found[line]) > -_SURPRISE_NATS:
        return found

    def score(text: str) -> float:
        return sum(found[text]) - _EDIT_NATS * OSA.distance(line, text)

    base, formats = line, chances.situation.formats
    new = [
        *(text for text, _ in usage.mends.mended(line)),
        *_with_real_names(line, finished, chances),
        *(well_formed_fixes(line, finished, formats.language) if formats else ()),
        *_near_lines(line, finished, usage),
        *_with_known_words(line, finished, usage, chances),
    ]
    for _ in range(allowance.rounds):
        # Edit where the best line so far is most surprising, for as long as that pays.
        new += _edits_at_surprises(base, found[base], chances)
        fresh = [text for text in dict.fromkeys(new) if text not in found]
        spans = (
            _changed_span(base, text, finished) for text in fresh if _is_near(line, text, chances)
        )
        found |= _rescored(base, found[base], _affordable(spans, allowance, chances), chances)
        best = max(found, key=score)
        if best == base or best in usage.lines or min(found[best], default=0) > -_ORDINARY_NATS:
            break
        base, new = best, []
    likeliest = {line, *sorted(found, key=score, reverse=True)[: allowance.kept]}
    return {text: log_chances for text, log_chances in found.items() if text in likeliest}


def _last_position(line: str, finished: bool) -> int:
    """That of its END, which a half-typed line does not have yet."""
    return len(line) if finished else len(line) - 1


def _is_near(line: str, text: str, chances: Chances) -> bool:
    if not text.strip() or "\n" in text or (text != text.strip() and line == line.strip()):
        return False
    return (
        OSA.distance(line.lower(), text.lower()) <= allowed(line)
        and not changes_more_than_slips(line.split(), text.split())
        and not chances.situation.forest.log.uses(text).is_typo
    )


def _with_real_names(line: str, finished: bool, chances: Chances) -> Iterator[str]:
    doubtful = (
        part for part in listed_parts(chances.situation, line, finished) if not part.is_real
    )
    for part in islice(doubtful, 2):
        edits = 2 if part.end - part.start > MOST_EDITS + 1 else 1
        yield from near_names(line, part, finished, edits)


def _near_lines(line: str, finished: bool, usage: Usage) -> Iterator[str]:
    for text in (line.swapcase(), line.lower()):  # Caps Lock was on
        if "".join(usage.split(text)[:1]) in usage.names:
            yield text
    if finished:
        yield from usage.lines.near(line, allowed(line), _NEAR_LINES)
    else:
        yield from _near_beginnings(line, usage.beginnings(len(line) + 1))


def _near_beginnings(typed: str, beginnings: list[str]) -> list[str]:
    """A slip can make what is typed longer or shorter than the beginning that was meant."""
    size, limit = len(typed), _NEAR_BEGINNINGS
    found = process.extract(
        typed, beginnings, scorer=OSA.distance, score_cutoff=allowed(typed) + 2, limit=3 * limit
    )
    distance = partial(OSA.distance, typed)
    best = []
    for text, _, _ in found:
        cuttings = text[:size], text, text[: size - 1], text[: size - 2]
        best.append(min(cuttings, key=distance))
    return sorted(dict.fromkeys(best), key=distance)[:limit]


def _with_known_words(line: str, finished: bool, usage: Usage, chances: Chances) -> Iterator[str]:
    """The line with known words for its unknown ones: one at a time, and then all together."""
    segmenter = chances.situation.forest.segmenter
    words = segmenter.split(line, finished)
    all_mended = list(words)
    tallies = [usage.names] + [usage.words] * len(words)  # what is known at each word's place
    unknown = (i for i, word in enumerate(words) if word.strip() not in tallies[i])
    for i in islice(unknown, MOST_EDITS + 1):
        word, known = words[i].strip(), tallies[i]
        fixes = _with_a_space(word, known, usage) if segmenter.spaced else []
        fixes += known.near(word, min(allowed(word), 2), _NEAR_WORDS)
        others = [_DOUBLE.sub(r"\1", word, count=1)]
        if segmenter.spaced and not i and finished:
            others += _near_programs(word)
        for fix in fixes + others:
            yield "".join([*words[:i], words[i].replace(word, fix), *words[i + 1 :]])
        if fixes and len(word) > 2 and (finished or i + 1 < len(words)):
            all_mended[i] = words[i].replace(word, fixes[0])
            yield "".join(all_mended)
    for i in range(len(words) - 1):  # a stray space inside a word
        if words[i].endswith(" ") and (words[i].rstrip() + words[i + 1]).strip() in usage.words:
            yield "".join([*words[:i], words[i].rstrip(), *words[i + 1 :]])


def _with_a_space(word: str, known: Tally, usage: Usage) -> list[str]:
    """`word` with a space put in after a known one; first where what follows is known too."""
    cuts = [i for i in range(len(word) - 1, 0, -1) if word[:i] in known]
    cuts.sort(key=lambda i: word[i:] not in usage.words)
    return [f"{word[:i]} {word[i:]}" for i in cuts[:2]]


def _near_programs(word: str) -> list[str]:
    """Two letters are one edit from too many programs to tell anything."""
    if len(word) < 3 or word in well_known_programs():
        return []
    found = process.extract(
        word, list(well_known_programs()), scorer=OSA.distance, score_cutoff=1, limit=2
    )
    return [name for name, _, _ in found]


def _edits_at_surprises(line: str, log_chances: list[float], chances: Chances) -> Iterator[str]:
    """Single edits that would remove one of the line's two greatest surprises."""
    ranked = sorted(range(len(log_chances)), key=lambda at: log_chances[at] + _LATER_NATS * at)
    surprises = [at for at in ranked[:2] if log_chances[at] < -_SURPRISE_NATS]
    chances.prepare(Span(line, at, at) for at in surprises)
    for at in surprises:
        before, after = line[:at], line[at:]
        if after:
            yield before + after[1:]
            yield before + after[1:2] + after[0] + after[2:]
        likely = chances.after[before].likely(_LIKELY)
        for character in sorted(likely, key=likely.__getitem__, reverse=True)[:2]:
            if character not in (END, after[:1]):
                yield before + character + after
                yield before + character + after[1:]


def _changed_span(base: str, text: str, finished: bool) -> Span:
    """The positions of `text` whose chances may differ from those in `base`."""
    first = Prefix.similarity(base, text)
    same_end = Postfix.similarity(base[first:], text[first:])
    return Span(text, first, min(len(text) - same_end + _REACH, _last_position(text, finished)))


def _affordable(spans: Iterable[Span], allowance: Allowance, chances: Chances) -> list[Span]:
    """The first spans whose new positions the allowance covers."""
    chosen, left = [], allowance.positions
    for span in spans:
        cost = chances.count_new(span)
        if cost <= left:
            chosen.append(span)
            left -= cost
    return chosen


def _rescored(base: str, known: list[float], spans: list[Span], chances: Chances) -> LogChances:
    """Outside its span, a text's chances are taken to be those `known` for `base`."""
    chances.prepare(spans)
    return {
        span.line: [
            *known[: span.first],
            *chances.log_chances(span),
            *known[span.last + 1 + len(base) - len(span.line) :],
        ]
        for span in spans
    }
