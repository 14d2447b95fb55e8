"""The maximal exact matches of a few genes to a whole genome, found in one pass over each strand.

Every k-mer of the genes' coding exons is indexed, and every few k-mers of the genome are looked up. Each
match that shares `min_match` bases with an exon holds one such k-mer.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.alignment.hashing import HASH_MULTIPLIER
from orthoduck.lifting.bases import CodedSequences, GenomeBases
from orthoduck.pangenome.queries import Region, join_regions
from orthoduck.parameters.lifting import LIFT_LOCI
from orthoduck.parameters.pangenome import GENE_SEEKING
from orthoduck.runtime.jit import get, inline, kernel, shift_right, widen

_STRIDE = 5
_KMER_LENGTH = GENE_SEEKING.min_match - _STRIDE + 1
_KMER_MASK = (1 << 2 * _KMER_LENGTH) - 1
_SLOTS_PER_KMER = 8  # so that most look-ups end at an empty slot
_FIRST_ANCHORS_PER_GENE = 16
_NO_ENTRY = -1


class _Exons(NamedTuple):
    """Positions count in the source's codes. Each gene runs forward, on a sequence of its own."""

    gene: np.ndarray
    start: np.ndarray
    end: np.ndarray
    gene_start: np.ndarray  # by gene


class _Index(NamedTuple):
    """A hash table whose slots are linked lists of entries."""

    last_entry: np.ndarray  # by slot
    previous_entry: np.ndarray  # by entry, as are the rest
    kmer: np.ndarray
    position: np.ndarray
    exon: np.ndarray


class _Strand(NamedTuple):
    """Base i of it is codes[first + step * i], complemented if the step is negative."""

    strand_id: int
    first: int
    step: int
    length: int


def find_exact_matches(regions: Sequence[Region], target: GenomeBases) -> GeneAnchors:
    """A match is extended as far as the gene's flanks go. The anchors are in the order of their genes."""
    source = join_regions(regions)
    exons = _coding_exons(regions, source.starts)
    index = _build_index(source.codes, exons)
    room = _FIRST_ANCHORS_PER_GENE * len(regions)
    while True:
        anchors, counts = GeneAnchors.empty(room), np.zeros((len(regions), 2), np.int64)
        found = _scan(source, exons, index, target.sequences, counts, anchors)
        if found <= room:
            break
        room = found
    anchors = anchors.take(np.lexsort(anchors.take(slice(found))[::-1]))
    # A match across an intron is found from either exon.
    return anchors.take(np.any([np.diff(column, prepend=-1) != 0 for column in anchors], axis=0))


def _coding_exons(regions: Sequence[Region], region_starts: np.ndarray) -> _Exons:
    rows = [(number, *span) for number, region in enumerate(regions) for span in region.exons]
    gene, start, end = np.array(rows, np.int64).T
    gene_start = region_starts[:-1] + [region.start for region in regions]
    return _Exons(gene.copy(), region_starts[gene] + start, region_starts[gene] + end, gene_start)


def _build_index(codes: np.ndarray, exons: _Exons) -> _Index:
    entries = int((exons.end - exons.start).sum())
    index = _Index(
        last_entry=np.full(1 << (_SLOTS_PER_KMER * entries).bit_length() - 1, _NO_ENTRY, np.int32),
        previous_entry=np.empty(entries, np.int32),
        kmer=np.empty(entries, np.uint32),
        position=np.empty(entries, np.int64),
        exon=np.empty(entries, np.int32),
    )
    _fill_index(codes, exons, index)
    return index


@inline
def _slot(index: _Index, kmer: int) -> int:
    return shift_right(kmer * HASH_MULTIPLIER, 32) & (len(index.last_entry) - 1)


@inline
def _with_base(kmer: int, code: int) -> int:
    """An N is entered as a T. No match holds one, since each is checked base by base."""
    return (kmer << 2 | (code - 1) & 3) & _KMER_MASK


@inline
def _base_at(codes: np.ndarray, strand: _Strand, position: int) -> int:
    code = widen(get(codes, strand.first + strand.step * position))
    return 5 - code if strand.step < 0 else code  # so an N is 0 or 5, and equals no base


@kernel
def _fill_index(codes: np.ndarray, exons: _Exons, index: _Index) -> None:
    entry = 0
    for exon in range(len(exons.gene)):
        kmer = known_bases = 0
        for position in range(exons.start[exon], exons.end[exon]):
            kmer = _with_base(kmer, widen(codes[position]))
            known_bases = known_bases + 1 if codes[position] else 0
            if known_bases >= _KMER_LENGTH:
                slot = _slot(index, kmer)
                index.kmer[entry] = kmer
                index.position[entry] = position + 1 - _KMER_LENGTH
                index.exon[entry] = exon
                index.previous_entry[entry] = index.last_entry[slot]
                index.last_entry[slot] = entry
                entry += 1


@inline
def _matching_bases(
    codes: np.ndarray,
    in_source: int,
    target: np.ndarray,
    strand: _Strand,
    on_strand: int,
    step: int,
    most: int,
) -> int:
    """How many bases agree from two positions on, forward or back."""
    count = 0
    while count < most:
        code = widen(codes[in_source + step * count])
        if code == 0 or code != _base_at(target, strand, on_strand + step * count):
            break
        count += 1
    return count


@inline
def _extend(
    source: CodedSequences,
    exons: _Exons,
    exon: int,
    in_source: int,
    target: np.ndarray,
    strand: _Strand,
    on_strand: int,
) -> tuple[int, int]:
    """The bases that match before a k-mer, and from it on. None, if an earlier k-mer has found the match."""
    gene = exons.gene[exon]
    room_before = min(in_source - source.starts[gene], on_strand)
    if in_source - _STRIDE >= exons.start[exon]:
        before = _matching_bases(
            source.codes, in_source - 1, target, strand, on_strand - 1, -1, min(room_before, _STRIDE)
        )
        if before == _STRIDE:
            return 0, 0
    else:
        before = _matching_bases(source.codes, in_source - 1, target, strand, on_strand - 1, -1, room_before)
    room = min(source.starts[gene + 1] - in_source, strand.length - on_strand)
    return before, _matching_bases(source.codes, in_source, target, strand, on_strand, 1, room)


@kernel
def _scan(
    source: CodedSequences,
    exons: _Exons,
    index: _Index,
    target: CodedSequences,
    counts: np.ndarray,
    anchors: GeneAnchors,
) -> int:
    """Returns the number of matches, which may be more than `anchors` holds.

    `counts` has the short and the long matches of each gene.
    """
    found = 0
    for strand_id in range(2 * (len(target.starts) - 1)):
        start, end = target.starts[strand_id >> 1], target.starts[(strand_id >> 1) + 1]
        is_reverse = strand_id & 1 == 1
        strand = _Strand(strand_id, end - 1 if is_reverse else start, -1 if is_reverse else 1, end - start)
        kmer = 0
        for position in range(min(_KMER_LENGTH - _STRIDE, strand.length)):
            kmer = _with_base(kmer, _base_at(target.codes, strand, position))
        for on_strand in range(0, strand.length - _KMER_LENGTH + 1, _STRIDE):
            for position in range(on_strand + _KMER_LENGTH - _STRIDE, on_strand + _KMER_LENGTH):
                kmer = _with_base(kmer, _base_at(target.codes, strand, position))
            entry = widen(get(index.last_entry, _slot(index, kmer)))
            while entry != _NO_ENTRY:
                if index.kmer[entry] == kmer:
                    exon, in_source = widen(index.exon[entry]), index.position[entry]
                    before, onward = _extend(source, exons, exon, in_source, target.codes, strand, on_strand)
                    gene, length = exons.gene[exon], before + onward
                    kind = 1 if length >= GENE_SEEKING.long_match else 0
                    is_match = onward >= _KMER_LENGTH and length >= GENE_SEEKING.min_match
                    if is_match and counts[gene, kind] < GENE_SEEKING.max_matches:
                        counts[gene, kind] += 1
                        if found < len(anchors.gene):
                            anchors.gene[found], anchors.strand_id[found] = gene, strand_id
                            anchors.gene_start[found] = in_source - before - exons.gene_start[gene]
                            anchors.target_start[found] = on_strand - before
                            anchors.length[found] = length
                            anchors.score[found] = int(LIFT_LOCI.match_score * length)
                            anchors.is_nem[found] = 1
                        found += 1
                entry = widen(index.previous_entry[entry])
    return found
