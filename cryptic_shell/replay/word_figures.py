"""Figures 7.1 to 7.9 of the thesis: how well words are found in a text stripped of its spaces."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from cryptic_shell.base.parallel import in_processes, step_done
from cryptic_shell.replay.charts import LineChart, comparison
from cryptic_shell.replay.contest import growing_sizes
from cryptic_shell.replay.report import Heading, Part
from cryptic_shell.segment.criteria import LONGEST_CONTEXT, RANKED
from cryptic_shell.segment.score import ballots, marked, score
from cryptic_shell.segment.segmenter import FINE, TEXT_SAMPLE, Segmenter, spaces_separate

Gold = Sequence[Sequence[str]]  # the true words of each line
Scores = dict[str, dict[str, float]]  # by the way of cutting, then by the measure

_MOST_WORDS = 30_000  # about one agent's log, and the most that the thesis tried
_FEWEST_WORDS = 300  # of a point on the votes' curves; with fewer, they show only noise
_CONTEXTS = range(1, LONGEST_CONTEXT + 1)
_MEASURES = {"accuracy": "Accuracy", "precision": "Precision", "false_omission": "False omission"}
_OURS, _OURS_FINE = "cryptic-shell", "cryptic-shell --fine"
_VOTES = (_OURS, _OURS_FINE, "equal vote", "ranked vote")
# The thesis draws the first of each. The others are averaged in the same way.
_EXPONENTIAL, _WEIGHTED = ("BC_ea", "EC_ea", "EC_bea"), ("BC_wa", "EC_wa", "EC_bwa")


def has_spaces_to_score(lines: Sequence[str]) -> bool:
    """Whether spaces are the true word boundaries. The few in a Cryptic log are not."""
    tidy = [" ".join(line.split()) for line in lines]
    return any(" " in line for line in tidy) and spaces_separate(tidy)


class WordFigures:
    def __init__(self, lines: Sequence[str]) -> None:
        self._gold = _first_words([line.split() for line in lines], _MOST_WORDS)
        self._words = sum(map(len, self._gold))
        self._sizes = growing_sizes(self._words, _FEWEST_WORDS)
        self.steps = len(_CONTEXTS) + len(self._sizes)

    def parts(self, on_step: Callable[[], None]) -> list[Part]:
        """Measures, on all cores. `on_step` is called `steps` times."""
        tasks = [partial(_criteria_scores, self._gold, context) for context in _CONTEXTS]
        tasks += [partial(_all_scores, _first_words(self._gold, size)) for size in self._sizes]
        found = list(in_processes(_perform, tasks, on_step))
        by_context, by_size = found[: len(_CONTEXTS)], found[len(_CONTEXTS) :]
        return [
            Heading("Finding words"),
            f"The spaces of {self._words:,} words are removed, and then have to be found. Accuracy"
            " is the share of gaps that are judged rightly, and precision that of cuts. False"
            " omission is the share of uncut gaps that should have been cut: lower is better, and"
            " the thesis puts it first.",
            "BC cuts where mutual information is low, and EC and H where entropy rises. ea and wa"
            " are the exponential and the weighted average over contexts, and b reads backward.",
            Heading("7.1 to 7.3: exponential averages, by context length"),
            *_context_charts(by_context, _EXPONENTIAL, first_figure=1),
            Heading("7.4 to 7.6: weighted averages, by context length"),
            *_context_charts(by_context, _WEIGHTED, first_figure=4),
            Heading("7.7: the criteria, in the thesis's order of merit"),
            *(comparison(f"7.7 {title}", by_size[-1], key) for key, title in _MEASURES.items()),
            Heading("7.8 and 7.9: the two votes and our segmenter, by corpus size"),
            *self._vote_charts(by_size),
        ]

    def _vote_charts(self, by_size: Sequence[Scores]) -> list[LineChart]:
        labels = [f"{size:,}" for size in self._sizes]
        return [
            LineChart(f"7.8, 7.9 {title}", "words", labels, _series(by_size, _VOTES, measure))
            for measure, title in _MEASURES.items()
        ]


def _context_charts(
    by_context: Sequence[Scores], criteria: Sequence[str], first_figure: int
) -> list[LineChart]:
    charts = []
    labels = [str(context) for context in _CONTEXTS]
    for figure, (measure, title) in enumerate(_MEASURES.items(), first_figure):
        series = _series(by_context, criteria, measure)
        series[criteria[0]][0] = None  # BC needs a character on each side of the gap
        charts.append(LineChart(f"7.{figure} {title}", "characters of context", labels, series))
    return charts


def _series(
    points: Sequence[Scores], names: Sequence[str], measure: str
) -> Mapping[str, list[float | None]]:
    return {name: [scores[name][measure] for scores in points] for name in names}


def _first_words(gold: Gold, count: int) -> Gold:
    """The lines that hold the first `count` words. The last may be cut short."""
    kept = []
    for words in gold:
        if words and count > 0:
            kept.append(words[:count])
            count -= len(words)
    return kept


def _perform(task: Callable[[], Scores]) -> Scores:
    scores = task()
    step_done()
    return scores


def _criteria_scores(gold: Gold, context: int) -> Scores:
    cuts = ballots(["".join(words) for words in gold], context)
    return {name: score(gold, cuts[name]) for name in RANKED}


def _all_scores(gold: Gold) -> Scores:
    """Of each criterion at its usual context, the votes, our segmenter, and the floor."""
    lines = ["".join(words) for words in gold]
    segmenter = Segmenter.learn(lines, spaced=False, sample=TEXT_SAMPLE)
    cuts = ballots(lines)
    cuts[_OURS] = marked(map(segmenter.split, lines))
    cuts[_OURS_FINE] = marked(segmenter.split(line, bonus=FINE) for line in lines)
    cuts["cut everywhere"] = cuts[_OURS] | True
    return {name: score(gold, flags) for name, flags in cuts.items()}
