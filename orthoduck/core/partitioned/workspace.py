"""The buffers with which one thread sorts the suffixes of a group.

A *member* of a group is one word: `site << 7 | is near an end << 6 | genome << 5 | left letter`. Its low six
bits are thus its bit in a letter set.

A *task* is a range of members that agree on their first letters and still hold a left-maximal pair.
Waiting tasks form a linked list inside their own, unused keys, and so take no memory.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.core.partitioned.layout import CLEARANCE
from orthoduck.core.partitioned.sorting import STACK_WORDS
from orthoduck.core.rules import GENOME_SHIFT, can_differ
from orthoduck.core.text import NULL, Text, is_reverse, letter_at, room
from orthoduck.runtime.jit import get, inline, put
from orthoduck.runtime.vectors import LANES

SITE_SHIFT, NEAR_END, LETTER_SET_BIT = 7, 64, 63
FORWARD, REVERSE = 1, 2  # in a set of strands
WORD_LETTERS = 29
COUNT_BITS, COUNT_MASK = 5, 31  # of a word's key, below its letters: how many of them lie within the segment
MOST_RARE = 2 * LANES  # members with a rare left letter, in a range that is screened
LARGEST_SPLIT = 1 << 20  # a step of one word copies its members; larger tasks take a pivot, in place
_BRANCHES = 4 * (WORD_LETTERS + 1)
MAX_MEMBERS = (1 << 31) - 1
NO_TASK = MAX_MEMBERS


class Workspace(NamedTuple):
    members: np.ndarray
    keys: np.ndarray
    stack: np.ndarray  # for the sort
    deeper: np.ndarray  # members beyond a node of a pivot's path, by their bit in a letter set
    census: np.ndarray  # occurrences of one maxmer, by that bit and their right letter
    # For a step of one word:
    keys_aside: np.ndarray  # while a range is split
    members_aside: np.ndarray
    branches: np.ndarray  # of those
    branch_sizes: np.ndarray
    branch_lefts: np.ndarray
    branch_starts: np.ndarray
    ranges: np.ndarray  # that wait to be split
    nodes: np.ndarray  # that wait to be listed
    # For each member of a range that has a rare left letter:
    probes: np.ndarray  # its letters, marked with the other genome
    reaches: np.ndarray  # how far a member of the other genome follows it
    node_lefts: np.ndarray  # the left letters of all that follow it so far


def new_workspace(size: int) -> Workspace:
    aside = min(size, LARGEST_SPLIT)
    return Workspace(
        members=np.empty(size, np.int64),
        keys=np.empty(size, np.int64),
        stack=np.empty(STACK_WORDS, np.int64),
        deeper=np.empty(64, np.int64),
        census=np.zeros((64, 5), np.int64),
        keys_aside=np.empty(aside, np.int64),
        members_aside=np.empty(aside, np.int64),
        branches=np.empty(aside, np.uint8),
        branch_sizes=np.zeros(_BRANCHES, np.int64),
        branch_lefts=np.zeros(_BRANCHES, np.int64),
        branch_starts=np.empty(_BRANCHES, np.int64),
        ranges=np.empty(4 * _BRANCHES * WORD_LETTERS, np.int64),
        nodes=np.empty(4 * _BRANCHES, np.int64),
        probes=np.zeros(MOST_RARE + LANES, np.int64),
        reaches=np.zeros(MOST_RARE + LANES, np.int64),
        node_lefts=np.zeros(MOST_RARE + LANES, np.int64),
    )


def workspace_bytes(size: int) -> int:
    return 16 * size + 17 * min(size, LARGEST_SPLIT)


@inline
def site_of(member: int) -> int:
    return member >> SITE_SHIFT


@inline
def left_set(member: int) -> int:
    return 1 << (member & LETTER_SET_BIT)


@inline
def strand_set(member: int) -> int:
    """`FORWARD` or `REVERSE` for a member of genome 1, and 0 for one of genome 2."""
    return (~member >> GENOME_SHIFT & 1) << is_reverse(site_of(member))


@inline
def letters_ahead(text: Text, member: int, wanted: int) -> int:
    """How many of the first `wanted` letters of a member's suffix lie within its segment."""
    if member & NEAR_END or wanted > CLEARANCE:
        return min(wanted, room(text, site_of(member)))
    return wanted


@inline
def right_letter(text: Text, member: int, length: int) -> int:
    """The letter after the first `length` of a member's suffix."""
    if letters_ahead(text, member, length + 1) <= length:
        return NULL
    return letter_at(text, site_of(member) + length)


@inline
def push_task(keys: np.ndarray, top: int, low: int, high: int, depth: int, lefts: int) -> int:
    """Queue a range, unless no pair in it differs on the left. Returns the new top of the list."""
    if not can_differ(lefts):
        return top
    put(keys, low, depth)
    put(keys, low + 1, top << 31 | high)
    return low


@inline
def pop_task(keys: np.ndarray, top: int) -> tuple[int, int, int, int]:
    """Returns the new top of the list, and the task's range and depth."""
    link = get(keys, top + 1)
    return link >> 31, top, link & MAX_MEMBERS, get(keys, top)
