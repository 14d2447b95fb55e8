"""The phylogeny of many genomes: families of homologs, the species tree, and the gene trees."""

from typing import Annotated, NamedTuple


class Collapsing(NamedTuple):
    kmer_length: Annotated[int, "residues", "Near-identical proteins share many, and others almost none"] = 12
    sketch_size: Annotated[
        int, "k-mers", "Two proteins of 90% identity share one of so many lowest hashes, nearly always"
    ] = 12
    min_identity: Annotated[
        float, "share of the longer protein", "Closer proteins tell a search, and a deep tree, nothing new"
    ] = 0.9
    max_passes: Annotated[
        int, "passes", "A later one has the proteins whose first centre was too unlike them"
    ] = 3
    min_paralog_identity: Annotated[
        float,
        "share of the longer protein",
        "The same where a genome has several, so that trees can tell them apart",
    ] = 0.98


class HomologSearch(NamedTuple):
    max_targets: Annotated[
        int, "targets per query and round", "Enough to connect a family, since later rounds reach further"
    ] = 12
    max_evalue: Annotated[
        float, "hits by chance per query", "Lenient, since the trees part what is only faintly alike"
    ] = 0.01
    close_score: Annotated[
        float, "share of the self-score", "Of two proteins so alike, one can stand for both in a later round"
    ] = 0.5


class Families(NamedTuple):
    max_leaves: Annotated[
        int, "representatives", "All their pairs are aligned, so this bounds the work for each protein"
    ] = 100
    leaves_per_genome: Annotated[
        int, "representatives", "Few genomes need fewer for the same number of orthogroups"
    ] = 16
    max_giant_leaves: Annotated[int, "representatives", "In a family with more, the closest share a leaf"] = (
        150
    )
    paralog_overlap: Annotated[
        float, "share of their genomes", "Two clusters that share more are paralogs"
    ] = 0.5


class GeneOrder(NamedTuple):
    window: Annotated[
        int, "genes on either side", "Wide enough for the genes that a whole-genome duplication left"
    ] = 8
    min_shared: Annotated[int, "families", "Two windows share one family by chance, and seldom two"] = 2
    conserved_share: Annotated[
        float,
        "share of the orthogroups",
        "If most keep their neighbours across the root, a gene that does not has moved",
    ] = 0.5
    min_shared_in_disorder: Annotated[int, "families", "In place of min_shared, if fewer keep them"] = 3
    sampled_genes: Annotated[int, "genes", "Of a lineage, so many stand for its neighbourhood"] = 6
    flank_families: Annotated[
        int, "genes on either side", "Faint orthologs are sought between any two of so many neighbours"
    ] = 3
    min_flanked_bits: Annotated[
        int, "bits", "For a pair in the same place. About 1 in 1,000 unrelated pairs reach it"
    ] = 8
    max_chance_pairs: Annotated[
        float, "pairs by chance in a run", "Between near-identical neighbours, where few orthologs are faint"
    ] = 0.01


class SpeciesTreeParameters(NamedTuple):
    min_occupancy: Annotated[
        float, "share of the genomes", "Markers that most genomes lack would give each pair its own rate"
    ] = 0.75
    min_markers: Annotated[int, "markers", "With fewer, the fullest of the others are taken too"] = 30
    max_markers: Annotated[int, "markers", "More no longer change the tree"] = 1000
    max_marker_overlap: Annotated[
        float, "share of the smaller clade's genomes", "More in both clades shows a duplication"
    ] = 0.25
    min_column_occupancy: Annotated[
        float, "share of a marker's proteins", "The usual trimming of gappy columns"
    ] = 0.75
    max_difference: Annotated[float, "share of sites", "Unrelated proteins differ as much, once aligned"] = (
        0.9
    )
    min_root_share: Annotated[
        float, "share of the root's branch", "Each side keeps some, though one side is far faster"
    ] = 0.1
    bootstrap_blocks: Annotated[int, "blocks of markers", "The units that the bootstrap draws"] = 40
    bootstrap_replicates: Annotated[int, "trees", "The customary number"] = 100
    max_joined_genomes: Annotated[
        int, "genomes", "More are first divided among so many far-apart ones, which keeps the cost linear"
    ] = 128
    max_stem_ratio: Annotated[
        float,
        "times the depth of a copy's own tree",
        "Copies so near arose on their clade's stem, or little before",
    ] = 1.5
    min_retention: Annotated[
        float, "share of a clade's genomes", "A duplication that fewer have may have arisen elsewhere"
    ] = 0.5
    rate_deviation: Annotated[
        float, "ln of a ratio", "Sister clades' rates commonly differ by a fifth, and seldom by a half"
    ] = 0.2
    rate_freedom: Annotated[
        int, "degrees of freedom", "A heavy tail, since a few lineages are far faster"
    ] = 6
    depth_error: Annotated[float, "substitutions per site", "Shorter branches rest on a few changes"] = 0.001
    clear_root_odds: Annotated[float, "odds", "Against the next best root. With less, the doubt is told"] = 10


class Distances(NamedTuple):
    chance_score: Annotated[float, "raw score per column", "What BLOSUM62 gives two random residues"] = -0.52
    min_score: Annotated[int, "raw score", "Any two proteins align so well by chance"] = 20
    min_homolog_bits: Annotated[
        int, "bits", "A weaker alignment does not show two genes of a family to be related"
    ] = 20
    partial_length: Annotated[
        float, "share of the longer protein", "Whole orthologs seldom differ more in length"
    ] = 0.65
    nearest_margin: Annotated[
        float, "substitutions per site", "Homologs within so much of the nearest are as telling"
    ] = 0.3


class GuideTrees(NamedTuple):
    rate_weight: Annotated[
        float,
        "share of neighbour joining's correction",
        "All of it lets distant paralogs draw fast genes away",
    ] = 0.7
    syntenic_share: Annotated[
        float, "share of the distance", "So conserved neighbours outrank a short branch"
    ] = 0.7


class Dating(NamedTuple):
    """An age ratio is the distance of two lineages, over that of orthologs that parted at a species node."""

    max_age_ratio: Annotated[
        float,
        "age ratio",
        "A copy without evidence from context may seem so much older. The root has a learnt limit instead",
    ] = 1.1
    max_ortholog_ratio: Annotated[
        float,
        "age ratio",
        "The same for a genome's only gene, which is a paralog only if the ortholog was lost",
    ] = 2.25
    max_syntenic_ratio: Annotated[float, "age ratio", "The same for a copy that has kept its neighbours"] = (
        3.0
    )
    max_undated_ratio: Annotated[
        float,
        "age ratio",
        "For copies without orthologs to give their rate, which may be far above the usual one",
    ] = 1.5
    clear_share: Annotated[
        float, "share of the distance to the next nearest", "Nearer by less, the nearest may be chance"
    ] = 0.9
    max_displaced_ratio: Annotated[
        float,
        "age ratio",
        "Where order is conserved, a copy without its neighbours must be clearly younger than the root",
    ] = 0.85
    false_join_cost: Annotated[
        float, "false splits", "Joining an old paralog makes all its relatives false orthologs too"
    ] = 3.0
    min_age_limit: Annotated[
        float, "age ratio", "What is no further than the root's orthologs is not older"
    ] = 1.0
    usual_rate_weight: Annotated[
        float,
        "share of the expected distance",
        "Orthologs that reach less far say little of their family's rate",
    ] = 0.2
    min_known_reach: Annotated[
        float, "share of the expected distance", "With less, a fast family cannot be told from a paralog"
    ] = 0.3
    distance_error: Annotated[
        float, "substitutions per site", "A faulty end or a few changes must not date a conserved gene"
    ] = 0.1
    min_trials: Annotated[int, "lineages", "With fewer candidates or decoys, no limit is learnt"] = 20
    max_rivals: Annotated[
        int, "lineages", "Of equally near copies, so many are tried, which bounds the work"
    ] = 32


COLLAPSING = Collapsing()
HOMOLOG_SEARCH = HomologSearch()
FAMILIES = Families()
GENE_ORDER = GeneOrder()
SPECIES_TREE = SpeciesTreeParameters()
DISTANCES = Distances()
GUIDE_TREES = GuideTrees()
DATING = Dating()
