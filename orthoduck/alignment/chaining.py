"""Chain collinear anchors by dynamic programming, looking a bounded way back.

Anchors come sorted by track (a pair of sequences and a strand), and then by their start in genome 1.
On the reverse strand, genome 2 is mirrored, so that every chain rises in both genomes.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.runtime.jit import inline, kernel, leading_zeros

LOOK_BACK = 64
MIN_SCORE = 60  # three matches of the default length; chance seldom lines up two
NO_LINK = -(1 << 62)
UNCHAINED = -1
_UNSEEN = -2


class Anchors(NamedTuple):
    track: np.ndarray
    start1: np.ndarray
    start2: np.ndarray
    length: np.ndarray


def chain(anchors: Anchors, min_span: int, max_gap: int) -> np.ndarray:
    """The number of each anchor's chain, from 0 by their first anchors, or UNCHAINED."""
    scores, previous = np.empty((2, len(anchors.track)), np.int64)
    score_anchors(anchors, max_gap, scores, previous)
    first = np.full(len(scores), _UNSEEN)
    _trace_chains(anchors, min_span, scores, previous, np.argsort(-scores, kind="stable"), first)
    numbers = np.cumsum(first == np.arange(len(first))) - 1
    return np.where(first == UNCHAINED, UNCHAINED, numbers[first])


def best_chain(anchors: Anchors, max_gap: int) -> list[int]:
    """The anchors of the one best chain, in order."""
    scores, previous = np.empty((2, len(anchors.track)), np.int64)
    score_anchors(anchors, max_gap, scores, previous)
    members = [int(scores.argmax())]
    while previous[members[-1]] != UNCHAINED:
        members.append(previous[members[-1]])
    return members[::-1]


@inline
def link_score(anchors: Anchors, earlier: int, later: int, max_gap: int) -> int:
    """The bases that `later` adds to a chain that ends in `earlier`, less the cost of the gap between."""
    advance1, advance2 = (
        anchors.start1[later] - anchors.start1[earlier],
        anchors.start2[later] - anchors.start2[earlier],
    )
    length, before = anchors.length[later], anchors.length[earlier]
    added = min(length, min(advance1, advance2) + length - before)
    gap, drift = max(advance1, advance2) - before, abs(advance1 - advance2)
    if min(advance1, advance2) <= 0 or added <= 0 or gap > max_gap:
        return NO_LINK
    # Long anchors pay more for drift, or else unrelated duplicates far apart could afford to join.
    drift_cost = 2 * (64 - leading_zeros(drift)) + drift * min(max(length, 25), 200) // 5000
    return added - drift_cost - max(gap, 0) // 2000


@kernel
def score_anchors(anchors: Anchors, max_gap: int, scores: np.ndarray, previous: np.ndarray) -> None:
    """The best chain that ends in each anchor. The best one still in reach is always tried, so that a
    chain survives a crowd of repeats. Of equally good links, the earliest wins."""
    track_start = best = 0
    for later in range(len(scores)):
        if anchors.track[later] != anchors.track[track_start]:
            track_start = best = later
        scores[later], previous[later] = anchors.length[later], UNCHAINED
        nearest = max(track_start, later - LOOK_BACK)
        for candidate in range(nearest - 1, later):
            earlier = min(best, nearest) if candidate < nearest else candidate
            score = scores[earlier] + link_score(anchors, earlier, later, max_gap)
            if score > scores[later]:
                scores[later], previous[later] = score, earlier
        out_of_reach = anchors.start1[later] - anchors.start1[best] - anchors.length[best] > max_gap
        if scores[later] >= scores[best] or out_of_reach:
            best = later


@kernel
def _trace_chains(
    anchors: Anchors,
    min_span: int,
    scores: np.ndarray,
    previous: np.ndarray,
    order: np.ndarray,
    first: np.ndarray,
) -> None:
    """From the best end down, follow each chain back until it meets a better one.

    It is cut where it scores most, so a side branch does not keep the links that only led to its trunk.
    """
    for last in order:
        if first[last] != _UNSEEN:
            continue
        anchor, start, score = last, last, 0
        while anchor != UNCHAINED and first[anchor] == _UNSEEN:
            from_here = scores[last] - scores[anchor] + anchors.length[anchor]
            if from_here > score:
                start, score = anchor, from_here
            anchor = previous[anchor]
        span = min(anchors.start1[last] - anchors.start1[start], anchors.start2[last] - anchors.start2[start])
        is_block = score >= MIN_SCORE and span + anchors.length[last] >= min_span
        anchor = last
        while anchor >= start:
            first[anchor], anchor = start if is_block else UNCHAINED, previous[anchor]
