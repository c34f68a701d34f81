"""A chart's numbers, apart from how a terminal or a page draws them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cryptic_shell.replay.contest import Results

Curve = Mapping[int, Results]  # by the number of commands trained on

_TICK_STEPS = (1, 2, 5, 10, 20)  # in percent
_MOST_GAPS = 6  # between the ticks of an axis


@dataclass(frozen=True)
class LineChart:
    """Each series has a percentage for each label, or None where it has no value."""

    title: str
    axis: str  # what the labels count
    labels: Sequence[str]
    series: Mapping[str, Sequence[float | None]]

    def ticks(self) -> range:
        """Round percentages, from below the least value to above the greatest."""
        values = [value for line in self.series.values() for value in line if value is not None]
        for step in _TICK_STEPS:
            low = min(math.floor(min(values) / step) * step, 100 - step)
            high = max(math.ceil(max(values) / step) * step, low + step)
            if high - low <= _MOST_GAPS * step:
                break
        return range(low, high + 1, step)


@dataclass(frozen=True)
class BarChart:
    title: str
    bars: Mapping[str, float]  # percentages

    def lengths(self, longest: int) -> list[int]:
        """Of the bars, in any unit."""
        greatest = max(self.bars.values()) or 1
        return [round(longest * share / greatest) for share in self.bars.values()]


Chart = LineChart | BarChart


def comparison(title: str, rows: Mapping[str, Mapping[str, float]], measure: str) -> BarChart:
    return BarChart(title, {name: row[measure] for name, row in rows.items()})


def learning_curve(title: str, curve: Curve, measure: str) -> LineChart:
    contestants = next(iter(curve.values()))
    series = {name: [results[name][measure] for results in curve.values()] for name in contestants}
    return LineChart(title, "commands trained on", [f"{size:,}" for size in curve], series)
