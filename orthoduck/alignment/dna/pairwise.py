"""Align two DNA sequences of any size, and leave what is unrelated unaligned.

Sequences are uint8 codes: 0 for N, and 1 to 4 for A, C, G and T. An alignment is ungapped runs that rise in
both. A large box is cut at anchors, again and again, until its parts are small enough to align in full.
"""

import threading
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.anchors import AnchorBuffers, find_anchors
from orthoduck.alignment.dna.boxes import Box, Boxes, box_at, box_of_run
from orthoduck.alignment.dna.exhaustive import SMALL_BOX_DEPTH, SmallBuffers, align_small, is_small
from orthoduck.alignment.dna.stack import Stack, push, write_run
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import DNA_ALIGNMENT
from orthoduck.runtime.jit import inline, kernel

_KEPT_SIDE = 1 << 18  # a thread keeps its buffers for boxes up to this size
_this_thread = threading.local()


class DnaBuffers(NamedTuple):
    small: SmallBuffers
    anchors: AnchorBuffers
    stack: Stack

    @staticmethod
    def room_for(side: int) -> "DnaBuffers":
        """Only the pages that are touched take memory."""
        if side > _KEPT_SIDE:
            return _allocate(side)
        if not hasattr(_this_thread, "buffers"):
            _this_thread.buffers = _allocate(_KEPT_SIDE)
        return _this_thread.buffers


def _allocate(side: int) -> DnaBuffers:
    # All that waits on the stack lies on different bases.
    return DnaBuffers(
        SmallBuffers.allocate(), AnchorBuffers.allocate(side), Stack.allocate(side + SMALL_BOX_DEPTH)
    )


def align_dna(one: np.ndarray, two: np.ndarray, *, from_start: bool = False, to_end: bool = False) -> Runs:
    """With `from_start` or `to_end`, the two correspond at that end, so weak similarity near it counts."""
    one, two = np.ascontiguousarray(one), np.ascontiguousarray(two)
    buffers, runs = DnaBuffers.room_for(max(len(one), len(two))), Runs.allocate(min(len(one), len(two)))
    count = align_pair(one, two, from_start, to_end, buffers, runs, 0)
    return Runs(runs.start1[:count].copy(), runs.start2[:count].copy(), runs.length[:count].copy())


def align_boxes(one: np.ndarray, two: np.ndarray, boxes: Boxes) -> Runs:
    """The runs of many boxes, which follow one another in both sequences."""
    buffers = DnaBuffers.room_for(int(np.maximum(boxes.length1, boxes.length2).max(initial=0)))
    runs = Runs.allocate(int(np.minimum(boxes.length1, boxes.length2).sum()))
    count = _align_boxes(one, two, Boxes(*map(np.ascontiguousarray, boxes)), buffers, runs)
    return runs.select(slice(count)).copy()


@kernel
def align_pair(
    one: np.ndarray,
    two: np.ndarray,
    from_start: bool,
    to_end: bool,
    buffers: DnaBuffers,
    runs: Runs,
    first: int,
) -> int:
    """As `align_dna`. It writes the runs from number `first` on, and returns where they end."""
    stop = _align_box(one, two, Box(0, len(one), 0, len(two), from_start, to_end), buffers, runs, first)
    return stop if is_small(len(one), len(two)) else _merge(runs, first, stop)


@kernel
def _align_boxes(one: np.ndarray, two: np.ndarray, boxes: Boxes, buffers: DnaBuffers, runs: Runs) -> int:
    """Returns the number of runs."""
    count = 0
    for number in range(len(boxes.start1)):
        count = _align_box(one, two, box_at(boxes, number), buffers, runs, count)
    return _merge(runs, 0, count)


@inline
def _merge(runs: Runs, first: int, stop: int) -> int:
    """Make one run of successive runs that touch in both sequences. Returns where they then end."""
    last = first
    for run in range(first + 1, stop):
        length = runs.length[last]
        if runs.start1[run] == runs.start1[last] + length and runs.start2[run] == runs.start2[last] + length:
            runs.length[last] += runs.length[run]
        else:
            last += 1
            write_run(runs, last, box_of_run(runs, run))
    return min(last + 1, stop)


@kernel
def _align_box(
    one: np.ndarray, two: np.ndarray, whole: Box, buffers: DnaBuffers, runs: Runs, count: int
) -> int:
    """Add to `count` runs. Returns their new number."""
    stack = buffers.stack
    depth = push(stack, 0, whole, False)
    while depth > 0:
        depth -= 1
        box = box_at(stack.boxes, depth)
        if stack.is_run[depth]:
            count = write_run(runs, count, box)
        elif _is_small(box):
            count = align_small(one, two, box, buffers.small, stack, depth, runs, count)
        else:
            anchors = find_anchors(one, two, box, buffers.anchors)
            if anchors > 0:
                depth = _push_around(buffers.anchors.hsps, anchors, box, stack, depth)
            else:
                depth, count = _align_from_corners(one, two, box, buffers, depth, runs, count)
    return count


@inline
def _is_small(box: Box) -> bool:
    return is_small(box.end1 - box.start1, box.end2 - box.start2)


@inline
def _before(box: Box, run: Box) -> Box:
    return Box(box.start1, run.start1, box.start2, run.start2, box.is_start_anchored, True)


@inline
def _after(box: Box, run: Box) -> Box:
    return Box(run.end1, box.end1, run.end2, box.end2, True, box.is_end_anchored)


@inline
def _push_around(anchors: Runs, count: int, box: Box, stack: Stack, depth: int) -> int:
    """The anchors, and what they leave of the box. Returns the new depth."""
    for number in range(count - 1, -1, -1):
        anchor = box_of_run(anchors, number)
        depth = push(stack, depth, _after(box, anchor), False)
        depth = push(stack, depth, anchor, True)
        box = _before(box, anchor)
    return push(stack, depth, box, False)


@inline
def _has_advanced(box: Box, rest: Box) -> bool:
    advance1 = (box.end1 - box.start1) - (rest.end1 - rest.start1)
    advance2 = (box.end2 - box.start2) - (rest.end2 - rest.start2)
    return max(advance1, advance2) > DNA_ALIGNMENT.min_corner_advance


@kernel
def _align_from_corners(
    one: np.ndarray, two: np.ndarray, box: Box, buffers: DnaBuffers, depth: int, runs: Runs, count: int
) -> tuple[int, int]:
    """With no anchor to cut at, work inwards from each corner for as long as the alignment holds.

    The runs of the first corner are written, and all else is pushed. Returns the new depth and count.
    """
    side, stack = DNA_ALIGNMENT.corner_side, buffers.stack
    holds = True
    while holds and not _is_small(box):
        end1, end2 = min(box.end1, box.start1 + side), min(box.end2, box.start2 + side)
        corner = Box(box.start1, end1, box.start2, end2, box.is_start_anchored, False)
        stop = align_small(one, two, corner, buffers.small, stack, depth, runs, count)
        rest = _after(box, box_of_run(runs, stop - 1)) if stop > count else box
        holds, box, count = _has_advanced(box, rest), rest, stop
    holds = True
    while holds and not _is_small(box):
        start1, start2 = max(box.start1, box.end1 - side), max(box.start2, box.end2 - side)
        corner = Box(start1, box.end1, start2, box.end2, False, box.is_end_anchored)
        stop = align_small(one, two, corner, buffers.small, stack, depth, runs, count)
        for run in range(stop - 1, count - 1, -1):
            depth = push(stack, depth, box_of_run(runs, run), True)
        rest = _before(box, box_of_run(runs, count)) if stop > count else box
        holds, box = _has_advanced(box, rest), rest
    if _is_small(box):
        depth = push(stack, depth, box, False)
    return depth, count
