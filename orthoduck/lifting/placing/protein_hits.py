"""Turn a protein's hit in a translated frame into anchors of its gene."""

from functools import cache
from typing import NamedTuple

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors
from orthoduck.alignment.spliced.reference import ReferenceCds
from orthoduck.alignment.spliced.signals import codon_at
from orthoduck.lifting.codons import CODON_TABLES, IS_STOP
from orthoduck.parameters.lifting import LIFT_ANCHORS
from orthoduck.runtime.jit import get, inline, put


class ProteinHit(NamedTuple):
    """Ungapped."""

    cds: int
    first_residue: int
    codons: int
    strand_id: int
    target_start: int
    score: int


@cache
def codon_table(genetic_code: int, stop_residue: int) -> np.ndarray:
    return np.where(IS_STOP[genetic_code], stop_residue, CODON_TABLES[genetic_code]).astype(np.uint8)


@inline
def translate_frame(window: np.ndarray, first: int, table: np.ndarray, residues: np.ndarray) -> None:
    """Fill `residues` with the codons from base `first` on."""
    for codon in range(len(residues)):
        put(residues, codon, get(table, codon_at(window, first + 3 * codon)))


@inline
def add_anchors(reference: ReferenceCds, hit: ProteinHit, anchors: GeneAnchors, count: int) -> int:
    """Cut a hit at the reference's introns, and share out its score. Counts on when `anchors` is full."""
    exons = reference.exons
    hit_start, hit_length = 3 * hit.first_residue, 3 * hit.codons  # in the CDS
    min_length = min(LIFT_ANCHORS.min_anchor, 2 * hit.codons)  # two thirds of a tiny hit will do
    for exon in range(reference.exon_bounds[hit.cds], reference.exon_bounds[hit.cds + 1]):
        exon_length = exons.end[exon] - exons.start[exon]
        start = max(hit_start, exons.offset[exon])
        length = min(hit_start + hit_length, exons.offset[exon] + exon_length) - start
        if length < min_length:
            continue
        if count < len(anchors.gene):
            anchors.gene[count] = reference.gene[hit.cds]
            anchors.strand_id[count] = hit.strand_id
            anchors.gene_start[count] = exons.start[exon] + start - exons.offset[exon]
            anchors.target_start[count] = hit.target_start + start - hit_start
            anchors.length[count] = length
            anchors.score[count] = hit.score * length // hit_length
            anchors.is_nem[count] = 0
        count += 1
    return count
