"""Put the UTRs that align around the CDSs that were built by their proteins, for many transcripts at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.runs import Runs
from orthoduck.lifting.bases import CodedSequences
from orthoduck.lifting.dna_pairs import DnaAlignments, DnaPairs, align_pairs
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.lifted_cds import LiftedCds
from orthoduck.lifting.models.projection import (
    AG,
    GC,
    GT,
    GeneAtStrand,
    pair_in_gene,
    pair_in_target,
    project_exons,
)
from orthoduck.lifting.source import GeneColumns
from orthoduck.parameters.lifting import LIFT_MODELS, LIFT_SOURCE
from orthoduck.readers.annotations.packed import Intervals, intervals_of, unpacked
from orthoduck.readers.annotations.records import INTERVAL, Exon, PackedExons
from orthoduck.runtime.jit import inline, kernel

_NO_UTR = -1  # in place of its alignment


class CodingExons(NamedTuple):
    """Of a built CDS."""

    rows: (
        bytes  # packed: on the strand, each with the number of the reference's exon that its middle aligns to
    )
    has_first: bool = True
    has_last: bool = True

    @staticmethod
    def of(lifted: LiftedCds) -> "CodingExons":
        rows = [
            INTERVAL.pack(start, end, 0, lifted.reference_base_at((start + end) // 2)[0])
            for start, end in lifted.exons
        ]
        return CodingExons(b"".join(rows), lifted.has_first_exon, lifted.has_last_exon)


class CodingTranscript(NamedTuple):
    cds: int  # its reference CDS
    source_exons: Sequence[Exon]  # those that its gene holds; at least one
    strand_id: int
    coding_exons: CodingExons


class _Transcripts(NamedTuple):
    gene: np.ndarray
    strand_id: np.ndarray
    cds_start: np.ndarray  # in the gene
    cds_end: np.ndarray
    source_exons: Intervals  # in the gene
    coding_exons: Intervals


class _Utrs(NamedTuple):
    """Those at one end of the transcripts."""

    alignment: np.ndarray  # by transcript; or _NO_UTR
    alignments: DnaAlignments


def exons_around(inputs: LiftInputs, transcripts: Sequence[CodingTranscript]) -> list[Sequence[Exon]]:
    """All the exons of each transcript, each with the id and attributes of the one that it stands for."""
    columns = _columns(inputs, transcripts)
    has_first, has_last = np.array([own.coding_exons[1:] for own in transcripts], bool).reshape(-1, 2).T
    utrs = _align_five_prime(inputs, columns, has_first), _align_three_prime(inputs, columns, has_last)

    room = 2 * len(columns.source_exons.start) + len(columns.coding_exons.start)
    start, end, strand, source_exon = np.empty((4, room), np.int64)
    bounds = np.zeros(len(transcripts) + 1, np.int64)
    projected = np.empty((columns.source_exons.counts.max(initial=0) + 1, 2), np.int64)
    genomes = inputs.source.genome.sequences, inputs.source.columns, inputs.target.sequences
    _add_utrs(*genomes, columns, *utrs, projected, Intervals(start, end, strand, source_exon, bounds))

    count = bounds[-1]
    exons = Intervals(start[:count], end[:count], strand[:count], source_exon[:count], bounds)
    packed = inputs.target.forward_intervals(columns.strand_id, exons).packed()
    return [
        like_source(inputs.target.name_of(own.strand_id), rows, own.source_exons)
        for own, rows in zip(transcripts, packed, strict=True)
    ]


def like_source(sequence: str, rows: bytes, source_exons: Sequence[Exon]) -> Sequence[Exon]:
    """Packed rows that end with the number of a source's exon, as exons."""
    if isinstance(source_exons, PackedExons):
        return PackedExons(sequence, rows, source_exons.labels)
    return [
        Exon(sequence, start, end, strand, source_exons[number].exon_id, source_exons[number].attributes)
        for start, end, strand, number in INTERVAL.iter_unpack(rows)
    ]


def _columns(inputs: LiftInputs, transcripts: Sequence[CodingTranscript]) -> _Transcripts:
    reference = inputs.source.reference
    cds = np.array([own.cds for own in transcripts], np.int64)
    source_exons = intervals_of([own.source_exons for own in transcripts])
    return _Transcripts(
        gene=reference.gene[cds],
        strand_id=np.array([own.strand_id for own in transcripts], np.int64),
        cds_start=reference.exons.start[reference.exon_bounds[cds]],
        cds_end=reference.exons.end[reference.exon_bounds[cds + 1] - 1],
        source_exons=inputs.source.columns.spans_of(reference.gene[cds], source_exons),
        coding_exons=unpacked([own.coding_exons.rows for own in transcripts]),
    )


def _room_for(bases: np.ndarray) -> np.ndarray:
    return bases + (LIFT_MODELS.utr_growth * bases).astype(np.int64) + LIFT_MODELS.utr_reach


def _align_five_prime(inputs: LiftInputs, own: _Transcripts, has_first_exon: np.ndarray) -> _Utrs:
    has_utr = np.minimum.reduceat(own.source_exons.start, own.source_exons.bounds[:-1]) < own.cds_start
    edge = own.coding_exons.start[own.coding_exons.bounds[:-1]]
    pairs = DnaPairs(own.gene, 0 * edge, own.cds_start, own.strand_id, edge - _room_for(own.cds_start), edge)
    alignment, distinct = _distinct(pairs, has_first_exon & has_utr)
    return _Utrs(alignment, align_pairs(inputs, distinct, to_end=True))


def _align_three_prime(inputs: LiftInputs, own: _Transcripts, has_last_exon: np.ndarray) -> _Utrs:
    has_utr = np.maximum.reduceat(own.source_exons.end, own.source_exons.bounds[:-1]) > own.cds_end
    edge, length = (
        own.coding_exons.end[own.coding_exons.bounds[1:] - 1],
        inputs.source.columns.length[own.gene],
    )
    pairs = DnaPairs(
        own.gene, own.cds_end, length, own.strand_id, edge, edge + _room_for(length - own.cds_end)
    )
    alignment, distinct = _distinct(pairs, has_last_exon & has_utr)
    return _Utrs(alignment, align_pairs(inputs, distinct, from_start=True))


def _distinct(pairs: DnaPairs, is_wanted: np.ndarray) -> tuple[np.ndarray, DnaPairs]:
    """Isoforms share their alignments. Gives the number of each pair among the distinct ones, and those."""
    distinct, numbers = np.unique(np.array(pairs)[:, is_wanted], axis=1, return_inverse=True)
    alignment = np.full(len(is_wanted), _NO_UTR)
    alignment[is_wanted] = numbers.ravel()
    return alignment, DnaPairs(*distinct)


@inline
def _runs_of(utrs: _Utrs, transcript: int) -> Runs:
    runs, bounds = utrs.alignments
    first, stop = bounds[utrs.alignment[transcript]], bounds[utrs.alignment[transcript] + 1]
    return Runs(runs.start1[first:stop], runs.start2[first:stop], runs.length[first:stop])


@inline
def _write_exon(exons: Intervals, row: int, start: int, end: int, source_exon: int) -> int:
    """Returns the next row."""
    exons.start[row], exons.end[row], exons.phase[row] = start, end, source_exon
    return row + 1


@kernel
def _is_spliced(dna: GeneAtStrand, start: int, end: int, old_start: int, old_end: int) -> bool:
    """Whether an intron has canonical splice sites, or those that it has in the source."""
    if end - start < max(min(LIFT_SOURCE.min_intron, old_end - old_start), 1):
        return False
    donor, acceptor = pair_in_target(dna, start), pair_in_target(dna, end - 2)
    if donor in (GT, GC) and acceptor == AG:
        return True
    return donor == pair_in_gene(dna, old_start) and acceptor == pair_in_gene(dna, old_end - 2)


@inline
def _source_exon(starts: np.ndarray, ends: np.ndarray, cds_start: int, cds_end: int, homolog: int) -> int:
    """The number of a coding exon, or of the last one, among all the exons."""
    found = 0
    for number in range(len(starts)):
        if ends[number] > cds_start and starts[number] < cds_end and homolog >= 0:
            found, homolog = number, homolog - 1
    return found


@kernel
def _five_prime_utr(
    dna: GeneAtStrand,
    runs: Runs,
    starts: np.ndarray,
    ends: np.ndarray,
    cds_start: int,
    edge: int,
    projected: np.ndarray,
    exons: Intervals,
    row: int,
) -> tuple[int, int]:
    """Write the exons before the coding one that starts at `edge`. Returns its new start, and its row."""
    count = 0
    for number in range(len(starts)):
        if starts[number] < cds_start:
            projected[count, 0], projected[count, 1] = starts[number], min(ends[number], cds_start)
            count += 1
    shares_an_exon = projected[count - 1, 1] == cds_start
    # One coding base is projected too, so that an intron just before it gets its splice site.
    projected[count, 0], projected[count, 1] = cds_start, cds_start + 1
    project_exons(dna, runs, projected[: count + 1])
    if shares_an_exon:
        count -= 1
        if projected[count, 0] < projected[count, 1]:
            edge = min(edge, projected[count, 0])
    next_start = edge
    for number in range(count - 1, -1, -1):
        start, end = projected[number, 0], projected[number, 1]
        has_intron = start < end and number + 1 < len(starts)
        if has_intron and _is_spliced(dna, end, next_start, ends[number], starts[number + 1]):
            next_start = start
        else:
            projected[number, 1] = start
    for number in range(count):
        if projected[number, 0] < projected[number, 1]:
            row = _write_exon(exons, row, projected[number, 0], projected[number, 1], number)
    return edge, row


@kernel
def _three_prime_utr(
    dna: GeneAtStrand,
    runs: Runs,
    starts: np.ndarray,
    ends: np.ndarray,
    cds_end: int,
    projected: np.ndarray,
    exons: Intervals,
    row: int,
) -> int:
    """Lengthen the exon before `row`, and write those after it. Returns the next row."""
    projected[0, 0], projected[0, 1] = cds_end - 1, cds_end
    count = first = 1
    for number in range(len(starts)):
        if ends[number] > cds_end:
            projected[count, 0], projected[count, 1] = max(starts[number], cds_end), ends[number]
            count += 1
    shares_an_exon = projected[1, 0] == cds_end
    project_exons(dna, runs, projected[:count])
    if shares_an_exon:
        first = 2
        if projected[1, 0] < projected[1, 1]:
            exons.end[row - 1] = max(exons.end[row - 1], projected[1, 1])
    for index in range(first, count):
        start, end, number = projected[index, 0], projected[index, 1], len(starts) - count + index
        if start < end and _is_spliced(dna, exons.end[row - 1], start, ends[number - 1], starts[number]):
            row = _write_exon(exons, row, start, end, number)
    return row


@kernel
def _add_utrs(
    source: CodedSequences,
    genes: GeneColumns,
    target: CodedSequences,
    transcripts: _Transcripts,
    five_prime: _Utrs,
    three_prime: _Utrs,
    projected: np.ndarray,
    exons: Intervals,
) -> None:
    old, coding, row = transcripts.source_exons, transcripts.coding_exons, 0
    for number in range(len(transcripts.gene)):
        gene, cds_start, cds_end = (
            transcripts.gene[number],
            transcripts.cds_start[number],
            transcripts.cds_end[number],
        )
        dna = GeneAtStrand(
            source, genes.strand_id[gene], genes.start[gene], target, transcripts.strand_id[number]
        )
        starts = old.start[old.bounds[number] : old.bounds[number + 1]]
        ends = old.end[old.bounds[number] : old.bounds[number + 1]]
        for exon in range(coding.bounds[number], coding.bounds[number + 1]):
            start = coding.start[exon]
            if exon == coding.bounds[number] and five_prime.alignment[number] != _NO_UTR:
                runs = _runs_of(five_prime, number)
                start, row = _five_prime_utr(dna, runs, starts, ends, cds_start, start, projected, exons, row)
            source_exon = _source_exon(starts, ends, cds_start, cds_end, coding.phase[exon])
            row = _write_exon(exons, row, start, coding.end[exon], source_exon)
        if three_prime.alignment[number] != _NO_UTR:
            runs = _runs_of(three_prime, number)
            row = _three_prime_utr(dna, runs, starts, ends, cds_end, projected, exons, row)
        exons.bounds[number + 1] = row
