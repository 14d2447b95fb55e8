"""Tell a seed's partition, either for one seed or for 32 positions at once.

A seed's *fold* is the first half of the exclusive or of the seed and its reverse complement, so it is the
same on both strands. Letter j of the partition is the exclusive or of the fold's letters j, j + 1 and j + 4.
That is linear, so a few shifts of the packed text find the seeds that a pass wants, and it makes no others.
It is also triangular: the partition and the rest of the seed imply the seed's first letters.
"""

import numpy as np

from orthoduck.core.partitioned.layout import Layout
from orthoduck.core.text import reverse_complement
from orthoduck.runtime.jit import get, inline, put, shift_right

_NEAR_TAP, _FAR_TAP = 1, 4
_MARKED_LETTERS = 3
_LOW_BITS = 0x5555555555555555  # of each letter


@inline
def both_readings(window: int, seed_length: int) -> tuple[int, int, int]:
    """For the seed at a window's second letter: the window as the other strand reads it, and both seeds."""
    spare = 64 - 2 * seed_length
    mirrored = reverse_complement(window) << spare - 4
    return mirrored, shift_right(window << 2, spare), shift_right(mirrored << 2, spare)


@inline
def partition_of(difference: int, layout: Layout) -> int:
    """Takes the exclusive or of a seed and its reverse complement, in the highest bits."""
    fold = difference & ~shift_right(-1, layout.seed_length & ~1)
    return shift_right(fold ^ fold << 2 * _NEAR_TAP ^ fold << 2 * _FAR_TAP, 64 - layout.partition_bits)


@inline
def implied_bits(layout: Layout) -> int:
    """The first bits of a seed, which its record need not hold."""
    return min(layout.partition_bits, layout.seed_length & ~1)


@inline
def _letters_at(high: int, low: int, offset: int) -> int:
    return high << 2 * offset | shift_right(shift_right(low, 1), 63 - 2 * offset)


@inline
def list_partitions(high: int, low: int, layout: Layout, partitions: np.ndarray) -> None:
    """The partition of the seed at each position of the word `high`."""
    last = reverse_complement(_letters_at(high, low, layout.seed_length - 1))
    earlier = reverse_complement(high) << 1 << 65 - 2 * layout.seed_length if layout.seed_length > 1 else 0
    for offset in range(min(32, len(partitions))):
        difference = _letters_at(high, low, offset) ^ _letters_at(last, earlier, 31 - offset)
        put(partitions, offset, partition_of(difference, layout))


@inline
def _fold_letters(high: int, low: int, letter: int, seed_length: int) -> int:
    """One letter of the fold of the seed at each position of the word `high`."""
    letters = _letters_at(high, low, letter) ^ ~_letters_at(high, low, max(seed_length - 1 - letter, 0))
    return letters & -(letter < seed_length >> 1)


@inline
def _spread(number: int, letter: int) -> int:
    """One letter of a number that starts in the highest bits, at every position of a word."""
    return (number >> 62 - 2 * letter & 3) * _LOW_BITS


@inline
def _misfits(high: int, low: int, letter: int, seed_length: int, prefix: int, fixed: int) -> int:
    letters = (
        _fold_letters(high, low, letter, seed_length)
        ^ _fold_letters(high, low, letter + _NEAR_TAP, seed_length)
        ^ _fold_letters(high, low, letter + _FAR_TAP, seed_length)
    )
    return (letters ^ _spread(prefix, letter)) & _spread(fixed, letter)


@inline
def mark_seeds(words: np.ndarray, layout: Layout, partition: int, varying: int, marks: np.ndarray) -> None:
    """Set bit `2 * offset` of its word for each position whose seed may lie in a block of partitions.

    The block's partitions differ from `partition` only in the bits of `varying`.
    """
    prefix, fixed = partition << 64 - layout.partition_bits, ~varying << 64 - layout.partition_bits
    for index in range(len(words) - 1):
        high, low, misfits = get(words, index), get(words, index + 1), 0
        for letter in range(_MARKED_LETTERS):
            misfits |= _misfits(high, low, letter, layout.seed_length, prefix, fixed)
        # The reverse complement puts the first position in the lowest bits, and turns misfits into fits.
        put(marks, index, reverse_complement(misfits | misfits >> 1) & _LOW_BITS)
