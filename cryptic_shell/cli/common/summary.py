"""What `cryptic train` says that it has read and learnt."""

from collections import Counter

from cryptic_shell.cli.common.output import counted
from cryptic_shell.cli.common.sources import Sources
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.model import Model

_EXAMPLES = 3  # lines that are shown split into words
_EXAMPLE_POOL = 1000  # the most frequent lines, from which they are chosen
_EXAMPLE_LENGTH = 30  # characters; a shorter line is taken in at a glance
_WELL_KNOWN = 3  # lines that a word must be in, to be sure that it is one


def summary(sources: Sources, gate: Gate, model: Model, is_language_implied: bool) -> list[str]:
    """The lines to print. `gate` is the one that the sources went through."""
    told = ", told from the input; -l plain overrides" if is_language_implied else ""
    return [
        *_read(sources),
        f"Language: {gate.language.name}{told}",
        *_left_out(sources, gate),
        *_words(model),
    ]


def _read(sources: Sources) -> list[str]:
    lines = []
    if sources.logs:
        read = sum(log.commands.count + log.reader.left_out.total() for log in sources.logs)
        rejected = sum(log.commands.rejected for log in sources.logs)
        skipped = sum(log.reader.skipped for log in sources.logs)
        lines.append(
            f"Read {counted(read, 'command')}, {rejected:,} of them rejected;"
            f" skipped {counted(skipped, 'line')}"
        )
    lent = {"line": len({command.text for command in sources.lent}), "word": len(sources.words)}
    if borrowed := " and ".join(counted(count, noun) for noun, count in lent.items() if count):
        lines.append(f"Started from {borrowed} of others")
    return lines


def _left_out(sources: Sources, gate: Gate) -> list[str]:
    counts = sum((log.reader.left_out for log in sources.logs), +gate.left_out)
    reasons = ", ".join(f"{why} {count:,}" for why, count in counts.most_common())
    return [f"Left out {counts.total():,}: {reasons}"] if counts else []


def _words(model: Model) -> list[str]:
    uses = Counter(command.text for command in model.commands if command.ok)
    if lexicon := model.segmenter.lexicon:
        found = f"Found {counted(len(lexicon.words), 'word')}"
    else:
        words = {word for line in uses for word in line.split()}.union(model.vocabulary)
        found = f"Found {counted(len(words), 'word')}, separated by spaces"
    return [found, *("  " + " · ".join(example) for example in _examples(uses, model))]


def _examples(uses: Counter[str], model: Model) -> list[list[str]]:
    """Frequent short lines, each of another command. Those of well-known words come first."""
    lines = [
        [word.strip() for word in model.segmenter.split(line)]
        for line, _ in uses.most_common(_EXAMPLE_POOL)
        if len(line) < _EXAMPLE_LENGTH
    ]
    lines_with = Counter(word for words in lines for word in set(words))

    def familiarity(words: list[str]) -> int:
        return min([_WELL_KNOWN, *(lines_with[word] for word in words)])

    by_command: dict[str, list[str]] = {}
    for words in sorted(lines, key=familiarity, reverse=True):
        if len(words) > 1 and all(len(word) > 1 for word in words):
            by_command.setdefault(words[0], words)
    return list(by_command.values())[:_EXAMPLES]
