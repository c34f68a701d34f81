"""False fixes, typos caught and a simulated agent's first day: `python -m benchmarks.travel`.

Each figure stands beside that of the same engine in a language stripped of its formats.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from random import Random

from cryptic_shell import Command, Engine
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import Language
from cryptic_shell.language.shipped import DIALECTS
from cryptic_shell.replay.keys import keys_needed
from cryptic_shell.replay.mistype import mistype
from tests.language.valid import valid_entries
from tools.simulate.log import commands, day_of

AGENTS = range(1, 4)  # seeds that the weights were not fitted on
HISTORY = 2000  # entries that an agent has typed before the corrector is measured
SLIPS = 150  # for each agent
MOST_IN_A_DAY = 400  # more entries than any simulated day has
FIRST_ENTRIES = 20  # of a day: about one booking, in which a newcomer makes up their mind

Trial = tuple[str, int, bool]  # a dialect, an agent, and whether the formats are known


def run() -> None:
    print(f"\nThe corrector, after {HISTORY:,} entries of each of {len(AGENTS)} simulated agents")
    print("| dialect | formats | valid unseen | false fixes % | harmful | typos | caught % |")
    for (dialect, formats), sums in _measured(_corrections).items():
        false, caught = _percent(sums, "false", "valid"), _percent(sums, "caught", "typos")
        _row(dialect, formats, sums["valid"], false, sums["harmful"], sums["typos"], caught)

    print(f"\nThe first day of {len(AGENTS)} simulated agents, from an empty profile")
    print(
        f"| dialect | formats | entries | keys saved % | in the first {FIRST_ENTRIES} entries % |"
    )
    for (dialect, formats), sums in _measured(_first_day).items():
        saved, early = (
            _percent(sums, "saved", "characters"),
            _percent(sums, "early saved", "early characters"),
        )
        _row(dialect, formats, sums["entries"], saved, early)


def _measured(measure) -> dict[tuple[str, bool], Counter[str]]:
    """The counts of `measure`, summed over the agents."""
    trials = [
        (dialect, agent, formats)
        for dialect in DIALECTS
        for formats in (False, True)
        for agent in AGENTS
    ]
    sums: dict[tuple[str, bool], Counter[str]] = {}
    for (dialect, _, formats), counts in zip(trials, in_processes(measure, trials), strict=True):
        sums.setdefault((dialect, formats), Counter()).update(counts)
    return sums


def _corrections(trial: Trial) -> Counter[str]:
    dialect, agent, knows_formats = trial
    language, log = Language.named(dialect), commands(agent, HISTORY + 2 * SLIPS, dialect)
    engine = _engine(log[:HISTORY], language, knows_formats)
    formats = Formats(language, day_of(log[HISTORY])) if knows_formats else None
    counts: Counter[str] = Counter()

    def shown_fix(line: str) -> str | None:
        fixes = engine.correct(line, surroundings=formats)
        return fixes[0].text if fixes and fixes[0].confidence >= SHOWN else None

    for line in valid_entries(dialect):
        if not engine.was_typed(line):
            fix = shown_fix(line)
            counts["valid"] += 1
            counts["false"] += fix is not None
            counts["harmful"] += bool(
                fix and language.changes_booking(fix) and not language.changes_booking(line)
            )

    random = Random(agent)
    for command in [command for command in log[HISTORY:] if command.ok][:SLIPS]:
        meant, typed = language.normal(command.text), mistype(command.text, random)
        if language.normal(typed) != meant:  # a slip of case or space is none
            counts["typos"] += 1
            counts["caught"] += language.normal(shown_fix(typed) or "") == meant
        engine.learn(command)
    return counts


def _first_day(trial: Trial) -> Counter[str]:
    dialect, agent, knows_formats = trial
    language, log = Language.named(dialect), commands(agent, MOST_IN_A_DAY, dialect)
    engine = _engine([], language, knows_formats)
    formats = Formats(language, day_of(log[0])) if knows_formats else None
    counts: Counter[str] = Counter()
    for command in takewhile(lambda command: command.session == log[0].session, log):
        if command.ok:
            line = command.text
            ghosts = [
                engine.suggest(line[:typed], surroundings=formats) for typed in range(len(line))
            ]
            saved = len(line) - keys_needed(line, ghosts)
            if counts["entries"] < FIRST_ENTRIES:
                counts.update({"early saved": saved, "early characters": len(line)})
            counts.update(entries=1, saved=saved, characters=len(line))
        engine.learn(command)
    return counts


def _engine(history: Sequence[Command], language: Language, knows_formats: bool) -> Engine:
    if not knows_formats:
        language = replace(language, codes={}, usual=[], changes=[], screens=[], shipped=False)
    return Engine.train(history, language)


def _percent(sums: Counter[str], part: str, whole: str) -> str:
    return f"{100 * sums[part] / max(sums[whole], 1):.1f}"


def _row(dialect: str, formats: bool, *figures: object) -> None:
    print(
        "|",
        " | ".join(map(str, (dialect, "with" if formats else "without", *figures))),
        "|",
        flush=True,
    )


if __name__ == "__main__":
    run()
