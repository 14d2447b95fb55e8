"""Step 4: write out one maxmer, its listed occurrences, and the census of the others."""

import numpy as np

from orthoduck.core import census, rows
from orthoduck.core.partitioned.workspace import LETTER_SET_BIT, Workspace, right_letter, site_of
from orthoduck.core.rules import Search
from orthoduck.core.text import (
    MIRROR,
    Text,
    common_length,
    forward_start,
    is_reverse,
    read_word,
)
from orthoduck.runtime.jit import get, inline, kernel, shift_right, trailing_zeros

_SMALLER, _PALINDROME, _LARGER = range(3)


@inline
def _against_reverse_complement(text: Text, site: int, length: int) -> int:
    mirror = MIRROR - site - length
    common = common_length(text, site, mirror, 0, length)
    if common == length:
        return _PALINDROME
    own, other = read_word(text, site + common), read_word(text, mirror + common)
    return _SMALLER if shift_right(own, 62) < shift_right(other, 62) else _LARGER


@inline
def _list_occurrence(sink: np.ndarray, member: int, length: int, right: int) -> None:
    site, context = site_of(member), census.context(member & LETTER_SET_BIT, right)
    rows.push_occurrence(sink, forward_start(site, length), is_reverse(site), context)


@inline
def list_mum(text: Text, search: Search, sink: np.ndarray, one: int, two: int, length: int) -> None:
    """`list_maxmer` for a string with one occurrence in each genome. Neither is nested, so there is no census."""
    order = _against_reverse_complement(text, site_of(one), length) if search.both_strands else _SMALLER
    if order == _LARGER:
        return
    if rows.only_counts(sink):
        sink[rows.COUNTED] += 2
        return
    rows.push_maxmer(sink, length, order == _PALINDROME)
    for member in (two, one):
        _list_occurrence(sink, member, length, right_letter(text, member, length))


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
) -> None:
    """List the string that members `low` to `high` share, if it is not above its reverse complement.

    Those before `middle` share one more letter and are counted in `work.deeper`. They are looked at
    only if they are listed, so a long periodic run is not read again for each of its lengths.
    """
    site = site_of(get(work.members, low))
    order = _against_reverse_complement(text, site, length) if search.both_strands else _SMALLER
    if order == _LARGER:
        return
    if rows.only_counts(sink):
        sink[rows.COUNTED] += high - low
        return
    rights = _take_census(text, work, low, middle, high, length, lefts)
    unlisted = census.unlisted_letters(search.keep, lefts, rights)
    rows.push_maxmer(sink, length, order == _PALINDROME)
    to_list = census.write_census(work.census, sink, lefts, rights, unlisted)
    while to_list:
        high -= 1
        member = get(work.members, high)
        left_bit = member & LETTER_SET_BIT
        if unlisted[0] >> left_bit & 1:
            continue
        right = right_letter(text, member, length)
        if not census.is_unlisted(left_bit, right, unlisted):
            _list_occurrence(sink, member, length, right)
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
