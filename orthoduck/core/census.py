"""Count one maxmer's occurrences by context, and tell those to list from those only to count.

A census is indexed by an occurrence's bit in a set of left letters, and by its right letter.
"""

import numpy as np

from orthoduck.core import rows
from orthoduck.core.rules import GENOME_SHIFT, KEEP_ALL, shared
from orthoduck.core.text import complement
from orthoduck.runtime.jit import inline, trailing_zeros


@inline
def right_bit(left_bit: int, right: int) -> int:
    return left_bit & 1 << GENOME_SHIFT | right


@inline
def context(left_bit: int, right: int, mirrored: bool) -> int:
    """If `mirrored`, as the other strand of DNA reads it."""
    genome, left = left_bit >> GENOME_SHIFT, left_bit & rows.LETTER_MASK
    if mirrored:
        return rows.context_bits(genome, complement(right), complement(left))
    return rows.context_bits(genome, left, right)


@inline
def unlisted_letters(keep: int, lefts: int, rights: int) -> tuple[int, int]:
    """The left and the right letters that keep an occurrence off the list."""
    return (0, 0) if keep == KEEP_ALL else (shared(lefts), shared(rights))


@inline
def is_unlisted(left_bit: int, right: int, unlisted: tuple[int, int]) -> bool:
    return (unlisted[0] >> left_bit | unlisted[1] >> right_bit(left_bit, right)) & 1 == 1


@inline
def write_census(
    census: np.ndarray, sink: np.ndarray, lefts: int, rights: int, unlisted: tuple[int, int], mirrored: bool
) -> int:
    """Write the counts of the unlisted contexts, and clear all. Returns how many occurrences are to list."""
    to_list = 0
    while lefts:
        left_bit, lefts = trailing_zeros(lefts), lefts & lefts - 1
        own_rights = rights >> (left_bit & 1 << GENOME_SHIFT) & 0xFFFFFFFF
        while own_rights:
            right, own_rights = trailing_zeros(own_rights), own_rights & own_rights - 1
            if not is_unlisted(left_bit, right, unlisted):
                to_list += census[left_bit, right]
            elif census[left_bit, right]:
                rows.push_census(sink, census[left_bit, right], context(left_bit, right, mirrored))
            census[left_bit, right] = 0
    return to_list
