from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell.base.command import Command
from cryptic_shell.workbench import Corpus, find_habits, find_patterns, masks
from cryptic_shell.workbench.aliases import Alias, aliases
from cryptic_shell.workbench.insights import Routine, Typo


def test_masks():
    assert [len(masks(window)) for window in range(1, 6)] == [3, 11, 43, 171, 683]
    assert (0, 1, 4, 6) not in masks(3) and (0, 2, 4, 5) in masks(3)


def spelt(pairs):
    words = dict(pairs)
    return tuple(words.get(i) for i in range(min(words), max(words) + 1))


@given(
    st.lists(st.lists(st.sampled_from("abc"), max_size=14), max_size=3),
    st.integers(1, 3),
    st.integers(1, 3),
)
def test_against_brute_force(lines, window, min_count):
    counts = Counter(
        spelt([(i, line[i]), *rest])
        for line in lines
        for i in range(len(line))
        for size in range(2 * window + 1)
        for rest in combinations(list(enumerate(line))[i + 1 : i + 2 * window + 1], size)
    )
    expected = {}
    for words, count in counts.items():
        pairs = [(i, word) for i, word in enumerate(words) if word]
        if len(pairs) > 1 and count >= min_count and tuple(dict(pairs)) in masks(window):
            mean = sum(counts[spelt(part)] for part in combinations(pairs, len(pairs) - 1)) / len(
                pairs
            )
            expected[words] = pytest.approx(
                (count, count / mean, count**2 / mean / sum(map(len, lines)))
            )
    found = find_patterns(Corpus(lines), window, min_count)
    assert {p.words: (p.count, p.normalized, p.mutual) for p in found} == expected
    assert len(found) == len(expected)
    assert [p.mutual for p in find_patterns(Corpus(lines), window, min_count, 3)] == [
        p.mutual for p in found[:3]
    ]


def test_an_underscore_is_not_a_gap():
    found = find_patterns(Corpus([["a", "_", "b"]]), 2, 1)
    assert {"a __ b", "a _ b"} <= set(map(str, found))


def test_no_key_is_saved_twice():
    rows = [["git ", "commit"]] * 4 + [["git ", "log"]] * 3
    assert aliases(rows, 5, 3) == [Alias("git commit", 4, 32), Alias("git log", 3, 15)]


def test_habits():
    log = []
    for day in range(6):
        log += [
            Command(f"scp report{day} backup:"),
            Command("mkae test", ok=False),
            Command("make test"),
        ]
        log += [
            Command("export API_TOKEN=Zq81hd7Kw0pLx93mTb52"),
            Command("git push", session="other"),
        ]
    found = find_habits(log)
    assert [(t.template, t.count) for t in found.templates] == [("scp _ backup:", 6)]
    assert found.sequences[0] == Routine(["scp", "make test"], 6)
    assert found.typos == [Typo("mkae", "make", 6)]
    assert found.aliases[0] == Alias("make test", 6, 42)
    assert found.commands == 18 and "Zq81" not in repr(found)


@pytest.mark.parametrize("log", [[], [Command("ls")], [Command("sl", ok=False)], [Command(" ")]])
def test_too_little_for_habits(log):
    assert not find_habits(log).templates
