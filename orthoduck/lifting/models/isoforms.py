"""Align a gene's other proteins, along the alignment of its longest."""

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors, GeneChains
from orthoduck.lifting.cds_alignment import AlignedCds, align_cds, matches_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.parameters.lifting import LIFT_MODELS


def align_isoforms(inputs: LiftInputs, models: list[GeneModel]) -> None:
    """Adds to the alignments of each model."""
    wanted: list[tuple[GeneModel, int]] = []
    guides: list[GeneAnchors] = []
    for model in models:
        gene = model.gene
        others = [cds for cds in dict.fromkeys(gene.cds_by_label.values()) if cds != gene.longest_cds]
        if others and model.alignments:
            guide = _guide(model)
            for cds in others:
                wanted.append((model, cds))
                guides.append(guide)
    chains = GeneChains(GeneAnchors.join(guides), np.cumsum([0, *(len(guide.gene) for guide in guides)]))
    alignments = align_cds(inputs, np.array([cds for _, cds in wanted], np.int64), chains)
    for chain, (model, cds) in enumerate(wanted):
        if alignments.totals.aligned[chain]:
            model.alignments[cds] = AlignedCds(alignments, chain)


def _guide(model: GeneModel) -> GeneAnchors:
    """The matches of the longest protein as anchors, and those of the locus that lie beyond them."""
    chained, matched = model.locus.anchors, _matches_as_anchors(model)
    if len(matched.gene) == 0:
        return chained
    is_before = chained.gene_start + chained.length < matched.gene_start[0]
    is_after = chained.gene_start > matched.gene_start[-1] + matched.length[-1]
    return GeneAnchors.join([chained.take(is_before), matched, chained.take(is_after)])


def _matches_as_anchors(model: GeneModel) -> GeneAnchors:
    locus, cds = model.locus, model.gene.longest_cds
    exons = model.inputs.source.coding_exons(cds)
    score = is_nem = 0  # a band needs neither
    rows = []
    for match in matches_of(model.alignments[cds].cigar()):
        match_start, match_end = 3 * match.residue, 3 * match.end_residue  # in the CDS
        for exon in exons:
            start = max(match_start, exon.offset)
            length = min(match_end, exon.end_offset) - start
            if length >= LIFT_MODELS.min_isoform_anchor:
                gene_start, target_start = exon.start + start - exon.offset, match.position_of(start)
                rows.append((locus.gene, locus.strand_id, gene_start, target_start, length, score, is_nem))
    return GeneAnchors.of_rows(rows)
