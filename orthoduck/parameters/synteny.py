"""How nems and orthologs are chained into synteny blocks, and how DNA is aligned between the nems."""

from typing import Annotated, NamedTuple


class Chaining(NamedTuple):
    """The score of a chain of collinear anchors is in bases. The *drift* of a link is the difference of its
    gaps in the two genomes."""

    look_back: Annotated[int, "anchors", "Bounds the time. The best chain in reach is tried as well"] = 64
    drift_cost_per_bit: Annotated[int, "bases per binary digit of drift", "Small indels are common"] = 2
    drift_divisor: Annotated[
        int, "bases of drift that cost the anchor's weight", "Anchors of one locus lie near one diagonal"
    ] = 5000
    min_drift_weight: Annotated[
        int, "bases", "An anchor's weight is its length, but the shortest pay too"
    ] = 25
    max_drift_weight: Annotated[
        int, "bases", "Long anchors pay more, or else unrelated duplicates far apart could afford to join"
    ] = 200
    gap_divisor: Annotated[int, "bases of gap that cost 1", "A gap without drift is only divergence"] = 2000


class Blocks(NamedTuple):
    """Which chains are synteny blocks, and how they are netted."""

    min_chain_score: Annotated[
        int, "bases", "Three matches of the default length; chance seldom lines up two"
    ] = 60
    min_span: Annotated[int, "bases", "The default of --min-span: more than one short repeat"] = 2000
    max_gap: Annotated[
        int, "bases", "The default of --max-gap: a block crosses clusters of repeats and diverged DNA"
    ] = 100_000
    end_extension: Annotated[int, "bases", "How far at a time the end of a block looks for more"] = 1000
    min_end_gain: Annotated[int, "aligned bases", "An end that gains fewer has run out of homology"] = 100
    min_net_bases: Annotated[
        int,
        "bases",
        "A shorter gap in a chain is an indel, whose bases must not lift to a paralog. No chain is shorter",
    ] = 100


class GeneBlocks(NamedTuple):
    """Which chains of orthologs are synteny blocks. A *locus* is a gene with an ortholog in the other genome,
    or a tandem array of them, and an *anchor* is two orthologous loci."""

    max_copies: Annotated[
        int, "loci of a family in a genome", "Room for polyploids. A larger family anchors only by its calls"
    ] = 16
    anchor_score: Annotated[int, "points", "Sets the scale of a chain's score"] = 1000
    flipped_score: Annotated[
        int, "points", "An anchor whose strands contradict the chain counts only near its neighbours"
    ] = 200
    skip_cost: Annotated[
        int, "points per locus skipped", "Prefers the nearer anchor, but leaves the longest link a gain"
    ] = 40
    max_skipped: Annotated[
        int, "loci, in either genome", "Crosses the genes that one copy of a doubled region has lost"
    ] = 20
    min_anchors: Annotated[
        int, "anchors", "Two genes are neighbours by chance about once in any two genomes"
    ] = 3
    flipped_share: Annotated[
        float, "share of a block's anchors", "Single genes are inverted in place, but seldom"
    ] = 0.1
    max_evalue: Annotated[
        float, "blocks expected in random order", "At most one comparison in ten gets a block by chance"
    ] = 0.1
    min_sequence_loci: Annotated[
        int, "loci", "A shorter sequence counts as this long, or no contig's order could be significant"
    ] = 100


class DnaScoring(NamedTuple):
    """Scores that suit 60 to 95% identity."""

    match: Annotated[int, "raw score", "Sets the scale: a point is about a quarter of a bit"] = 5
    transition: Annotated[int, "raw score", "The commoner kind of substitution"] = -2
    transversion: Annotated[int, "raw score", "The rarer kind of substitution"] = -6
    unknown: Annotated[int, "raw score", "Against an N: a few are crossed, and a long run is not"] = -2
    gap_open: Annotated[int, "raw score", "An indel is rarer than a substitution"] = 20
    gap_extend: Annotated[int, "raw score per base", "Most indels are a few bases long"] = 2
    points_per_bit: Annotated[int, "raw score", "The cutoff grows so much when the search space doubles"] = 4
    chance_margin: Annotated[int, "raw score", "Added to the cutoff, so that random pairs seldom pass"] = 30
    common_base_share: Annotated[
        float, "share of the bases", "A commoner base's match loses a point, or all AT-rich DNA would align"
    ] = 0.34
    very_common_base_share: Annotated[float, "share of the bases", "Above it a second point is lost"] = 0.41
    composition_pseudocount: Annotated[
        int, "bases, evenly spread", "Steadies the composition of short sequences"
    ] = 100


class DnaSeedShape(NamedTuple):
    shape: Annotated[
        str, "shape, read back from the last base", "A spaced seed is more sensitive than a k-mer"
    ] = "111010010100110111001"


class DnaAlignment(NamedTuple):
    """How a large alignment is cut at anchors. What these bounds miss is found between the anchors."""

    max_box_side: Annotated[int, "bases", "A square up to this size is aligned in full, in 16 bits"] = 1000
    min_seed_weight: Annotated[
        int, "bases", "The weight grows with the sequence; lighter seeds match everywhere"
    ] = 7
    max_seed_hits: Annotated[int, "hits per seed", "A more repetitive seed is skipped"] = 16
    max_extension: Annotated[int, "bases on either side", "Bounds the work at each seed hit"] = 128
    x_drop: Annotated[int, "raw score", "An ungapped extension ends this far below its best"] = 40
    anchor_trim_divisor: Annotated[
        int, "HSP length per length cut from each end", "The ends of an HSP may overshoot a gap"
    ] = 3
    corner_side: Annotated[int, "bases", "With no anchor, a box is aligned inwards in squares so large"] = 500
    min_corner_advance: Annotated[
        int, "bases", "An alignment that gets no further into its square has run out of homology"
    ] = 250


CHAINING = Chaining()
BLOCKS = Blocks()
GENE_BLOCKS = GeneBlocks()
DNA_SCORING = DnaScoring()
DNA_SEED = DnaSeedShape()
DNA_ALIGNMENT = DnaAlignment()
