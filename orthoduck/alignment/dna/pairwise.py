"""Align two DNA sequences of any size, and leave what is unrelated unaligned.

Sequences are uint8 codes: 0 for N, and 1 to 4 for A, C, G and T. An alignment is ungapped runs that rise in
both. A large box is cut at anchors, again and again, until its parts are small enough to align in full.
"""

import numpy as np

from orthoduck.alignment.dna.anchors import find_anchors
from orthoduck.alignment.dna.boxes import Box, Boxes
from orthoduck.alignment.dna.exhaustive import align_small, is_small
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import DNA_ALIGNMENT


def align_dna(one: np.ndarray, two: np.ndarray, *, from_start: bool = False, to_end: bool = False) -> Runs:
    """With `from_start` or `to_end`, the two correspond at that end, so weak similarity near it counts."""
    one, two = np.ascontiguousarray(one), np.ascontiguousarray(two)
    whole = Boxes.of(Box(0, len(one), 0, len(two), from_start, to_end))
    if is_small(len(one), len(two)):
        return align_small(one, two, whole)
    return align_boxes(one, two, whole)


def align_boxes(one: np.ndarray, two: np.ndarray, boxes: Boxes) -> Runs:
    """The runs of many boxes, which follow one another in both sequences."""
    parts = []
    waiting = [boxes]
    while waiting:
        boxes = waiting.pop()
        are_small = is_small(boxes.length1, boxes.length2)
        are_empty = (boxes.length1 == 0) | (boxes.length2 == 0)
        parts.append(align_small(one, two, boxes.select(are_small)))
        for box in boxes.select(~are_small & ~are_empty).rows():
            anchors = find_anchors(one[box.start1 : box.end1], two[box.start2 : box.end2])
            if anchors.size:
                anchors = anchors.shifted(box.start1, box.start2)
                parts.append(anchors)
                waiting.append(Boxes.around(anchors, box))
            else:
                parts += _align_from_corners(one, two, box)
    return Runs.concatenate(parts).sorted().merged()


def _align_from_corners(one: np.ndarray, two: np.ndarray, box: Box) -> list[Runs]:
    """With no anchor to cut at, work inwards from each corner for as long as the alignment holds."""
    parts = []
    for corner_of, rest_of in ((Box.first_corner, Box.after), (Box.last_corner, Box.before)):
        while not is_small(box.length1, box.length2):
            runs = align_small(one, two, Boxes.of(corner_of(box, DNA_ALIGNMENT.corner_side)))
            parts.append(runs)
            rest = rest_of(box, runs)
            advance = max(box.length1 - rest.length1, box.length2 - rest.length2)
            box = rest
            if advance <= DNA_ALIGNMENT.min_corner_advance:
                break
    if is_small(box.length1, box.length2):
        parts.append(align_small(one, two, Boxes.of(box)))
    return parts
