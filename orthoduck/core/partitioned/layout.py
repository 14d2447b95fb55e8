"""How a text is cut into partitions and buckets, and the bit fields of a seed's record.

A seed is the k-mer at one position, read on the strand where it is the smaller. Within a
partition its hash is invertible, so equal hashes mean equal seeds. A record is one word:

    high bits   its hash (later, the part that its bucket does not imply)
    10 and up   its offset in a chunk of the text (later, its position in the text)
    9           it lies within `CLEARANCE` letters of an end of its segment
    8           it was read on the reverse strand
    7           its genome
    6           it is a palindrome
    3-5, 0-2    the letters on its right and on its left
"""

from typing import NamedTuple

RIGHT_SHIFT, PALINDROME_SHIFT, GENOME2_SHIFT = 3, 6, 7
FLIPPED_SHIFT, NEAR_END_SHIFT, POSITION_SHIFT = 8, 9, 10
LETTER_MASK, CONTEXT_MASK = 7, 255
CLEARANCE = 200  # most suffixes are read for fewer letters, and so need not look up where their segment ends

_LONGEST_SEED = 20
_BUCKET_SIZE_BITS = 13  # a bucket and its filter fit a core's own cache


class Layout(NamedTuple):
    """It depends on the size of the text and the minimum length alone, as maxmer ids do."""

    seed_length: int
    partition_bits: int
    bucket_bits: int  # within a partition
    position_bits: int
    chunk_bits: int


def choose_layout(text_size: int, min_length: int) -> Layout:
    position_bits = text_size.bit_length()
    partition_bits = min(12, max(1, position_bits - 14), max(1, position_bits // 2 - 5))
    bucket_bits = max(1, position_bits - partition_bits - _BUCKET_SIZE_BITS)
    spare_bits = 64 - POSITION_SHIFT - (2 * _LONGEST_SEED - partition_bits)
    chunk_bits = min(spare_bits, max(position_bits - 8, min(position_bits - 2, 18), 1))
    return Layout(min(min_length, _LONGEST_SEED), partition_bits, bucket_bits, position_bits, chunk_bits)
