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
    FLIPPED_SHIFT,
    LETTER_MASK,
    PALINDROME_SHIFT,
    POSITION_SHIFT,
    RIGHT_SHIFT,
    Layout,
)
from orthoduck.core.text import Text, forward_word, segment_at
from orthoduck.runtime.jit import get, inline, kernel, leading_zeros, prefetch, put, shift_right

_COUNTED, _SCATTERED = 1 << 10, 1 << 13  # positions at a time, whose seeds fit the fastest cache
_ODD_MULTIPLIER = 0x9E3779B97F
_LINE_RECORDS = 8  # in a line of the cache
_MARKS_AT_ONCE = 4
_HIGHEST_BIT, _ABOVE_ALL_SEEDS = -1 << 63, 1 << 62


class Batch(NamedTuple):
    marks: np.ndarray
    places: np.ndarray  # positions, and later partitions
    seeds: np.ndarray  # windows of 32 letters, and later records


def new_batch() -> Batch:
    return Batch(*(np.empty(size + 64, np.int64) for size in (_SCATTERED // 32, _SCATTERED, _SCATTERED)))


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
            list_partitions(high, low, layout, batch.places[32 * (word - first) :])
        for index in range(start - 32 * first, end - 32 * first):
            put(counts, get(batch.places, index), get(counts, get(batch.places, index)) + 1)
        start = following


@kernel
def _find_places(
    words: np.ndarray, layout: Layout, block: tuple[int, int], start: int, end: int, batch: Batch
) -> int:
    """List the positions from `start` to `end` whose seeds may lie in the block. Returns their number."""
    marks, first, last = batch.marks, start >> 5, end - 1 >> 5
    mark_seeds(words[first + 1 : last + 3], layout, block[0], block[1], marks)
    marks[0] &= shift_right(-1, 2 * (start & 31))
    marks[last - first] &= -1 << 62 - 2 * (end - 1 & 31)
    count = 0
    for word in range(first, last + 1):
        marked = get(marks, word - first)
        while True:
            for _ in range(_MARKS_AT_ONCE):  # needed or not: a branch on each could not be predicted
                bit = leading_zeros(marked)
                put(batch.places, count, 32 * word + (bit >> 1))
                count += 1 - (bit >> 6)
                marked &= ~shift_right(_HIGHEST_BIT, bit & 63)
            if not marked:
                break
    return count


@kernel
def _make_records(layout: Layout, handicap: int, places: np.ndarray, seeds: np.ndarray) -> None:
    """Turn windows into records, and their positions into partitions. A handicap bars the reverse strand."""
    spare, offset_mask = 64 - 2 * layout.seed_length, (1 << layout.chunk_bits) - 1
    for index in range(len(places)):
        window = get(seeds, index)
        mirrored, forward, reverse = both_readings(window, layout.seed_length)
        rival = reverse | handicap
        flipped, palindrome = rival < forward, rival == forward
        chosen, seed = mirrored if flipped else window, min(rival, forward)
        left, right = shift_right(chosen, 62) + 1, (shift_right(chosen, spare - 4) & 3) + 1
        context = palindrome << PALINDROME_SHIFT | flipped << FLIPPED_SHIFT | right << RIGHT_SHIFT | left
        hashed = seed * _ODD_MULTIPLIER << spare << implied_bits(layout)
        put(seeds, index, hashed | (get(places, index) & offset_mask) << POSITION_SHIFT | context)
        put(places, index, partition_of((forward ^ reverse) << spare, layout))


@inline
def _without_letter(record: int, after: bool) -> int:
    """Make NULL the letter before or after a seed in the text."""
    on_right = after != (record >> FLIPPED_SHIFT & 1 == 1)
    return record & ~(LETTER_MASK << RIGHT_SHIFT * on_right)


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
    places, seeds = batch.places, batch.seeds
    while following < stop:
        start = following
        segment, end, following = _next_batch(text, layout.seed_length, start, min(stop, start + _SCATTERED))
        count = _find_places(text.words, layout, block, start, end, batch) if start < end else 0
        if count == 0:
            continue
        is_first = places[0] == text.bounds[segment]
        is_last = places[count - 1] + layout.seed_length == text.bounds[segment + 1]
        for index in range(count):
            put(seeds, index, forward_word(text, get(places, index) - 1))
        _make_records(layout, 0 if both_strands else _ABOVE_ALL_SEEDS, places[:count], seeds)
        if is_first:
            seeds[0] = _without_letter(seeds[0], False)
        if is_last:
            seeds[count - 1] = _without_letter(seeds[count - 1], True)
        for index in range(count):
            cursor = get(cursors, get(places, index))
            if cursor >= 0:
                put(cursors, get(places, index), cursor + 1)
                put(records, cursor, get(seeds, index))
                prefetch(records, cursor + 2 * _LINE_RECORDS)
