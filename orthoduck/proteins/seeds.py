"""Index proteins by spaced seeds over a reduced alphabet.

A *window* holds the classes of 16 successive residues, four bits each, the first lowest. A seed is a window
under a shape's mask. Its *flanks* are the eight classes on either side, by which the prefilter drops most
chance hits without a look at the proteins.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.alignment.protein_set import BARRIER, ProteinSet
from orthoduck.core.partitioned.sorting import STACK_WORDS, sort_by_key
from orthoduck.parameters.search import SEED_SHAPES, SEEDING
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right, widen
from orthoduck.runtime.vectors import count_ones

_CLASS_BITS = 4
_CLASS_MASK = (1 << _CLASS_BITS) - 1
_CLASSES_PER_WINDOW = 64 // _CLASS_BITS
_LOW_BIT_OF_EACH_CLASS = 0x1111111111111111
FLANK = _CLASSES_PER_WINDOW // 2  # residues on either side of a seed; the two flanks fill one integer
LOW_HALF = 0xFFFFFFFF  # of a 64-bit integer
LOOK_AHEAD = 16  # seeds, for prefetching


def _class_of_residue() -> np.ndarray:
    """By the residue's code, from 1. An unknown residue and a barrier have class 0."""
    classes = np.zeros(BARRIER + 1, np.int64)
    for number, amino_acids in enumerate(SEED_SHAPES.reduced_alphabet, start=1):
        for amino_acid in amino_acids:
            classes[AMINO_ACIDS.index(amino_acid) + 1] = number
    return classes


_CLASS_OF_RESIDUE = _class_of_residue()


class Shape(NamedTuple):
    mask: int  # of a window
    span: int
    subsampling_bits: int  # one seed in 2 ** subsampling_bits is used, chosen by its hash

    @staticmethod
    def of(pattern: str, weight: int, subsampling_bits: int = 0) -> "Shape":
        """The first `weight` ones of a pattern such as 1101."""
        positions = [position for position, digit in enumerate(pattern) if digit == "1"][:weight]
        mask = sum(_CLASS_MASK << (_CLASS_BITS * position) for position in positions)
        return Shape(mask, positions[-1] + 1, subsampling_bits)


class Seeds(NamedTuple):
    """Buffers for the seeds of one sequence."""

    windows: np.ndarray  # at each position, from FLANK before the sequence's start
    bucket: np.ndarray
    flanks: np.ndarray
    position: np.ndarray

    @staticmethod
    def allocate(longest: int) -> "Seeds":
        return Seeds(*np.zeros((len(Seeds._fields), longest + 4 * LOOK_AHEAD), np.int64))


class SeedIndex(NamedTuple):
    """A hash table of seeds. The bucket of a repetitive seed is sorted by flanks."""

    shape: Shape
    bucket_bits: int
    bounds: np.ndarray  # the entries of bucket b lie from bounds[b] to bounds[b + 1]
    flanks: np.ndarray  # by entry
    position: np.ndarray  # by entry, among the residues of the protein set


def build_index(
    proteins: ProteinSet, members: np.ndarray, shape: Shape, only_for: np.ndarray | None = None
) -> SeedIndex:
    """Index the proteins `members` by a counting sort of their seeds.

    If few queries will use it, name them in `only_for`: the buckets that they never look at stay empty.
    """
    lengths = proteins.lengths[members]
    expected_seeds = int(lengths.sum()) >> shape.subsampling_bits
    bucket_bits = min(max(expected_seeds.bit_length() - 1, SEEDING.min_bucket_bits), SEEDING.max_bucket_bits)
    seeds = Seeds.allocate(proteins.longest)
    bounds = np.zeros((1 << bucket_bits) + 2, np.int32)
    index = SeedIndex(shape, bucket_bits, bounds, np.empty(0, np.int64), np.empty(0, np.int32))

    wanted = np.empty(0, np.uint8)
    if only_for is not None:
        wanted = np.zeros((1 << bucket_bits) // 8, np.uint8)
        _mark_buckets(proteins.residues, proteins.starts, only_for, index, seeds, wanted)

    _count_seeds(proteins.residues, proteins.starts, members, index, seeds, wanted)
    np.cumsum(bounds, out=bounds)
    entries = int(bounds[-1])
    index = index._replace(flanks=np.empty(entries, np.int64), position=np.empty(entries, np.int32))
    _enter_seeds(
        proteins.residues, proteins.starts, members, index, seeds, wanted, np.zeros_like(seeds.bucket)
    )
    _sort_repetitive_buckets(index, np.empty(STACK_WORDS, np.int64))
    return index


@inline
def differing_classes(window: int, other: int) -> int:
    difference = window ^ other
    difference |= difference >> 2
    difference |= difference >> 1
    return count_ones(difference & _LOW_BIT_OF_EACH_CLASS)


@inline
def _fill_windows(residues: np.ndarray, start: int, end: int, windows: np.ndarray) -> None:
    """Positions outside the sequence have class 0."""
    window = 0
    for position in range(end + _CLASSES_PER_WINDOW - 1, start - FLANK - 1, -1):
        window <<= _CLASS_BITS
        if start <= position < end:
            window |= get(_CLASS_OF_RESIDUE, widen(get(residues, position)))
        put(windows, position - start + FLANK, window)


@inline
def list_seeds(residues: np.ndarray, start: int, end: int, index: SeedIndex, seeds: Seeds, count: int) -> int:
    """Append the seeds from `start` to `end` that hold no unknown residue. Returns the new count."""
    shape = index.shape
    weight = differing_classes(shape.mask, 0)
    _fill_windows(residues, start, end, seeds.windows)
    for offset in range(end - start - shape.span + 1):
        seed = get(seeds.windows, offset + FLANK) & shape.mask
        left_flank = get(seeds.windows, offset) & LOW_HALF
        right_flank = get(seeds.windows, offset + FLANK + shape.span) << 32
        # The hash's highest bits subsample, and the next give the bucket. No shift may be of all 64.
        hashed = (seed ^ shift_right(seed, 29)) * HASH_MULTIPLIER
        is_sampled = shift_right(shift_right(hashed, 1), 63 - shape.subsampling_bits) == 0
        is_known = differing_classes(seed, 0) == weight
        # Every seed is written, and the unwanted are overwritten: a branch could not be predicted.
        put(seeds.bucket, count, shift_right(hashed << shape.subsampling_bits, 64 - index.bucket_bits))
        put(seeds.flanks, count, right_flank | left_flank)
        put(seeds.position, count, start + offset)
        count += is_sampled & is_known
    return count


@kernel
def _mark_buckets(
    residues: np.ndarray,
    starts: np.ndarray,
    queries: np.ndarray,
    index: SeedIndex,
    seeds: Seeds,
    wanted: np.ndarray,
) -> None:
    """`wanted` has a bit for each bucket."""
    for protein in queries:
        count = list_seeds(residues, starts[protein], starts[protein + 1] - 1, index, seeds, 0)
        for bucket in seeds.bucket[:count]:
            wanted[bucket >> 3] |= 1 << (bucket & 7)


@inline
def _keep_wanted(seeds: Seeds, count: int, wanted: np.ndarray) -> int:
    """Drop the seeds whose bucket is not marked, unless `wanted` is empty. Returns the new count."""
    if len(wanted) == 0:
        return count
    kept = 0
    for seed in range(count):
        bucket = get(seeds.bucket, seed)
        put(seeds.bucket, kept, bucket)
        put(seeds.flanks, kept, get(seeds.flanks, seed))
        put(seeds.position, kept, get(seeds.position, seed))
        kept += (widen(get(wanted, bucket >> 3)) >> (bucket & 7)) & 1
    return kept


@kernel
def _count_seeds(
    residues: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    index: SeedIndex,
    seeds: Seeds,
    wanted: np.ndarray,
) -> None:
    """Count bucket b in bounds[b + 2]. After a cumulative sum, bounds[b + 1] is then its start."""
    for protein in members:
        count = list_seeds(residues, starts[protein], starts[protein + 1] - 1, index, seeds, 0)
        count = _keep_wanted(seeds, count, wanted)
        for seed in range(count):
            prefetch(index.bounds, get(seeds.bucket, seed + LOOK_AHEAD) + 2)
            counter = get(seeds.bucket, seed) + 2
            put(index.bounds, counter, get(index.bounds, counter) + 1)


@kernel
def _enter_seeds(
    residues: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    index: SeedIndex,
    seeds: Seeds,
    wanted: np.ndarray,
    entries: np.ndarray,
) -> None:
    """Fill the buckets, which moves bounds[b + 1] from the start of bucket b to its end."""
    for protein in members:
        count = list_seeds(residues, starts[protein], starts[protein + 1] - 1, index, seeds, 0)
        count = _keep_wanted(seeds, count, wanted)
        # Two loops, so that each can prefetch its own scattered writes.
        for seed in range(count):
            prefetch(index.bounds, get(seeds.bucket, seed + LOOK_AHEAD) + 1)
            cursor = get(seeds.bucket, seed) + 1
            put(entries, seed, get(index.bounds, cursor))
            put(index.bounds, cursor, get(index.bounds, cursor) + 1)
        for seed in range(count):
            prefetch(index.flanks, get(entries, seed + LOOK_AHEAD))
            prefetch(index.position, get(entries, seed + LOOK_AHEAD))
            put(index.flanks, get(entries, seed), get(seeds.flanks, seed))
            put(index.position, get(entries, seed), get(seeds.position, seed))


@kernel
def _sort_repetitive_buckets(index: SeedIndex, stack: np.ndarray) -> None:
    for bucket in range(1 << index.bucket_bits):
        first = widen(index.bounds[bucket])
        stop = widen(index.bounds[bucket + 1])
        if stop - first > SEEDING.max_seed_hits:
            sort_by_key(index.flanks, index.position, first, stop, stack)


@inline
def entries_to_try(index: SeedIndex, bucket: int, flanks: int) -> tuple[int, int]:
    """A range of entries: the whole bucket, or for a repetitive seed those that sort nearest to `flanks`."""
    first = widen(get(index.bounds, bucket))
    stop = widen(get(index.bounds, bucket + 1))
    if stop - first <= SEEDING.max_seed_hits:
        return first, stop
    half = SEEDING.max_seed_hits // 2
    low, high = first + half, stop - half
    while low < high:
        middle = (low + high) >> 1
        if get(index.flanks, middle) < flanks:
            low = middle + 1
        else:
            high = middle
    return low - half, low + half
