"""How a large DNA alignment is cut into small ones, in plain Python."""

import numpy as np

from orthoduck.alignment.dna.anchors import AnchorBuffers, find_anchors
from orthoduck.alignment.dna.boxes import Box
from orthoduck.alignment.dna.exhaustive import is_small
from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.alignment.runs import Runs
from orthoduck.parameters.synteny import DNA_ALIGNMENT


def align_large(one, two, from_start, to_end):
    parts = list(parts_of(one, two, Box(0, len(one), 0, len(two), from_start, to_end)))
    return Runs.concatenate([Runs.allocate(0), *parts]).sorted().merged()


def fits(box):
    return is_small.function(box.length1, box.length2)


def in_full(one, two, box):
    ends = {"from_start": box.is_start_anchored, "to_end": box.is_end_anchored}
    runs = align_dna(one[box.start1 : box.end1], two[box.start2 : box.end2], **ends)
    return runs.shifted(box.start1, box.start2)


def parts_of(one, two, box):
    if min(box.length1, box.length2) == 0:
        return
    if fits(box):
        yield in_full(one, two, box)
        return
    buffers = AnchorBuffers.allocate(max(box.length1, box.length2))
    anchors = buffers.hsps.select(slice(find_anchors(one, two, box, buffers)))
    if anchors.size == 0:
        yield from from_corners(one, two, box)
        return
    yield anchors
    for number in range(anchors.size + 1):
        between = box.after(anchors.select(slice(number))).before(anchors.select(np.s_[number:]))
        yield from parts_of(one, two, between)


def from_corners(one, two, box):
    for corner_of, rest_of in ((Box.first_corner, Box.after), (Box.last_corner, Box.before)):
        while not fits(box):
            yield (runs := in_full(one, two, corner_of(box, DNA_ALIGNMENT.corner_side)))
            rest = rest_of(box, runs)
            advance = max(box.length1 - rest.length1, box.length2 - rest.length2)
            box = rest
            if advance <= DNA_ALIGNMENT.min_corner_advance:
                break
    if fits(box):
        yield in_full(one, two, box)
