"""Split a task by its next 29 letters, and visit the branching nodes among them from the bottom up.

A key holds the letters above five bits that tell how many of them lie within the segment. So a suffix
that ends sorts before those that go on, and shares nothing beyond its end.
"""

import numpy as np

from orthoduck.core.partitioned.listing import list_maxmer
from orthoduck.core.partitioned.sorting import sort_by_key
from orthoduck.core.partitioned.workspace import WORD_LETTERS, Workspace, left_set, push_task, site_of
from orthoduck.core.rules import Search, add_branch, is_listed
from orthoduck.core.text import Text, prefetch_word, read_word, room
from orthoduck.runtime.jit import get, inline, kernel, leading_zeros, put, shift_right

_COUNT_BITS, _COUNT_MASK = 5, 31
_LOOK_AHEAD = 16
_DEPTH, _LOW, _LEFTS, _LONE_LEFTS, _HAS_MATCH = range(5)


@inline
def _read_keys(text: Text, work: Workspace, low: int, high: int, depth: int) -> None:
    for index in range(low, high):
        prefetch_word(text, site_of(get(work.members, min(index + _LOOK_AHEAD, high - 1))) + depth)
        site = site_of(get(work.members, index))
        count = min(WORD_LETTERS, room(text, site) - depth)
        letters = shift_right(read_word(text, site + depth), 1) >> 63 - 2 * count
        put(work.keys, index, letters << 2 * (WORD_LETTERS - count) + _COUNT_BITS | count)


@inline
def _common_letters(key: int, other: int) -> int:
    return min((leading_zeros(key ^ other) - 1) >> 1, key & _COUNT_MASK, other & _COUNT_MASK)


@kernel
def word_step(
    text: Text, search: Search, work: Workspace, sink: np.ndarray, top: int, low: int, high: int, depth: int
) -> int:
    """Returns the new top of the task list."""
    keys, nodes = work.keys, work.open_nodes
    _read_keys(text, work, low, high, depth)
    sort_by_key(keys, work.members, low, high, work.stack)
    # The deepest open node stays in these variables, and its ancestors in `nodes`.
    node_depth, node_low, lefts, lone_lefts, has_match, ancestors = -1, low, 0, 0, False, 0
    end = low
    while end < high:
        start, key, branch = end, get(keys, end), left_set(get(work.members, end))
        end += 1
        while end < high and get(keys, end) == key and key & _COUNT_MASK == WORD_LETTERS:
            branch |= left_set(get(work.members, end))
            end += 1
        common = _common_letters(key, get(keys, end)) if end < high else -1
        top = push_task(keys, top, start, end, depth + WORD_LETTERS, branch)
        while common < node_depth:
            lefts, lone_lefts, has_match = add_branch(lefts, lone_lefts, has_match, branch)
            length = depth + node_depth
            if is_listed(search.keep, lefts, lone_lefts, has_match) and length >= search.min_length:
                list_maxmer(text, search, work, sink, node_low, node_low, end, length, lefts)
            start, branch, ancestors = node_low, lefts, ancestors - 1
            node = nodes[ancestors]
            node_depth, node_low, lefts = node[_DEPTH], node[_LOW], node[_LEFTS]
            lone_lefts, has_match = node[_LONE_LEFTS], node[_HAS_MATCH] != 0
        if common > node_depth:
            node = nodes[ancestors]
            node[_DEPTH], node[_LOW], node[_LEFTS] = node_depth, node_low, lefts
            node[_LONE_LEFTS], node[_HAS_MATCH] = lone_lefts, has_match
            node_depth, node_low, lefts, lone_lefts, has_match = common, start, 0, 0, False
            ancestors += 1
        lefts, lone_lefts, has_match = add_branch(lefts, lone_lefts, has_match, branch)
    return top
