"""What `cryptic replay` reports. The first contestant of the results is ours."""

from collections.abc import Sequence
from pathlib import Path

from cryptic_shell.cli.common.output import counted
from cryptic_shell.cli.common.replaying import PersonLog
from cryptic_shell.replay.charts import Curve, comparison, learning_curve
from cryptic_shell.replay.contest import Results
from cryptic_shell.replay.measures import KEY_MEASURES, LINE_MEASURES, THESIS_MEASURES
from cryptic_shell.replay.peers import FLOOR
from cryptic_shell.replay.protocol import Protocol
from cryptic_shell.replay.report import Heading, Part, Scoreboard

_GROUPS = {
    "Keys": KEY_MEASURES,
    "The thesis's measures": THESIS_MEASURES,
    "Next commands and typos": LINE_MEASURES,
}
_HEADLINES = {"glance": "Keys saved (glance)", "acsr": "ACSR"}


def findings(
    results: Results, protocol: Protocol, people: Sequence[PersonLog], model: Path | None
) -> list[Part]:
    """The two headline figures beside the best of the others, and what they were measured on."""
    name, ours = next(iter(results.items()))
    commands, typos = counted(int(ours["commands"]), "command"), counted(int(ours["typos"]), "typo")
    languages = " and ".join(sorted({person.language.name for person in people}))
    return [
        Heading("In short"),
        f"{name} would have saved {ours['glance']:.1f}% of your keys (glance);"
        f" {_best_other(results, 'glance')}.",
        f"Its ACSR is {ours['acsr']:.1f}%; {_best_other(results, 'acsr')}."
        f" Suggesting nothing scores {results[FLOOR]['acsr']:.1f}%, as typed text counts.",
        f"Percentages over {commands} and {typos}. Language: {languages}."
        f" {_scope(protocol, len(people), model)}"
        " The other rows are those programs' rules, not the programs.",
    ]


def _best_other(results: Results, measure: str) -> str:
    _, *others = results
    best = max(others, key=lambda name: results[name][measure])
    return f"the best other rule, {best}, {results[best][measure]:.1f}%"


def _scope(protocol: Protocol, logs: int, model: Path | None) -> str:
    log = "each log" if logs > 1 else "the log"
    if model:
        held_out = f"all of {log}"
    elif protocol.split == "time":
        held_out = f"the later half of {log}"
    else:
        held_out = f"a random tenth of {log}"
    sentences = [f"Every row starts from the commands of {model}."] if model else []
    if protocol.last:
        last = counted(protocol.last, "command")
        sentences.append(f"Scored: at most the last {last}; --last 0 scores {held_out}.")
    else:
        sentences.append(f"Scored: {held_out}, less rejected lines.")
    if protocol.frozen:
        sentences.append("Nothing was learnt on the way.")
    return " ".join(sentences)


def scoreboards(results: Results) -> list[Part]:
    has_typos = next(iter(results.values()))["typos"] > 0
    parts: list[Part] = []
    for title, measures in _GROUPS.items():
        meanings = {
            name: measure.meaning
            for name, measure in measures.items()
            if has_typos or measure.per != "typos"
        }
        parts += [Heading(title), Scoreboard(results, meanings)]
    return parts


def charts(results: Results, curve: Curve) -> list[Part]:
    """None, unless a curve was asked for."""
    if not curve:
        return []
    return [
        Heading("Beside the other rules"),
        *(comparison(title, results, measure) for measure, title in _HEADLINES.items()),
        Heading("As the log grows"),
        *(learning_curve(title, curve, measure) for measure, title in _HEADLINES.items()),
    ]
