"""Chain a unit's anchors into candidate loci.

An *anchor* joins a stretch of a unit, from `x`, to one of a track of the assembly, from `y`. Chains may drift
by as much as introns differ in length. They may not pass over a nearer copy of what they join, or they would
string together the exons of neighbouring paralogs.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.runtime.jit import inline, kernel, leading_zeros

LOOK_BACK = 48
SLACK, MOST_DRIFT, MOST_DRIFT_PER_BASE = 200, 20_000, 10  # relative to the gap in the unit
LEAST_SCORE, LEAST_SHARE = 40, 0.4  # of the unit's best chain
NO_LINK = -(1 << 40)
_UNSEEN = -2


class Anchors(NamedTuple):
    unit: np.ndarray
    track: np.ndarray
    x: np.ndarray
    y: np.ndarray
    length: np.ndarray
    score: np.ndarray
    is_nem: np.ndarray

    @staticmethod
    def join(parts: "list[Anchors]") -> "Anchors":
        return Anchors(*(np.concatenate(own).astype(np.int64) for own in zip(*parts, strict=True)))

    @staticmethod
    def of_rows(rows: np.ndarray) -> "Anchors":
        return Anchors(*np.array(rows, np.int64).reshape(-1, len(Anchors._fields)).T.copy())

    def take(self, chosen: np.ndarray | slice) -> "Anchors":
        return Anchors(*(column[chosen] for column in self))


class Chains(NamedTuple):
    """In the order of their units, the best first."""

    anchors: Anchors
    bounds: np.ndarray

    def total(self, values: np.ndarray) -> np.ndarray:
        return np.diff(np.concatenate([[0], values.cumsum()])[self.bounds])


def find_chains(
    anchors: Anchors, unit_sizes: np.ndarray, worths: np.ndarray, track_lengths: np.ndarray, most: int
) -> Chains:
    """Up to `most` good chains of each unit, and as many more that end where a sequence does.

    A unit's worth is what its exons can score. Its best chain may score more, by its introns and flanks.
    """
    anchors = anchors.take(
        np.lexsort((anchors.length, anchors.x, anchors.y, anchors.unit << 32 | anchors.track))
    )
    scores, previous, last = np.empty((3, len(anchors.unit)), np.int64)
    _link_anchors(anchors, scores, previous)
    _cut_chains(anchors, scores, previous, np.argsort(-scores, kind="stable"), last)
    is_inside = (anchors.x + anchors.length > 0) & (anchors.x < unit_sizes[anchors.unit])
    ends = np.unique(last[is_inside])
    ends = ends[scores[ends] >= LEAST_SCORE]
    ends = ends[np.lexsort((-scores[ends], anchors.unit[ends]))]
    unit, start = anchors.unit[ends], anchors.y[ends] - anchors.x[ends]
    first = np.searchsorted(unit, unit)
    rank = np.arange(len(ends)) - first
    is_cut = (start < 0) | (start + unit_sizes[unit] > track_lengths[anchors.track[ends]])
    ends = ends[
        np.where(
            is_cut,
            rank < 2 * most,
            (rank < most) & (scores[ends] >= LEAST_SHARE * np.minimum(scores[ends[first]], worths[unit])),
        )
    ]
    number = np.full(len(scores), -1)
    number[ends] = np.arange(len(ends))
    members = np.flatnonzero(number[last] >= 0)
    members = members[np.argsort(number[last[members]], kind="stable")]
    return Chains(anchors.take(members), np.searchsorted(number[last[members]], np.arange(len(ends) + 1)))


@inline
def _drift(anchors: Anchors, earlier: int, later: int) -> int:
    return abs(anchors.y[later] - anchors.y[earlier] - anchors.x[later] + anchors.x[earlier])


@inline
def link_score(anchors: Anchors, earlier: int, later: int) -> int:
    advance = min(anchors.x[later] - anchors.x[earlier], anchors.y[later] - anchors.y[earlier])
    added = min(anchors.length[later], advance + anchors.length[later] - anchors.length[earlier])
    gap = max(0, anchors.x[later] - anchors.x[earlier] - anchors.length[earlier])
    drift = _drift(anchors, earlier, later)
    if advance < 0 or added <= 0 or drift > MOST_DRIFT + MOST_DRIFT_PER_BASE * gap:
        return NO_LINK
    cost = 8 + 2 * (64 - leading_zeros(drift)) + 4 * drift // (gap + SLACK)
    return anchors.score[later] * added // anchors.length[later] - cost


@inline
def _repeats(anchors: Anchors, copy: int, own: int) -> bool:
    end = min(anchors.x[copy] + anchors.length[copy], anchors.x[own] + anchors.length[own])
    return 2 * (end - max(anchors.x[copy], anchors.x[own])) >= min(anchors.length[own], anchors.length[copy])


@inline
def _is_nearer_copy(anchors: Anchors, own: int, copy: int, far: int, drift: int) -> bool:
    """Whether, seen from `own`, `copy` repeats `far` at less drift, or leads straight on beyond it."""
    near_drift = _drift(anchors, own, copy)
    is_beyond = (anchors.x[copy] > anchors.x[far]) == (far > own)
    return near_drift + SLACK < drift and (
        _repeats(anchors, copy, far) or (is_beyond and near_drift <= SLACK)
    )


@inline
def passes_a_copy(anchors: Anchors, earlier: int, later: int) -> bool:
    drift = _drift(anchors, earlier, later)
    for between in range(earlier + 1, later if drift > SLACK else 0):
        if anchors.score[between] >= LEAST_SCORE and (
            _is_nearer_copy(anchors, earlier, between, later, drift)
            or _is_nearer_copy(anchors, later, between, earlier, drift)
        ):
            return True
    return False


@kernel
def _link_anchors(anchors: Anchors, scores: np.ndarray, previous: np.ndarray) -> None:
    first = 0
    for later in range(len(scores)):
        if anchors.unit[later] != anchors.unit[first] or anchors.track[later] != anchors.track[first]:
            first = later
        scores[later], previous[later] = anchors.score[later], -1
        for earlier in range(later - 1, max(first, later - LOOK_BACK) - 1, -1):
            if scores[earlier] + anchors.score[later] > scores[later]:
                score = scores[earlier] + link_score(anchors, earlier, later)
                if score > scores[later] and not passes_a_copy(anchors, earlier, later):
                    scores[later], previous[later] = score, earlier


@kernel
def _cut_chains(
    anchors: Anchors, scores: np.ndarray, previous: np.ndarray, order: np.ndarray, last: np.ndarray
) -> None:
    """From the best end down, give each anchor the end of its chain, and that end the chain's own score.

    A branch off a better chain is a second reading of the same locus, and scores nothing.
    """
    last[:] = _UNSEEN
    for end in order:
        anchor = end
        while anchor >= 0 and last[anchor] == _UNSEEN:
            last[anchor], anchor = end, previous[anchor]
        if anchor >= 0 and anchor != end and _drift(anchors, anchor, end) <= SLACK:
            scores[end] = 0
        elif anchor >= 0 and anchor != end:
            scores[end] -= scores[anchor] if last[anchor] != anchor else 0
