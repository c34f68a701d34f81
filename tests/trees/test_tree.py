import math
from collections import Counter
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryptic_shell import CrypticError
from cryptic_shell.ngrams.estimates import discounted, entropies
from cryptic_shell.ngrams.keys import Spans, code_points
from cryptic_shell.trees.tree import MAX_POSITIONS, Tree, cells_of


def keys(*numbers):
    return np.array(numbers, np.uint64) * np.uint64(MAX_POSITIONS)  # a key's low bits are not kept


def planted(*nodes):
    return Tree(np.sort(cells_of(keys(*nodes), 0)))


def positions(tree, key, limit=10**6):
    return tree.find(keys(key), limit)[1].tolist()


@given(st.text("ab€", min_size=2, max_size=12), st.text("xy", max_size=5))
def test_spans_have_equal_keys_exactly_when_they_are_equal(text, padding):
    starts, ends = np.triu_indices(len(text) + 1)
    found = Spans(code_points(text)).key(starts, ends)
    moved = Spans(code_points(padding + text)).key(starts + len(padding), ends + len(padding))
    spans = [text[start:end] for start, end in zip(starts, ends, strict=True)]
    assert found.tolist() == moved.tolist()
    assert (
        len(set(spans))
        == len(set(found.tolist()))
        == len(set(zip(spans, found.tolist(), strict=True)))
    )


@pytest.mark.parametrize("size", [0, 5, 300, 70_000])
def test_a_node_holds_its_positions_in_order_whether_built_or_added(size):
    random = Random(size)
    nodes = [random.randrange(1, 9) for _ in range(2 * size)]
    tree = planted(*nodes[:size])
    for first in range(size, 2 * size, size // 20 + 1):
        added = nodes[first : first + size // 20 + 1]
        tree.add(cells_of(keys(*added), first))
    for key in range(1, 10):
        expected = [place for place, node in enumerate(nodes) if node == key]
        assert positions(tree, key) == expected
        assert positions(tree, key, limit=3) == expected[-3:]


def test_a_large_batch_in_a_large_tree_finds_every_position():
    nodes = np.random.default_rng(0).integers(1, 30_000, 70_001, dtype=np.uint64)
    tree, wanted = planted(*nodes), np.arange(30_100, dtype=np.uint64)
    found, where = tree.find(keys(*wanted), 100)
    assert sorted(where.tolist()) == list(range(len(nodes)))
    assert (nodes[where] == wanted[found]).all()


def test_many_nodes_are_found_at_once_each_with_its_own_limit():
    tree = planted(7, 8, 7, 8, 7)
    nodes, found = tree.find(keys(8, 9, 7), np.array([1, 5, 2]))
    assert sorted(zip(nodes.tolist(), found.tolist(), strict=True)) == [(0, 3), (2, 2), (2, 4)]


def test_a_log_beyond_the_last_position_is_refused():
    with pytest.raises(CrypticError, match="too large"):
        cells_of(keys(1, 2), MAX_POSITIONS - 2)


def test_estimates_are_discounted_and_ordered():
    assert list(discounted(Counter("abbb"), discount=0.5).items()) == [("b", 0.625), ("a", 0.125)]


def test_entropies_of_a_whole_tree_agree_with_each_node():
    def entropy(children):
        shares = list(discounted(Counter(children.tolist())).values())
        return -sum(p * math.log2(p) for p in [*shares, 1 - sum(shares)])

    random = np.random.default_rng(0)
    paths, symbols = random.integers(4, size=60).astype(np.uint64), random.integers(5, size=60)
    assert entropies(paths, symbols) == pytest.approx([entropy(symbols[paths == p]) for p in paths])
