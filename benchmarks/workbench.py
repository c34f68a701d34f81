"""The workbench beside its peers: `python -m benchmarks.workbench DATA`. Times are CPU seconds."""

import resource
import sys
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations
from multiprocessing import get_context
from pathlib import Path
from random import Random
from time import process_time

import numpy as np

from cryptic_shell.ngrams.keys import joined
from cryptic_shell.workbench import (
    Corpus,
    Table,
    convert_table,
    masks,
    read_commands,
    scores,
    train_model,
)
from cryptic_shell.workbench.identify import strangeness
from cryptic_shell.workbench.inputs import accepted
from cryptic_shell.workbench.patterns import batches
from cryptic_shell.workbench.rebuild import rebuild
from cryptic_shell.workbench.smoothing import SMOOTHINGS
from tools.simulate.log import commands

WORDS = 1_092_723  # the size of Gil and Dias's corpus


def run(data: Path) -> None:
    paths = sorted((data / "texts").iterdir())
    texts = {path.stem: accepted(read_commands(path)) for path in paths}
    lines = [line for text in texts.values() for line in text]
    counting(lines)
    smoothing(texts)
    languages(data / "unix-logs")
    for made in (chained, repeated):
        # In a new process, so that the peak memory is its own.
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            print(fresh.submit(patterns, made, " ".join(lines).split()).result())
    conversion(texts)


def seconds(work: Callable[..., object], *arguments: object, runs: int = 1) -> float:
    times = []
    for _ in range(runs):
        start = process_time()
        work(*arguments)
        times.append(process_time() - start)
    return min(times)


def counting(lines: list[str]) -> None:
    from nltk.lm import MLE
    from nltk.util import ngrams

    def peer(n: int) -> None:
        rows = [line.split() for line in lines]
        MLE(n).fit((ngrams(row, n) for row in rows), (word for row in rows for word in row))

    for n in (2, 3):
        ours, theirs = seconds(Table.of, lines, "word", n, runs=3), seconds(peer, n, runs=3)
        table = Table.of(lines, "word", n)
        index = seconds(table.followers, "the")
        print(
            f"word {n}-grams: {ours:.3f} s, nltk.lm {theirs:.3f} s,"
            f" {theirs / ours:.1f} times faster; the first look-up of followers {index:.3f} s"
        )


def smoothing(texts: dict[str, list[str]]) -> None:
    for name, lines in texts.items():
        cut = len(lines) * 9 // 10
        for order in (3, 5):
            found = []
            for kind in SMOOTHINGS:
                model = train_model(lines[:cut], order, kind, letters=True)
                found.append(f"{kind} {model.perplexity(lines[cut:]):.2f}")
            print(f"perplexity, {name}, order {order}: {', '.join(found)} (guessing: 30)")


def languages(folder: Path) -> None:
    people = [accepted(read_commands(path)) for path in sorted(folder.iterdir())]
    agents = [accepted(commands(seed, 1000)) for seed in range(5)]
    shell = max(strangeness(*pair) for pair in combinations(people, 2))
    cryptic = max(strangeness(*pair) for pair in combinations(agents, 2))
    across = min(strangeness(person, agent) for person in people for agent in agents)
    print(
        f"strangeness: two people <= {shell:.1f}, two agents <= {cryptic:.1f},"
        f" one of each >= {across:.1f}"
    )


def chained(words: list[str]) -> list[str]:
    """A random walk over the texts' word pairs, whose long patterns seldom repeat."""
    followers = defaultdict(list)
    for word, following in zip(words, words[1:] + words[:1], strict=True):
        followers[word].append(following)
    random, walk = Random(0), words[:1]
    while len(walk) < WORDS:
        walk.append(random.choice(followers[walk[-1]]))
    return walk


def repeated(words: list[str]) -> list[str]:
    """The worst case: every pattern repeats, so no place is spared a sort."""
    return (words * (WORDS // len(words) + 1))[:WORDS]


def patterns(made: Callable[[list[str]], list[str]], words: list[str]) -> str:
    corpus = Corpus([made(words)])

    def baseline() -> None:
        for mask in masks(3):
            keys = np.zeros(WORDS - 6, np.uint64)
            for offset in mask:
                keys = joined(keys, corpus.numbers[offset : offset + len(keys)])
            np.unique(keys, return_inverse=True, return_counts=True)

    ours = seconds(lambda: sum(len(batch.mutual) for batch in batches(corpus, 3)))
    units_a_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / units_a_megabyte
    theirs = seconds(baseline)
    return (
        f"patterns, F = 3, {WORDS:,} {made.__name__} words: {ours:.1f} s and {peak:.0f} MB,"
        f" numpy.unique {theirs:.1f} s, ratio {ours / theirs:.2f}"
    )


def conversion(texts: dict[str, list[str]]) -> None:
    for name, lines in texts.items():
        text = " ".join(" ".join(lines).split())
        table, truth = Table.of(text, "char", 7), Table.of(text, "word", 1).counts
        for method, words in (
            ("circuit alone", Table.of(rebuild(table, 0), "word", 1)),
            ("with trades", convert_table(table, "word", 1)),
        ):
            scored = scores(words.counts, truth)
            found = [f"{kind} {s.precision:.3f} / {s.recall:.3f}" for kind, s in scored.items()]
            print(f"precision / recall at n = 7, {name}, {method}: {', '.join(found)}")


if __name__ == "__main__":
    run(Path(sys.argv[1]))
