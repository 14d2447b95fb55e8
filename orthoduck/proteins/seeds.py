"""SeedIndex proteins by spaced seeds over a reduced alphabet.

A *word* holds the classes of 16 successive letters, four bits each, the first lowest. A seed is a word under
a shape's mask. Its *flanks* are the eight classes on either side, by which most chance seeds are dropped
without a look at the proteins.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.core.partitioned.sorting import STACK_WORDS, sort_by_key
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right, widen
from orthoduck.runtime.vectors import count_ones

CLASSES = (
    "LVIM",
    "C",
    "AS",
    "G",
    "T",
    "P",
    "FYW",
    "ED",
    "NQ",
    "KR",
    "H",
)  # letters that often replace each other
FLANK = 8
CROWD = 48  # a longer bucket is sorted by flanks, and only so many are tried around a seed's place in it
LOOK_AHEAD = 16
_CLASS_OF_RESIDUE = np.array(
    [0, *(next(n for n, own in enumerate(CLASSES, start=1) if letter in own) for letter in AMINO_ACIDS), 0]
)
_LOW_BITS = 0x1111111111111111
_SCRAMBLE = 0x2545F4914F6CDD1D


class Shape(NamedTuple):
    mask: int
    span: int
    thinning: int  # one seed in 2 ** thinning is used, chosen by its content

    @staticmethod
    def of(pattern: str, weight: int, thinning: int = 0) -> "Shape":
        """The first `weight` ones of a pattern such as 1101."""
        places = [place for place, sign in enumerate(pattern) if sign == "1"][:weight]
        return Shape(sum(15 << 4 * place for place in places), places[-1] + 1, thinning)


class Seeds(NamedTuple):
    """Those of one protein."""

    words: np.ndarray
    bucket: np.ndarray
    flanks: np.ndarray
    place: np.ndarray

    @staticmethod
    def allocate(longest: int) -> "Seeds":
        return Seeds(*np.zeros((4, longest + 4 * LOOK_AHEAD), np.int64))


class SeedIndex(NamedTuple):
    shape: Shape
    bucket_bits: int
    ends: np.ndarray  # bucket b lies from ends[b] to ends[b + 1]
    flanks: np.ndarray
    place: np.ndarray


def build_index(proteins: ProteinSet, members: np.ndarray, shape: Shape) -> SeedIndex:
    lengths = proteins.lengths[members]
    bits = min(max((int(lengths.sum()) >> shape.thinning).bit_length() - 1, 8), 22)
    seeds, ends = Seeds.allocate(int(lengths.max(initial=0))), np.zeros((1 << bits) + 2, np.int32)
    index = SeedIndex(shape, bits, ends, np.empty(0, np.int64), np.empty(0, np.int32))
    _file_seeds(proteins.residues, proteins.starts, members, index, seeds)
    count = int(np.cumsum(ends, out=ends)[-1])
    index = index._replace(flanks=np.empty(count + 1, np.int64), place=np.empty(count + 1, np.int32))
    _file_seeds(proteins.residues, proteins.starts, members, index, seeds)
    _sort_crowds(index, np.empty(STACK_WORDS, np.int64))
    return index


@inline
def differing_classes(word: int, other: int) -> int:
    difference = word ^ other
    difference |= difference >> 2
    return count_ones((difference | difference >> 1) & _LOW_BITS)


@inline
def list_seeds(residues: np.ndarray, start: int, end: int, index: SeedIndex, seeds: Seeds, count: int) -> int:
    """Add those with no unknown letter, of the protein from `start` to `end`. Returns the new count."""
    shape, word = index.shape, 0
    for place in range(end + 15, start - FLANK - 1, -1):
        word = word << 4 | (
            get(_CLASS_OF_RESIDUE, widen(get(residues, place))) if start <= place < end else 0
        )
        put(seeds.words, place - start + FLANK, word)
    weight = differing_classes(shape.mask, 0)
    for offset in range(end - start - shape.span + 1):
        seed = get(seeds.words, offset + FLANK) & shape.mask
        scrambled = (seed ^ shift_right(seed, 29)) * _SCRAMBLE
        after, before = get(seeds.words, offset + FLANK + shape.span), get(seeds.words, offset)
        put(seeds.bucket, count, shift_right(scrambled << shape.thinning, 64 - index.bucket_bits))
        put(seeds.flanks, count, after << 32 | before & 0xFFFFFFFF)
        put(seeds.place, count, start + offset)
        is_used = shift_right(shift_right(scrambled, 1), 63 - shape.thinning) == 0
        count += is_used & (differing_classes(seed, 0) == weight)
    return count


@kernel
def _file_seeds(
    residues: np.ndarray, starts: np.ndarray, members: np.ndarray, index: SeedIndex, seeds: Seeds
) -> None:
    """A counting sort. While the index has no room, this only counts."""
    for protein in members:
        count = list_seeds(residues, starts[protein], starts[protein + 1] - 1, index, seeds, 0)
        for seed in range(count):
            prefetch(index.ends, get(seeds.bucket, seed + LOOK_AHEAD) + 1)
            slot = get(seeds.bucket, seed) + (1 if len(index.place) else 2)
            put(seeds.words, seed, get(index.ends, slot))
            put(index.ends, slot, get(index.ends, slot) + 1)
        for seed in range(count if len(index.place) else 0):
            prefetch(index.flanks, get(seeds.words, seed + LOOK_AHEAD))
            prefetch(index.place, get(seeds.words, seed + LOOK_AHEAD))
            put(index.flanks, get(seeds.words, seed), get(seeds.flanks, seed))
            put(index.place, get(seeds.words, seed), get(seeds.place, seed))


@kernel
def _sort_crowds(index: SeedIndex, stack: np.ndarray) -> None:
    for bucket in range(1 << index.bucket_bits):
        low, high = widen(index.ends[bucket]), widen(index.ends[bucket + 1])
        if high - low > CROWD:
            sort_by_key(index.flanks, index.place, low, high, stack)


@inline
def entries_to_try(index: SeedIndex, bucket: int, flanks: int) -> tuple[int, int]:
    low, high = widen(get(index.ends, bucket)), widen(get(index.ends, bucket + 1))
    if high - low <= CROWD:
        return low, high
    first, last = low + CROWD // 2, high - CROWD // 2
    while first < last:
        middle = first + last >> 1
        first, last = (middle + 1, last) if get(index.flanks, middle) < flanks else (first, middle)
    return first - CROWD // 2, first + CROWD // 2
