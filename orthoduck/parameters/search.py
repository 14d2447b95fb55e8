"""How similar proteins are found: spaced seeds, their ungapped extension, and the pairs that are kept."""

from typing import Annotated, NamedTuple


class SeedShapes(NamedTuple):
    """Spaced seeds over a reduced alphabet. In a shape, 1 is a position that must match."""

    reduced_alphabet: Annotated[
        tuple[str, ...], "classes of amino acids", "Those of a class often replace each other"
    ] = ("LVIM", "C", "AS", "G", "T", "P", "FYW", "ED", "NQ", "KR", "H")
    close_shape: Annotated[
        str, "shape", "For the first pass. So heavy a seed joins near copies, and passes over old families"
    ] = "11110111101111"
    fast_shape: Annotated[str, "shape", "For the proteins that no near copy settles"] = "1101101011011"
    sensitive_shape: Annotated[
        str, "shape", "For the proteins without a strong hit, against the whole other genome"
    ] = "11101100101101"
    extra_shapes: Annotated[
        tuple[str, ...], "shapes", "For the proteins still without a strong hit, against each other"
    ] = ("11010011011011", "10110001110111", "11110010101011", "11001010001111")


class Seeding(NamedTuple):
    """From seeds to ungapped hits (HSPs)."""

    min_seed_weight: Annotated[int, "residues", "Lighter seeds match everywhere by chance"] = 5
    max_seed_weight: Annotated[int, "residues", "Heavier seeds miss distant homologs"] = 7
    seeds_per_bucket: Annotated[
        int, "seeds", "The weight grows with the index, so that a look-up meets about so many by chance"
    ] = 12
    effective_classes: Annotated[
        float, "classes", "One in so many random pairs of residues share a class of the reduced alphabet"
    ] = 8.3
    min_bucket_bits: Annotated[int, "log2 of buckets", "So that the seeds of a tiny index seldom collide"] = 8
    max_bucket_bits: Annotated[
        int, "log2 of buckets", "More than there are distinct seeds would stay empty"
    ] = 22
    max_seed_hits: Annotated[
        int, "hits per seed", "Of a repetitive seed, only the hits with the nearest flanks are tried"
    ] = 48
    min_matching_flanks: Annotated[
        int, "residues of the 16 beside a seed", "The prefilter: about one chance hit in 30 passes"
    ] = 5
    x_drop: Annotated[int, "raw score", "An extension ends this far below its best; BLAST's 7 bits"] = 16
    min_hsp_score: Annotated[int, "raw score", "Most weaker HSPs are chance"] = 36
    hsp_join_cost: Annotated[
        int, "raw score", "Each further HSP of a pair pays for the gap before it, so chance HSPs add little"
    ] = 26


class ProteinSearch(NamedTuple):
    """Which pairs go on to gapped alignment. A pair's ungapped score is the sum of its HSPs."""

    fast_subsampling_bits: Annotated[
        int, "log2 of seeds per seed used", "Close relatives share many seeds, so a quarter is enough"
    ] = 2
    fast_extra_weight: Annotated[
        int, "residues", "Close relatives also share heavier seeds, which have fewer chance hits"
    ] = 1
    max_targets: Annotated[int, "targets per query and pass", "Bounds the work in large families"] = 6
    min_ungapped_score: Annotated[
        int, "raw score", "Weaker pairs seldom give a significant gapped alignment"
    ] = 42
    trusted_ungapped_score: Annotated[
        int,
        "raw score",
        "The cutoff of the fast pass and of paralogs. A weaker pair must pass the aligner's prefilter",
    ] = 60
    strong_hit_score: Annotated[
        int, "raw score", "A protein with a strong hit in the other genome is not searched again"
    ] = 100
    strong_hit_score_per_residue: Annotated[
        float, "raw score per residue", "One shared domain is no strong hit for a long protein"
    ] = 0.8
    min_share_of_best: Annotated[
        float, "share of the query's best score in the other genome", "A far weaker hit is no ortholog"
    ] = 0.5
    min_paralog_share_of_best: Annotated[
        float, "share of the query's best score in the other genome", "A far weaker paralog is no in-paralog"
    ] = 0.6


class ClosePass(NamedTuple):
    """The first pass of the search, which settles the proteins that have a near copy in the other genome."""

    close_subsampling_bits: Annotated[
        int, "log2 of seeds per seed used", "Near copies of 300 residues still share several seeds"
    ] = 3
    settled_share: Annotated[
        float, "share of a protein's score with itself", "The pass seldom misses a hit that is better still"
    ] = 0.75
    min_settled_proteins: Annotated[
        float,
        "share of all proteins",
        "With fewer the genomes are distant: little is saved, so all are searched",
    ] = 0.33
    doubtful_share: Annotated[
        float,
        "share of a hit's cutoff",
        "A hit so near may fall short only by a missed HSP, so it leaves a protein unsettled",
    ] = 0.7


class ProteinNems(NamedTuple):
    min_length: Annotated[
        int, "residues", "At shorter lengths nearly every true match is embedded by chance"
    ] = 5
    min_length_of_proteomes: Annotated[
        int, "residues", "Nine in ten shorter nems are chance, and storing them would double the time"
    ] = 7


class SharedKmers(NamedTuple):
    """How alike two genes without proteins are."""

    kmer_length: Annotated[int, "bases", "Two unrelated genes seldom share a k-mer so long"] = 16


SEED_SHAPES = SeedShapes()
SEEDING = Seeding()
PROTEIN_SEARCH = ProteinSearch()
CLOSE_PASS = ClosePass()
PROTEIN_NEMS = ProteinNems()
SHARED_KMERS = SharedKmers()
