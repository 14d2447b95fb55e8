"""Split a deep task by how far each member follows one of them, the pivot.

Long repeats would take many steps of one word; this step crosses a window that grows with the depth.
In a tandem repeat the members overlap, and each one's reach follows from the last one's, as in the
Z-algorithm. So a periodic run is read once a step, not once a member.

A key is `(window - reach) << 3 | next letter`: the members that follow the pivot furthest sort first.
"""

import numpy as np

from orthoduck.core.partitioned.listing import list_maxmer
from orthoduck.core.partitioned.sorting import arbitrary_index, sort_by_key
from orthoduck.core.partitioned.workspace import (
    LETTER_SET_BIT,
    Workspace,
    left_set,
    push_task,
    site_of,
    strand_set,
)
from orthoduck.core.rules import Search, add_branch, is_listed
from orthoduck.core.text import NULL, Text, common_length, letter_at, prefetch_word, room
from orthoduck.runtime.jit import get, inline, kernel, put

_WINDOW_GROWTH = 16
_WORTH_ORDERING = 32
_LETTER_BITS, _LETTER_MASK = 3, 7
_LOOK_AHEAD = 8


@inline
def _order_by_site(work: Workspace, low: int, high: int) -> None:
    for index in range(low + 1, high):
        if get(work.members, index - 1) > get(work.members, index):
            sort_by_key(work.members, work.keys, low, high, work.stack)
            return


@inline
def _measure_reaches(text: Text, work: Workspace, low: int, high: int, depth: int, window: int) -> None:
    pivot = site_of(get(work.members, arbitrary_index(low, high, depth)))
    pivot_limit = min(window, room(text, pivot))
    previous = previous_reach = shift = self_overlap = 0
    for index in range(low, high):
        prefetch_word(text, site_of(get(work.members, min(index + _LOOK_AHEAD, high - 1))) + depth)
        site = site_of(get(work.members, index))
        own_limit = min(window, room(text, site))
        limit, known = min(pivot_limit, own_limit), depth
        if site == pivot:
            known = limit
        elif 0 < site - previous < previous_reach - depth:
            if site - previous != shift:
                shift = site - previous
                self_overlap = common_length(text, pivot, pivot + shift, depth, pivot_limit - shift)
            known = min(previous_reach - shift, self_overlap)
        reach = common_length(text, site, pivot, known, limit)
        letter = letter_at(text, site + reach) if reach < own_limit else NULL
        put(work.keys, index, window - reach << _LETTER_BITS | letter)
        previous, previous_reach = site, reach


@inline
def _next_branch(work: Workspace, start: int, high: int) -> tuple[int, int]:
    """The end and the left letters of the members with one key. A NULL letter is shared by none."""
    key, end, lefts = get(work.keys, start), start + 1, left_set(get(work.members, start))
    while end < high and get(work.keys, end) == key and (key == 0 or key & _LETTER_MASK != NULL):
        lefts |= left_set(get(work.members, end))
        end += 1
    return end, lefts


@kernel
def pivot_step(
    text: Text, search: Search, work: Workspace, sink: np.ndarray, top: int, low: int, high: int, depth: int
) -> int:
    """Visit the nodes on the pivot's path, deepest first. Returns the new top of the task list."""
    window = depth * _WINDOW_GROWTH
    if high - low > _WORTH_ORDERING:
        _order_by_site(work, low, high)
    _measure_reaches(text, work, low, high, depth, window)
    sort_by_key(work.keys, work.members, low, high, work.stack)
    work.deeper[:] = 0
    end, lefts, strands = low, 0, 0
    while end < high:
        middle, shortfall = end, get(work.keys, end) >> _LETTER_BITS
        length = window - shortfall
        lefts, lone_lefts, has_match = add_branch(0, 0, False, lefts)
        while end < high and get(work.keys, end) >> _LETTER_BITS == shortfall:
            start = end
            end, branch = _next_branch(work, start, high)
            top = push_task(work.keys, top, start, end, min(length + 1, window), branch)
            lefts, lone_lefts, has_match = add_branch(lefts, lone_lefts, has_match, branch)
        if shortfall and length >= search.min_length and is_listed(search.keep, lefts, lone_lefts, has_match):
            list_maxmer(text, search, work, sink, low, middle, end, length, lefts, strands)
        for index in range(middle, end):
            work.deeper[get(work.members, index) & LETTER_SET_BIT] += 1
            strands |= strand_set(get(work.members, index))
    return top
