"""The chainer of genes against a search of every subset of the anchors."""

from itertools import combinations, pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.gene_chaining import GeneAnchors, chain_genes
from orthoduck.parameters.lifting import LIFT_CHAINING

MIN_SCORE, SMALL_DRIFT = LIFT_CHAINING.min_score, LIFT_CHAINING.small_drift
NEVER = float("-inf")
ANCHORS = st.lists(
    st.tuples(st.integers(0, 900), st.sampled_from([0, 0, 3, 150, 700, 1500, 40_000]), st.integers(12, 120)),
    min_size=1,
    max_size=8,
    unique=True,
)


def drift(one, two):
    return abs(two[0] - two[1] - one[0] + one[1])


def repeats(one, two):
    shared = set(range(one[1], one[1] + one[2])) & set(range(two[1], two[1] + two[2]))
    return 2 * len(shared) >= min(one[2], two[2])


def link(listed, earlier, later):
    """An anchor is y, x and length, and scores twice its length."""
    (y1, x1, size1), (y2, x2, size2) = earlier, later
    added = min(size2, x2 + size2 - x1 - size1, y2 + size2 - y1 - size1)
    gap, moved = max(0, x2 - x1 - size1), drift(earlier, later)
    has_nearer_copy = any(
        drift(copy, other) + SMALL_DRIFT < moved
        and (repeats(copy, own) or (is_beyond and drift(copy, other) <= SMALL_DRIFT))
        for copy in listed
        if earlier < copy < later and 2 * copy[2] >= MIN_SCORE
        for own, other, is_beyond in ((earlier, later, copy[1] <= x1), (later, earlier, copy[1] > x2))
    )
    is_far = moved > LIFT_CHAINING.max_drift + LIFT_CHAINING.max_drift_per_base * gap
    if x2 < x1 or added <= 0 or is_far or has_nearer_copy:
        return NEVER
    return 2 * added - 8 - 2 * moved.bit_length() - 4 * moved // (gap + SMALL_DRIFT)


def score(listed, chain):
    return 2 * chain[0][2] + sum(link(listed, *pair) for pair in pairwise(chain))


def chained(rows, genes):
    found = chain_genes(
        GeneAnchors.of_rows(rows), np.full(genes, 1100), np.full(genes, 2200), np.full(2, 10**6), 4
    )
    listed = np.stack(found.anchors, axis=1).tolist()
    return [listed[low:high] for low, high in pairwise(found.bounds)]


@given(ANCHORS)
def test_the_first_chain_is_the_best_of_all_and_no_anchor_serves_twice(drawn):
    listed = sorted((2000 + x + shift, x, size) for x, shift, size in drawn)
    subsets = (own for size in range(len(listed)) for own in combinations(listed, size + 1))
    best = max(score(listed, own) for own in subsets)
    found = chained([(0, 0, x, y, size, 2 * size, 1) for y, x, size in reversed(listed)], 1)
    found = [[(y, x, size) for _, _, x, y, size, *_ in chain] for chain in found]
    assert [score(listed, chain) for chain in found[:1]] == [best] * (best >= MIN_SCORE)
    assert len({anchor for chain in found for anchor in chain}) == sum(map(len, found))


def test_no_chain_joins_two_genes_or_two_strands():
    rows = [(0, 0, 0, 2000, 50, 100, 1), (0, 1, 100, 2100, 45, 90, 1), (1, 1, 200, 2200, 50, 100, 1)]
    assert chained(rows, 2) == [[list(row)] for row in rows]
    assert chained([], 2) == []
