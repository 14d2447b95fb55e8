"""Net the alignments of blocks: each base of the target goes to the first block that aligns it."""

import numpy as np

from orthoduck.database.genomes import StoredGenomes
from orthoduck.runtime.jit import inline, kernel, leading_zeros, shift_right, trailing_zeros
from orthoduck.runtime.threads import map_threads
from orthoduck.synteny.block_alignment import Block, extend, fill_gaps, gaps_between

# A shorter gap in a chain is an indel, whose bases must not lift to some paralog. Nor is a chain shorter.
LEAST_BASES = 100


class Net:
    def __init__(self, genomes: StoredGenomes, threads: int) -> None:
        self._genomes, self._threads = genomes, threads
        self._taken: dict[int, np.ndarray] = {}  # by sequence, a bit for each base

    def add(self, blocks: list[Block], runs: list[np.ndarray]) -> list[tuple[Block, np.ndarray]]:
        """Align the blocks side by side where the target is free, and give each in turn what is left."""
        gaps = [self._free_gaps(block, own) for block, own in zip(blocks, runs, strict=True)]
        filled = zip(blocks, fill_gaps(self._genomes, blocks, runs, gaps, self._threads), strict=True)
        extended = map_threads(lambda pair: self._extend(*pair), filled, self._threads)
        kept = [(block, take(self._bits(block), own)) for block, own in zip(blocks, extended, strict=True)]
        return [(block, own) for block, own in kept if len(own)]

    def _bits(self, block: Block) -> np.ndarray:
        if block.target_id not in self._taken:
            self._taken[block.target_id] = np.zeros(block.target_length // 64 + 1, np.int64)
        return self._taken[block.target_id]

    def _free_gaps(self, block: Block, runs: np.ndarray) -> np.ndarray:
        boxes = gaps_between(runs)
        _narrow(self._bits(block), boxes)
        return boxes[boxes[:, 0] < boxes[:, 1]]

    def _extend(self, block: Block, runs: np.ndarray) -> np.ndarray:
        start, end = int(runs[0, 0]), int(runs[-1, 0] + runs[-1, 2])
        return extend(self._genomes, block, runs, *_room(self._bits(block), start, end, block.target_length))


def take(taken: np.ndarray, runs: np.ndarray) -> np.ndarray:
    """The free parts of the runs, which now are taken. None, if they are too few bases."""
    free = np.empty((_free_parts(taken, runs, runs[:0]), 3), np.int64)
    _free_parts(taken, runs, free)
    if free[:, 2].sum() < LEAST_BASES:
        return free[:0]
    _mark(taken, free)
    return free


@inline
def _next(taken: np.ndarray, at: int, stop: int, is_taken: bool) -> int:
    """The first base from `at` that is taken, or that is free; `stop` if there is none before it."""
    while at < stop:
        word = shift_right(taken[at >> 6] if is_taken else ~taken[at >> 6], at & 63)
        if word:
            return min(at + trailing_zeros(word), stop)
        at = (at | 63) + 1
    return stop


@inline
def _after_last(taken: np.ndarray, at: int, start: int, is_taken: bool) -> int:
    """The same, backwards: the end of the last such base before `at`."""
    while at > start:
        word = (taken[at - 1 >> 6] if is_taken else ~taken[at - 1 >> 6]) << (-at & 63)
        if word:
            return max(at - leading_zeros(word), start)
        at = at - 1 & -64
    return start


@kernel
def _room(taken: np.ndarray, start: int, end: int, length: int) -> tuple[int, int]:
    """How far the free bases go on either side of an interval."""
    return _after_last(taken, start, 0, True), _next(taken, end, length, True)


@kernel
def _narrow(taken: np.ndarray, boxes: np.ndarray) -> None:
    """Cut what is taken from the ends of each box, which then are no longer known to correspond."""
    for box in range(len(boxes)):
        start = _next(taken, boxes[box, 0], boxes[box, 1], False)
        end = _after_last(taken, boxes[box, 1], start, False)
        boxes[box, 4], boxes[box, 5] = start == boxes[box, 0], end == boxes[box, 1]
        boxes[box, 0], boxes[box, 1] = start, end


@kernel
def _free_parts(taken: np.ndarray, runs: np.ndarray, parts: np.ndarray) -> int:
    """Returns their number, and writes as many as fit."""
    count = 0
    for run in range(len(runs)):
        stop = runs[run, 0] + runs[run, 2]
        start = _next(taken, runs[run, 0], stop, False)
        while start < stop:
            end = _next(taken, start, stop, True)
            if count < len(parts):
                parts[count, 0], parts[count, 2] = start, end - start
                parts[count, 1] = start + runs[run, 1] - runs[run, 0]
            start, count = _next(taken, end, stop, False), count + 1
    return count


@kernel
def _mark(taken: np.ndarray, runs: np.ndarray) -> None:
    for run in range(len(runs)):
        at, end = runs[run, 0], runs[run, 0] + runs[run, 2]
        if run + 1 < len(runs) and runs[run + 1, 0] - end < LEAST_BASES:
            end = runs[run + 1, 0]
        while at < end:
            bits = min(end - at, 64 - (at & 63))
            taken[at >> 6] |= shift_right(-1, 64 - bits) << (at & 63)
            at += bits
