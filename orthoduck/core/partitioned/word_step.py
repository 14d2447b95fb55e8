"""Split a task by its next 29 letters, as far as a left-maximal pair remains.

A *key* holds the letters above five bits that tell how many of them lie within the segment. A *split* is a
counting sort of a range by where its keys leave a consensus, and by which letter. That visits all the nodes
on the consensus's path at once. Its *branches* are numbered `4 * (29 - letters in common) + letter`,
where the letter is 0 for a key that ends. Only the branches that can still hold a match are split again.

When only nems are kept, a small range is first screened, and most need no split.
"""

import numpy as np

from orthoduck.core.partitioned.layout import CLEARANCE
from orthoduck.core.partitioned.listing import list_maxmer
from orthoduck.core.partitioned.screening import push_whole_words, screen
from orthoduck.core.partitioned.workspace import (
    COUNT_MASK,
    NEAR_END,
    WORD_LETTERS,
    Workspace,
    left_set,
    letters_ahead,
    push_task,
    site_of,
)
from orthoduck.core.rules import KEEP_NEM, Search, add_branch, can_differ, is_listed
from orthoduck.core.text import (
    Text,
    forward_start,
    forward_word,
    is_reverse,
    prefetch_word,
    reverse_complement,
)
from orthoduck.runtime.jit import (
    choose,
    get,
    inline,
    kernel,
    leading_zeros,
    put,
    shift_right,
    trailing_zeros,
    widen,
)

_LOOK_AHEAD = 96
_LOW, _HIGH, _COMMON, _LEFTS = range(4)


@inline
def _read_keys(text: Text, work: Workspace, low: int, high: int, depth: int) -> None:
    """Only the first loop waits for memory. The second runs in vector lanes, and the third is rare."""
    for index in range(low, high):
        if index + _LOOK_AHEAD < high:
            prefetch_word(text, site_of(get(work.members, index + _LOOK_AHEAD)) + depth)
        site = site_of(get(work.members, index))
        put(work.keys, index, forward_word(text, forward_start(site + depth, 32)))
    flags = 0
    for index in range(low, high):
        word, member = get(work.keys, index), get(work.members, index)
        word = choose(is_reverse(site_of(member)), reverse_complement(word), word)
        put(work.keys, index, shift_right(word, 1) & ~COUNT_MASK | WORD_LETTERS)
        flags |= member
    if flags & NEAR_END or depth + WORD_LETTERS > CLEARANCE:
        for index in range(low, high):
            count = letters_ahead(text, get(work.members, index), depth + WORD_LETTERS) - depth
            put(work.keys, index, get(work.keys, index) & ~COUNT_MASK | count)


@inline
def _tally(work: Workspace, low: int, high: int) -> tuple[int, int]:
    """Set a range aside, and sum up each branch. Returns the set of branches, in two words."""
    one, two, three = get(work.keys, low), get(work.keys, (low + high) >> 1), get(work.keys, high - 1)
    consensus, deep, shallow = one & two | three & (one | two), 0, 0
    for index in range(high - low):  # in vector lanes
        key = get(work.keys, low + index)
        common = min(leading_zeros(key ^ consensus | COUNT_MASK) - 1 >> 1, key & COUNT_MASK)
        letter = (key ^ consensus) >> 61 - 2 * common & 3 * (common < key & COUNT_MASK)
        branch = 4 * (WORD_LETTERS - common) + letter
        deep, shallow = deep | (branch < 64) << (branch & 63), shallow | branch >> 6 << (branch & 63)
        put(work.keys_aside, index, key)
        put(work.branches, index, np.uint8(branch))
    for index in range(high - low):
        member, branch = get(work.members, low + index), widen(get(work.branches, index))
        put(work.members_aside, index, member)
        put(work.branch_sizes, branch, get(work.branch_sizes, branch) + 1)
        put(work.branch_lefts, branch, get(work.branch_lefts, branch) | left_set(member))
    return deep, shallow


@inline
def _first_branch(deep: int, shallow: int) -> int:
    """128 if there is none."""
    return trailing_zeros(deep) + (deep == 0) * trailing_zeros(shallow)


@inline
def _note(table: np.ndarray, row: int, low: int, high: int, common: int, lefts: int) -> None:
    put(table, 4 * row + _LOW, low)
    put(table, 4 * row + _HIGH, high)
    put(table, 4 * row + _COMMON, common)
    put(table, 4 * row + _LEFTS, lefts)


@inline
def _noted(table: np.ndarray, row: int) -> tuple[int, int, int, int]:
    at = 4 * row
    return get(table, at + _LOW), get(table, at + _HIGH), get(table, at + _COMMON), get(table, at + _LEFTS)


@inline
def _visit(work: Workspace, keep: int, low: int, deep: int, shallow: int, waiting: int) -> tuple[int, int]:
    """Give each branch its place, deepest first, and note the ranges to split and the nodes to list.

    Returns the numbers of both. Each is noted whether needed or not: a test could not be predicted.
    """
    end, listed, lefts, lone_lefts, has_match = low, 0, 0, 0, False
    following = _first_branch(deep, shallow)
    while deep | shallow:
        branch, deep, shallow = following, deep & deep - 1, shallow & shallow - (deep == 0)
        following, common = _first_branch(deep, shallow), WORD_LETTERS - (branch >> 2)
        start, end, own = end, end + get(work.branch_sizes, branch), get(work.branch_lefts, branch)
        put(work.branch_starts, branch, start)
        put(work.branch_sizes, branch, 0)
        put(work.branch_lefts, branch, 0)
        lefts, lone_lefts, has_match = add_branch(lefts, lone_lefts, has_match, own)
        if (branch & 3 == 0) & (branch != 0):  # keys that end share no next letter
            lone_lefts, has_match = lone_lefts | own, has_match | can_differ(own)
        else:
            _note(work.ranges, waiting, start, end, min(common + 1, WORD_LETTERS), own)
            waiting += can_differ(own)
        if following >> 2 != branch >> 2:
            _note(work.nodes, listed, low, end, common, lefts)
            listed += is_listed(keep, lefts, lone_lefts, has_match) & (branch != 0)
            _, lone_lefts, has_match = add_branch(0, 0, False, lefts)
    return waiting, listed


@inline
def _put_back(work: Workspace, size: int) -> None:
    for index in range(size):
        branch = widen(get(work.branches, index))
        place = get(work.branch_starts, branch)
        put(work.branch_starts, branch, place + 1)
        put(work.keys, place, get(work.keys_aside, index))
        put(work.members, place, get(work.members_aside, index))


@kernel
def word_step(
    text: Text, search: Search, work: Workspace, sink: np.ndarray, top: int, low: int, high: int, depth: int
) -> int:
    """Returns the new top of the task list."""
    _read_keys(text, work, low, high, depth)
    _note(work.ranges, 0, low, high, 0, 0)
    waiting = 1
    while waiting:
        waiting -= 1
        low, high, common, lefts = _noted(work.ranges, waiting)
        if common == WORD_LETTERS or high - low == 2:
            top = push_task(work.keys, top, low, high, depth + common, lefts)
            continue
        rare_count = screen(work, low, high) if search.keep == KEEP_NEM else 0
        if rare_count:
            top = push_whole_words(work, rare_count, top, low, high, depth + WORD_LETTERS)
            continue
        deep, shallow = _tally(work, low, high)
        earlier = waiting
        waiting, listed = _visit(work, search.keep, low, deep, shallow, waiting)
        if listed or waiting > earlier:
            _put_back(work, high - low)
        for node in range(listed):
            _, end, common, lefts = _noted(work.nodes, node)
            if depth + common >= search.min_length:
                list_maxmer(text, search, work, sink, low, low, end, depth + common, lefts, 0)
    return top
