"""Anchors from a search without seeds, of the interval in which a gene is expected."""

from typing import NamedTuple

import numpy as np

from orthoduck.alignment import local, statistics
from orthoduck.alignment.dna.pairwise import align_dna
from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.alignment.profile import ALPHABET_SIZE, fill_profile, mask_low_complexity
from orthoduck.alignment.runs import Runs
from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.placement import ExpectedInterval
from orthoduck.lifting.placing.protein_hits import ProteinHit, add_anchors, codon_table, translate_frame
from orthoduck.parameters.lifting import LIFT_ANCHORS, LIFT_LOCI
from orthoduck.parameters.scoring import SCORING
from orthoduck.runtime.jit import inline, kernel
from orthoduck.runtime.threads import map_threads
from orthoduck.runtime.vectors import LANES, aligned_empty

_STOP_ROW = ALPHABET_SIZE  # of the profile
_STOP_SCORE = -64  # no alignment crosses a stop codon
_BATCHES_PER_THREAD = 4


class _IntervalQuery(NamedTuple):
    cds: int
    residues: int  # the first so many are aligned
    codon_table: np.ndarray
    min_score: int
    strand_id: int
    window_start: int


class _IntervalBuffers(NamedTuple):
    matrix: local.Matrix
    frame: np.ndarray
    runs: Runs
    scratch: np.ndarray  # for `fill_profile`

    @staticmethod
    def allocate() -> "_IntervalBuffers":
        width, codons = LIFT_ANCHORS.max_interval_protein + 4 * LANES, LIFT_ANCHORS.interval_chunk
        matrix = local.Matrix(
            np.empty((ALPHABET_SIZE + 1) * width, np.int16),
            aligned_empty((codons + 2) * width, np.int16),
            aligned_empty(width, np.int16),
        )
        return _IntervalBuffers(
            matrix, np.empty(codons, np.uint8), Runs.allocate(codons), np.empty(2 * LANES, np.int16)
        )


def search_intervals(inputs: LiftInputs, intervals: list[ExpectedInterval]) -> GeneAnchors:
    def search(batch: list[ExpectedInterval]) -> GeneAnchors:
        buffers = _IntervalBuffers.allocate()
        found = []
        for interval in batch:
            if inputs.source.genes[interval.gene].has_protein:
                found.append(_search_by_protein(inputs, interval, buffers))
            else:
                found.append(_search_by_dna(inputs, interval))
        return GeneAnchors.join(found)

    count = _BATCHES_PER_THREAD * inputs.threads
    batches = [intervals[first::count] for first in range(count)]
    return GeneAnchors.join(map_threads(search, batches, inputs.threads))


def _search_by_dna(inputs: LiftInputs, interval: ExpectedInterval) -> GeneAnchors:
    gene = inputs.source.genes[interval.gene]
    if max(gene.length, interval.end - interval.start) > LIFT_ANCHORS.max_interval_dna:
        return GeneAnchors.empty(0)
    window = inputs.target.read(interval.strand_id, interval.start, interval.end)
    runs = align_dna(inputs.source.read(gene, 0, gene.length), window)
    return GeneAnchors(
        gene=np.full(runs.size, interval.gene),
        strand_id=np.full(runs.size, interval.strand_id),
        gene_start=runs.start1,
        target_start=interval.start + runs.start2,
        length=runs.length,
        score=(LIFT_LOCI.match_score * runs.length).astype(np.int64),
        is_nem=np.zeros(runs.size, np.int64),
    )


def _search_by_protein(
    inputs: LiftInputs, interval: ExpectedInterval, buffers: _IntervalBuffers
) -> GeneAnchors:
    source = inputs.source
    cds = source.genes[interval.gene].longest_cds
    residues = min(len(source.protein(cds)), LIFT_ANCHORS.max_interval_protein)
    search_space = residues * (interval.end - interval.start)
    if not 0 < search_space <= LIFT_ANCHORS.max_interval_cells:
        return GeneAnchors.empty(0)
    query = _IntervalQuery(
        cds=cds,
        residues=residues,
        codon_table=codon_table(source.genetic_code(cds), _STOP_ROW),
        min_score=statistics.raw_score_cutoff(LIFT_ANCHORS.interval_significance, search_space),
        strand_id=interval.strand_id,
        window_start=interval.start,
    )
    window = inputs.target.read(interval.strand_id, interval.start, interval.end)
    anchors = GeneAnchors.empty(LIFT_ANCHORS.max_interval_anchors)
    count = _search_frames(source.reference, query, window, buffers, anchors)
    return anchors.take(slice(count))


@inline
def _fill_query_profile(protein: np.ndarray, buffers: _IntervalBuffers) -> None:
    profile, stride = buffers.matrix.profile, len(protein) + LANES
    fill_profile(protein, profile, stride, buffers.scratch)
    mask_low_complexity(protein, profile, stride)
    profile[_STOP_ROW * stride : (_STOP_ROW + 1) * stride] = _STOP_SCORE


@kernel
def _search_frames(
    reference: ReferenceCds,
    query: _IntervalQuery,
    window: np.ndarray,
    buffers: _IntervalBuffers,
    anchors: GeneAnchors,
) -> int:
    """The best local alignment in each frame of each chunk. Each of its runs gets its whole score."""
    protein_start = reference.bounds[query.cds]
    _fill_query_profile(reference.residues[protein_start : protein_start + query.residues], buffers)
    runs, count = buffers.runs, 0
    chunk_step = 3 * (LIFT_ANCHORS.interval_chunk - LIFT_ANCHORS.interval_overlap)
    for chunk_start in range(0, len(window) + 1, chunk_step):
        for first in range(chunk_start, chunk_start + 3):
            codons = max(0, min(LIFT_ANCHORS.interval_chunk, (len(window) - first) // 3))
            frame = buffers.frame[:codons]
            translate_frame(window, first, query.codon_table, frame)
            band = local.make_band(
                query.residues, -codons, query.residues, SCORING.gap_open, SCORING.gap_extend
            )
            score, row = local.fill(query.residues, frame, band, buffers.matrix)
            if score < query.min_score:
                continue
            for run in range(local.trace(query.residues, frame, band, buffers.matrix, score, row, runs)):
                target_start = query.window_start + first + 3 * runs.start2[run]
                hit = ProteinHit(
                    query.cds, runs.start1[run], runs.length[run], query.strand_id, target_start, score
                )
                count = add_anchors(reference, hit, anchors, count)
    return min(count, len(anchors.gene))
