"""Notice the circles among the target's sequences, and let a gene run across their origin."""

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.lifting.bases import GenomeBases, sequence_of
from orthoduck.parameters.lifting import LIFT_ANCHORS

_DIAGONAL_BINS = 1024  # a diagonal's bin is kept modulo this, so that it fits in one key with gene and strand


def join_across_origins(anchors: GeneAnchors, gene_lengths: np.ndarray, target: GenomeBases) -> GeneAnchors:
    """A sequence is marked as a circle if a gene runs off its end and, on the same diagonal, on at its start.

    On a circle, the anchors after the origin are then counted on past the sequence's end.
    """
    sequence = sequence_of(anchors.strand_id)
    sequence_length = target.lengths[sequence]
    gene_length = gene_lengths[anchors.gene]
    locus_start = anchors.target_start - anchors.gene_start
    starts_before = locus_start < 0
    ends_beyond = locus_start + gene_length > sequence_length

    is_telling = (anchors.gene_start >= 0) & (anchors.gene_start < gene_length)
    is_telling &= sequence_length > LIFT_ANCHORS.min_circle
    after_origin = np.flatnonzero(starts_before & is_telling)
    before_origin = np.flatnonzero(ends_beyond & is_telling)
    wrapped_start = locus_start[after_origin] + sequence_length[after_origin]
    is_joined = np.isin(
        _diagonal_keys(anchors.take(after_origin), wrapped_start),
        _diagonal_keys(anchors.take(before_origin), locus_start[before_origin]),
    )
    target.sequences.is_circular[sequence[after_origin[is_joined]]] = True

    wraps = starts_before & target.sequences.is_circular[sequence]
    return anchors._replace(target_start=anchors.target_start + np.where(wraps, sequence_length, 0))


def _diagonal_keys(anchors: GeneAnchors, locus_start: np.ndarray) -> np.ndarray:
    gene_and_strand = (anchors.gene << 32) | anchors.strand_id
    diagonal_bin = locus_start // LIFT_ANCHORS.origin_tolerance
    return gene_and_strand * _DIAGONAL_BINS + diagonal_bin % _DIAGONAL_BINS
