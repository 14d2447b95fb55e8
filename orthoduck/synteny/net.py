"""Net the alignments of blocks: each base of the target goes to the first block that aligns it.

A target sequence has a bitmap, `taken`, with a bit for each base: 64 to an integer, the first lowest.
"""

import numpy as np

from orthoduck.alignment.dna.boxes import Boxes
from orthoduck.alignment.runs import Runs
from orthoduck.database.genomes import StoredGenomes
from orthoduck.parameters.synteny import BLOCKS
from orthoduck.runtime.jit import inline, kernel, leading_zeros, shift_right, trailing_zeros
from orthoduck.runtime.threads import map_threads
from orthoduck.synteny.block_alignment import Block, extend_ends, fill_gaps

_BITS = 64
_ALL_BITS = -1


class Net:
    def __init__(self, genomes: StoredGenomes, threads: int) -> None:
        self._genomes = genomes
        self._threads = threads
        self._taken_by_sequence: dict[int, np.ndarray] = {}

    def add(self, blocks: list[Block], runs: list[Runs]) -> list[tuple[Block, Runs]]:
        """Align the blocks side by side where the target is free, and give each in turn what is left."""
        gaps = list(map(self._free_gaps, blocks, runs))
        filled = fill_gaps(self._genomes, blocks, runs, gaps, self._threads)
        extended = map_threads(
            lambda pair: self._extend(*pair), zip(blocks, filled, strict=True), self._threads
        )
        netted = []
        for block, block_runs in zip(blocks, extended, strict=True):
            kept = take(self._taken(block), block_runs)
            if kept.size:
                netted.append((block, kept))
        return netted

    def _taken(self, block: Block) -> np.ndarray:
        if block.target_id not in self._taken_by_sequence:
            self._taken_by_sequence[block.target_id] = np.zeros(block.target_length // _BITS + 1, np.int64)
        return self._taken_by_sequence[block.target_id]

    def _free_gaps(self, block: Block, runs: Runs) -> Boxes:
        gaps = Boxes.between(runs)
        _trim_taken_ends(self._taken(block), gaps)
        return gaps.select(gaps.length1 > 0)

    def _extend(self, block: Block, runs: Runs) -> Runs:
        start, end = int(runs.start1[0]), int(runs.end1[-1])
        free_start, free_end = _free_around(self._taken(block), start, end, block.target_length)
        return extend_ends(self._genomes, block, runs, free_start, free_end)


def take(taken: np.ndarray, runs: Runs) -> Runs:
    """The free parts of the runs, which now are taken. None, if they are too few bases."""
    nothing = Runs.allocate(0)
    free = Runs.allocate(_list_free_parts(taken, runs, nothing))
    _list_free_parts(taken, runs, free)
    if free.length.sum() < BLOCKS.min_net_bases:
        return nothing
    _mark_taken(taken, free)
    return free


@inline
def _bits_at(taken: np.ndarray, position: int, is_taken: bool) -> int:
    """The integer that holds a position, with a 1 for each base that is taken, or for each that is free."""
    bits = taken[position // _BITS]
    return bits if is_taken else ~bits


@inline
def _find_first(taken: np.ndarray, start: int, end: int, is_taken: bool) -> int:
    """The first base of an interval that is taken, or that is free; `end` if there is none."""
    position = start
    while position < end:
        offset = position % _BITS
        ahead = shift_right(_bits_at(taken, position, is_taken), offset)
        if ahead:
            return min(position + trailing_zeros(ahead), end)
        position += _BITS - offset
    return end


@inline
def _find_after_last(taken: np.ndarray, start: int, end: int, is_taken: bool) -> int:
    """The position after the last such base of an interval; `start` if there is none."""
    position = end - 1
    while position >= start:
        offset = position % _BITS
        behind = _bits_at(taken, position, is_taken) << (_BITS - 1 - offset)
        if behind:
            return max(position + 1 - leading_zeros(behind), start)
        position -= offset + 1
    return start


@kernel
def _free_around(taken: np.ndarray, start: int, end: int, sequence_length: int) -> tuple[int, int]:
    """How far the free bases go on either side of an interval."""
    return _find_after_last(taken, 0, start, True), _find_first(taken, end, sequence_length, True)


@kernel
def _trim_taken_ends(taken: np.ndarray, boxes: Boxes) -> None:
    """Cut what is taken from the ends of each box. An end that is cut is no longer anchored."""
    for box in range(len(boxes.start1)):
        start = _find_first(taken, boxes.start1[box], boxes.end1[box], False)
        end = _find_after_last(taken, start, boxes.end1[box], False)
        boxes.is_start_anchored[box] = start == boxes.start1[box]
        boxes.is_end_anchored[box] = end == boxes.end1[box]
        boxes.start1[box] = start
        boxes.end1[box] = end


@kernel
def _list_free_parts(taken: np.ndarray, runs: Runs, parts: Runs) -> int:
    """Returns their number, and writes as many as fit."""
    count = 0
    for run in range(len(runs.length)):
        run_end = runs.start1[run] + runs.length[run]
        start = _find_first(taken, runs.start1[run], run_end, False)
        while start < run_end:
            end = _find_first(taken, start, run_end, True)
            if count < len(parts.length):
                parts.start1[count] = start
                parts.start2[count] = runs.start2[run] + (start - runs.start1[run])
                parts.length[count] = end - start
            count += 1
            start = _find_first(taken, end, run_end, False)
    return count


@kernel
def _mark_taken(taken: np.ndarray, runs: Runs) -> None:
    """A short gap between two runs is taken with them."""
    for run in range(len(runs.length)):
        position = runs.start1[run]
        end = position + runs.length[run]
        is_last = run + 1 == len(runs.length)
        if not is_last and runs.start1[run + 1] - end < BLOCKS.min_net_bases:
            end = runs.start1[run + 1]
        while position < end:
            offset = position % _BITS
            count = min(end - position, _BITS - offset)
            taken[position // _BITS] |= shift_right(_ALL_BITS, _BITS - count) << offset
            position += count
