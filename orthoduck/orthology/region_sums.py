"""Add up the matched regions of each pair of genes, in a hash table that is emptied whenever it fills."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.orthology.regions import Regions
from orthoduck.parameters.orthology import EVIDENCE
from orthoduck.runtime.jit import get, inline, kernel, put, shift_right, widen


class Weights(NamedTuple):
    bits_per_base: float  # of a match
    position_bits: np.ndarray  # by gene key: the choice of a position in the gene


class RegionSums(NamedTuple):
    """As the first gene sees them. A pair may come in several rows, which are still to be added."""

    gene_key: np.ndarray
    other_key: np.ndarray
    bases: np.ndarray
    millibits: np.ndarray  # whole thousandths of a bit add up alike in any order


def sum_regions(batches: Iterable[Regions], weights: Weights, most_rows: int) -> Iterator[RegionSums]:
    """Each result overwrites the last."""
    sums = RegionSums(*(np.empty(most_rows, kind) for kind in (np.int32, np.int32, np.int64, np.int64)))
    slots = np.zeros(2 << most_rows.bit_length(), np.int32)  # a row from 1, or 0 if empty
    row_count = 0
    for regions in batches:
        region = 0
        while region < len(regions.start):
            region, row_count = _add_regions(regions, region, weights, slots, sums, row_count)
            if row_count == most_rows:
                yield sums
                slots[:] = 0
                row_count = 0
    if row_count:
        yield RegionSums(*(column[:row_count] for column in sums))


@inline
def _millibits(weights: Weights, gene_key: int, other_key: int, length: int) -> int:
    """A region earns its length, less the choice of its position in either gene."""
    position_bits = get(weights.position_bits, gene_key) + get(weights.position_bits, other_key)
    bits = length * weights.bits_per_base - position_bits - EVIDENCE.nem_margin_bits
    return int(1000 * max(bits, 0.0) + 0.5)


@inline
def _find_slot(slots: np.ndarray, sums: RegionSums, gene_key: int, other_key: int) -> int:
    """That of the pair, or else an empty one, by linear probing."""
    slot = shift_right(((gene_key << 32) | other_key) * HASH_MULTIPLIER, 32)
    while True:
        slot = (slot + 1) & (len(slots) - 1)
        row = widen(get(slots, slot)) - 1
        if row < 0 or (get(sums.gene_key, row) == gene_key and get(sums.other_key, row) == other_key):
            return slot


@kernel
def _add_regions(
    regions: Regions, first: int, weights: Weights, slots: np.ndarray, sums: RegionSums, row_count: int
) -> tuple[int, int]:
    """Go on until `sums` is full. Returns the region to resume at, and the new number of rows."""
    for region in range(first, len(regions.start)):
        if row_count == len(sums.bases):
            return region, row_count
        gene_key, other_key = widen(get(regions.gene_key, region)), widen(get(regions.other_key, region))
        slot = _find_slot(slots, sums, gene_key, other_key)
        if get(slots, slot) == 0:
            put(sums.gene_key, row_count, gene_key)
            put(sums.other_key, row_count, other_key)
            put(sums.bases, row_count, 0)
            put(sums.millibits, row_count, 0)
            row_count += 1
            put(slots, slot, row_count)
        row, length = widen(get(slots, slot)) - 1, widen(get(regions.length, region))
        put(sums.bases, row, get(sums.bases, row) + length * get(regions.copies, region))
        put(sums.millibits, row, get(sums.millibits, row) + _millibits(weights, gene_key, other_key, length))
    return len(regions.start), row_count
