"""The thresholds of `lift`: one set for each of its stages, in the order in which they run.

A *point* is a raw score on the scale of BLOSUM62, about half a bit.
"""

from typing import Annotated, NamedTuple


class LiftSource(NamedTuple):
    """Which genes are placed whole, and which CDS are aligned by their protein."""

    min_intron: Annotated[int, "bases", "A shorter break in a CDS is a frameshift"] = 20
    min_cds_length: Annotated[int, "bases", "A band needs an anchor of three codons"] = 9
    max_cds_codons: Annotated[int, "codons", "The score of a longer CDS might not fit in 32 bits"] = 60_000
    min_part_coverage: Annotated[float, "fraction of the gene", "Sparser parts are placed one by one"] = 0.5


class LiftSignals(NamedTuple):
    """How splice sites, start codons and intron lengths are learnt from the source's genes."""

    max_training_sites: Annotated[int, "introns", "More do not change the weights"] = 20_000
    background_sample: Annotated[int, "bases", "Enough for the base composition"] = 100_000
    prior_sites: Annotated[int, "pseudocounts", "The consensus stands in where introns are few"] = 20
    invariant_base_odds: Annotated[int, "odds", "In the prior, for the bases of GT and AG"] = 100
    consensus_base_odds: Annotated[int, "odds", "In the prior, for the other bases of the consensus"] = 4
    typical_site_percentile: Annotated[int, "percent", "A site so good costs nothing"] = 40
    new_intron_cost: Annotated[int, "points", "Introns are seldom gained"] = 30
    rare_intron_spacing: Annotated[
        int, "coding bases per intron", "Where introns are rarer than this, a new one costs more"
    ] = 2000
    min_spliced_fraction: Annotated[
        float, "fraction of the CDS", "With fewer spliced ones, as in bacteria, no new intron is opened"
    ] = 0.005
    short_intron_percentile: Annotated[int, "percent", "Stands for the shortest true intron"] = 1
    short_intron_ratio: Annotated[float, "fraction of that length", "An intron may have shrunk"] = 0.7
    max_min_intron: Annotated[int, "bases", "An intron so long is allowed in any genome"] = 50
    default_intron: Annotated[int, "bases", "Assumed if the source has no intron"] = 100
    min_start_fraction: Annotated[float, "fraction of the CDS", "A rarer start codon is an error"] = 0.005
    max_stray_starts: Annotated[int, "CDS", "So few of one start codon are errors in any genome"] = 2


class LiftAnchors(NamedTuple):
    """The three searches for anchors: nems, the six frames, and the interval between neighbours."""

    flank: Annotated[int, "bases", "Nems beside a gene speak for its lineal copy"] = 500
    max_nems: Annotated[int, "nems of one string", "Those of a larger family tell nothing of position"] = 16
    chance_hsps: Annotated[
        int, "E-value", "Ungapped hits of a typical protein in the six frames; it sets their score cutoff"
    ] = 30
    typical_protein: Annotated[int, "residues", "The query length for that E-value"] = 400
    ungapped_k: Annotated[float, "none", "Karlin and Altschul's K for BLOSUM62 without gaps"] = 0.13
    min_hsp_score: Annotated[int, "points", "The cutoff in a small assembly"] = 45
    seed_rarity: Annotated[
        int, "times the proteins' residues", "Seeds are made as specific as for so many"
    ] = 4
    culling_window: Annotated[
        int, "residues", "About an exon, so that one's hits do not crowd out another's"
    ] = 64
    hits_per_window: Annotated[
        int, "hits", "Eight for each chain that is aligned; more come from repeats"
    ] = 32
    hits_per_window_with_copies: Annotated[int, "hits", "The same, when copies are sought"] = 128
    max_hit_depth: Annotated[int, "hits", "DNA that so many proteins have hit is of a repeat family"] = 64
    max_rare_seed: Annotated[int, "occurrences", "There a commoner seed tells no member from the rest"] = 8
    min_orf: Annotated[int, "codons", "A shorter open frame is not seeded"] = 16
    min_anchor: Annotated[int, "bases", "A hit often runs a few codons on into an intron"] = 15
    large_assembly: Annotated[int, "bases", "Beyond it a quarter of the seeds are used, not half"] = 10**8
    scan_chunk: Annotated[int, "bases", "Translated at a time. No hit runs past a chunk's overlap"] = 1 << 17
    scan_overlap: Annotated[int, "bases", "Holds a hit that crosses a chunk's end"] = 300
    interval_significance: Annotated[int, "bits", "About one unrelated interval in 100 reaches it"] = 5
    max_interval_cells: Annotated[int, "residues x bases", "A larger search is left to the seeds"] = 1 << 26
    max_interval_protein: Annotated[int, "residues", "What 16 bits can score"] = 2900
    max_interval_dna: Annotated[int, "bases", "Bounds the time for a gene without a protein"] = 100_000
    interval_chunk: Annotated[int, "codons", "Each gives its one best local alignment"] = 1500
    interval_overlap: Annotated[int, "codons", "Holds an exon that crosses a chunk's end"] = 150
    max_interval_anchors: Annotated[int, "anchors per gene", "More come only from repeats"] = 256
    origin_tolerance: Annotated[int, "bases", "The diagonals on the two sides of an origin agree so far"] = 30
    origin_reach: Annotated[int, "bases", "Anchors that cross an origin lie so near to it"] = 1000
    min_circle: Annotated[int, "bases", "On a shorter sequence, diagonals agree by chance"] = 300


class LiftChaining(NamedTuple):
    """How a gene's anchors are chained. *Drift* is the difference between two anchors' diagonals."""

    look_back: Annotated[int, "anchors", "Bounds the time among repeats"] = 48
    small_drift: Annotated[int, "bases", "Indels explain so much, without a second copy"] = 200
    max_drift: Annotated[int, "bases", "An intron may have gained transposons"] = 20_000
    max_drift_per_base: Annotated[int, "bases per base of gap", "A long intron changes more"] = 10
    link_cost: Annotated[int, "points", "For each link, so that chance anchors add nothing"] = 8
    log_drift_cost: Annotated[int, "points per doubling", "Long indels are rarer, but not much"] = 2
    relative_drift_cost: Annotated[int, "points", "For a drift as long as the gap in the gene"] = 4
    min_score: Annotated[int, "points", "About one nem of 24 bases"] = 40
    min_score_ratio: Annotated[float, "fraction of the best chain", "A weaker one is not aligned"] = 0.4
    max_chains: Annotated[int, "chains per gene", "Bounds the time in gene families"] = 4
    max_chains_with_copies: Annotated[int, "chains per gene", "The same, when copies are sought"] = 100


class SplicedBanding(NamedTuple):
    """Which cells of a spliced alignment are filled."""

    anchor_trim: Annotated[int, "codons", "At an anchor's ends the true exon may already have ended"] = 5
    min_anchor: Annotated[int, "codons", "Less of an exon does not fix the band"] = 3
    narrow_width: Annotated[int, "codons", "Between two near anchors on one diagonal"] = 8
    max_narrow_span: Annotated[int, "codons", "Two anchors so near hide no large indel"] = 40
    wide_width: Annotated[int, "codons", "Between any other two anchors"] = 20
    end_width: Annotated[int, "codons", "Beyond the outer anchors, where proteins differ most"] = 48
    overshoot: Annotated[int, "codons", "The band passes an anchor's codon by so many"] = 8
    end_reach: Annotated[int, "bases", "A start or stop codon may have moved so far"] = 210
    intron_growth: Annotated[int, "times its length", "An intron beyond the outer anchors may have grown"] = 3
    intron_reach: Annotated[int, "bases", "And a short one may have grown by so much"] = 1500
    exon_reach: Annotated[int, "bases", "An exon may have grown by so much"] = 150
    max_unanchored: Annotated[int, "codons", "More may hide an exon, so the whole intron is searched"] = 60
    max_cells: Annotated[int, "cells", "128 MB for each thread"] = 1 << 25
    max_window: Annotated[int, "bases", "Longer than any known gene"] = 1 << 22


class SplicedScoring(NamedTuple):
    """What a spliced alignment pays, beside BLOSUM62 and its gaps."""

    frameshift_cost: Annotated[int, "points", "More than a wrong frame gains by chance"] = 36
    premature_stop_cost: Annotated[int, "points", "Keeps an alignment from reading through an intron"] = 30
    known_intron_cost: Annotated[int, "points", "An intron mostly keeps its position and phase"] = 2
    intron_length_cost: Annotated[int, "points", "For an intron that is as long as expected"] = 2
    intron_length_floor: Annotated[int, "bases", "Keeps the cost per base of a tiny intron bounded"] = 100
    max_site_cost: Annotated[int, "points", "Even a poor splice site may be used"] = 24
    start_bonus: Annotated[int, "points", "Pays for a first exon that is little more than its start"] = 16
    stop_bonus: Annotated[int, "points", "The same for a last exon"] = 16


class LiftLoci(NamedTuple):
    """How a candidate locus is scored."""

    match_score: Annotated[float, "points per base", "Puts DNA on the scale of the proteins"] = 1.7
    mismatch_cost: Annotated[float, "points per base", "Unrelated DNA scores well below zero"] = 2.0
    gap_cost: Annotated[int, "points", "For each gap within the exons"] = 8
    nem_weight: Annotated[float, "none", "In coding genes the bases mostly repeat the residues"] = 0.1
    search_growth: Annotated[float, "fraction of a length", "Unanchored DNA may have grown so much"] = 0.5
    end_reach: Annotated[int, "bases", "And by so much more, at each end of a gene"] = 300
    max_nem_significance: Annotated[int, "bits", "For a gene within one nem; beyond any chance"] = 60
    max_cells_by_nems: Annotated[
        int, "cells", "A larger band waits for the anchors of the six frames, which narrow it"
    ] = 1 << 19


class LiftChoice(NamedTuple):
    """Which locus each gene takes. A *neighbour* is a gene that lies near it in both genomes."""

    # Loci that exclude each other
    conflict_overlap: Annotated[float, "fraction of the shorter locus", "Two loci are then one"] = 0.4
    source_overlap: Annotated[
        float, "fraction of the shared bases", "Genes that overlap so much in the source may share a locus"
    ] = 0.5
    min_chimera_part: Annotated[
        float, "fraction of a locus", "With so much beside a whole paralog, a gene has a locus of its own"
    ] = 0.2
    closer_identity: Annotated[
        float, "fraction", "A part so much more alike is the gene, and the whole a paralog"
    ] = 0.05
    closer_deviations: Annotated[int, "standard deviations", "In a short protein that may be chance"] = 3
    # Synteny
    neighbours_per_side: Annotated[int, "placed genes", "Survives a few lost or moved genes"] = 4
    max_neighbour_distance: Annotated[int, "genes", "No neighbour lies further off in the source"] = 30
    max_rank_distance: Annotated[int, "placed genes", "Nor further off in the target"] = 8
    neighbour_growth: Annotated[int, "times the distance", "Intergenic DNA may have grown so much"] = 5
    neighbour_reach: Annotated[int, "bases", "And by so much more"] = 50_000
    neighbour_bonus: Annotated[float, "fraction of the score", "Synteny outweighs a closer paralog"] = 0.25
    enough_neighbours: Annotated[int, "genes", "More would rank a tandem array's members by chance"] = 2
    neighbours_per_point: Annotated[int, "genes", "Further neighbours only break ties"] = 100
    # A locus with neighbours
    syntenic_significance: Annotated[int, "bits", "The cutoff with `full_support` neighbours or more"] = 14
    full_support: Annotated[int, "genes", "So many neighbours seldom agree by chance"] = 3
    bits_per_neighbour: Annotated[int, "bits", "Each one fewer raises the cutoff so much"] = 4
    min_syntenic_ratio: Annotated[float, "fraction of the gene's best score", "Less is a chance hit"] = 0.3
    # A locus without
    chance_loci: Annotated[float, "E-value", "For all genes together, in an unrelated assembly"] = 0.05
    bases_per_trial: Annotated[int, "bases", "The assembly counts as one sequence for each so many"] = 500
    min_coverage: Annotated[float, "fraction of the gene", "Less is a shared domain"] = 0.3
    min_score_ratio: Annotated[float, "fraction of the gene's best score", "Less is a paralog"] = 0.8
    min_identity_ratio: Annotated[
        float, "fraction of the median identity of syntenic proteins", "Less is an old paralog"
    ] = 0.5
    # A locus that needs no further search
    whole_coverage: Annotated[float, "fraction of the protein", "Its ends often do not align"] = 0.9
    settled_identity: Annotated[float, "fraction", "No other locus can be much better"] = 0.97
    settled_growth: Annotated[float, "times the gene's length", "More may join two tandem copies"] = 1.5
    settled_reach: Annotated[int, "bases", "A short gene may have grown by so much more"] = 500
    # The interval in which a gene is expected
    interval_growth: Annotated[int, "times its length in the source", "A longer one was rearranged"] = 3
    interval_reach: Annotated[int, "bases", "A short one may have grown by so much more"] = 20_000
    # Parts of a gene on other sequences
    part_significance: Annotated[int, "bits", "Lower than for a whole gene, since few loci are tried"] = 20
    max_part_identity_drop: Annotated[float, "fraction", "A part is about as diverged as the rest"] = 0.15
    max_part_overlap: Annotated[float, "fraction of the part", "With more it is a copy"] = 0.5
    part_growth: Annotated[int, "times its length", "The rest of the gene may have grown so much"] = 2
    # Haplotypes. A cost of 1 is the whole score of one gene.
    allele_score_ratio: Annotated[float, "fraction of the placed locus's score", "Less is a paralog"] = 0.9
    allele_coverage_drop: Annotated[float, "fraction of the gene", "With more, an exon is missing there"] = (
        0.02
    )
    allele_identity_drop: Annotated[float, "fraction", "Homoeologs too are about equally diverged"] = 0.05
    allele_flank_genes: Annotated[int, "genes on either side", "Reaches past genes that have no locus"] = 8
    switch_cost: Annotated[float, "genes' scores", "Outweighs what alleles differ by in dozens of genes"] = (
        0.5
    )
    jump_cost: Annotated[float, "genes' scores", "Within a sequence, an inversion is as likely a cause"] = (
        0.25
    )
    move_cost: Annotated[float, "genes' scores", "A gene moves only to save a switch"] = 0.0001
    collinear_fraction: Annotated[
        float, "fraction of a copy's neighbours", "The members of a repeat family lie in no common order"
    ] = 0.75
    # Further copies
    copy_coverage: Annotated[float, "fraction of the gene", "Less is a fragment"] = 0.8
    copy_score_ratio: Annotated[float, "fraction of the placed locus's bits", "Less is an old paralog"] = 0.7


class LiftExons(NamedTuple):
    """Which exons of a CDS are found, and how they are joined."""

    # The evidence of the protein
    sure_significance: Annotated[int, "bits", "One exon in a thousand reaches it by chance"] = 10
    min_significance: Annotated[int, "bits", "Enough where the DNA around the exon says nothing"] = 4
    bits_per_end: Annotated[int, "bits", "One position in 16 has the two bases of a splice site"] = 4
    min_identity_ratio: Annotated[
        float, "fraction of the other exons' identity", "A true exon is seldom less conserved"
    ] = 0.5
    min_firm_block: Annotated[int, "bases", "A shorter block beside a gap or an intron may be chance"] = 24
    # The evidence of the DNA
    min_dna_coverage: Annotated[float, "fraction of the exons", "With less aligned they are not found"] = 0.5
    min_dna_identity_ratio: Annotated[
        float, "fraction of the other exons' identity", "With gaps, unrelated DNA is over half identical"
    ] = 0.75
    max_overhang: Annotated[int, "bases", "An alignment may stop so short of a splice site"] = 9
    end_flank: Annotated[int, "bases", "The DNA beyond a gene may show that its end is deleted"] = 1000
    max_insertion: Annotated[int, "bases", "Nested transposons may have lengthened an intron so much"] = (
        200_000
    )
    min_far_identity_ratio: Annotated[
        float, "fraction of the other exons' identity", "A distant exon that is less alike is a paralog's"
    ] = 0.85
    hiding_growth: Annotated[int, "times its distance in the source", "A gap so near may hide an end"] = 2
    max_deleted_room: Annotated[
        float, "fraction of its length in the source", "Introns seldom shrink so much by small deletions"
    ] = 0.25
    # Tandem copies
    min_copy_room: Annotated[int, "bases", "An intron that has grown by less holds no other copy"] = 300
    copy_probe: Annotated[int, "coding bases", "So many beside a grown intron are sought within it"] = 600
    copy_identity_margin: Annotated[float, "fraction", "Copies that differ by less are equally good"] = 0.03
    # Splice sites
    site_flank: Annotated[int, "bases", "Aligned on either side of a splice site, to find its homolog"] = 45
    max_site_shift: Annotated[
        int, "bases", "A site so near that keeps the frame stands in for a lost one"
    ] = 90


class LiftModels(NamedTuple):
    """How a gene is built at its locus."""

    unchanged_identity: Annotated[
        float, "fraction", "An unchanged gene's protein aligns so well, even if its splice sites are odd"
    ] = 0.97
    min_isoform_anchor: Annotated[int, "bases", "A shorter match of the longest isoform may be wrong"] = 18
    min_clean_fraction: Annotated[
        float, "fraction of the alignment", "With so much between two mutations, the rest is cut off"
    ] = 0.8
    max_unaligned_end: Annotated[
        int, "codons", "Beyond so many, the homolog of a start or stop codon cannot be told"
    ] = 10
    start_reach: Annotated[int, "codons", "How far upstream of its old position a start is sought"] = 200
    stop_reach: Annotated[int, "codons", "No frame stays open so long by chance"] = 3000
    start_shift_cost: Annotated[int, "points per doubling", "A start mostly keeps the protein's length"] = 3
    upstream_discount: Annotated[float, "none", "A longer protein is likelier than a shorter"] = 0.5
    lost_residue_cost: Annotated[float, "points per residue", "For aligned residues before the start"] = 0.3
    min_exon_coverage: Annotated[float, "fraction of an exon", "With less aligned DNA it is left out"] = 0.3
    max_overhang: Annotated[int, "bases", "A local alignment may stop so short of an exon's end"] = 30
    splice_site_reach: Annotated[int, "bases", "A splice site may have moved so far"] = 12
    utr_growth: Annotated[float, "fraction of its length", "A UTR and its introns may have grown"] = 0.5
    utr_reach: Annotated[int, "bases", "A short one may have grown by so much more"] = 200


class LiftVerdicts(NamedTuple):
    """What counts as an inactivating mutation, as a loss, and as no relative at all."""

    min_length_ratio: Annotated[float, "fraction of the source's length", "Less is `shortened`"] = 0.7
    min_remnant: Annotated[
        float, "fraction of the protein", "Less is the edge of a deletion, or a shared motif, and no gene"
    ] = 0.1
    tolerated_end: Annotated[
        float,
        "fraction of the protein",
        "Orthologs often differ in so much of either end, or by an exon so small",
    ] = 0.1
    slight_residues: Annotated[int, "residues", "So many at either end are spared in a short protein too"] = 8
    conserved_identity: Annotated[
        float, "fraction", "The rest of a protein so alike would align, if it were there"
    ] = 0.6
    min_processed_introns: Annotated[int, "introns", "Fewer are lost without reverse transcription too"] = 2
    whole_coverage: Annotated[float, "fraction", "An exon or a gene with so much aligned is all there"] = 0.95
    min_gap: Annotated[int, "bases", "Fewer N may be ambiguous bases, and leave an exon whole"] = 5
    gap_beside_mutation: Annotated[int, "bases", "The sequence so near an N is unreliable"] = 60
    gap_beside_interval: Annotated[int, "bases", "A gap may also lie within the neighbours' ends"] = 100
    deletion_flank: Annotated[int, "bases", "The DNA beside a gene may show that it is deleted"] = 3000
    max_deletion_interval: Annotated[int, "bases", "Bounds the time to seek those flanks"] = 1_000_000
    recognisable_identity: Annotated[
        float, "fraction", "Between neighbours so alike, a gene that is there is found"
    ] = 0.75
    unrelated_placed: Annotated[float, "fraction of the genes", "Any two cells share ancient genes"] = 0.25
    unrelated_close: Annotated[
        float, "fraction of the placed genes", "But few of those are close or syntenic"
    ] = 0.1
    close_identity: Annotated[float, "fraction", "Ancient homologs are less alike"] = 0.7


LIFT_SOURCE = LiftSource()
LIFT_SIGNALS = LiftSignals()
LIFT_ANCHORS = LiftAnchors()
LIFT_CHAINING = LiftChaining()
SPLICED_BANDING = SplicedBanding()
SPLICED_SCORING = SplicedScoring()
LIFT_LOCI = LiftLoci()
LIFT_CHOICE = LiftChoice()
LIFT_EXONS = LiftExons()
LIFT_MODELS = LiftModels()
LIFT_VERDICTS = LiftVerdicts()
