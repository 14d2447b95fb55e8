"""Align a gene's other proteins, along the alignment of its longest."""

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors, GeneChains
from orthoduck.alignment.spliced.traceback import MATCH
from orthoduck.lifting.cds_alignment import AlignedCds, align_cds, cigars_of
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.models.gene_model import GeneModel
from orthoduck.parameters.lifting import LIFT_MODELS
from orthoduck.readers.annotations.packed import bounds_of, groups_of, rows_of


def align_isoforms(inputs: LiftInputs, models: list[GeneModel]) -> None:
    """Adds to the alignments of each model."""
    guided: list[GeneModel] = []
    wanted: list[tuple[int, int]] = []  # a model's number among those, and a CDS
    for model in models:
        gene = model.gene
        others = [cds for cds in dict.fromkeys(gene.cds_by_label.values()) if cds != gene.longest_cds]
        if others and model.alignments:
            wanted += [(len(guided), cds) for cds in others]
            guided.append(model)
    if not guided:
        return
    guides = _guides(inputs, guided)
    numbers, cdss = np.array(wanted).T.copy()
    rows, bounds = rows_of(guides.bounds, numbers)
    alignments = align_cds(inputs, cdss, GeneChains(guides.anchors.take(rows), bounds))
    for chain in np.flatnonzero(alignments.totals.aligned).tolist():
        number, cds = wanted[chain]
        guided[number].alignments[cds] = AlignedCds(alignments, chain)


def _guides(inputs: LiftInputs, models: list[GeneModel]) -> GeneChains:
    """The matches of each longest protein as anchors, and those of its locus that lie beyond them."""
    matched, owner = _matches_as_anchors(inputs, models)
    counts = np.bincount(owner, minlength=len(models))
    has_matches, bounds = counts > 0, bounds_of(counts)
    starts, ends = np.full((2, len(models)), np.iinfo(np.int64).max)  # without matches, all lie before them
    starts[has_matches] = matched.gene_start[bounds[:-1][has_matches]]
    ends[has_matches] = (matched.gene_start + matched.length)[bounds[1:][has_matches] - 1]

    of_loci = [model.locus.anchors for model in models]
    chained, chain = GeneAnchors.join(of_loci), groups_of(bounds_of([len(own.gene) for own in of_loci]))
    is_before, is_after = (
        chained.gene_start + chained.length < starts[chain],
        chained.gene_start > ends[chain],
    )
    anchors = GeneAnchors.join([chained.take(is_before), matched, chained.take(is_after)])
    owners = np.concatenate([chain[is_before], owner, chain[is_after]])
    order = np.argsort(owners, kind="stable")
    return GeneChains(anchors.take(order), bounds_of(np.bincount(owners, minlength=len(models))))


def _matches_as_anchors(inputs: LiftInputs, models: list[GeneModel]) -> tuple[GeneAnchors, np.ndarray]:
    """Cut at the reference's introns; and the number of each one's model."""
    reference = inputs.source.reference
    cdss = np.array([model.gene.longest_cds for model in models])
    cigars, bounds = cigars_of([model.alignments[model.gene.longest_cds] for model in models])
    matches = np.flatnonzero(cigars.kind == MATCH)
    owners = groups_of(bounds)[matches]

    # A row for each match with each exon of its CDS.
    exon, pair_bounds = rows_of(reference.exon_bounds, cdss[owners])
    match, owner = matches[groups_of(pair_bounds)], owners[groups_of(pair_bounds)]
    exon_start, exon_end, exon_offset = (column[exon] for column in reference.exons)
    match_offset, match_start = 3 * cigars.residue[match], cigars.start[match]
    offset = np.maximum(match_offset, exon_offset)
    end_offset = np.minimum(
        match_offset + cigars.end[match] - match_start, exon_offset + exon_end - exon_start
    )
    anchors = GeneAnchors(
        gene=reference.gene[cdss][owner],
        strand_id=np.array([model.locus.strand_id for model in models])[owner],
        gene_start=exon_start + offset - exon_offset,
        target_start=match_start + offset - match_offset,
        length=end_offset - offset,
        score=0 * owner,  # a band needs neither of these
        is_nem=0 * owner,
    )
    is_long = anchors.length >= LIFT_MODELS.min_isoform_anchor
    return anchors.take(is_long), owner[is_long]
