"""Place the genes in three rounds: by their nems, by their proteins' seeds, and between their neighbours."""

from collections.abc import Iterator

import numpy as np

from orthoduck.alignment.gene_chaining import GeneAnchors, GeneChains, chain_genes
from orthoduck.database.steps import Database
from orthoduck.lifting.inputs import LiftInputs
from orthoduck.lifting.placing.choice import LocusChoice
from orthoduck.lifting.placing.intervals import search_intervals
from orthoduck.lifting.placing.loci import BY_NEIGHBOURS, BY_NEMS, BY_PROTEINS, Locus, align_loci, exon_scores
from orthoduck.lifting.placing.nems import find_nem_anchors
from orthoduck.lifting.placing.origins import join_across_origins
from orthoduck.lifting.placing.parts import is_part_of
from orthoduck.lifting.placing.placement import Placement
from orthoduck.lifting.placing.six_frames import search_six_frames
from orthoduck.parameters.lifting import LIFT_ANCHORS, LIFT_CHAINING
from orthoduck.runtime.progress import Listener, stage
from orthoduck.runtime.threads import one_ahead

_ANCHORS_PER_BATCH = 1 << 17  # chaining takes several times their memory


def place_genes(
    database: Database, inputs: LiftInputs, with_copies: bool, listener: Listener | None
) -> list[Placement]:
    """One for each of the source's genes."""
    with stage("Placing genes by nems", listener):
        choice = LocusChoice(database, inputs)
        nems = find_nem_anchors(database)
        choice.add(find_loci(inputs, nems, BY_NEMS))
        choice.choose()

    anchors = _with_protein_anchors(
        inputs, nems, choice.reopen_unsettled(), LIFT_ANCHORS.hits_per_window, listener
    )
    with stage("Placing genes by proteins", listener):
        choice.add(find_loci(inputs, anchors, BY_PROTEINS))
        choice.choose()

    with stage("Placing genes between neighbours", listener):
        anchors = search_intervals(inputs, choice.intervals_to_search())
        choice.add(find_loci(inputs, anchors, BY_NEIGHBOURS))
        choice.choose()
        choice.prefer_remnants(inputs)

    with stage("Choosing haplotypes", listener):
        _seek_alleles(inputs, choice)
        choice.keep_runs_together()

    with stage("Listing the places", listener):
        placements = choice.placements()
        for locus in choice.possible_parts():
            if is_part_of(inputs, locus, placements[locus.gene]):
                placements[locus.gene].parts.append(locus)

    if with_copies:  # sought last, so that they change no gene's locus
        _place_copies(inputs, choice, nems, placements, listener)
    return placements


def _seek_alleles(inputs: LiftInputs, choice: LocusChoice) -> None:
    anchors = search_intervals(inputs, choice.allele_intervals())
    choice.add(find_loci(inputs, anchors, BY_NEIGHBOURS, LIFT_CHAINING.max_chains_with_copies))


def _place_copies(
    inputs: LiftInputs,
    choice: LocusChoice,
    nems: GeneAnchors,
    placements: list[Placement],
    listener: Listener | None,
) -> None:
    is_placed = np.array([placement.locus is not None for placement in placements])
    parts = {locus for placement in placements for locus in placement.parts}
    anchors = _with_protein_anchors(
        inputs, nems, is_placed, LIFT_ANCHORS.hits_per_window_with_copies, listener
    )
    with stage("Placing copies", listener):
        choice.add(find_loci(inputs, anchors, BY_PROTEINS, LIFT_CHAINING.max_chains_with_copies))
        choice.choose_copies(parts)
        _seek_alleles(inputs, choice)  # the copies show where those of the genes between them lie
        copies = choice.choose_copies(parts)
        alleles = choice.alleles()
    for locus in copies:
        placements[locus.gene].copies.append(locus)
        if locus in alleles:
            placements[locus.gene].alleles.append(locus)


def _with_protein_anchors(
    inputs: LiftInputs,
    nems: GeneAnchors,
    is_sought: np.ndarray,
    hits_per_window: int,
    listener: Listener | None,
) -> GeneAnchors:
    """The nems of the genes that are sought, and their proteins' hits in the six frames."""
    sought = (inputs.source.genes[number] for number in np.flatnonzero(is_sought))
    cds = np.array([gene.longest_cds for gene in sought if gene.has_protein], np.int64)
    with stage("Searching six frames", listener, 2 * inputs.target.size) as advance:
        hits = search_six_frames(inputs, cds, advance, hits_per_window)
    return GeneAnchors.join([nems.take(is_sought[nems.gene]), hits])


def find_loci(
    inputs: LiftInputs, anchors: GeneAnchors, found_by: str, max_chains: int = LIFT_CHAINING.max_chains
) -> list[Locus]:
    source, target = inputs.source, inputs.target
    gene_lengths = source.gene_lengths()
    anchors = join_across_origins(anchors, gene_lengths, target)
    scores, loci = exon_scores(source), []
    batch_of_gene = np.bincount(anchors.gene).cumsum() // _ANCHORS_PER_BATCH

    def chain_batch(batch: int) -> GeneChains:
        own = anchors.take((batch_of_gene == batch)[anchors.gene])
        return chain_genes(own, gene_lengths, scores, target.strand_lengths, max_chains)

    batches = np.unique(batch_of_gene)
    chained: Iterator[GeneChains] = map(chain_batch, batches)
    if inputs.threads > 1 and len(batches) > 1:
        chained = one_ahead(chained)
    for chains in chained:
        loci += align_loci(inputs, chains, found_by)
    return loci
