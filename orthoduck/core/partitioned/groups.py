"""Step 2: group a partition's equal seeds, and keep the groups in which a maximal match can start.

A group is *live* on a side when two of its seeds, one from each genome, differ in the letter on that
side. The interior of every long match is dropped here, without a look at the text.

*Marks* hold five bits, for the left letter, the right letter and the genome, and above them the same five
inverted. Once a group's marks are pooled, a bit that is set in both halves is one in which it varies. A NULL
differs from everything, so it sets its bits in both.
"""

import numpy as np

from orthoduck.core.partitioned.folds import implied_bits
from orthoduck.core.partitioned.layout import (
    CONTEXT_MASK,
    LETTER_MASK,
    PALINDROME_SHIFT,
    POSITION_SHIFT,
    RIGHT_SHIFT,
    Layout,
)
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right, widen

LIVE_LEFT, LIVE_RIGHT = 1, 2
LIVE_SHIFT = 60  # in the first record of each group that is kept
POSITION_MASK = (1 << LIVE_SHIFT - POSITION_SHIFT) - 1
FILTER_BITS = 16
_LEFT, _RIGHT, _GENOME, _HALF = 3, 12, 16, 5
_DIGIT_BITS = 10
TALLY_WORDS = 1 << _DIGIT_BITS


def _marks_of_context(context: int, genome: int) -> int:
    def letter_marks(letter: int) -> int:
        return letter - 1 | 4 - letter << _HALF if 1 <= letter <= 4 else 3 | 3 << _HALF

    left, right = context & LETTER_MASK, context >> RIGHT_SHIFT & LETTER_MASK
    marks = letter_marks(left) | letter_marks(right) << 2 | _GENOME << _HALF * genome
    if context >> PALINDROME_SHIFT:  # it also occurs on the other strand, with mirrored contexts
        marks |= letter_marks(5 - right) | letter_marks(5 - left) << 2
    return marks


_MARKS = np.array(
    [_marks_of_context(context, genome) for context in range(256) for genome in (0, 1)], np.uint16
)


@inline
def _marks(record: int, position_mask: int, genome2_start: int) -> int:
    in_genome2 = record & position_mask << POSITION_SHIFT >= genome2_start << POSITION_SHIFT
    return widen(get(_MARKS, 2 * (record & CONTEXT_MASK) + in_genome2))


@inline
def _varying(marks: int) -> int:
    """Above `_GENOME` if the group is live."""
    return marks & marks >> _HALF


@inline
def _live_sides(marks: int) -> int:
    varying = _varying(marks) * (_varying(marks) > _GENOME)
    return (varying & _LEFT != 0) * LIVE_LEFT | (varying & _RIGHT != 0) * LIVE_RIGHT


@inline
def _digit_starts(records: np.ndarray, shift: int, bits: int, starts: np.ndarray) -> None:
    """The first step of a counting sort: where the records with each value of a digit will begin."""
    starts[: 1 << bits] = 0
    for index in range(len(records)):
        digit = get(records, index) >> shift & (1 << bits) - 1
        put(starts, digit, get(starts, digit) + 1)
    total = 0
    for digit in range(1 << bits):
        count = get(starts, digit)
        put(starts, digit, total)
        total += count


@kernel
def _split_into_buckets(
    records: np.ndarray, chunk_sizes: np.ndarray, layout: Layout, buckets: np.ndarray, ends: np.ndarray
) -> None:
    """Copy the records by bucket, trading the bucket's hash bits for the chunk's position bits."""
    bits, offset_mask = layout.bucket_bits, (1 << layout.chunk_bits + POSITION_SHIFT) - 1
    _digit_starts(records, 64 - bits, bits, ends)
    start = 0
    for chunk in range(len(chunk_sizes)):
        origin = chunk << layout.chunk_bits + POSITION_SHIFT
        for index in range(start, start + chunk_sizes[chunk]):
            record = get(records, index)
            bucket = shift_right(record, 64 - bits)
            put(buckets, get(ends, bucket), (record & ~offset_mask) << bits | origin | record & offset_mask)
            put(ends, bucket, get(ends, bucket) + 1)
            prefetch(buckets, get(ends, bucket) + 8)
        start += chunk_sizes[chunk]


@kernel
def _filter_bucket(
    bucket: np.ndarray, layout: Layout, genome2_start: int, table: np.ndarray, survivors: np.ndarray
) -> int:
    """Copy out every record of a live group, and a few more: groups that share a slot pool their marks."""
    position_mask = (1 << layout.position_bits) - 1
    shift = max(64 - FILTER_BITS, layout.position_bits + POSITION_SHIFT)
    for index in range(len(bucket)):
        record = get(bucket, index)
        slot = shift_right(record, shift)
        put(table, slot, np.uint16(get(table, slot) | _marks(record, position_mask, genome2_start)))
    count = 0
    for index in range(len(bucket)):
        record = get(bucket, index)
        put(survivors, count, record)
        count += _varying(widen(get(table, shift_right(record, shift)))) > _GENOME
    table[:] = 0
    return count


@kernel
def _sort_by_hash(records: np.ndarray, spare: np.ndarray, hash_bits: int, tally: np.ndarray) -> bool:
    """A stable radix sort, so each group stays in text order. Returns whether it ends in `spare`."""
    rounds = (hash_bits + _DIGIT_BITS - 1) // _DIGIT_BITS
    shift = 64 - hash_bits
    for rounds_left in range(rounds, 0, -1):
        bits = (64 - shift) // rounds_left
        _digit_starts(records, shift, bits, tally)
        for index in range(len(records)):
            digit = get(records, index) >> shift & (1 << bits) - 1
            put(spare, get(tally, digit), get(records, index))
            put(tally, digit, get(tally, digit) + 1)
        records, spare, shift = spare, records, shift + bits
    return rounds % 2 == 1


@kernel
def _keep_live_groups(
    ordered: np.ndarray, layout: Layout, genome2_start: int, sides: int, kept: np.ndarray
) -> int:
    """Copy out the live groups without their hashes. `kept` may be the same memory as `ordered`."""
    position_mask, hash_shift = (1 << layout.position_bits) - 1, layout.position_bits + POSITION_SHIFT
    index = count = 0
    while index < len(ordered):
        seed, first, marks = get(ordered, index) >> hash_shift, count, 0
        while index < len(ordered) and get(ordered, index) >> hash_shift == seed:
            marks |= _marks(get(ordered, index), position_mask, genome2_start)
            put(kept, count, get(ordered, index) & (1 << hash_shift) - 1)
            index, count = index + 1, count + 1
        live = _live_sides(marks) & sides
        put(kept, first, get(kept, first) | live << LIVE_SHIFT)
        count = count if live else first
    return count


@kernel
def find_live_groups(
    records: np.ndarray,
    chunk_sizes: np.ndarray,
    layout: Layout,
    genome2_start: int,
    sides: int,
    buckets: np.ndarray,
    bucket_ends: np.ndarray,
    table: np.ndarray,
    tally: np.ndarray,
) -> int:
    """Move the live groups of a partition to the front of its records, and return their total size."""
    _split_into_buckets(records, chunk_sizes, layout, buckets, bucket_ends)
    hash_bits = max(0, 2 * layout.seed_length - implied_bits(layout) - layout.bucket_bits)
    start = kept = 0
    for end in bucket_ends:
        count = _filter_bucket(buckets[start:end], layout, genome2_start, table, records[kept:])
        survivors, spare = records[kept : kept + count], buckets[start : start + count]
        ordered = spare if _sort_by_hash(survivors, spare, hash_bits, tally) else survivors
        kept += _keep_live_groups(ordered, layout, genome2_start, sides, records[kept:])
        start = end
    return kept
