"""Step 3: sort the suffixes of each live group top-down, as far as a left-maximal pair remains."""

import numpy as np

from orthoduck.core.partitioned.groups import LIVE_LEFT, LIVE_RIGHT, LIVE_SHIFT, POSITION_MASK
from orthoduck.core.partitioned.layout import (
    CLEARANCE,
    FLIPPED_SHIFT,
    GENOME2_SHIFT,
    LETTER_MASK,
    NEAR_END_SHIFT,
    PALINDROME_SHIFT,
    POSITION_SHIFT,
    RIGHT_SHIFT,
)
from orthoduck.core.partitioned.listing import list_mum
from orthoduck.core.partitioned.pivot_step import pivot_step
from orthoduck.core.partitioned.word_step import word_step
from orthoduck.core.partitioned.workspace import (
    FORWARD,
    NEAR_END,
    NO_TASK,
    SITE_SHIFT,
    WORD_LETTERS,
    Workspace,
    letters_ahead,
    pop_task,
    site_of,
    strand_set,
)
from orthoduck.core.rules import GENOME_SHIFT, Search
from orthoduck.core.text import MIRROR, Text, common_length, complement, room
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put

_WORD_STEPS = 6  # most repeats have come apart by then
_LOOK_AHEAD = 96  # records whose text is fetched early, to hide the wait for memory


@inline
def _position(record: int) -> int:
    return record >> POSITION_SHIFT & POSITION_MASK


@inline
def _member(record: int, mirrored: bool, seed_length: int) -> int:
    """The suffix that starts with a record's seed, or with the seed's reverse complement."""
    position = _position(record)
    site = MIRROR - position - seed_length if (record >> FLIPPED_SHIFT & 1 == 1) != mirrored else position
    left = complement(record >> RIGHT_SHIFT & LETTER_MASK) if mirrored else record & LETTER_MASK
    genome, is_near_end = record >> GENOME2_SHIFT & 1, record >> NEAR_END_SHIFT & 1
    return site << SITE_SHIFT | is_near_end * NEAR_END | genome << GENOME_SHIFT | left


@inline
def _finish_pair(text: Text, search: Search, work: Workspace, sink: np.ndarray, low: int, depth: int) -> None:
    """Two members that are left alone, one from each genome, form a MUM."""
    one, two = get(work.members, low), get(work.members, low + 1)
    limit = min(letters_ahead(text, one, CLEARANCE), letters_ahead(text, two, CLEARANCE))
    length = common_length(text, site_of(one), site_of(two), depth, limit)
    if length == CLEARANCE:
        limit = min(room(text, site_of(one)), room(text, site_of(two)))
        length = common_length(text, site_of(one), site_of(two), max(depth, length), limit)
    if length >= search.min_length:
        list_mum(text, search, sink, one, two, length)


@inline
def _has_forward_member(work: Workspace, low: int, high: int) -> bool:
    """Without one in genome 1, all the maxmers of a task are listed from their other ends."""
    while low < high and strand_set(get(work.members, low)) != FORWARD:
        low += 1
    return low < high


@inline
def _sort_group(
    text: Text, search: Search, work: Workspace, sink: np.ndarray, size: int, seed_length: int
) -> None:
    top, low, high, depth = NO_TASK, 0, size, seed_length
    while True:
        if _has_forward_member(work, low, high):
            if high - low == 2:
                _finish_pair(text, search, work, sink, low, depth)
            elif depth < seed_length + _WORD_STEPS * WORD_LETTERS and high - low <= len(work.branches):
                top = word_step(text, search, work, sink, top, low, high, depth)
            else:
                top = pivot_step(text, search, work, sink, top, low, high, depth)
        if top == NO_TASK:
            return
        top, low, high, depth = pop_task(work.keys, top)


@kernel
def sort_groups(
    text: Text, search: Search, work: Workspace, sink: np.ndarray, records: np.ndarray, seed_length: int
) -> None:
    """List the maxmers that start with the seed of a live group, or with its reverse complement."""
    end = 0
    while end < len(records):
        start, live = end, get(records, end) >> LIVE_SHIFT
        while end == start or (end < len(records) and get(records, end) >> LIVE_SHIFT == 0):
            end += 1
        # A large group fetches its own text as it goes.
        for index in range(max(start + _LOOK_AHEAD, end), min(end + _LOOK_AHEAD, len(records))):
            word = _position(get(records, index)) >> 5
            prefetch(text.words, word - 2)
            prefetch(text.words, word + 4)
        is_palindrome = get(records, start) >> PALINDROME_SHIFT & 1
        size = 0
        for side in (LIVE_LEFT, LIVE_RIGHT):
            if not live & side:
                continue
            for index in range(start, end):
                put(work.members, size, _member(get(records, index), side == LIVE_RIGHT, seed_length))
                size += 1
            if side == LIVE_RIGHT or not is_palindrome:  # both readings of a palindrome form one group
                _sort_group(text, search, work, sink, size, seed_length)
                size = 0
