"""Align two stretches of DNA of any size, and leave what is unrelated unaligned.

Sequences are uint8 codes: 0 for N, and 1 to 4 for A, C, G and T. An alignment is an array of ungapped *runs*
that rise in both: the start in one, the start in two, and the length. `dna_boxes` says what a box is.
"""

import numpy as np

from orthoduck.alignment.dna.anchors import find_cuts
from orthoduck.alignment.dna.boxes import SIDE, align_small, is_small
from orthoduck.alignment.runs import Runs

_CORNER = SIDE // 2


def align_dna(one: np.ndarray, two: np.ndarray, *, from_start: bool = False, to_end: bool = False) -> Runs:
    """With `from_start` or `to_end`, the two correspond at that end, so that weak likeness near it counts."""
    one, two = np.ascontiguousarray(one), np.ascontiguousarray(two)
    boxes = np.array([(0, len(one), 0, len(two), from_start, to_end)], np.int64)
    if is_small(len(one), len(two)):
        return Runs(*align_small(one, two, boxes, min(len(one), len(two))).T.copy())
    return Runs(*align_boxes(one, two, boxes).T.copy())


def align_boxes(one: np.ndarray, two: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """The runs of many boxes, which follow one another in both sequences."""
    parts, waiting = [], [boxes]
    while waiting:
        boxes = waiting.pop()
        size1, size2 = boxes[:, 1] - boxes[:, 0], boxes[:, 3] - boxes[:, 2]
        small, shorter = np.asarray(is_small(size1, size2)), np.minimum(size1, size2)
        parts.append(align_small(one, two, boxes[small], int(shorter[small].sum())))
        for box in boxes[~small & (shorter > 0)]:
            cuts = find_cuts(one[box[0] : box[1]], two[box[2] : box[3]]) + np.array([box[0], box[2], 0])
            if len(cuts):
                parts.append(cuts)
                waiting.append(boxes_around(cuts, box))
            else:
                parts += _from_corners(one, two, box)
    runs = np.concatenate(parts)
    return joined(runs[np.argsort(runs[:, 0])])


def boxes_around(runs: np.ndarray, box: np.ndarray) -> np.ndarray:
    """What the runs leave of a box: before the first, between them, and after the last."""
    boxes = np.ones((len(runs) + 1, 6), np.int64)
    boxes[0, ::2], boxes[-1, 1::2] = box[::2], box[1::2]
    boxes[1:, 0:4:2], boxes[:-1, 1:4:2] = runs[:, :2] + runs[:, 2:], runs[:, :2]
    return boxes


def joined(runs: np.ndarray) -> np.ndarray:
    """Make one of the runs that touch."""
    is_first = np.ones(len(runs), bool)
    is_first[1:] = (runs[1:, :2] != runs[:-1, :2] + runs[:-1, 2:]).any(axis=1)
    whole = runs[is_first]
    whole[:, 2] = np.add.reduceat(runs[:, 2], np.flatnonzero(is_first))
    return whole


def _from_corners(one: np.ndarray, two: np.ndarray, box: np.ndarray) -> list[np.ndarray]:
    """With no word to cut at, work inwards from each end for as long as the alignment holds."""
    parts = []
    for is_forward in (True, False):
        advance = _CORNER
        while advance > _CORNER // 2 and not is_small(box[1] - box[0], box[3] - box[2]):
            corner = box.copy()
            if is_forward:
                corner[1:4:2], corner[5] = np.minimum(box[1:4:2], box[0:4:2] + _CORNER), False
            else:
                corner[0:4:2], corner[4] = np.maximum(box[0:4:2], box[1:4:2] - _CORNER), False
            parts.append(align_small(one, two, corner[None], _CORNER))
            rest = boxes_around(parts[-1], box)[-1 if is_forward else 0]
            advance, box = np.abs(rest - box).max(), rest
    if is_small(box[1] - box[0], box[3] - box[2]):
        parts.append(align_small(one, two, box[None], SIDE))
    return parts
