"""Finding advice in a program's output, however it is worded. rules/printed.py judges it."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import OSA

_LONGEST_ROW = 400  # characters; advice is short, and a longer row would make the patterns slow
_VERB = r"\b(?:(?:re-?)?run|by running|try|use|execute|call|type)\b"
# How a sentence leads up to a command that has no quotes: "Run ", "To sign in: ".
_LEAD_IN = re.compile(rf"(?:{_VERB}:?|\w using|\b(?:with|to \w+[\w ]*):) +(?:\$ )?$", re.I)
# How a row announces that the next one is a command.
_ANNOUNCEMENT = re.compile(
    rf"(?:{_VERB}|\b(?:to|with|using|first|mean|please)\b).*(?<![.!])$", re.I
)
_ROW_LABEL = re.compile(r"\s*(?:(?:hint|help|note|tip|npm error|npm ERR!):? +)?(?:[$>] )?")
# Advice that is not for now or only leads to more reading, and reports of what was run.
_ASIDE = re.compile(
    r"(?:\bnot|\bnever|n't|failed to|unable to) (?:run|use|try|call|execute)\b|\bthen run\b"
    r"|\bto (?:see|list|abort|skip|undo|update,)|\bfor (?:more|a list|details|help|usage)"
    r"|\b(?:this|the) (?:message|warning|hint|advice)\b"
    r"|\busage:|\bexamples?:|^remote:|(?<!by )(?<!try )\b(?:running|executing)\b|\bcommand \W*$",
    re.I,
)
# What follows a command that is spoken of, and not advised: "`acme build` failed".
_REPORT = re.compile(r" *(?::|(?:has )?failed|exited|returned|is|was|does|did)\b")
_CLOSING_QUOTES = {"`": "[`']", "'": "'", '"': '"', "‘": "’", "“": "”"}
# Where a command ends that stands in a sentence without quotes.
_PROSE = re.compile(
    r"[.,!?)](?: |$)| [(#]"
    r"| (?:to|first|and|or|before|then|in|if|for|from|instead|again|now|so|once)\b(?!-)"
)

# What comes before a list of words that may have been meant.
_SUGGESTING = re.compile(
    r"(?:did you|do you|maybe you|perhaps you|you may have) meant?(?: this| one of these)?"
    r"|most similar \w+ (?:is|are)|similar (?:name|\w+) exists?|possible (?:\w+ )?\w+s?:"
    r"|choose from|suggestions?:",
    re.I,
)
_SUGGESTED_WORD = re.compile(r"(?<![\w-])-{0,2}\w(?:[\w.:-]*\w)?", re.ASCII)
_SUGGESTIONS_LENGTH = 300  # characters after the phrase, in which the suggested words stand
_LEAST_LIKENESS = 0.6  # of a word and its mend, from 0 to 1; `pus` and `push` have 0.75


def advised_arguments(output: str, program: str) -> Iterator[str]:
    """What follows `program` in each command that the output tells its reader to run.

    >>> list(advised_arguments("Not logged in. Run acme login to go on.", "acme"))
    ['login']
    """
    called = rf"(?:python[\d.]* (?:-m )?|\./|bin/)?{re.escape(program)}"
    mention = re.compile(rf"(?<![\w./-]){called} +(?=[\w-])")
    row_above = ""
    for row in output.splitlines():
        if not row.strip() or len(row) > _LONGEST_ROW:
            continue
        for found in mention.finditer(row):
            arguments = _arguments(row_above, row[: found.start()], row[found.end() :])
            if arguments and not _REPORT.match(arguments):
                yield arguments
        row_above = row.rstrip()


def _arguments(row_above: str, before: str, rest: str) -> str | None:
    """`before` and `rest` are the row on either side of the program's name."""
    if _ROW_LABEL.fullmatch(before):  # the command has a row to itself
        arguments = rest.partition(" #")[0].strip()
        is_set_off = bool(before) or row_above.endswith(":")
        is_in_table = "  " in arguments
        if is_set_off and not is_in_table and not _ASIDE.search(row_above):
            return arguments if _ANNOUNCEMENT.search(row_above) else None
        return None
    if closing := _CLOSING_QUOTES.get(before[-1]):
        arguments, *after = re.split(closing, rest, maxsplit=1)
        if not after or _REPORT.match(after[0]):
            return None
        if _ROW_LABEL.fullmatch(before[:-1]):  # the sentence began in the row above
            before = row_above
    elif _LEAD_IN.search(before):
        arguments, *after = _PROSE.split(rest, maxsplit=1)
    else:
        return None
    is_for_reading = re.search(r"\bfor (more|a list|details|help|usage)|\bto see\b", rest)
    return None if is_for_reading or _ASIDE.search(before) else arguments.strip()


def suggested_mend(output: str, typed_words: list[str]) -> tuple[str, str] | None:
    """A typed word that the output complains of, and the word that it suggests for it."""
    phrase = _SUGGESTING.search(output)
    if not phrase:
        return None
    complaint = output[: phrase.start()]
    # The suggestions end at an empty row, or where the program goes on to its usage.
    listed = output[phrase.end() :][:_SUGGESTIONS_LENGTH].lstrip("?: \n")
    listed = re.split(r"\n\n|\n(?:Usage|Run|See|For|To|Try)\b", listed)[0]
    suggested = [word for word in _SUGGESTED_WORD.findall(listed) if word not in typed_words]
    blamed = [word for word in typed_words if word in _SUGGESTED_WORD.findall(complaint)]
    pairs = [(wrong, right) for right in suggested for wrong in blamed or typed_words]
    best = max(pairs, key=_likeness, default=None)
    if best and _likeness(best) >= _LEAST_LIKENESS:
        return best
    # A lone suggestion for a word in quotes need not look like it: `ls` may be `list`.
    quoted = [word for word in blamed if re.search(f"[`'\"]{re.escape(word)}[`'\"]", complaint)]
    if len(quoted) == len(suggested) == 1:
        return quoted[0], suggested[0]
    return None


def _likeness(pair: tuple[str, str]) -> float:
    wrong, right = (word.lstrip("-").lower() for word in pair)
    return OSA.normalized_similarity(wrong, right)
