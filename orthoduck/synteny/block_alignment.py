"""Turn the nems of a synteny block into an alignment.

In runs and boxes, sequence 1 is the target and sequence 2 the query. On the reverse strand, the query is
counted along its reverse complement.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.dna.boxes import Box, Boxes
from orthoduck.alignment.dna.pairwise import align_boxes
from orthoduck.alignment.runs import Runs
from orthoduck.database.genomes import StoredGenomes
from orthoduck.parameters.synteny import BLOCKS
from orthoduck.runtime.threads import is_abandoned, map_threads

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


class _Task(NamedTuple):
    block_number: int
    boxes: Boxes


def nem_runs(block: Block, nems: Runs) -> Runs:
    """`nems` are in the target's order, in forward coordinates, and may overlap."""
    if block.strand == "-":
        nems = nems._replace(start2=block.query_length - nems.end2)
    return nems.without_overlaps()


def fill_gaps(
    genomes: StoredGenomes, blocks: list[Block], runs: list[Runs], gaps: list[Boxes], threads: int
) -> list[Runs]:
    """For each block, its runs together with those that are found in its gaps."""
    tasks = []
    for number, boxes in enumerate(gaps):
        task_of_box = (boxes.length1 + boxes.length2).cumsum() // _BASES_PER_TASK
        cuts = np.flatnonzero(np.diff(task_of_box)) + 1
        for chosen in np.split(np.arange(len(task_of_box)), cuts):
            if len(chosen):
                tasks.append(_Task(number, boxes.select(chosen)))

    results = map_threads(lambda task: _align(genomes, blocks[task.block_number], task.boxes), tasks, threads)
    parts_by_block = [[block_runs] for block_runs in runs]
    for task, found in zip(tasks, results, strict=True):
        parts_by_block[task.block_number].append(found)
    return [Runs.concatenate(parts).sorted().merged() for parts in parts_by_block]


def extend_ends(genomes: StoredGenomes, block: Block, runs: Runs, free_start: int, free_end: int) -> Runs:
    """Go on from both ends while the alignment holds, in the target from `free_start` to `free_end`."""
    free = Box(free_start, free_end, 0, block.query_length, is_start_anchored=False, is_end_anchored=False)
    parts = [runs]
    for rest_of, corner_of in ((Box.before, Box.last_corner), (Box.after, Box.first_corner)):
        outermost = runs
        while not is_abandoned():
            box = corner_of(rest_of(free, outermost), BLOCKS.end_extension)
            if box.length1 <= 0:
                break
            outermost = _align(genomes, block, Boxes.of(box))
            parts.append(outermost)
            if outermost.length.sum() < BLOCKS.min_end_gain:
                break
    return Runs.concatenate(parts).sorted().merged()


def count_equal(genomes: StoredGenomes, block: Block, runs: Runs) -> int:
    """The aligned columns with the same base in both, which is not N. They are read a window at a time."""
    end_column = runs.length.cumsum()
    start_column = end_column - runs.length
    equal = 0
    for first in range(0, end_column[-1], _BASES_PER_TASK):
        stop = first + _BASES_PER_TASK
        in_window = slice(np.searchsorted(end_column, first, "right"), np.searchsorted(start_column, stop))
        own = runs.select(in_window)
        start_in_run = np.maximum(first - start_column[in_window], 0)
        end_in_run = np.minimum(stop - start_column[in_window], own.length)
        target = _read_target(genomes, block, own.start1 + start_in_run, own.start1 + end_in_run)
        query = _read_query(genomes, block, own.start2 + start_in_run, own.start2 + end_in_run)
        equal += int(np.count_nonzero((target == query) & (target != 0)))
    return equal


def _align(genomes: StoredGenomes, block: Block, boxes: Boxes) -> Runs:
    """Only the boxes are read. They are packed in a row with a base after each, so that no run spans two."""
    target = _read_target(genomes, block, boxes.start1, boxes.end1 + 1)
    query = _read_query(genomes, block, boxes.start2, boxes.end2 + 1)
    end1 = (boxes.length1 + 1).cumsum() - 1
    end2 = (boxes.length2 + 1).cumsum() - 1
    packed = boxes._replace(start1=end1 - boxes.length1, end1=end1, start2=end2 - boxes.length2, end2=end2)
    runs = align_boxes(target, query, packed)
    box_of_run = np.searchsorted(packed.start1, runs.start1, "right") - 1
    shift1 = boxes.start1 - packed.start1
    shift2 = boxes.start2 - packed.start2
    return runs.shifted(shift1[box_of_run], shift2[box_of_run])


def _read_target(genomes: StoredGenomes, block: Block, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The codes of the intervals, end to end."""
    bases = genomes.gather(np.full(len(starts), block.target_id), starts, ends)
    return np.frombuffer(bases.tobytes().translate(_CODES), np.uint8)


def _read_query(genomes: StoredGenomes, block: Block, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The same, along the block's strand."""
    sequence_ids = np.full(len(starts), block.query_id)
    if block.strand == "+":
        codes = genomes.gather(sequence_ids, starts, ends).tobytes().translate(_CODES)
    else:
        forward_starts = block.query_length - ends[::-1]
        forward_ends = block.query_length - starts[::-1]
        forward = genomes.gather(sequence_ids, forward_starts, forward_ends)
        codes = forward.tobytes().translate(_COMPLEMENT_CODES)[::-1]
    return np.frombuffer(codes, np.uint8)
