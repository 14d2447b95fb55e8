"""Chain collinear anchors by dynamic programming, looking a bounded way back.

Anchors come sorted by their group, and then by their start in genome 1. On the reverse strand, genome 2 is
mirrored, so that every chain rises in both genomes.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.parameters.synteny import BLOCKS, CHAINING, Chaining
from orthoduck.runtime.jit import inline, kernel, leading_zeros

UNCHAINED = -1
_UNSEEN = -2
_NO_LINK = -(1 << 62)


class Anchors(NamedTuple):
    group: np.ndarray  # one number for each pair of sequences and strand
    start1: np.ndarray
    start2: np.ndarray
    length: np.ndarray


class BestChains(NamedTuple):
    """By anchor, the best chain that ends in it."""

    score: np.ndarray
    previous: np.ndarray  # the anchor before it, or UNCHAINED


def chain(anchors: Anchors, min_span: int, max_gap: int, costs: Chaining = CHAINING) -> np.ndarray:
    """The number of each anchor's chain, from 0 by their first anchors, or UNCHAINED."""
    chains = _best_chains(anchors, max_gap, costs)
    best_first = np.argsort(-chains.score, kind="stable")
    first_anchor = np.full(len(anchors.length), _UNSEEN)
    _trace_chains(anchors, min_span, chains, best_first, first_anchor)
    is_first = first_anchor == np.arange(len(first_anchor))
    chain_number = np.cumsum(is_first) - 1
    return np.where(first_anchor == UNCHAINED, UNCHAINED, chain_number[first_anchor])


def _best_chains(anchors: Anchors, max_gap: int, costs: Chaining) -> BestChains:
    count = len(anchors.length)
    chains = BestChains(np.empty(count, np.int64), np.empty(count, np.int64))
    link_anchors(anchors, max_gap, costs, chains)
    return chains


@inline
def _link_score(anchors: Anchors, earlier: int, later: int, max_gap: int, costs: Chaining) -> int:
    """The bases that `later` adds to a chain that ends in `earlier`, less the cost of the gap between."""
    advance1 = anchors.start1[later] - anchors.start1[earlier]
    advance2 = anchors.start2[later] - anchors.start2[earlier]
    gap = max(advance1, advance2) - anchors.length[earlier]
    overlap = max(anchors.length[earlier] - min(advance1, advance2), 0)
    added = anchors.length[later] - overlap
    if min(advance1, advance2) <= 0 or added <= 0 or gap > max_gap:
        return _NO_LINK
    drift = abs(advance1 - advance2)
    drift_bits = 64 - leading_zeros(drift)
    weight = min(max(anchors.length[later], costs.min_drift_weight), costs.max_drift_weight)
    drift_cost = costs.drift_cost_per_bit * drift_bits + (drift * weight) // costs.drift_divisor
    gap_cost = max(gap, 0) // costs.gap_divisor
    return added - drift_cost - gap_cost


@inline
def _gap1(anchors: Anchors, earlier: int, later: int) -> int:
    """The gap between two anchors in genome 1."""
    return anchors.start1[later] - (anchors.start1[earlier] + anchors.length[earlier])


@inline
def _try_link(
    anchors: Anchors, earlier: int, later: int, max_gap: int, costs: Chaining, chains: BestChains
) -> None:
    score = chains.score[earlier] + _link_score(anchors, earlier, later, max_gap, costs)
    is_linked = chains.previous[later] != UNCHAINED
    if score > chains.score[later] or (score == chains.score[later] and is_linked):
        chains.score[later] = score
        chains.previous[later] = earlier


@kernel
def link_anchors(anchors: Anchors, max_gap: int, costs: Chaining, chains: BestChains) -> None:
    """The end of the best chain still in reach is always tried, so that a chain survives a cluster of
    repeats. Of equally good links, the earliest wins."""
    first_in_reach = best = 0
    for later in range(len(anchors.length)):
        if anchors.group[later] != anchors.group[first_in_reach]:
            first_in_reach = best = later
        while _gap1(anchors, first_in_reach, later) > max_gap:
            first_in_reach += 1
        chains.score[later] = anchors.length[later]
        chains.previous[later] = UNCHAINED
        window_start = max(first_in_reach, later - costs.look_back)
        for earlier in range(later - 1, window_start - 1, -1):
            # The nearest links are mostly the best. After them, few others could win even at no cost.
            if chains.score[earlier] + anchors.length[later] >= chains.score[later]:
                _try_link(anchors, earlier, later, max_gap, costs, chains)
        if best < window_start:
            _try_link(anchors, best, later, max_gap, costs, chains)
        if chains.score[later] >= chains.score[best] or _gap1(anchors, best, later) > max_gap:
            best = later


@inline
def _best_start(anchors: Anchors, chains: BestChains, first_anchor: np.ndarray, last: int) -> tuple[int, int]:
    """Follow a chain back until it meets a better one. Returns the start that scores most, and its score.

    So a side branch does not keep the links that only led to its trunk.
    """
    best_start, best_score = last, 0
    anchor = last
    while anchor != UNCHAINED and first_anchor[anchor] == _UNSEEN:
        score = chains.score[last] - chains.score[anchor] + anchors.length[anchor]
        if score > best_score:
            best_start, best_score = anchor, score
        anchor = chains.previous[anchor]
    return best_start, best_score


@kernel
def _trace_chains(
    anchors: Anchors, min_span: int, chains: BestChains, best_first: np.ndarray, first_anchor: np.ndarray
) -> None:
    """Give each anchor the first anchor of its chain, or UNCHAINED if that chain is no block."""
    for last in best_first:
        if first_anchor[last] != _UNSEEN:
            continue
        start, score = _best_start(anchors, chains, first_anchor, last)
        span1 = anchors.start1[last] + anchors.length[last] - anchors.start1[start]
        span2 = anchors.start2[last] + anchors.length[last] - anchors.start2[start]
        is_block = score >= BLOCKS.min_chain_score and min(span1, span2) >= min_span
        anchor = last
        while anchor >= start:
            first_anchor[anchor] = start if is_block else UNCHAINED
            anchor = chains.previous[anchor]
