"""Align small boxes of DNA in full: the best local alignment, and then again on either side of it.

An anchored corner is given a *sentinel* in both sequences: an extra code, whose match scores what chance can.
So an alignment counts if it beats chance, or gains anything from an anchored corner.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.dna.boxes import Box, box_at
from orthoduck.alignment.dna.scores import CODES, chance_score, fill_scores, pair_score
from orthoduck.alignment.dna.stack import Stack, push, write_run
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import DNA_ALIGNMENT, DNA_SCORING
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.vectors import LANES, aligned_empty

_PADDING = 5 * LANES  # room for the sentinels, and for the spare vectors of a row
_MAX_CELLS = (DNA_ALIGNMENT.max_box_side + _PADDING) ** 2
_MAX_LENGTH = _MAX_CELLS // _PADDING
_START_SENTINEL = CODES
_END_SENTINEL = CODES + 1
_PROFILE_ROWS = CODES + 2
_FORBIDDEN = -1000  # the score of a sentinel against anything else
_MAX_RUNS = DNA_ALIGNMENT.max_box_side + 2
SMALL_BOX_DEPTH = 2 * _MAX_RUNS  # what one needs of the stack


class SmallBuffers(NamedTuple):
    matrix: local.Matrix
    scores: np.ndarray
    target: np.ndarray  # the box's part of sequence 2, with its sentinels
    path: Runs  # of one local alignment

    @staticmethod
    def allocate() -> "SmallBuffers":
        return SmallBuffers(
            matrix=local.Matrix(
                profile=np.empty(_PROFILE_ROWS * _MAX_LENGTH, np.int16),
                cells=aligned_empty(_MAX_CELLS, np.int16),
                gaps=aligned_empty(_MAX_LENGTH, np.int16),
            ),
            scores=np.empty(CODES * CODES, np.int8),
            target=np.empty(_MAX_LENGTH, np.uint8),
            path=Runs.allocate(_MAX_RUNS),
        )


@inline
def is_small(length1: int, length2: int) -> bool:
    """Whether a box can be aligned in full."""
    return (length1 + _PADDING) * (length2 + _PADDING) <= _MAX_CELLS


@inline
def _fill_profile(bases: np.ndarray, box: Box, sentinel_score: int, work: SmallBuffers) -> int:
    """Returns the length of the query, with its sentinels."""
    profile = work.matrix.profile
    first = widen(box.is_start_anchored)
    query_length = first + len(bases) + widen(box.is_end_anchored)
    stride = query_length + LANES
    profile[: _PROFILE_ROWS * stride] = _FORBIDDEN
    for code in range(CODES):
        for position in range(len(bases)):
            put(
                profile, code * stride + first + position, pair_score(work.scores, code, get(bases, position))
            )
    if box.is_start_anchored:
        profile[_START_SENTINEL * stride] = sentinel_score
    if box.is_end_anchored:
        profile[_END_SENTINEL * stride + query_length - 1] = sentinel_score
    return query_length


@inline
def _fill_target(bases: np.ndarray, box: Box, target: np.ndarray) -> int:
    """Returns the length of the target, with its sentinels."""
    first = widen(box.is_start_anchored)
    target[0] = _START_SENTINEL
    for position in range(len(bases)):
        put(target, first + position, get(bases, position))
    target[first + len(bases)] = _END_SENTINEL
    return first + len(bases) + widen(box.is_end_anchored)


@inline
def _best_local(one: np.ndarray, two: np.ndarray, box: Box, work: SmallBuffers) -> int:
    """Fill `work.path` as `local.trace` does, sentinels included. No runs, unless the best beats chance."""
    bases1 = one[box.start1 : box.end1]
    bases2 = two[box.start2 : box.end2]
    cutoff = chance_score(len(bases1), len(bases2))
    fill_scores(bases1, bases2, work.scores)
    query_length = _fill_profile(bases1, box, cutoff, work)
    target = work.target[: _fill_target(bases2, box, work.target)]
    whole = local.make_band(
        query_length, 1 - len(target), query_length - 1, DNA_SCORING.gap_open, DNA_SCORING.gap_extend
    )
    score, row = local.fill(query_length, target, whole, work.matrix)
    if score <= cutoff:
        return 0
    return local.trace(query_length, target, whole, work.matrix, score, row, work.path)


@inline
def _run_in_box(path: Runs, number: int, box: Box) -> Box:
    """A run of the path in the coordinates of the sequences, without the sentinels."""
    start1 = box.start1 + path.start1[number] - widen(box.is_start_anchored)
    start2 = box.start2 + path.start2[number] - widen(box.is_start_anchored)
    end1 = min(start1 + path.length[number], box.end1)
    end2 = min(start2 + path.length[number], box.end2)
    return Box(max(start1, box.start1), end1, max(start2, box.start2), end2, True, True)


@inline
def _split_box(
    one: np.ndarray, two: np.ndarray, box: Box, work: SmallBuffers, stack: Stack, depth: int
) -> int:
    """Push what follows the best local alignment, its runs, and what precedes it. Returns the new depth."""
    bottom = depth
    left_end1, left_end2 = box.end1, box.end2
    for number in range(_best_local(one, two, box, work)):
        run = _run_in_box(work.path, number, box)
        if run.start1 >= run.end1:
            continue  # a sentinel alone
        if depth == bottom:
            right = Box(run.end1, box.end1, run.end2, box.end2, True, box.is_end_anchored)
            depth = push(stack, depth, right, False)
        depth = push(stack, depth, run, True)
        left_end1, left_end2 = run.start1, run.start2
    if depth > bottom:
        left = Box(box.start1, left_end1, box.start2, left_end2, box.is_start_anchored, True)
        depth = push(stack, depth, left, False)
    return depth


@kernel
def align_small(
    one: np.ndarray,
    two: np.ndarray,
    whole: Box,
    work: SmallBuffers,
    stack: Stack,
    bottom: int,
    runs: Runs,
    count: int,
) -> int:
    """Add to `count` runs, using the stack above `bottom`. Returns their new number."""
    depth = push(stack, bottom, whole, False)
    while depth > bottom:
        depth -= 1
        box = box_at(stack.boxes, depth)
        if stack.is_run[depth]:
            count = write_run(runs, count, box)
        else:
            depth = _split_box(one, two, box, work, stack, depth)
    return count
