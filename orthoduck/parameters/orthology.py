"""The comparison of two gene sets: the calls, their confidence, split genes, and co-orthologs.

Bits are those of significance: -log2 of the E-value of one pair of genes.
"""

from typing import Annotated, NamedTuple


class Evidence(NamedTuple):
    min_bits: Annotated[int, "bits", "A weaker pair is no candidate, unless syntenic orthologs flank it"] = 10
    min_flanked_bits: Annotated[
        int, "bits", "For a pair that syntenic orthologs flank. Under 1 in 100 unrelated pairs reach it"
    ] = 5
    nem_margin_bits: Annotated[
        int, "bits", "What a nem pays beyond its position in both genes: its strand, and a margin"
    ] = 3
    nucleotide_weight: Annotated[
        float, "share", "In coding genes the bases mostly repeat what the amino acids say"
    ] = 0.1
    listed_copies: Annotated[
        int, "genes", "Of identical genes, so many are paired: enough to show a tie, and not their square"
    ] = 4


class Context(NamedTuple):
    neighbours_per_side: Annotated[int, "called genes", "Enough to survive a few losses and insertions"] = 4
    max_neighbour_distance: Annotated[int, "genes", "A gene further off lies in another region"] = 30
    enough_neighbours: Annotated[
        int, "neighbours", "More tell nothing more, and would rank the members of a tandem array by chance"
    ] = 2
    neighbour_bonus: Annotated[
        float, "share of the score", "For each neighbour, so that context outranks a slightly better score"
    ] = 0.25
    max_flanked_interval: Annotated[
        int, "genes", "In a wider interval between two calls, some gene would match by chance"
    ] = 12
    tandem_distance: Annotated[int, "genes", "Paralogs so close share their neighbours"] = 15


class Calls(NamedTuple):
    chance_calls: Annotated[
        float, "calls", "Expected between unrelated genomes. It sets the cutoff for a pair without neighbours"
    ] = 0.05
    false_discovery_rate: Annotated[
        float, "share of the clear calls", "Allowed on top of that: among many true calls, one weighs less"
    ] = 0.002
    neighbours_at_min_bits: Annotated[int, "neighbours", "With so many, min_bits is the cutoff"] = 3
    bits_per_neighbour: Annotated[
        int, "bits", "Each neighbour fewer raises the cutoff so much, as more pairs have that few"
    ] = 4
    min_second_share: Annotated[
        float, "share of a gene's top score", "For a pair that only its neighbours prefer to a better one"
    ] = 0.3
    left_over_tried: Annotated[
        int, "genes", "Of those that lost one hit to a call, so many seek another. All could make a square"
    ] = 3
    context_rounds: Annotated[
        int, "rounds", "Of counting neighbours and choosing again. A third changes almost nothing"
    ] = 2


class MissingPartners(NamedTuple):
    min_room: Annotated[
        float,
        "share of the gene's span",
        "A space so wide could hold its ortholog, which may be a bit shorter",
    ] = 0.8
    withheld_paralog_chance: Annotated[
        float, "probability", "Well above a half, since orthologs that moved are often the faster evolving"
    ] = 0.95
    identity_window: Annotated[
        float, "identity", "Pairs within so much either way are pooled: about the error of one identity"
    ] = 0.05


class Confidence(NamedTuple):
    low_paralog_chance: Annotated[float, "probability", "The genes are as likely paralogs as not"] = 0.5
    medium_paralog_chance: Annotated[
        float, "probability", "The usual level of significance: beyond it, a call needs a second look"
    ] = 0.05
    min_lost_introns: Annotated[
        int, "introns", "Genes lose one or two in time, but so many at once through their mRNA"
    ] = 3
    tied_runner_up: Annotated[float, "share of the score", "A runner-up above this is all but tied"] = 0.95
    close_runner_up: Annotated[float, "share of the score", "A runner-up above this is a real rival"] = 0.7
    clear_bits: Annotated[int, "bits", "An E-value of about 0.001 over two whole eukaryotic proteomes"] = 40
    whole_coverage: Annotated[float, "share of each gene", "Less may be no more than a shared domain"] = 0.7


class SplitGenes(NamedTuple):
    max_fragment_span: Annotated[
        float, "share of the whole protein", "A gene that aligns to more of it is itself whole"
    ] = 0.95
    max_fragment_overlap: Annotated[
        float, "share of the shorter alignment", "Alignments overrun their true ends by about this much"
    ] = 0.2
    max_fragment_distance: Annotated[int, "genes", "One stray model may lie between two fragments"] = 2
    min_fragment_coverage: Annotated[
        float, "share of the fragment", "Without gene order, a fragment must have little else in it"
    ] = 0.7
    max_identity_difference: Annotated[
        float, "identity", "Without gene order, fragments of one gene must be about equally diverged"
    ] = 0.15


class CoOrthologs(NamedTuple):
    min_paralog_bits: Annotated[int, "bits", "Weaker alignments are too noisy to cluster paralogs by"] = 20
    exact_linkage_rounds: Annotated[
        int, "rounds", "Only giant families need more, and then merge several clades at once"
    ] = 40
    parents_tried: Annotated[int, "genes", "The likeliest parents with which a possible copy is aligned"] = 3
    fast_copy_share: Annotated[
        float, "share of the call's bits", "A young copy that evolves quickly still has this with its parent"
    ] = 0.95
    other_region_distance: Annotated[
        int, "genes", "Large gene clusters reach this far. Beyond lies a duplicated region"
    ] = 100
    min_nem_share: Annotated[
        float, "share of the parent's nem evidence", "The parent's matches embed most of a copy's"
    ] = 0.1
    kmer_share: Annotated[
        float, "share of the call's shared k-mers", "What a copy without a protein shares with its parent"
    ] = 0.5


class LinealCopy(NamedTuple):
    neighbour_ratio: Annotated[int, "times", "A copy with so many times the neighbours of another wins"] = 2
    neighbour_margin: Annotated[int, "neighbours", "Added to that, since one neighbour may be chance"] = 2
    flank_length: Annotated[int, "bases", "Beyond what is usually copied along with a gene"] = 1000
    flank_ratio: Annotated[int, "times", "A copy with so many times the matched flank of another wins"] = 4
    flank_margin: Annotated[int, "bases", "Added to that, since two short nems may be chance"] = 50


EVIDENCE = Evidence()
CONTEXT = Context()
CALLS = Calls()
MISSING_PARTNERS = MissingPartners()
CONFIDENCE = Confidence()
SPLIT_GENES = SplitGenes()
CO_ORTHOLOGS = CoOrthologs()
LINEAL_COPY = LinealCopy()
