"""Pair the genic slices of the two genomes into matched regions."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orthoduck.orthology.slices import GenicSlices, gene_of, high_of, is_in_genome2, low_of
from orthoduck.runtime.jit import get, inline, kernel, put, widen


class Regions(NamedTuple):
    """The part of a nem that lies inside two genes, once as each gene sees it."""

    gene_key: np.ndarray
    other_key: np.ndarray
    start: np.ndarray  # on the gene's sequence
    length: np.ndarray
    copies: np.ndarray  # like slices of the other gene count as one, so repeats are never paired one by one

    @staticmethod
    def allocate(size: int) -> "Regions":
        return Regions(*(np.empty(size, kind) for kind in (np.int32, np.int32, np.int64, np.int32, np.int32)))


def match_regions(slices: GenicSlices, is_paired: np.ndarray, buffer: Regions) -> Iterator[Regions]:
    """The regions of the genes that `is_paired` marks. Each batch overwrites the last in `buffer`."""
    largest_slice = int(np.diff(slices.bounds).max(initial=0))
    if largest_slice > len(buffer.start):
        buffer = Regions.allocate(largest_slice)
    others, copies = np.empty((2, largest_slice), np.int64)
    slice_number = row = 0
    while slice_number < slices.slice_count:
        slice_number, row, count = _match_regions(
            slices, is_paired, slice_number, row, others, copies, buffer
        )
        if count:
            yield Regions(*(column[:count] for column in buffer))


@inline
def _count_like_slices(
    keys: np.ndarray, first: int, stop: int, is_paired: np.ndarray, distinct: np.ndarray, copies: np.ndarray
) -> tuple[int, int]:
    """List the distinct keys of one slice. Returns the number of those of genome 1, and of all."""
    in_genome1 = count = 0
    for row in range(first, stop):
        key = get(keys, row)
        if count > 0 and key == get(distinct, count - 1):
            put(copies, count - 1, get(copies, count - 1) + 1)
        elif is_paired[gene_of(key)]:
            put(distinct, count, key)
            put(copies, count, 1)
            count += 1
            in_genome1 += not is_in_genome2(key)
    return in_genome1, count


@kernel
def _match_regions(
    slices: GenicSlices,
    is_paired: np.ndarray,
    first_slice: int,
    first_row: int,
    others: np.ndarray,
    copies: np.ndarray,
    regions: Regions,
) -> tuple[int, int, int]:
    """Go on until `regions` may overflow. Returns the slice and the row to resume at, and the count."""
    count = 0
    for slice_number in range(first_slice, len(slices.bounds) - 1):
        first, stop = widen(get(slices.bounds, slice_number)), widen(get(slices.bounds, slice_number + 1))
        in_genome1, other_count = _count_like_slices(slices.key, first, stop, is_paired, others, copies)
        for row in range(max(first, first_row), stop):
            if count + other_count > len(regions.start):
                return slice_number, row, count
            own, locus = get(slices.key, row), get(slices.locus, row)
            if not is_paired[gene_of(own)]:
                continue
            first_other, stop_other = (0, in_genome1) if is_in_genome2(own) else (in_genome1, other_count)
            for index in range(first_other, stop_other):
                other = get(others, index)
                low, high = max(low_of(own), low_of(other)), min(high_of(own), high_of(other))
                bases_before = high_of(own) - high if locus & 1 else low - low_of(own)
                put(regions.gene_key, count, gene_of(own))
                put(regions.other_key, count, gene_of(other))
                put(regions.start, count, (locus >> 1) + bases_before)
                put(regions.length, count, high - low)
                put(regions.copies, count, get(copies, index))
                count += low < high
    return len(slices.bounds) - 1, 0, count
