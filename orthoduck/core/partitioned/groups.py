"""Step 2: group a partition's equal seeds, and keep the groups in which a maximal match can start.

A group is *live* on a side when two of its seeds, one from each genome, differ in the letter on that
side. The interior of every long match is dropped here, without a look at the text. So is a side from which
genome 1 reads the seed only on the reverse strand: its maxmers are listed from their other ends.

*Marks* hold five bits, for the left letter, the right letter and the genome, and above them the same five
inverted. Once a group's marks are pooled, a bit that is set in both halves is one in which it varies. A NULL
differs from everything, so it sets its bits in both.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.core.partitioned.layout import (
    CONTEXT_MASK,
    FLIPPED_SHIFT,
    GENOME2_SHIFT,
    LETTER_MASK,
    PALINDROME_SHIFT,
    POSITION_SHIFT,
    RIGHT_SHIFT,
    Layout,
)
from orthoduck.runtime.jit import choose, get, inline, kernel, prefetch, put, shift_right, widen

LIVE_LEFT, LIVE_RIGHT = 1, 2
LIVE_SHIFT = 60  # in the first record of each group that is kept
POSITION_MASK = (1 << LIVE_SHIFT - POSITION_SHIFT) - 1
_FILTER_BITS, _TALLY_BITS = 16, 14
_LEFT, _RIGHT, _GENOME, _HALF = 3, 12, 16, 5
_WITH_STRAND_MASK = CONTEXT_MASK | 1 << FLIPPED_SHIFT
_SCRAMBLE = 0x2545F4914F6CDD1D


class Tables(NamedTuple):
    """With which one thread groups a partition. The last two hold zeros between buckets."""

    bucket_ends: np.ndarray
    pooled_marks: np.ndarray  # by the first bits of a hash
    tally: np.ndarray  # by a second hash


def new_tables(layout: Layout) -> Tables:
    return Tables(
        np.empty(1 << layout.bucket_bits, np.int64),
        np.zeros(1 << _FILTER_BITS, np.uint16),
        np.zeros(1 << _TALLY_BITS, np.int32),
    )


def _marks_of_context(context: int) -> int:
    def letter_marks(letter: int) -> int:
        return letter - 1 | 4 - letter << _HALF if 1 <= letter <= 4 else 3 | 3 << _HALF

    left, right = context & LETTER_MASK, context >> RIGHT_SHIFT & LETTER_MASK
    marks = letter_marks(left) | letter_marks(right) << 2 | _GENOME << _HALF * (context >> GENOME2_SHIFT)
    if context >> PALINDROME_SHIFT & 1:  # it also occurs on the other strand, with mirrored contexts
        marks |= letter_marks(5 - right) | letter_marks(5 - left) << 2
    return marks


def _forward_sides(context: int) -> int:
    """The sides from which genome 1 reads this seed on the forward strand."""
    if context >> GENOME2_SHIFT & 1:
        return 0
    if context >> PALINDROME_SHIFT & 1:
        return LIVE_LEFT | LIVE_RIGHT
    return LIVE_RIGHT if context >> FLIPPED_SHIFT else LIVE_LEFT


_MARKS = np.array([_marks_of_context(context) for context in range(CONTEXT_MASK + 1)], np.uint16)
_FORWARD_SIDES = np.array([_forward_sides(context) for context in range(_WITH_STRAND_MASK + 1)], np.uint8)


@inline
def _marks(record: int) -> int:
    return widen(get(_MARKS, record & CONTEXT_MASK))


@inline
def _varying(marks: int) -> int:
    """Above `_GENOME` if the group is live."""
    return marks & marks >> _HALF


@inline
def _live_sides(marks: int) -> int:
    varying = _varying(marks) * (_varying(marks) > _GENOME)
    return (varying & _LEFT != 0) * LIVE_LEFT | (varying & _RIGHT != 0) * LIVE_RIGHT


@inline
def _find_bucket_starts(records: np.ndarray, bits: int, starts: np.ndarray) -> None:
    starts[:] = 0
    for index in range(len(records)):
        bucket = shift_right(get(records, index), 64 - bits)
        put(starts, bucket, get(starts, bucket) + 1)
    total = 0
    for bucket in range(len(starts)):
        count = get(starts, bucket)
        put(starts, bucket, total)
        total += count


@kernel
def _split_into_buckets(
    records: np.ndarray, chunk_sizes: np.ndarray, layout: Layout, buckets: np.ndarray, ends: np.ndarray
) -> None:
    """Copy the records by bucket, trading the bucket's hash bits for the chunk's position bits."""
    bits, offset_mask = layout.bucket_bits, (1 << layout.chunk_bits + POSITION_SHIFT) - 1
    _find_bucket_starts(records, bits, ends)
    start = 0
    for chunk in range(len(chunk_sizes)):
        origin = chunk << layout.chunk_bits + POSITION_SHIFT
        for index in range(start, start + chunk_sizes[chunk]):
            record = get(records, index)
            bucket = shift_right(record, 64 - bits)
            place = get(ends, bucket)
            put(ends, bucket, place + 1)
            put(buckets, place, (record & ~offset_mask) << bits | origin | record & offset_mask)
            prefetch(buckets, place + 16)
        start += chunk_sizes[chunk]


@kernel
def _filter_bucket(bucket: np.ndarray, hash_shift: int, pooled: np.ndarray, survivors: np.ndarray) -> int:
    """Copy out every record of a live group, and a few more: groups that share a slot pool their marks."""
    shift = max(64 - _FILTER_BITS, hash_shift)
    for index in range(len(bucket)):
        record = get(bucket, index)
        slot = shift_right(record, shift)
        put(pooled, slot, np.uint16(get(pooled, slot) | _marks(record)))
    count = 0
    for index in range(len(bucket)):
        record = get(bucket, index)
        prefetch(bucket, len(bucket) + index)  # the next bucket
        put(survivors, count, record)
        count += _varying(widen(get(pooled, shift_right(record, shift)))) > _GENOME
    pooled[:] = 0
    return count


@inline
def _tally_slot(record: int, hash_shift: int) -> int:
    """Seeds that shared a slot of the filter will seldom share this one too."""
    return shift_right((record >> hash_shift) * _SCRAMBLE, 64 - _TALLY_BITS)


@kernel
def _sort_by_slot(records: np.ndarray, hash_shift: int, tally: np.ndarray, ordered: np.ndarray) -> None:
    """A stable counting sort, so each group stays in text order. Slots come in the order first met.

    A slot's tally is first the number of its records, and then minus the place after the last one placed.
    """
    for index in range(len(records)):
        slot = _tally_slot(get(records, index), hash_shift)
        put(tally, slot, np.int32(get(tally, slot) + 1))
    allotted = 0
    for index in range(len(records)):
        record = get(records, index)
        slot = _tally_slot(record, hash_shift)
        entry = widen(get(tally, slot))
        place = choose(entry > 0, allotted, -entry)
        allotted += choose(entry > 0, entry, 0)
        put(tally, slot, np.int32(-place - 1))
        put(ordered, place, record)


@kernel
def _keep_live_groups(
    ordered: np.ndarray, hash_shift: int, sides: int, tally: np.ndarray, kept: np.ndarray
) -> int:
    """Copy out the live groups without their hashes, and clear the tally."""
    start = count = 0
    while start < len(ordered):
        slot = _tally_slot(get(ordered, start), hash_shift)
        slot_end = end = -widen(get(tally, slot))
        put(tally, slot, np.int32(0))
        while end > start:  # once for each seed of the slot
            seed, first, others_end = get(ordered, start) >> hash_shift, count, start
            marks = forward_sides = 0
            for index in range(start, end):
                record = get(ordered, index)
                if record >> hash_shift == seed:
                    marks |= _marks(record)
                    forward_sides |= widen(get(_FORWARD_SIDES, record & _WITH_STRAND_MASK))
                    put(kept, count, record & (1 << hash_shift) - 1)
                    count += 1
                else:
                    put(ordered, others_end, record)
                    others_end += 1
            live = _live_sides(marks) & forward_sides & sides
            put(kept, first, get(kept, first) | live << LIVE_SHIFT)
            count, end = choose(live != 0, count, first), others_end
        start = slot_end
    return count


@kernel
def find_live_groups(
    records: np.ndarray,
    chunk_sizes: np.ndarray,
    layout: Layout,
    sides: int,
    buckets: np.ndarray,
    tables: Tables,
) -> int:
    """Move the live groups of a partition to the front of its records, and return their total size."""
    _split_into_buckets(records, chunk_sizes, layout, buckets, tables.bucket_ends)
    hash_shift = layout.position_bits + POSITION_SHIFT
    start = kept = 0
    for end in tables.bucket_ends:
        if end == start:
            continue
        count = _filter_bucket(buckets[start:end], hash_shift, tables.pooled_marks, records[kept:])
        ordered = buckets[start : start + count]
        _sort_by_slot(records[kept : kept + count], hash_shift, tables.tally, ordered)
        kept += _keep_live_groups(ordered, hash_shift, sides, tables.tally, records[kept:])
        start = end
    return kept
