"""Align small boxes of DNA in full: the best local alignment, and then again on either side of it.

An anchored corner is given a *sentinel* in both sequences: an extra code, whose match scores what chance can.
So an alignment counts if it beats chance, or gains anything from an anchored corner.
"""

import threading
from typing import Any, NamedTuple

import numpy as np

from orthoduck.alignment import local
from orthoduck.alignment.dna.boxes import Box, Boxes
from orthoduck.alignment.dna.scores import CODES, chance_score, fill_scores, pair_score
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import DNA_ALIGNMENT, DNA_SCORING
from orthoduck.runtime.jit import get, inline, kernel, put, widen
from orthoduck.runtime.vectors import LANES

_PADDING = 5 * LANES  # room for the sentinels, and for the spare vectors of a row
_MAX_CELLS = (DNA_ALIGNMENT.max_box_side + _PADDING) ** 2
_MAX_LENGTH = _MAX_CELLS // _PADDING
_START_SENTINEL = CODES
_END_SENTINEL = CODES + 1
_PROFILE_ROWS = CODES + 2
_FORBIDDEN = -1000  # the score of a sentinel against anything else
_this_thread = threading.local()


class _Stack(NamedTuple):
    """The boxes still to align and the runs still to write, with the leftmost on top."""

    boxes: Boxes
    is_run: np.ndarray


class _Work(NamedTuple):
    matrix: local.Matrix
    scores: np.ndarray
    target: np.ndarray  # the box's part of sequence 2, with its sentinels
    path: Runs  # of one local alignment
    stack: _Stack


def is_small(length1: Any, length2: Any) -> Any:
    """Whether a box can be aligned in full. Takes numbers or arrays."""
    return (length1 + _PADDING) * (length2 + _PADDING) <= _MAX_CELLS


def align_small(one: np.ndarray, two: np.ndarray, boxes: Boxes) -> Runs:
    """The runs of all the boxes, in their order."""
    if not hasattr(_this_thread, "work"):
        _this_thread.work = _allocate_work()
    runs = Runs.allocate(int(np.minimum(boxes.length1, boxes.length2).sum()))
    count = _align_boxes(one, two, boxes, _this_thread.work, runs)
    return runs.select(slice(count)).copy()


def _allocate_work() -> _Work:
    max_runs = DNA_ALIGNMENT.max_box_side + 2
    max_depth = 2 * max_runs
    return _Work(
        matrix=local.Matrix(
            profile=np.empty(_PROFILE_ROWS * _MAX_LENGTH, np.int16),
            cells=np.empty(_MAX_CELLS, np.int16),
            gaps=np.empty(_MAX_LENGTH, np.int16),
        ),
        scores=np.empty(CODES * CODES, np.int8),
        target=np.empty(_MAX_LENGTH, np.uint8),
        path=Runs.allocate(max_runs),
        stack=_Stack(Boxes.allocate(max_depth), np.empty(max_depth, bool)),
    )


@inline
def _fill_profile(bases: np.ndarray, box: Box, sentinel_score: int, work: _Work) -> int:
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
def _best_local(one: np.ndarray, two: np.ndarray, box: Box, work: _Work) -> int:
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
def _box_at(boxes: Boxes, number: int) -> Box:
    return Box(
        boxes.start1[number],
        boxes.end1[number],
        boxes.start2[number],
        boxes.end2[number],
        boxes.is_start_anchored[number],
        boxes.is_end_anchored[number],
    )


@inline
def _push(stack: _Stack, depth: int, box: Box, is_run: bool) -> int:
    """An empty box is dropped. Returns the new depth."""
    if box.start1 >= box.end1 or box.start2 >= box.end2:
        return depth
    stack.boxes.start1[depth] = box.start1
    stack.boxes.end1[depth] = box.end1
    stack.boxes.start2[depth] = box.start2
    stack.boxes.end2[depth] = box.end2
    stack.boxes.is_start_anchored[depth] = box.is_start_anchored
    stack.boxes.is_end_anchored[depth] = box.is_end_anchored
    stack.is_run[depth] = is_run
    return depth + 1


@inline
def _run_in_box(path: Runs, number: int, box: Box) -> Box:
    """A run of the path in the coordinates of the sequences, without the sentinels."""
    start1 = box.start1 + path.start1[number] - widen(box.is_start_anchored)
    start2 = box.start2 + path.start2[number] - widen(box.is_start_anchored)
    end1 = min(start1 + path.length[number], box.end1)
    end2 = min(start2 + path.length[number], box.end2)
    return Box(max(start1, box.start1), end1, max(start2, box.start2), end2, True, True)


@inline
def _split_box(one: np.ndarray, two: np.ndarray, box: Box, work: _Work, depth: int) -> int:
    """Push what follows the best local alignment, its runs, and what precedes it. Returns the new depth."""
    bottom = depth
    left_end1, left_end2 = box.end1, box.end2
    for number in range(_best_local(one, two, box, work)):
        run = _run_in_box(work.path, number, box)
        if run.start1 >= run.end1:
            continue  # a sentinel alone
        if depth == bottom:
            right = Box(run.end1, box.end1, run.end2, box.end2, True, box.is_end_anchored)
            depth = _push(work.stack, depth, right, False)
        depth = _push(work.stack, depth, run, True)
        left_end1, left_end2 = run.start1, run.start2
    if depth > bottom:
        left = Box(box.start1, left_end1, box.start2, left_end2, box.is_start_anchored, True)
        depth = _push(work.stack, depth, left, False)
    return depth


@kernel
def _align_boxes(one: np.ndarray, two: np.ndarray, boxes: Boxes, work: _Work, runs: Runs) -> int:
    """Returns the number of runs."""
    count = 0
    for number in range(len(boxes.start1)):
        depth = _push(work.stack, 0, _box_at(boxes, number), False)
        while depth > 0:
            depth -= 1
            box = _box_at(work.stack.boxes, depth)
            if work.stack.is_run[depth]:
                runs.start1[count] = box.start1
                runs.start2[count] = box.start2
                runs.length[count] = box.end1 - box.start1
                count += 1
            else:
                depth = _split_box(one, two, box, work, depth)
    return count
