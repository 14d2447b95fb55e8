"""Turn the nems of a synteny block into an alignment.

Runs and boxes are those of `dna_alignment`, with the target as the first sequence. On the reverse strand, the
query is counted along its reverse complement.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.anchors import without_overlaps
from orthoduck.alignment.dna.pairwise import align_boxes, boxes_around, joined
from orthoduck.database.genomes import StoredGenomes
from orthoduck.runtime.threads import is_abandoned, map_threads

REACH = 1000  # how far an end looks for more
_BASES_PER_TASK = 1 << 19
_CODES = bytes.maketrans(b"NACGT", bytes([0, 1, 2, 3, 4]))
_COMPLEMENT_CODES = bytes.maketrans(b"NTGCA", bytes([0, 1, 2, 3, 4]))


class Block(NamedTuple):
    block_id: int
    nems: int
    strand: str
    target_id: int
    target: str
    target_length: int
    query_id: int
    query: str
    query_length: int


def nem_runs(block: Block, nems: np.ndarray) -> np.ndarray:
    """`nems` are in the target's order, in forward coordinates, and may overlap."""
    if block.strand == "-":
        nems = nems.copy()
        nems[:, 1] = block.query_length - nems[:, 1] - nems[:, 2]
    return without_overlaps(nems)


def gaps_between(runs: np.ndarray) -> np.ndarray:
    return boxes_around(runs, np.zeros(6, np.int64))[1:-1]


def fill_gaps(
    genomes: StoredGenomes, blocks: list[Block], runs: list[np.ndarray], gaps: list[np.ndarray], threads: int
) -> list[np.ndarray]:
    """For each block, its runs together with those that are found in its gaps."""
    tasks, parts = [], [[own] for own in runs]
    for number, boxes in enumerate(gaps):
        lots = (boxes[:, 1:4:2] - boxes[:, 0:4:2]).sum(axis=1).cumsum() // _BASES_PER_TASK
        tasks += [(number, lot) for lot in np.split(boxes, np.flatnonzero(np.diff(lots)) + 1) if len(lot)]
    results = map_threads(lambda task: _align(genomes, blocks[task[0]], task[1]), tasks, threads)
    for (number, _), found in zip(tasks, results, strict=True):
        parts[number].append(found)
    return [joined(own[np.argsort(own[:, 0], kind="stable")]) for own in map(np.concatenate, parts)]


def extend(genomes: StoredGenomes, block: Block, runs: np.ndarray, low: int, high: int) -> np.ndarray:
    """Go on from both ends while the alignment holds, but in the target not beyond `low` and `high`."""
    parts, limits = [runs], np.array([low, high, 0, block.query_length, False, False])
    for side in (0, -1):
        advance = REACH
        while advance >= REACH // 10 and not is_abandoned():
            box = boxes_around(parts[side][[side]], limits)[side]
            if side:
                box[1:4:2] = np.minimum(box[1:4:2], box[0:4:2] + REACH)
            else:
                box[0:4:2] = np.maximum(box[0:4:2], box[1:4:2] - REACH)
            found = _align(genomes, block, box[None]) if box[0] < box[1] else runs[:0]
            if advance := found[:, 2].sum():
                parts.insert(len(parts) if side else 0, found)
    return joined(np.concatenate(parts))


def count_equal(genomes: StoredGenomes, block: Block, runs: np.ndarray) -> int:
    ends, equal = runs[:, 2].cumsum(), 0
    for first in range(0, ends[-1], _BASES_PER_TASK):
        stop = first + _BASES_PER_TASK
        lot = slice(np.searchsorted(ends, first, "right"), np.searchsorted(ends, stop) + 1)
        lengths = runs[lot, 2]
        skipped, kept = (np.clip(at - ends[lot] + lengths, 0, lengths)[:, None] for at in (first, stop))
        target, query = _codes(genomes, block, runs[lot, :2] + skipped, runs[lot, :2] + kept)
        equal += int(np.count_nonzero((target == query) & (target != 0)))
    return equal


def _align(genomes: StoredGenomes, block: Block, boxes: np.ndarray) -> np.ndarray:
    """Only the boxes are read. They are laid in a row with a base after each, so that no run spans two."""
    starts, sizes = boxes[:, 0:4:2], boxes[:, 1:4:2] - boxes[:, 0:4:2] + 1
    shift, laid = starts - (sizes.cumsum(axis=0) - sizes), boxes.copy()
    laid[:, :4] -= shift.repeat(2, axis=1)
    runs = align_boxes(*_codes(genomes, block, starts, starts + sizes), laid)
    runs[:, :2] += shift[np.searchsorted(laid[:, 0], runs[:, 0], "right") - 1]
    return runs


def _codes(
    genomes: StoredGenomes, block: Block, starts: np.ndarray, ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Intervals of the target (column 0) and of the query (column 1), end to end."""
    target = genomes.gather(np.full(len(starts), block.target_id), starts[:, 0], ends[:, 0])
    query_ids, length = np.full(len(starts), block.query_id), block.query_length
    if block.strand == "+":
        query = genomes.gather(query_ids, starts[:, 1], ends[:, 1]).tobytes().translate(_CODES)
    else:
        forward = genomes.gather(query_ids, length - ends[::-1, 1], length - starts[::-1, 1])
        query = forward.tobytes().translate(_COMPLEMENT_CODES)[::-1]
    return np.frombuffer(target.tobytes().translate(_CODES), np.uint8), np.frombuffer(query, np.uint8)
