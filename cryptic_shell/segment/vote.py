"""The criteria's two votes."""

from collections.abc import Mapping

import numpy as np

from cryptic_shell.ngrams.keys import Flags, Floats

VOTES = ("equal", "ranked")


def support(cuts: Mapping[str, Flags], vote: str) -> Floats:
    """At each gap, the share of votes for a cut; half carries it. `cuts` come best first."""
    weights = np.arange(len(cuts), 0, -1) if vote == "ranked" else np.ones(len(cuts))
    share: Floats = weights @ np.array(list(cuts.values())) / weights.sum()
    return share
