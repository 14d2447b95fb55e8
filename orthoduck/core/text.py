"""The joined text: the segments of both genomes end to end, at 2 bits a base.

A *site* is a place from which to read along one strand. A forward site is a position in the text.
The reverse site `MIRROR - p` reads the complement backwards from just before position p. So adding
to a site moves along its strand, whichever that is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.runtime.jit import (
    choose,
    get,
    inline,
    kernel,
    leading_zeros,
    prefetch,
    put,
    shift_right,
    swap_bytes,
    trailing_zeros,
)

MIRROR = 1 << 41
_FIRST_REVERSE_SITE = MIRROR // 2
NULL = 0  # the letter code of an N or an end; A, C, G and T are 1 to 4
DNA = "ACGT"
_CACHED_HINTS = 1 << 14


class Text(NamedTuple):
    words: np.ndarray  # 32 bases each, the first in the highest bits; one spare word before, two after
    bounds: np.ndarray  # where each segment starts, and where the last one ends
    hints: np.ndarray  # the segment at every position that is a multiple of 2 ** hint_bits
    hint_bits: int
    genome2_start: int

    @property
    def size(self) -> int:
        return int(self.bounds[-1])


def join_text(packed: Sequence[list[np.ndarray]], segment_lengths: Sequence[np.ndarray]) -> Text:
    """Join two genomes. Their lists of packed words are emptied on the way, to bound the memory."""
    bounds = np.concatenate([[0], *segment_lengths]).cumsum()
    genome2_start = int(bounds[len(segment_lengths[0])])
    words = np.zeros(int(bounds[-1]) // 32 + 4, np.int64)
    for pieces, position in zip(packed, (0, genome2_start), strict=True):
        while pieces:
            piece = pieces.pop(0)
            _paste(piece, words, position)
            position += 32 * len(piece)
    return index_text(words, bounds, genome2_start)


def index_text(words: np.ndarray, bounds: np.ndarray, genome2_start: int) -> Text:
    hint_bits = (int(bounds[-1]) // max(4 * len(bounds), min(64 * len(bounds), _CACHED_HINTS))).bit_length()
    positions = np.arange((bounds[-1] >> hint_bits) + 2) << hint_bits
    hints = np.searchsorted(bounds[:-1], positions, side="right") - 1
    return Text(words, bounds, hints, hint_bits, genome2_start)


@kernel
def _paste(piece: np.ndarray, words: np.ndarray, position: int) -> None:
    first, bits = (position >> 5) + 1, 2 * (position & 31)
    spill = get(words, first)
    for index in range(len(piece)):
        put(words, first + index, spill | shift_right(get(piece, index), bits))
        spill = get(piece, index) << 1 << 63 - bits
    put(words, first + len(piece), spill)


@inline
def reverse_complement(word: int) -> int:
    word = swap_bytes(~word)
    word = (word >> 4) & 0x0F0F0F0F0F0F0F0F | (word & 0x0F0F0F0F0F0F0F0F) << 4
    return (word >> 2) & 0x3333333333333333 | (word & 0x3333333333333333) << 2


@inline
def complement(letter: int) -> int:
    return 5 - letter if letter != NULL else NULL


@inline
def is_reverse(site: int) -> bool:
    return site >= _FIRST_REVERSE_SITE


@inline
def forward_start(site: int, length: int) -> int:
    """The lowest position of the `length` letters that are read from `site`."""
    return choose(is_reverse(site), MIRROR - site - length, site)


@inline
def forward_word(text: Text, position: int) -> int:
    index, bits = (position >> 5) + 1, 2 * (position & 31)
    return get(text.words, index) << bits | shift_right(shift_right(get(text.words, index + 1), 1), 63 - bits)


@inline
def prefetch_word(text: Text, site: int) -> None:
    index = (forward_start(site, 32) >> 5) + 1
    prefetch(text.words, index)
    prefetch(text.words, index + 1)


@inline
def segment_at(text: Text, position: int) -> int:
    hint = position >> text.hint_bits
    low = get(text.hints, hint)
    low += get(text.bounds, low + 1) <= position  # between two hints there is seldom more than one bound
    if position < get(text.bounds, low + 1):
        return low
    high = get(text.hints, hint + 1)
    while low < high:
        middle = (low + high + 1) >> 1
        if get(text.bounds, middle) <= position:
            low = middle
        else:
            high = middle - 1
    return low


@inline
def count_below(ordered: np.ndarray, value: int) -> int:
    """`np.searchsorted`, which is slow to compile."""
    low, high = 0, len(ordered)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if ordered[middle] < value else (low, middle)
    return low


@inline
def room(text: Text, site: int) -> int:
    """The letters from `site`, which must lie on a base, to the end of its segment."""
    position = forward_start(site, 1)
    segment = segment_at(text, position)
    behind, ahead = position + 1 - get(text.bounds, segment), get(text.bounds, segment + 1) - position
    return choose(is_reverse(site), behind, ahead)


@inline
def letter_at(text: Text, site: int) -> int:
    """The first letter that is read from `site`, heedless of the end of the segment."""
    position = forward_start(site, 1)
    code = get(text.words, (position >> 5) + 1) >> 62 - 2 * (position & 31) & 3
    return choose(is_reverse(site), 4 - code, code + 1)


@inline
def common_length(text: Text, site: int, other: int, known: int, limit: int) -> int:
    """How far two sites read alike, given that they do for `known` letters; at most `limit`."""
    while known < limit:
        # Both words are held as the forward strand has that of `site`, so on one strand neither is turned.
        word = forward_word(text, forward_start(site + known, 32))
        other_word = forward_word(text, forward_start(other + known, 32))
        if is_reverse(site) != is_reverse(other):
            other_word = reverse_complement(other_word)
        difference = word ^ other_word
        if difference:
            equal_bits = choose(is_reverse(site), trailing_zeros(difference), leading_zeros(difference))
            return min(limit, known + (equal_bits >> 1))
        known += 32
    return limit


@kernel
def unpack(words: np.ndarray, start: int, codes: np.ndarray) -> None:
    """Fill `codes` with the letter codes from position `start` on."""
    for index in range(len(codes)):
        position = start + index
        put(codes, index, np.uint8((get(words, (position >> 5) + 1) >> 62 - 2 * (position & 31) & 3) + 1))
