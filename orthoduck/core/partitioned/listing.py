"""Step 4: write out one maxmer, its listed occurrences, and the census of the others.

A maxmer and its reverse complement are one, so the sort could meet it from either end. It is listed from the
end at which genome 1 reads it on the forward strand. So the sort may skip all that genome 1 has only on the
reverse strand. If genome 1 has it on both, it is listed from the end at which it sorts lower. Either way, it
is written as the lower of the two readings.
"""

import numpy as np

from orthoduck.core import census, rows
from orthoduck.core.partitioned.workspace import (
    FORWARD,
    LETTER_SET_BIT,
    REVERSE,
    Workspace,
    right_letter,
    site_of,
    strand_set,
)
from orthoduck.core.rules import Search
from orthoduck.core.text import MIRROR, Text, common_length, forward_start, is_reverse, letter_at
from orthoduck.runtime.jit import get, inline, kernel, trailing_zeros

_SMALLER, _PALINDROME, _LARGER = range(3)


@inline
def _against_reverse_complement(text: Text, search: Search, site: int, length: int) -> int:
    if not search.both_strands:
        return _SMALLER
    mirror = MIRROR - site - length
    common = common_length(text, site, mirror, 0, length)
    if common == length:
        return _PALINDROME
    return _SMALLER if letter_at(text, site + common) < letter_at(text, mirror + common) else _LARGER


@inline
def _list_occurrence(sink: np.ndarray, member: int, length: int, right: int, mirrored: bool) -> None:
    site, context = site_of(member), census.context(member & LETTER_SET_BIT, right, mirrored)
    rows.push_occurrence(sink, forward_start(site, length), is_reverse(site) != mirrored, context)


@inline
def list_mum(text: Text, search: Search, sink: np.ndarray, one: int, two: int, length: int) -> None:
    """`list_maxmer` for one member of each genome, of which genome 1's is forward. Neither is nested."""
    if rows.only_counts(sink):
        sink[rows.COUNTED] += 2
        return
    order = _against_reverse_complement(text, search, site_of(one), length)
    rows.push_maxmer(sink, length, order == _PALINDROME)
    for member in (two, one):
        _list_occurrence(sink, member, length, right_letter(text, member, length), order == _LARGER)


@kernel
def list_maxmer(
    text: Text,
    search: Search,
    work: Workspace,
    sink: np.ndarray,
    low: int,
    middle: int,
    high: int,
    length: int,
    lefts: int,
    strands: int,
) -> None:
    """List the string that members `low` to `high` share, unless it is listed from its other end.

    Those before `middle` share one more letter. They are counted in `work.deeper`, and `strands` is the set
    of their strands in genome 1. They are looked at only if they are listed, so a long periodic run is not
    read again for each of its lengths.
    """
    for index in range(middle, high):
        strands |= strand_set(get(work.members, index))
    if not strands & FORWARD:
        return
    order = _against_reverse_complement(text, search, site_of(get(work.members, low)), length)
    mirrored = order == _LARGER
    if mirrored and strands & REVERSE:
        return
    if rows.only_counts(sink):
        sink[rows.COUNTED] += high - low
        return
    rights = _take_census(text, work, low, middle, high, length, lefts)
    unlisted = census.unlisted_letters(search.keep, lefts, rights)
    rows.push_maxmer(sink, length, order == _PALINDROME)
    to_list = census.write_census(work.census, sink, lefts, rights, unlisted, mirrored)
    while to_list:
        high -= 1
        member = get(work.members, high)
        left_bit = member & LETTER_SET_BIT
        if unlisted[0] >> left_bit & 1:
            continue
        right = right_letter(text, member, length)
        if not census.is_unlisted(left_bit, right, unlisted):
            _list_occurrence(sink, member, length, right, mirrored)
            to_list -= 1


@inline
def _take_census(
    text: Text, work: Workspace, low: int, middle: int, high: int, length: int, lefts: int
) -> int:
    """Count the occurrences by context. Returns the set of right letters."""
    rights = 0
    for index in range(middle, high):
        member = get(work.members, index)
        right = right_letter(text, member, length)
        work.census[member & LETTER_SET_BIT, right] += 1
        rights |= 1 << census.right_bit(member, right)
    if middle > low:
        right = right_letter(text, get(work.members, low), length)
        while lefts:
            left_bit, lefts = trailing_zeros(lefts), lefts & lefts - 1
            work.census[left_bit, right] += work.deeper[left_bit]
            rights |= (work.deeper[left_bit] > 0) << census.right_bit(left_bit, right)
    return rights
