"""Step 1: roll over a stretch of the text, and count or scatter its seeds by partition."""

from typing import NamedTuple

import numpy as np

from orthoduck.core.partitioned.folds import (
    both_readings,
    implied_bits,
    list_partitions,
    mark_seeds,
    partition_of,
)
from orthoduck.core.partitioned.layout import (
    CLEARANCE,
    FLIPPED_SHIFT,
    GENOME2_SHIFT,
    LETTER_MASK,
    NEAR_END_SHIFT,
    PALINDROME_SHIFT,
    POSITION_SHIFT,
    RIGHT_SHIFT,
    Layout,
)
from orthoduck.core.text import Text, forward_word, segment_at
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right, trailing_zeros
from orthoduck.runtime.vectors import count_ones

_COUNTED, _SCATTERED = 1 << 10, 1 << 13  # positions at a time, whose seeds fit the fastest cache
_ODD_MULTIPLIER = 0x9E3779B97F
_LINE_RECORDS = 8  # in a line of the cache
_MARKS_AT_ONCE = 4
_ABOVE_ALL_SEEDS = 1 << 62


class Batch(NamedTuple):
    marks: np.ndarray
    positions: np.ndarray
    partitions: np.ndarray
    seeds: np.ndarray  # windows of 32 letters, and later records


def new_batch() -> Batch:
    sizes = (_SCATTERED // 32, _SCATTERED, _SCATTERED, _SCATTERED)
    return Batch(*(np.empty(size + 64, np.int64) for size in sizes))


@inline
def _next_batch(text: Text, seed_length: int, start: int, stop: int) -> tuple[int, int, int]:
    """The segment at `start`, where its seeds before `stop` end, and the position to go on from."""
    segment = segment_at(text, start)
    segment_end = get(text.bounds, segment + 1)
    end = min(stop, segment_end - seed_length + 1)
    return segment, end, stop if end == stop else segment_end


@kernel
def count_seeds(text: Text, layout: Layout, start: int, stop: int, counts: np.ndarray, batch: Batch) -> None:
    while start < stop:
        _, end, following = _next_batch(text, layout.seed_length, start, min(stop, start + _COUNTED))
        first = start >> 5
        for word in range(first, end + 31 >> 5):
            high, low = get(text.words, word + 1), get(text.words, word + 2)
            list_partitions(high, low, layout, batch.partitions[32 * (word - first) :])
        for index in range(start - 32 * first, end - 32 * first):
            partition = get(batch.partitions, index)
            put(counts, partition, get(counts, partition) + 1)
        start = following


@kernel
def _find_positions(
    words: np.ndarray, layout: Layout, block: tuple[int, int], start: int, end: int, batch: Batch
) -> int:
    """List the positions from `start` to `end` whose seeds may lie in the block. Returns their number."""
    marks, first, last = batch.marks, start >> 5, end - 1 >> 5
    mark_seeds(words[first + 1 : last + 3], layout, block[0], block[1], marks)
    marks[0] &= -1 << 2 * (start & 31)
    marks[last - first] &= shift_right(-1, 62 - 2 * (end - 1 & 31))
    count = 0
    for word in range(first, last + 1):
        prefetch(words, word + len(marks))  # for the next batch
        marked = get(marks, word - first)
        written, count = count, count + count_ones(marked)
        while True:
            for _ in range(_MARKS_AT_ONCE):  # needed or not: a branch on each could not be predicted
                put(batch.positions, written, 32 * word + (trailing_zeros(marked) >> 1))
                marked &= marked - 1
                written += 1
            if written >= count:
                break
    return count


@kernel
def _make_records(layout: Layout, handicap: int, genome: int, count: int, batch: Batch) -> None:
    """Turn windows into records, and note their partitions. A handicap bars the reverse strand."""
    spare, offset_mask = 64 - 2 * layout.seed_length, (1 << layout.chunk_bits) - 1
    for index in range(count):
        window = get(batch.seeds, index)
        mirrored, forward, reverse = both_readings(window, layout.seed_length)
        rival = reverse | handicap
        flipped, palindrome = rival < forward, rival == forward
        chosen, seed = mirrored if flipped else window, min(rival, forward)
        left, right = shift_right(chosen, 62) + 1, (shift_right(chosen, spare - 4) & 3) + 1
        flags = palindrome << PALINDROME_SHIFT | genome << GENOME2_SHIFT | flipped << FLIPPED_SHIFT
        hashed = seed * _ODD_MULTIPLIER << spare << implied_bits(layout)
        offset = get(batch.positions, index) & offset_mask
        put(batch.seeds, index, hashed | offset << POSITION_SHIFT | flags | right << RIGHT_SHIFT | left)
        put(batch.partitions, index, partition_of((forward ^ reverse) << spare, layout))


@inline
def _without_letter(record: int, after: bool) -> int:
    """Make NULL the letter before or after a seed in the text."""
    on_right = after != (record >> FLIPPED_SHIFT & 1 == 1)
    return record & ~(LETTER_MASK << RIGHT_SHIFT * on_right)


@inline
def _mark_ends(segment_start: int, segment_end: int, seed_length: int, count: int, batch: Batch) -> None:
    """Flag the records near an end of their segment, and take the context from those at the very end."""
    positions, seeds = batch.positions, batch.seeds
    for index in range(count):
        if positions[index] >= segment_start + CLEARANCE:
            break
        seeds[index] |= 1 << NEAR_END_SHIFT
    for index in range(count - 1, -1, -1):
        if positions[index] <= segment_end - CLEARANCE:
            break
        seeds[index] |= 1 << NEAR_END_SHIFT
    if positions[0] == segment_start:
        seeds[0] = _without_letter(seeds[0], False)
    if positions[count - 1] + seed_length == segment_end:
        seeds[count - 1] = _without_letter(seeds[count - 1], True)


@kernel
def scatter_seeds(
    text: Text,
    layout: Layout,
    both_strands: bool,
    block: tuple[int, int],
    stretch: tuple[int, int],
    cursors: np.ndarray,
    records: np.ndarray,
    batch: Batch,
) -> None:
    """Append a stretch's records, in text order, at the cursor of each partition whose cursor is not -1.

    Those partitions differ from `block[0]` only in the bits of `block[1]`.
    """
    following, stop = stretch
    handicap = 0 if both_strands else _ABOVE_ALL_SEEDS
    while following < stop:
        start = following
        segment, end, following = _next_batch(text, layout.seed_length, start, min(stop, start + _SCATTERED))
        count = _find_positions(text.words, layout, block, start, end, batch) if start < end else 0
        if count == 0:
            continue
        for index in range(count):
            put(batch.seeds, index, forward_word(text, get(batch.positions, index) - 1))
        _make_records(layout, handicap, 1 if start >= text.genome2_start else 0, count, batch)
        _mark_ends(text.bounds[segment], text.bounds[segment + 1], layout.seed_length, count, batch)
        for index in range(count):
            partition = get(batch.partitions, index)
            cursor = get(cursors, partition)
            if cursor >= 0:
                put(cursors, partition, cursor + 1)
                put(records, cursor, get(batch.seeds, index))
                prefetch(records, cursor + 2 * _LINE_RECORDS)
