"""Join the occurrences of nems with the genes that they lie in.

A maxmer is cut into *slices* of a fixed width, so that in a long one each gene meets only the genes across
from it. A *genic slice* is the part of one occurrence's slice that lies inside one gene. It runs from `low`
to `high` within the slice, as the maxmer reads, which makes the two strands alike.
"""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.core.partitioned.sorting import STACK_WORDS, sort_by_key
from orthoduck.runtime.jit import get, inline, kernel, prefetch, put, shift_right, widen

_OFFSET_BITS = 14
_OFFSET_MASK = (1 << _OFFSET_BITS) - 1
_GENE_SHIFT = 2 * _OFFSET_BITS
_GENE_MASK = (1 << 31) - 1
_GENOME_SHIFT = _GENE_SHIFT + 31
_MOST_BINS = 1 << 22
_LOOK_AHEAD = 16  # occurrences, for prefetching


class Occurrences(NamedTuple):
    """Those of one maxmer follow each other."""

    maxmer_id: np.ndarray
    sequence_id: np.ndarray
    start: np.ndarray
    length: np.ndarray
    is_reverse: np.ndarray


class GeneBins(NamedTuple):
    """Each span of a gene is filed under every bin in which a slice can start and reach it."""

    slice_width: int
    bin_bits: int  # log2 of a bin's width
    first_bin: np.ndarray  # by sequence
    bounds: np.ndarray  # the entries of bin b lie from bounds[b] to bounds[b + 1]
    gene_key: np.ndarray  # by entry
    start: np.ndarray
    end: np.ndarray

    @staticmethod
    def of(spans: dict[str, np.ndarray], sequence_lengths: np.ndarray, slice_width: int) -> "GeneBins":
        """A bin is about as wide as a gene, so that there are few bins and few genes in each."""
        start, end = spans["start"], spans["end"]
        mean_span = int((end - start).sum()) // max(len(start), 1)
        bin_bits = max(slice_width, mean_span, int(sequence_lengths.sum()) // _MOST_BINS).bit_length() - 1
        first_bin = np.append(0, ((sequence_lengths >> bin_bits) + 1).cumsum())

        lowest = first_bin[spans["sequence_id"]] + (np.maximum(start - slice_width + 1, 0) >> bin_bits)
        highest = first_bin[spans["sequence_id"]] + ((end - 1) >> bin_bits)
        bin_counts = np.maximum(highest - lowest + 1, 0)
        span_of_entry = np.repeat(np.arange(len(start)), bin_counts)
        first_entry = bin_counts.cumsum() - bin_counts
        bin_of_entry = np.arange(len(span_of_entry)) + (lowest - first_entry)[span_of_entry]

        filed = span_of_entry[np.argsort(bin_of_entry, kind="stable")]
        bounds = np.append(0, np.bincount(bin_of_entry, minlength=first_bin[-1]).cumsum()).astype(np.int32)
        gene_keys = spans["gene_key"][filed]
        return GeneBins(slice_width, bin_bits, first_bin, bounds, gene_keys, start[filed], end[filed])


class GenicSlices(NamedTuple):
    """Those of one slice are sorted by key: genome 1 first, and like parts of one gene together."""

    bounds: np.ndarray  # those of slice s lie from bounds[s] to bounds[s + 1]
    key: np.ndarray  # from the highest bits down: the genome, the gene, low and high
    locus: np.ndarray  # the start on its sequence, above a bit for the reverse strand

    @property
    def slice_count(self) -> int:
        return len(self.bounds) - 1

    @property
    def memory(self) -> int:
        return sum(column.nbytes for column in self)

    def columns_of(self, is_chosen_gene: np.ndarray, first_slice: int) -> dict[str, np.ndarray]:
        """Those of some genes, unpacked. The slices are numbered from `first_slice`."""
        rows = np.flatnonzero(is_chosen_gene[(self.key >> _GENE_SHIFT) & _GENE_MASK])
        key, locus = self.key[rows], self.locus[rows]
        return {
            "slice": first_slice + np.searchsorted(self.bounds, rows.astype(np.int32), "right") - 1,
            "gene_key": (key >> _GENE_SHIFT) & _GENE_MASK,
            "low": (key >> _OFFSET_BITS) & _OFFSET_MASK,
            "high": key & _OFFSET_MASK,
            "start": locus >> 1,
            "is_reverse": (locus & 1) == 1,
        }


@inline
def is_in_genome2(key: int) -> bool:
    return (key >> _GENOME_SHIFT) == 1


@inline
def gene_of(key: int) -> int:
    return (key >> _GENE_SHIFT) & _GENE_MASK


@inline
def low_of(key: int) -> int:
    return (key >> _OFFSET_BITS) & _OFFSET_MASK


@inline
def high_of(key: int) -> int:
    return key & _OFFSET_MASK


def cut_slices(occurrences: Occurrences, bins: GeneBins) -> GenicSlices:
    """The slices that lie in no gene are left out."""
    count = len(occurrences.start)  # a guess, which overlapping genes and long maxmers may exceed
    while True:
        found = GenicSlices(
            np.zeros(count + 1, np.int32), np.empty(count, np.int64), np.empty(count, np.int64)
        )
        slice_count, count = _cut_slices(occurrences, bins, found, np.empty(STACK_WORDS, np.int64))
        if count <= len(found.key):
            for column, size in zip(found, (slice_count + 1, count, count), strict=True):
                column.resize(size, refcheck=False)  # in place, which frees the rest
            return found


@inline
def _bin_at(bins: GeneBins, occurrences: Occurrences, row: int, position: int) -> int:
    return get(bins.first_bin, widen(get(occurrences.sequence_id, row))) + (position >> bins.bin_bits)


@inline
def _prefetch_genes(bins: GeneBins, occurrences: Occurrences, row: int) -> None:
    """The bounds of a far row's bin, and the entries of a nearer row's."""
    last = len(occurrences.start) - 1
    far, near = min(row + _LOOK_AHEAD, last), min(row + _LOOK_AHEAD // 2, last)
    prefetch(bins.bounds, _bin_at(bins, occurrences, far, get(occurrences.start, far)))
    entry = widen(get(bins.bounds, _bin_at(bins, occurrences, near, get(occurrences.start, near))))
    prefetch(bins.gene_key, entry)
    prefetch(bins.start, entry)
    prefetch(bins.end, entry)


@inline
def _add_genic_parts(
    occurrences: Occurrences, row: int, offset: int, bins: GeneBins, found: GenicSlices, count: int
) -> int:
    """Of the slice at `offset` in the maxmer, as the occurrence `row` has it. Returns the new count."""
    length = get(occurrences.length, row)
    is_reverse = occurrences.is_reverse[row]
    size = min(bins.slice_width, length - offset)
    start = get(occurrences.start, row) + (length - offset - size if is_reverse else offset)
    end = start + size
    own_bin = _bin_at(bins, occurrences, row, start)
    for entry in range(get(bins.bounds, own_bin), get(bins.bounds, own_bin + 1)):
        shared_start = max(start, get(bins.start, entry))
        shared_end = min(end, get(bins.end, entry))
        if count < len(found.key):
            # Every part is written, and the empty are overwritten: a branch could not be predicted.
            low = end - shared_end if is_reverse else shared_start - start
            high = low + shared_end - shared_start
            gene_key = widen(get(bins.gene_key, entry))
            gene = ((gene_key % 2) << _GENOME_SHIFT) | (gene_key << _GENE_SHIFT)
            put(found.key, count, gene | (low << _OFFSET_BITS) | high)
            put(found.locus, count, (shared_start << 1) | is_reverse)
        count += shared_start < shared_end
    return count


@kernel
def _cut_slices(
    occurrences: Occurrences, bins: GeneBins, found: GenicSlices, stack: np.ndarray
) -> tuple[int, int]:
    """Returns the numbers of slices and of genic slices. The second may be more than `found` holds."""
    maxmer_ids = occurrences.maxmer_id
    first_row = slice_count = count = 0
    while first_row < len(maxmer_ids):
        stop_row = first_row + 1
        while stop_row < len(maxmer_ids) and get(maxmer_ids, stop_row) == get(maxmer_ids, first_row):
            stop_row += 1
        offset = 0
        while offset < get(occurrences.length, first_row):
            first = count
            for row in range(first_row, stop_row):
                _prefetch_genes(bins, occurrences, row)
                count = _add_genic_parts(occurrences, row, offset, bins, found, count)
            if first < count <= len(found.key):
                sort_by_key(found.key, found.locus, first, count, stack)
                slice_count += 1
                put(found.bounds, slice_count, count)
            offset += bins.slice_width
        first_row = stop_row
    return slice_count, count


@kernel
def add_digests(slices: GenicSlices, first_slice: int, digests: np.ndarray) -> None:
    """Add a hash of each genic slice to its gene's digest, so that identical genes get equal digests."""
    for slice_number in range(len(slices.bounds) - 1):
        of_slice = (first_slice + slice_number + 1) * HASH_MULTIPLIER
        for row in range(get(slices.bounds, slice_number), get(slices.bounds, slice_number + 1)):
            key = get(slices.key, row)
            hashed = (
                of_slice ^ shift_right(of_slice, 32) ^ (low_of(key) << 16) ^ high_of(key)
            ) * HASH_MULTIPLIER
            digests[gene_of(key)] += shift_right(hashed, 32) + 1
