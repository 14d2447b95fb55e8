"""Align reference CDS to the target along their chains, many in one call of the spliced aligner."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors, GeneChains
from orthoduck.alignment.spliced.band import MARGIN, BandAnchors, find_band_anchors, lay_band
from orthoduck.alignment.spliced.matrix import SCALE, SplicedMatrix, fill_matrix, prepare_query
from orthoduck.alignment.spliced.reference import NO_CDS, ReferenceCds
from orthoduck.alignment.spliced.signals import Signals
from orthoduck.alignment.spliced.traceback import MATCH, CigarColumns, trace_back
from orthoduck.lifting.bases import CodedSequences, locate_strand, read_strand
from orthoduck.lifting.codons import CODON_TABLES
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.parameters.lifting import SPLICED_BANDING
from orthoduck.readers.annotations.packed import bounds_of
from orthoduck.runtime.jit import inline, kernel
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES

BAND_TOO_LARGE = -1  # in place of a score
_CHAINS_PER_BATCH = 64
_OPERATIONS_PER_RESIDUE, _SPARE_OPERATIONS = 2, 64


class Operation(NamedTuple):
    """One row of `CigarColumns`, with positions on the target's strand."""

    kind: int
    start: int
    end: int
    residue: int

    @property
    def codons(self) -> int:
        return (self.end - self.start) // 3

    @property
    def end_residue(self) -> int:
        return self.residue + self.codons

    def position_of(self, cds_offset: int) -> int:
        """Where a base of the reference CDS lies, on the diagonal of this match."""
        return self.start + cds_offset - 3 * self.residue


Cigar = list[Operation]


def matches_of(cigar: Cigar) -> Cigar:
    return [operation for operation in cigar if operation.kind == MATCH]


class AlignmentTotals(NamedTuple):
    """By chain."""

    score: np.ndarray
    aligned: np.ndarray  # residues
    identical: np.ndarray
    operations: np.ndarray


class CdsAlignments(NamedTuple):
    totals: AlignmentTotals
    table: np.ndarray  # a row for each of the `CigarColumns`
    bounds: np.ndarray  # chain n has the operations from bounds[n] to bounds[n + 1]

    @property
    def columns(self) -> CigarColumns:
        return CigarColumns(*self.table)


class AlignedCds(NamedTuple):
    """One of many alignments. Its CIGAR is made on demand, since the columns take a fifth of the memory."""

    alignments: CdsAlignments
    chain: int

    def cigar(self) -> Cigar:
        """From the first operation to the last."""
        first, stop = self.alignments.bounds[self.chain : self.chain + 2].tolist()
        return list(map(Operation, *self.alignments.table[:, first:stop].tolist()))[::-1]


def cigars_of(alignments: Sequence[AlignedCds]) -> tuple[CigarColumns, np.ndarray]:
    """Those of one or more, end to end and each from its first operation on; and their bounds."""
    tables = [own.table[:, own.bounds[chain] : own.bounds[chain + 1]][:, ::-1] for own, chain in alignments]
    bounds = bounds_of([table.shape[1] for table in tables])
    return CigarColumns(*np.ascontiguousarray(np.concatenate(tables, axis=1))), bounds


class _Batch(NamedTuple):
    cds: np.ndarray  # by chain
    chain_anchors: GeneAnchors
    chain_bounds: np.ndarray
    max_cells: int
    band_anchors: BandAnchors
    totals: AlignmentTotals
    cigars: CigarColumns


def align_cds(
    inputs: LiftInputs, cds: np.ndarray, chains: GeneChains, max_cells: int = SPLICED_BANDING.max_cells
) -> CdsAlignments:
    """Align `cds[n]` along chain n, unless it is NO_CDS."""
    reference = inputs.source.reference
    lengths = protein_lengths(reference, cds)
    longest = int(lengths.max(initial=0))
    totals = AlignmentTotals(*np.zeros((4, len(cds)), np.int64))
    idle_matrices: list[SplicedMatrix] = []

    def align_batch(first: int) -> np.ndarray:
        own = slice(first, first + _CHAINS_PER_BATCH)
        try:
            matrix = idle_matrices.pop()
        except IndexError:
            matrix = SplicedMatrix.room_for(longest)
        room = int((_OPERATIONS_PER_RESIDUE * lengths[own] + _SPARE_OPERATIONS).sum())
        cigars = np.empty((4, room), np.int64)
        batch = _Batch(
            cds=cds[own],
            chain_anchors=chains.anchors,
            chain_bounds=chains.bounds[first:],
            max_cells=max_cells,
            band_anchors=BandAnchors(*np.empty((3, lengths[own].max() + 4 * LANES), np.int64)),
            totals=AlignmentTotals(*(column[own] for column in totals)),
            cigars=CigarColumns(*cigars),
        )
        count = _align_batch(reference, batch, inputs.target.sequences, CODON_TABLES, inputs.signals, matrix)
        idle_matrices.append(matrix)
        return cigars[:, :count].copy()

    batches = map_threads(align_batch, range(0, len(cds), _CHAINS_PER_BATCH), inputs.threads)
    table = np.concatenate([np.empty((4, 0), np.int64), *batches], axis=1)
    return CdsAlignments(totals, table, bounds_of(totals.operations))


def protein_lengths(reference: ReferenceCds, cds: np.ndarray) -> np.ndarray:
    """0 for NO_CDS."""
    return np.where(cds == NO_CDS, 0, reference.bounds[cds + 1] - reference.bounds[cds])


@inline
def _window(target: CodedSequences, strand_id: int, anchors: BandAnchors, count: int) -> tuple[int, int]:
    """Its start on the strand, and its length."""
    start, end = anchors.position[0], anchors.position[count - 1]
    _, strand_length, is_circular = locate_strand(target, strand_id)
    if not is_circular:
        start, end = max(start, 0), min(end, strand_length)
    # Most of a window is kept for what follows the first true anchor.
    start = max(start, anchors.position[1] - SPLICED_BANDING.max_window // 4) - MARGIN
    return start, min(end + 1 + MARGIN - start, SPLICED_BANDING.max_window)


@inline
def _cigar_slice(cigars: CigarColumns, first: int, stop: int) -> CigarColumns:
    return CigarColumns(
        cigars.kind[first:stop], cigars.start[first:stop], cigars.end[first:stop], cigars.residue[first:stop]
    )


@kernel
def _align_batch(
    reference: ReferenceCds,
    batch: _Batch,
    target: CodedSequences,
    codon_tables: np.ndarray,
    signals: Signals,
    matrix: SplicedMatrix,
) -> int:
    """Returns the number of operations."""
    totals, anchors = batch.totals, batch.band_anchors
    written = 0
    for chain in range(len(batch.cds)):
        cds = batch.cds[chain]
        if cds == NO_CDS:
            continue
        first, stop = batch.chain_bounds[chain], batch.chain_bounds[chain + 1]
        anchor_count = find_band_anchors(reference, cds, batch.chain_anchors, first, stop, anchors)
        if anchor_count == 0:
            continue
        strand_id = batch.chain_anchors.strand_id[first]
        window_start, rows = _window(target, strand_id, anchors, anchor_count)
        if rows <= 2 * MARGIN:
            continue
        if lay_band(anchors, anchor_count, window_start, rows, matrix.band) > batch.max_cells:
            totals.score[chain] = BAND_TOO_LARGE
            continue

        read_strand(target, strand_id, window_start, matrix.window[:rows])
        query = prepare_query(reference, cds, codon_tables, signals, matrix)
        best, best_row = fill_matrix(matrix, rows, query, signals)
        if best == 0:
            continue

        protein = reference.residues[reference.bounds[cds] : reference.bounds[cds + 1]]
        room = _OPERATIONS_PER_RESIDUE * len(protein) + _SPARE_OPERATIONS
        cigar = _cigar_slice(batch.cigars, written, written + room)
        aligned, identical, operations = trace_back(protein, matrix, best, best_row, query, signals, cigar)
        for operation in range(operations):
            cigar.start[operation] += window_start
            cigar.end[operation] += window_start
        totals.score[chain], totals.operations[chain] = best // SCALE, operations
        totals.aligned[chain], totals.identical[chain] = aligned, identical
        written += operations
    return written
