"""Notice the circles among the target's sequences, and let a gene run across their origin."""

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.lifting.bases import GenomeBases, sequence_of
from orthoduck.parameters.lifting import LIFT_ANCHORS


def join_across_origins(anchors: GeneAnchors, gene_lengths: np.ndarray, target: GenomeBases) -> GeneAnchors:
    """A sequence is marked as a circle if a gene runs off its end and, on the same diagonal, on at its start.

    On a circle, the anchors after the origin are then counted on past the sequence's end.
    """
    starts_before = anchors.target_start < anchors.gene_start
    _mark_crossed_circles(anchors, starts_before, gene_lengths, target)
    wraps = starts_before & target.sequences.is_circular[sequence_of(anchors.strand_id)]
    if not wraps.any():
        return anchors
    turns = np.where(wraps, target.strand_lengths[anchors.strand_id], 0)
    return anchors._replace(target_start=anchors.target_start + turns)


def _mark_crossed_circles(
    anchors: GeneAnchors, starts_before: np.ndarray, gene_lengths: np.ndarray, target: GenomeBases
) -> None:
    """Only anchors near the two ends count: far apart, the repeats of a long gene agree by chance."""
    lengths, reach = target.strand_lengths, LIFT_ANCHORS.origin_reach
    before = anchors.take(anchors.target_start + anchors.length + reach >= lengths[anchors.strand_id])
    after = anchors.take(starts_before & (anchors.target_start <= reach))

    locus_starts: dict[tuple[int, int], list[int]] = {}
    for gene, strand_id, start in _locus_starts(before):
        if start + gene_lengths[gene] > lengths[strand_id] > LIFT_ANCHORS.min_circle:
            locus_starts.setdefault((gene, strand_id), []).append(start)
    for gene, strand_id, start in _locus_starts(after):
        drifts = (
            abs(start + lengths[strand_id] - other) for other in locus_starts.get((gene, strand_id), ())
        )
        if any(drift <= LIFT_ANCHORS.origin_tolerance for drift in drifts):
            target.sequences.is_circular[sequence_of(strand_id)] = True


def _locus_starts(anchors: GeneAnchors) -> set[tuple[int, int, int]]:
    """Each gene and strand, with where the gene would start by an anchor's diagonal."""
    starts = anchors.target_start - anchors.gene_start
    return set(zip(anchors.gene.tolist(), anchors.strand_id.tolist(), starts.tolist(), strict=True))
