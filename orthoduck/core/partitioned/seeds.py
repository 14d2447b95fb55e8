"""Step 1: roll over a chunk of the text, and count or scatter its seeds by partition."""

import numpy as np

from orthoduck.core.partitioned.layout import (
    CONTEXT_MASK,
    FLIPPED_SHIFT,
    LETTER_MASK,
    PALINDROME_SHIFT,
    POSITION_SHIFT,
    RIGHT_SHIFT,
    Layout,
)
from orthoduck.core.text import Text, reverse_complement, segment_at
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right

BATCH = 2048  # seeds made at a time, in the fastest cache
BATCH_WORDS = BATCH + 64
_ODD_MULTIPLIER = 0x9E3779B97F
_LINE_RECORDS = 8  # in a line of the cache


@inline
def _read_windows(text: Text, start: int, count: int, batch: np.ndarray) -> int:
    """Fill the batch with the 32 letters from each position on. Returns the index of `start`."""
    first = (start >> 5) + 1
    for index in range(((start & 31) + count + 31) >> 5):
        high, low = get(text.words, first + index), shift_right(get(text.words, first + index + 1), 1)
        for letter in range(32):
            put(batch, 32 * index + letter, high << 2 * letter | shift_right(low, 63 - 2 * letter))
    return start & 31


@inline
def _seed_of(window: int, seed_length: int, both_strands: bool) -> int:
    """The hash and the context of the seed that starts at the window's second letter."""
    spare = 64 - 2 * seed_length
    mirrored = reverse_complement(window) << spare - 4
    forward, reverse = shift_right(window << 2, spare), shift_right(mirrored << 2, spare)
    flipped, palindrome = both_strands & (reverse < forward), both_strands & (reverse == forward)
    chosen, seed = (mirrored, reverse) if flipped else (window, forward)
    left, right = shift_right(chosen, 62) + 1, (chosen >> spare - 4 & 3) + 1
    context = palindrome << PALINDROME_SHIFT | flipped << FLIPPED_SHIFT | right << RIGHT_SHIFT | left
    return seed * _ODD_MULTIPLIER << spare | context


@inline
def _without_letter(seed: int, after: bool) -> int:
    """Make NULL the letter before or after a seed in the text."""
    on_right = after != (seed >> FLIPPED_SHIFT & 1 == 1)
    return seed & ~(LETTER_MASK << RIGHT_SHIFT * on_right)


@kernel
def _next_batch(
    text: Text, seed_length: int, both_strands: bool, start: int, stop: int, batch: np.ndarray
) -> tuple[int, int, int]:
    """Make the seeds from `start` on, within one segment and before `stop`.

    Returns their first index in the batch, their number, and the position to go on from.
    """
    segment = segment_at(text, start)
    segment_end = text.bounds[segment + 1]
    count = min(BATCH, stop - start, segment_end - seed_length + 1 - start)
    if count <= 0:
        return 0, 0, segment_end
    first = _read_windows(text, start - 1, count, batch)
    for index in range(first, first + count):
        put(batch, index, _seed_of(get(batch, index), seed_length, both_strands))
    if start == text.bounds[segment]:
        batch[first] = _without_letter(batch[first], False)
    if start + count - 1 + seed_length == segment_end:
        batch[first + count - 1] = _without_letter(batch[first + count - 1], True)
    return first, count, start + count


@inline
def _chunk_range(text: Text, layout: Layout, chunk: int) -> tuple[int, int]:
    return chunk << layout.chunk_bits, min(chunk + 1 << layout.chunk_bits, text.bounds[-1])


@kernel
def count_seeds(
    text: Text, layout: Layout, both_strands: bool, chunk: int, counts: np.ndarray, batch: np.ndarray
) -> None:
    """Count a chunk's seeds at `2 * partition`, and its palindromic ones at `2 * partition + 1`."""
    position, stop = _chunk_range(text, layout, chunk)
    while position < stop:
        first, count, position = _next_batch(text, layout.seed_length, both_strands, position, stop, batch)
        for index in range(first, first + count):
            seed = get(batch, index)
            slot = 2 * shift_right(seed, 64 - layout.partition_bits) + (seed >> PALINDROME_SHIFT & 1)
            put(counts, slot, get(counts, slot) + 1)


@kernel
def scatter_seeds(
    text: Text,
    layout: Layout,
    both_strands: bool,
    chunk: int,
    wanted: np.ndarray,
    cursors: np.ndarray,
    records: np.ndarray,
    batch: np.ndarray,
    kept: np.ndarray,
) -> None:
    """Append the records of a chunk's seeds, in text order, at the cursors of the wanted partitions."""
    origin, stop = _chunk_range(text, layout, chunk)
    position, partition_shift = origin, 64 - layout.partition_bits
    while position < stop:
        start = position
        first, count, position = _next_batch(text, layout.seed_length, both_strands, start, stop, batch)
        kept_count = 0
        for index in range(first, first + count):  # no branch: it could not be predicted
            put(kept, kept_count, index)
            kept_count += get(wanted, shift_right(get(batch, index), partition_shift))
        for rank in range(kept_count):
            index = get(kept, rank)
            seed, offset = get(batch, index), start - origin + index - first
            partition = shift_right(seed, partition_shift)
            hash_bits = (seed & ~CONTEXT_MASK) << layout.partition_bits
            put(records, get(cursors, partition), hash_bits | offset << POSITION_SHIFT | seed & CONTEXT_MASK)
            put(cursors, partition, get(cursors, partition) + 1)
            prefetch(records, get(cursors, partition) + _LINE_RECORDS)
