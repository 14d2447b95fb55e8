"""How a genome's DNA is searched for the genes of its relatives."""

from typing import Annotated, NamedTuple


class GenomeSketch(NamedTuple):
    """The MinHash sketch of a genome's proteins, by which its nearest relatives are chosen."""

    kmer_length: Annotated[
        int, "residues", "Rarely shared by chance, and 1 in 25 is still shared at 70% identity"
    ] = 9
    sketch_size: Annotated[int, "k-mers", "Gives the shared fraction to about one percentage point"] = 2000


class BareAssemblies(NamedTuple):
    """An assembly without an annotation gets its genes from donors: annotated relatives that have DNA."""

    min_shared_kmers: Annotated[
        float, "fraction of a donor's k-mers", "About 65% identity. Unrelated bacteria share under 1%"
    ] = 0.02
    max_size_ratio: Annotated[
        int, "times a donor's bases", "In a far larger assembly, such as a host's, k-mers recur by chance"
    ] = 100
    min_explained: Annotated[
        float,
        "fraction of the most residues that any genome shares",
        "Keeps an annotated plasmid or organelle from being the nearest donor",
    ] = 0.5
    max_donors: Annotated[int, "genomes", "Each costs a lift, and adds fewer genes than the one before"] = 3
    min_new_kmers: Annotated[
        int, "k-mers of a sketch", "A further donor's lift must promise genes, and one k-mer may be chance"
    ] = 2
    min_lifted_genes: Annotated[
        float, "fraction of the nearest donor's genes", "Less is a plasmid, an organelle or a chromosome"
    ] = 0.25
    max_overlap: Annotated[
        float,
        "fraction of the shorter gene's coding bases",
        "Neighbours overlap by a few codons; more makes two donors' genes rivals for one locus",
    ] = 0.25
    min_replacing_length: Annotated[
        float,
        "fraction of the other gene's coding bases",
        "Two models of one locus are about as long if they differ by no more than a nearby start codon",
    ] = 0.9
    min_copied: Annotated[
        float, "fraction of its bases", "A copy of an annotated genome's DNA may add a phage or a spike-in"
    ] = 0.99
    sampled_genes: Annotated[int, "genes", "Enough to tell whether an annotation lies on an assembly"] = 200
    min_in_frame: Annotated[
        float, "fraction of the sampled genes", "On another assembly, the first indel shifts the rest"
    ] = 0.9
    min_own_kmers: Annotated[
        float, "fraction of a proteome's k-mers", "Its own DNA has all but those that introns split"
    ] = 0.7
    min_all_kmers: Annotated[
        float, "fraction of a proteome's k-mers", "Only warns that the assembly may be that proteome's own"
    ] = 0.99


class GeneSeeking(NamedTuple):
    """Which gene of a relative is sought, and where."""

    # The gene
    long_penalty: Annotated[
        float, "identity", "A gene of the usual length is worth a relative that is so much farther"
    ] = 0.02
    max_alternatives: Annotated[int, "genes", "Bounds the searches for a family of many copies"] = 4
    max_other_forms: Annotated[int, "genes", "Bounds the exact searches for members of odd lengths"] = 32
    # Its place
    max_neighbour_step: Annotated[
        int, "genes", "An ortholog so near to the next one's is in conserved order, and can mark a place"
    ] = 4
    max_open_place: Annotated[
        int, "bases", "Further from its only neighbour, a gene's place cannot be told"
    ] = 20_000
    open_place_growth: Annotated[
        float, "times the distance", "The DNA between a gene and its only neighbour may have grown"
    ] = 1.5
    place_margin: Annotated[int, "bases", "Neighbours' ends are annotated a little differently"] = 100
    # The searches
    min_match: Annotated[int, "bases", "The shortest exact match that is an anchor, as in `lift`"] = 20
    max_matches: Annotated[
        int, "matches of one gene", "More come from repeats. Short and long ones are counted apart"
    ] = 1000
    long_match: Annotated[int, "bases", "Microsatellites seldom give so long a match"] = 60
    close_identity: Annotated[
        float, "identity", "Between genomes so alike, exact matches find a gene without the six frames"
    ] = 0.95
    seeded_fraction: Annotated[
        float, "fraction of the genome's residues", "The six frames' seeds suit a search for so many"
    ] = 0.25


class PresenceVerdicts(NamedTuple):
    """Which locus is the gene, and when a gene is absent. *Expected* identity is that of the two genomes."""

    placed_significance: Annotated[int, "bits", "The cutoff between a gene's neighbours"] = 18
    significance: Annotated[int, "bits", "The cutoff elsewhere: seldom reached in a whole genome"] = 40
    moved_identity_drop: Annotated[
        float, "identity", "A locus elsewhere that is so far below the expected is a paralog's"
    ] = 0.15
    moved_coverage: Annotated[
        float, "fraction of the gene", "With less, a locus elsewhere is a fragment of some copy"
    ] = 0.8
    annotated_identity_drop: Annotated[
        float, "identity", "The same, for a locus that is annotated as a gene of another group"
    ] = 0.05
    piece_overlap: Annotated[
        float, "fraction of an annotated gene", "With so much within a locus, it is a piece of that gene"
    ] = 0.7
    overruling_identity: Annotated[
        float, "identity", "Less alike, an annotated gene may be shorter than its ortholog and still work"
    ] = 0.9
    recognisable_identity: Annotated[
        float, "identity", "In a genome so alike, even a fast gene would be found"
    ] = 0.8
    min_joining_genomes: Annotated[
        int, "genomes", "Two annotations seldom share a false intron between two genes"
    ] = 2
    max_splitting_indel: Annotated[int, "bases", "A frameshift mostly adds or drops no more"] = 2
    distance_margin: Annotated[
        float, "identity", "Relatives whose identities differ by less are equally far"
    ] = 0.03


GENOME_SKETCH = GenomeSketch()
GENE_SEEKING = GeneSeeking()
PRESENCE_VERDICTS = PresenceVerdicts()
BARE_ASSEMBLIES = BareAssemblies()
